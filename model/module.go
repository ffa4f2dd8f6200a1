package model

import "slices"

// ModuleType is the phase and kind of a module. Unknown ones are kept.
type ModuleType string

// The module types that EDK II has had.
const (
	Base             ModuleType = "BASE"
	SEC              ModuleType = "SEC"
	PEICore          ModuleType = "PEI_CORE"
	PEIM             ModuleType = "PEIM"
	DXECore          ModuleType = "DXE_CORE"
	DXEDriver        ModuleType = "DXE_DRIVER"
	DXERuntimeDriver ModuleType = "DXE_RUNTIME_DRIVER"
	DXESALDriver     ModuleType = "DXE_SAL_DRIVER"
	DXESMMDriver     ModuleType = "DXE_SMM_DRIVER"
	SMMCore          ModuleType = "SMM_CORE"
	MMStandalone     ModuleType = "MM_STANDALONE"
	MMCoreStandalone ModuleType = "MM_CORE_STANDALONE"
	UEFIDriver       ModuleType = "UEFI_DRIVER"
	UEFIApplication  ModuleType = "UEFI_APPLICATION"
	HostApplication  ModuleType = "HOST_APPLICATION"
	UserDefined      ModuleType = "USER_DEFINED"
)

// Known reports whether t is one of the constants above.
func (t ModuleType) Known() bool {
	return slices.Contains([]ModuleType{
		Base, SEC, PEICore, PEIM, DXECore, DXEDriver, DXERuntimeDriver, DXESALDriver, DXESMMDriver, SMMCore,
		MMStandalone, MMCoreStandalone, UEFIDriver, UEFIApplication, HostApplication, UserDefined,
	}, t)
}

// Module is a driver, an application or a library.
type Module struct {
	Manifest
	Type ModuleType `json:"type,omitempty"`
	// Supports is the architectures and module types that the author claims.
	// It informs, and does not restrict a build.
	Supports       Scope           `json:"supports,omitzero"`
	UEFI           Revision        `json:"uefiRevision,omitempty"`
	PI             Revision        `json:"piRevision,omitempty"`
	Specifications []Specification `json:"specifications,omitempty"`
	// PCDDriver is PEI_PCD_DRIVER or DXE_PCD_DRIVER for the drivers of the PCD database.
	PCDDriver string `json:"pcdDriver,omitempty"`
	// Provides holds the library classes that the module implements. The module
	// types of each one's scope are those that may link it.
	Provides []LibraryUse `json:"provides,omitempty"`
	Externs  []Extern     `json:"externs,omitempty"`

	Sources        []Source      `json:"sources,omitempty"`
	Binaries       []Binary      `json:"binaries,omitempty"`
	Dependencies   []Dependency  `json:"dependencies,omitempty"`
	LibraryClasses []LibraryUse  `json:"libraryClasses,omitempty"`
	GUIDs          []Use         `json:"guids,omitempty"`
	Protocols      []Use         `json:"protocols,omitempty"`
	PPIs           []Use         `json:"ppis,omitempty"`
	PCDs           []PCDUse      `json:"pcds,omitempty"`
	Depexes        []Depex       `json:"depexes,omitempty"`
	BuildOptions   []BuildOption `json:"buildOptions,omitempty"`

	// BootModes, Events and HOBs name a kind, such as S3_RESUME, and have one usage each.
	BootModes []Use `json:"bootModes,omitempty"`
	Events    []Use `json:"events,omitempty"`
	HOBs      []Use `json:"hobs,omitempty"`

	// Instances and BuildFlags record how an as-built module was made.
	Instances  []Dependency `json:"instances,omitempty"`
	BuildFlags []BuildFlag  `json:"buildFlags,omitempty"`

	Component *Component `json:"component,omitempty"`
}

// IsLibrary reports whether the module implements a library class.
func (m *Module) IsLibrary() bool { return len(m.Provides) > 0 }

// IsBinary reports whether the module comes without sources.
func (m *Module) IsBinary() bool { return len(m.Binaries) > 0 && len(m.Sources) == 0 }

// Specification is a standard that a module follows, other than UEFI and PI.
type Specification struct {
	Name    string  `json:"name"`
	Version Version `json:"version"`
}

// ExternKind is the role of a function that the build calls from generated code.
type ExternKind string

// The kinds of extern, named as an INF file names them.
const (
	EntryPoint  ExternKind = "ENTRY_POINT"
	UnloadImage ExternKind = "UNLOAD_IMAGE"
	Constructor ExternKind = "CONSTRUCTOR"
	Destructor  ExternKind = "DESTRUCTOR"
)

// Extern is a function that the build calls from generated code.
type Extern struct {
	Entry
	Kind ExternKind `json:"kind"`
	Name string     `json:"name"`
	Help Texts      `json:"help,omitempty"`
}

// Source is a file that the build compiles, or tracks.
type Source struct {
	Entry
	Path     string `json:"path"`
	Family   Family `json:"family,omitempty"`
	Tag      string `json:"tag,omitempty"`
	ToolCode string `json:"toolCode,omitempty"`
}

// BinaryType is the kind of section that a binary becomes, such as PE32 or RAW.
type BinaryType string

// SubtypeGUID is the one type of binary that has a GUID.
const SubtypeGUID BinaryType = "SUBTYPE_GUID"

// Binary is a file that is already built.
type Binary struct {
	Entry
	Type BinaryType `json:"type"`
	Path string     `json:"path"`
	// Subtype is the GUID of a [SubtypeGUID] section, or that GUID's C name.
	Subtype string `json:"subtype,omitempty"`
	Target  string `json:"target,omitempty"`
	Family  Family `json:"family,omitempty"`
	Tag     string `json:"tag,omitempty"`
	// Padded marks a feature flag that was written after an empty family and tag.
	Padded bool  `json:"padded,omitempty"`
	Help   Texts `json:"help,omitempty"`
}

// Dependency refers to another manifest by its path, its identity or both.
// Resolving fills whichever a reader could not.
type Dependency struct {
	Entry
	// Path is the other manifest as this one names it, from some root.
	Path string `json:"path,omitempty"`
	ID
	Help Texts `json:"help,omitempty"`
}

// Depex is one dependency expression: when a module may be dispatched.
type Depex struct {
	Entry
	// Expression keeps its author's line breaks.
	Expression string `json:"expression"`
	// Lines holds one item for each line after the first, whose own is Entry.
	Lines []Line `json:"lines,omitempty"`
	Help  Texts  `json:"help,omitempty"`
}

// Line is the place and the comments of a line that continues an entry.
type Line struct {
	Pos      Position `json:"-"`
	Comments Comments `json:"comments,omitzero"`
}

// BuildOption adds to a tool's flags, or replaces them.
type BuildOption struct {
	Entry
	Family Family `json:"family,omitempty"`
	// Key is TARGET_TAG_ARCH_TOOL_ATTRIBUTE.
	Key     string `json:"key"`
	Replace bool   `json:"replace,omitempty"`
	// Tight marks flags that were written against their "==".
	Tight bool   `json:"tight,omitempty"`
	Flags string `json:"flags"`
}

// BuildFlag is one line of the flags that an as-built module was made with.
type BuildFlag struct {
	Entry
	Text       string      `json:"text"`
	Attributes []Attribute `json:"attributes,omitempty"`
}
