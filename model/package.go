package model

// Package declares what modules may use, and holds the modules under its folder.
type Package struct {
	Manifest
	Terms
	Includes       []Include      `json:"includes,omitempty"`
	Headers        []Header       `json:"headers,omitempty"`
	LibraryClasses []LibraryClass `json:"libraryClasses,omitempty"`
	GUIDs          []Declaration  `json:"guids,omitempty"`
	Protocols      []Declaration  `json:"protocols,omitempty"`
	PPIs           []Declaration  `json:"ppis,omitempty"`
	PCDs           []PCD          `json:"pcds,omitempty"`
	Errors         []ErrorMessage `json:"errors,omitempty"`
	// Relations are conditions that must hold between several PCDs.
	Relations []Expression `json:"relations,omitempty"`
	Catalog   *Catalog     `json:"catalog,omitempty"`
	Modules   []*Module    `json:"modules,omitempty"`
}

// Include is a folder on the compiler's search path.
type Include struct {
	Entry
	Path string `json:"path"`
	Help Texts  `json:"help,omitempty"`
}

// Header is a header file that a package offers.
type Header struct {
	Entry
	Path string `json:"path"`
	// Standard marks the header of an industry standard.
	Standard bool  `json:"standard,omitempty"`
	Help     Texts `json:"help,omitempty"`
}

// LibraryClass declares an interface that library modules implement.
type LibraryClass struct {
	Entry
	Name        string `json:"name"`
	Header      string `json:"header"`
	Recommended ID     `json:"recommended,omitzero"`
	Help        Texts  `json:"help,omitempty"`
}

// Declaration gives a GUID, a protocol or a PPI its C name.
type Declaration struct {
	Entry
	Name   string     `json:"name"`
	Value  GUID       `json:"value"`
	UIName string     `json:"uiName,omitempty"`
	Types  []GUIDType `json:"types,omitempty"`
	Help   Texts      `json:"help,omitempty"`
}
