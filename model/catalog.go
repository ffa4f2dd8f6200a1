package model

// Catalog is what a package's publisher says of it beyond its manifest, as a
// CMSIS pack does. Its paths are relative to the package's folder. They stay as
// their author spelled them, backslashes included, and texts keep their white space.
type Catalog struct {
	Pos Position `json:"-"`
	// Derived marks a package whose manifests were derived from this catalogue,
	// which then says more than they do.
	Derived     bool   `json:"derived,omitempty"`
	Vendor      string `json:"vendor,omitempty"`
	Name        string `json:"name,omitempty"`
	Description string `json:"description,omitempty"`
	// Overview and License name files.
	Overview       string        `json:"overview,omitempty"`
	License        string        `json:"license,omitempty"`
	LicenseSets    []LicenseSet  `json:"licenseSets,omitempty"`
	URL            string        `json:"url,omitempty"`
	SupportContact string        `json:"supportContact,omitempty"`
	Repository     Repository    `json:"repository,omitzero"`
	ExportControl  ExportControl `json:"exportControl,omitzero"`
	// Dominate says why the package overrules others that offer the same things.
	Dominate string `json:"dominate,omitempty"`
	// Releases starts with the newest, which is the package's own.
	Releases     []Release    `json:"releases,omitempty"`
	Changelogs   []Changelog  `json:"changelogs,omitempty"`
	Keywords     []string     `json:"keywords,omitempty"`
	Requirements Requirements `json:"requirements,omitzero"`

	APIs       []API       `json:"apis,omitempty"`
	Conditions []Condition `json:"conditions,omitempty"`
	// Components holds those outside any bundle.
	Components []Offering `json:"components,omitempty"`
	Bundles    []Bundle   `json:"bundles,omitempty"`
	// Generator is the tool of each component that names none.
	Generator string `json:"generator,omitempty"`
	Rest
}

// Rest is what an item of a catalogue says that none of its fields holds. It is
// in the terms of the format that the item came from, whose writer puts it back.
type Rest struct {
	Attributes []Attribute `json:"attributes,omitempty"`
	Foreign    []Foreign   `json:"foreign,omitempty"`
}

// Flag is a Boolean as its author spelled it. The empty Flag was not stated.
type Flag string

// True reports whether f was stated as true.
func (f Flag) True() bool { return f == "true" || f == "1" }

// Repository is where a package's sources are kept.
type Repository struct {
	URL string `json:"url,omitempty"`
	// Type is git, svn or other.
	Type string `json:"type,omitempty"`
}

// ExportControl holds the export control classification numbers (ECCN).
type ExportControl struct {
	EU string `json:"eu,omitempty"`
	US string `json:"us,omitempty"`
}

// LicenseSet is the licences that cover some or all of a package.
type LicenseSet struct {
	ID      string `json:"id"`
	Default Flag   `json:"default,omitempty"`
	// Gating asks a user to accept the licences before installing.
	Gating   Flag          `json:"gating,omitempty"`
	Licenses []LicenseFile `json:"licenses,omitempty"`
	Rest
}

// LicenseFile is the text of one licence.
type LicenseFile struct {
	Path  string `json:"file"`
	Title string `json:"title"`
	SPDX  string `json:"spdx,omitempty"`
	URL   string `json:"url,omitempty"`
	Rest
}

// Release is one entry of a package's history. Its dates are YYYY-MM-DD.
type Release struct {
	Pos     Position `json:"-"`
	Version Version  `json:"version"`
	Date    string   `json:"date,omitempty"`
	Notes   string   `json:"notes,omitempty"`
	// Tag is the release's name in the repository, and URL is its download.
	Tag string `json:"tag,omitempty"`
	URL string `json:"url,omitempty"`
	// Deprecated is the day from which Replacement, if any, takes over.
	Deprecated  string `json:"deprecated,omitempty"`
	Replacement string `json:"replacement,omitempty"`
	Rest
}

// Changelog is a file that records the changes to some or all of a package.
type Changelog struct {
	ID      string `json:"id"`
	Path    string `json:"file"`
	Type    string `json:"type,omitempty"`
	Default Flag   `json:"default,omitempty"`
	Rest
}

// Requirements is what a package needs in order to be used.
type Requirements struct {
	Packages  []Requirement `json:"packages,omitempty"`
	Languages []Requirement `json:"languages,omitempty"`
	Compilers []Requirement `json:"compilers,omitempty"`
	Rest
}

// Requirement names a package, a programming language or a compiler.
type Requirement struct {
	Pos    Position `json:"-"`
	Vendor string   `json:"vendor,omitempty"`
	Name   string   `json:"name"`
	// Versions is the oldest version that will do, or "oldest:newest".
	Versions string `json:"versions,omitempty"`
	Rest
}
