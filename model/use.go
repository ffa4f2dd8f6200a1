package model

// Use is a GUID, a protocol or a PPI that a module refers to, or a boot mode,
// an event or a HOB that it deals with.
type Use struct {
	Entry
	Name string `json:"name"`
	// Value is set where a description repeats the declaration's GUID.
	Value  GUID    `json:"value,omitzero"`
	Usages []Usage `json:"usages,omitempty"`
}

// LibraryUse is a library class that a module links or implements.
type LibraryUse struct {
	Entry
	Name        string  `json:"name"`
	Usages      []Usage `json:"usages,omitempty"`
	Recommended ID      `json:"recommended,omitzero"`
}

// Usage is one way in which a module uses something, as a comment such as
// "## SOMETIMES_CONSUMES ## HOB # only on S3" records it. Each part is optional.
type Usage struct {
	Kind   UsageKind `json:"kind,omitempty"`
	Notify bool      `json:"notify,omitempty"`
	Type   GUIDType  `json:"type,omitempty"`
	// Variable names a variable as written: L"Lang", or a C name.
	Variable string `json:"variable,omitempty"`
	Help     Texts  `json:"help,omitempty"`
}

// UsageKind tells whether a module offers something or needs it. The empty
// kind was not stated, while Undefined was stated as UNDEFINED.
type UsageKind string

// The kinds of usage.
const (
	Consumes          UsageKind = "CONSUMES"
	SometimesConsumes UsageKind = "SOMETIMES_CONSUMES"
	Produces          UsageKind = "PRODUCES"
	SometimesProduces UsageKind = "SOMETIMES_PRODUCES"
	ToStart           UsageKind = "TO_START"
	ByStart           UsageKind = "BY_START"
	Undefined         UsageKind = "UNDEFINED"
)

// GUIDType is what a GUID identifies.
type GUIDType string

// The types of GUID.
const (
	EventGUID       GUIDType = "Event"
	FileGUID        GUIDType = "File"
	VolumeGUID      GUIDType = "FV"
	PlainGUID       GUIDType = "GUID"
	HIIGUID         GUIDType = "HII"
	HOBGUID         GUIDType = "HOB"
	SystemTableGUID GUIDType = "SystemTable"
	TokenSpaceGUID  GUIDType = "TokenSpaceGuid"
	VariableGUID    GUIDType = "Variable"
	UndefinedGUID   GUIDType = "UNDEFINED"
)
