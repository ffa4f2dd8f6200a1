package model

// Component is a place in a catalogue of software components. A module that has
// one was derived from the [Offering] at that place in its package's [Catalog].
type Component struct {
	Vendor  string `json:"vendor,omitempty"`
	Bundle  string `json:"bundle,omitempty"`
	Class   string `json:"class,omitempty"`
	Group   string `json:"group,omitempty"`
	Sub     string `json:"sub,omitempty"`
	Variant string `json:"variant,omitempty"`
	// APIVersion is that of the [API] which the component implements.
	Version    Version `json:"version,omitempty"`
	APIVersion Version `json:"apiVersion,omitempty"`
}

// Listing is what APIs, components and bundles have in common.
type Listing struct {
	Pos Position `json:"-"`
	Component
	Description string `json:"description,omitempty"`
	// LicenseSet and Changelog are IDs within the catalogue.
	LicenseSet string `json:"licenseSet,omitempty"`
	Changelog  string `json:"changelog,omitempty"`
	Rest
}

// API is an interface that the components of one class and group implement.
type API struct {
	Listing
	// Exclusive allows one implementation at a time. That is the default.
	Exclusive Flag            `json:"exclusive,omitempty"`
	Condition string          `json:"condition,omitempty"`
	Files     []ComponentFile `json:"files,omitempty"`
}

// Offering is a component with its content.
type Offering struct {
	Listing
	// Condition is the ID of the [Condition] under which it can be used.
	Condition      string          `json:"condition,omitempty"`
	DefaultVariant Flag            `json:"defaultVariant,omitempty"`
	Generator      string          `json:"generator,omitempty"`
	Files          []ComponentFile `json:"files,omitempty"`
}

// Bundle is a group of components that are used together. They take its vendor,
// name and class, and its version where they have none.
type Bundle struct {
	Listing
	// Doc is a file or a URL.
	Doc        string     `json:"doc,omitempty"`
	Components []Offering `json:"components,omitempty"`
	// After counts the catalogue's own components that precede the bundle.
	After int `json:"after,omitempty"`
}

// FileCategory tells what a build does with a file. Unknown ones are kept.
type FileCategory string

// The categories that have a meaning to an EDK II build.
const (
	CategoryInclude FileCategory = "include"
	CategoryHeader  FileCategory = "header"
	CategorySource  FileCategory = "source"
	CategoryC       FileCategory = "sourceC"
	CategoryCpp     FileCategory = "sourceCpp"
	CategoryAsm     FileCategory = "sourceAsm"
	CategoryLibrary FileCategory = "library"
	CategoryObject  FileCategory = "object"
	CategoryImage   FileCategory = "image"
	CategoryOther   FileCategory = "other"
)

// ComponentFile is a file or an include folder of a component or an API.
type ComponentFile struct {
	Pos      Position     `json:"-"`
	Category FileCategory `json:"category"`
	Path     string       `json:"file"`
	// Role is "config" for a file that each project copies and edits, and
	// "template" or "interface" for one that a project may start from.
	Role    string  `json:"role,omitempty"`
	Version Version `json:"version,omitempty"`
	// IncludePath is the folder that a header is included from, if not its own.
	IncludePath string `json:"includePath,omitempty"`
	// Visibility is "private" for a header that other components do not see.
	Visibility string `json:"visibility,omitempty"`
	Condition  string `json:"condition,omitempty"`
	Rest
}

// Condition holds when every [Require] clause does, no [Deny] clause does, and
// one of the [Accept] clauses does, if there are any.
type Condition struct {
	Pos         Position `json:"-"`
	ID          string   `json:"id"`
	Description string   `json:"description,omitempty"`
	Clauses     []Clause `json:"clauses,omitempty"`
	Rest
}

// ClauseKind is the part that a clause plays in its [Condition].
type ClauseKind string

// The kinds of clause.
const (
	Require ClauseKind = "require"
	Accept  ClauseKind = "accept"
	Deny    ClauseKind = "deny"
)

// Clause holds when all that it states does. Its names may have wildcards, its
// versions may be ranges, and its attributes test the device or the board.
type Clause struct {
	Pos  Position   `json:"-"`
	Kind ClauseKind `json:"kind"`
	// Condition is the ID of another condition.
	Condition string `json:"condition,omitempty"`
	Component
	Core     string `json:"core,omitempty"`
	Compiler string `json:"compiler,omitempty"`
	Rest
}
