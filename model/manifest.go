package model

import (
	"cmp"
	"path"
	"strings"
)

// Manifest is what packages and modules have in common.
type Manifest struct {
	Pos Position `json:"-"`
	// Path is the manifest's own file, such as MdePkg/MdePkg.dec.
	Path string `json:"path"`
	// Name is PACKAGE_NAME or BASE_NAME.
	Name string `json:"name"`
	ID
	// Syntax is DEC_SPECIFICATION or INF_VERSION.
	Syntax Revision `json:"syntax,omitempty"`
	About
	// BinaryAbout is the header of an as-built manifest.
	BinaryAbout About   `json:"binaryAbout,omitzero"`
	Strings     Strings `json:"strings,omitzero"`
	ClonedFrom  ID      `json:"clonedFrom,omitzero"`
	// Defines holds the macros, and the defines that no field can hold: unknown
	// keys, malformed values, and values that a later line overrides.
	Defines    []Define    `json:"defines,omitempty"`
	Extensions []Extension `json:"extensions,omitempty"`
	// Unknown holds the sections that EDK II no longer defines, or never did.
	Unknown []UnknownSection `json:"unknownSections,omitempty"`
	// Files holds the files that belong here and that no other field lists.
	Files   []FileSet `json:"files,omitempty"`
	Foreign []Foreign `json:"foreign,omitempty"`
	Layout  Layout    `json:"layout,omitzero"`
}

// Dir returns the folder that the manifest's listed paths start from.
func (m *Manifest) Dir() string { return path.Dir(m.Path) }

// Stem returns the name of the manifest's file without its extension.
func (m *Manifest) Stem() string { return strings.TrimSuffix(path.Base(m.Path), path.Ext(m.Path)) }

// Resolve turns a path that the manifest lists into one from the root.
func (m *Manifest) Resolve(listed string) string {
	dir, _ := path.Split(m.Path)
	return path.Clean(cmp.Or(dir, "./") + listed)
}

// DerivedGUID returns the GUID of a manifest that declares none. It depends on
// the names of the file and its folder, and so not on the choice of a root.
func (m *Manifest) DerivedGUID() GUID { return DeriveGUID("manifest", path.Base(m.Dir()), m.Stem()) }

// Define is a KEY = VALUE statement.
type Define struct {
	Entry
	Name  string `json:"name"`
	Value string `json:"value"`
	// Macro marks a DEFINE statement.
	Macro bool `json:"macro,omitempty"`
}

// Extension is a UserExtensions section or element: a third party's own data.
type Extension struct {
	Entry
	UserID     string `json:"userId"`
	Identifier string `json:"identifier,omitempty"`
	// Text is the content, with its comments and its indentation.
	Text string `json:"text,omitempty"`
	// Markup marks a Text that is a fragment of XML.
	Markup     bool        `json:"markup,omitempty"`
	Attributes []Attribute `json:"attributes,omitempty"`
}

// Attribute is a name and a value that a third party added to an element.
type Attribute struct {
	Space string `json:"space,omitempty"`
	Name  string `json:"name"`
	Value string `json:"value"`
}

// UnknownSection is a section that is carried without being understood.
type UnknownSection struct {
	Entry
	Name string `json:"name"`
	Text string `json:"text,omitempty"`
}

// Foreign is a part of a document that only its own format can say, such as
// the devices of a CMSIS pack. That format's writer puts it back, and the
// others name it in a warning.
type Foreign struct {
	Format string `json:"format"`
	Name   string `json:"name"`
	Markup string `json:"markup"`
}
