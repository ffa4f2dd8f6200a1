package model

// Layout is how a manifest's author arranged it. It never changes the meaning:
// with a stale or empty Layout, a writer says the same in its own arrangement.
type Layout struct {
	Newline Newline `json:"newline,omitempty"`
	// Title is what follows "@file" in the header, usually the file's name.
	Title    string    `json:"title,omitempty"`
	Sections []Section `json:"sections,omitempty"`
	// Tail holds the lines after the last statement, as [Comments.Above] would.
	Tail []string `json:"tail,omitempty"`
}

// Newline is a file's line ending. The empty one is unknown, and written as CRLF.
type Newline string

// The line endings.
const (
	CRLF Newline = "crlf"
	LF   Newline = "lf"
	CR   Newline = "cr"
)

// Text returns the characters that end a line.
func (n Newline) Text() string {
	switch n {
	case LF:
		return "\n"
	case CR:
		return "\r"
	default:
		return "\r\n"
	}
}

// SectionKind tells which of a manifest's lists a section holds.
type SectionKind string

// The kinds of section. Those from SectionBootModes to SectionErrors are blocks
// of comments in a DEC or INF file.
const (
	SectionDefines        SectionKind = "Defines"
	SectionIncludes       SectionKind = "Includes"
	SectionSources        SectionKind = "Sources"
	SectionBinaries       SectionKind = "Binaries"
	SectionPackages       SectionKind = "Packages"
	SectionLibraryClasses SectionKind = "LibraryClasses"
	SectionGUIDs          SectionKind = "Guids"
	SectionProtocols      SectionKind = "Protocols"
	SectionPPIs           SectionKind = "Ppis"
	SectionPCDs           SectionKind = "Pcds"
	SectionDepex          SectionKind = "Depex"
	SectionBuildOptions   SectionKind = "BuildOptions"
	SectionBootModes      SectionKind = "BootMode"
	SectionEvents         SectionKind = "Event"
	SectionHOBs           SectionKind = "Hob"
	SectionErrors         SectionKind = "Error"
	SectionExtensions     SectionKind = "UserExtensions"
	SectionUnknown        SectionKind = "Unknown"
)

// Section is one section header, with the comments around it.
type Section struct {
	Pos  Position    `json:"-"`
	Kind SectionKind `json:"kind"`
	Scope
	// Access is set for a section of PCDs.
	Access   []Access `json:"access,omitempty"`
	Comments Comments `json:"comments,omitzero"`
	// First names the entry that opens the section. It is set only where an
	// earlier section has the same kind and scope, to tell the two apart.
	First string `json:"first,omitempty"`
	// Keys orders the statements of a section of defines.
	Keys []Key `json:"keys,omitempty"`
	// Macros holds the DEFINE statements of any other section.
	Macros []Define `json:"macros,omitempty"`
}

// Key is the place of one statement in a section of defines, such as
// "BASE_NAME", "SPEC NAME" or "DEFINE NAME".
type Key struct {
	Pos      Position `json:"-"`
	Name     string   `json:"name"`
	Comments Comments `json:"comments,omitzero"`
}
