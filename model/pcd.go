package model

import "slices"

// Access is how a module reaches a PCD's value.
type Access string

// The access methods. In a module, Dynamic is the [Pcd] section, which leaves
// the choice of method to the platform.
const (
	FeatureFlag Access = "FeaturePcd"
	Fixed       Access = "FixedPcd"
	Patchable   Access = "PatchPcd"
	Dynamic     Access = "Pcd"
	DynamicEx   Access = "PcdEx"
)

// DatumType is a PCD's type: one of the constants, or a C type for a structured PCD.
type DatumType string

// The built-in datum types.
const (
	Uint8   DatumType = "UINT8"
	Uint16  DatumType = "UINT16"
	Uint32  DatumType = "UINT32"
	Uint64  DatumType = "UINT64"
	Boolean DatumType = "BOOLEAN"
	Pointer DatumType = "VOID*"
)

// Builtin reports whether t is one of the constants above.
func (t DatumType) Builtin() bool {
	return slices.Contains([]DatumType{Uint8, Uint16, Uint32, Uint64, Boolean, Pointer}, t)
}

// PCDName is the full name of a platform configuration value.
type PCDName struct {
	TokenSpace string `json:"tokenSpace"`
	Name       string `json:"name"`
}

// FullName returns TokenSpace.Name.
func (n PCDName) FullName() string { return n.TokenSpace + "." + n.Name }

// PCD is one declaration of a platform configuration value. A package may
// declare the same PCD again for other architectures or access methods.
type PCD struct {
	Entry
	PCDName
	Access  []Access   `json:"access"`
	Default Expression `json:"default"`
	Type    DatumType  `json:"type"`
	Token   Number     `json:"token"`
	MaxSize Number     `json:"maxSize,omitempty"`
	Prompt  Texts      `json:"prompt,omitempty"`
	Help    Texts      `json:"help,omitempty"`
	Checks  []Check    `json:"checks,omitempty"`
	// Structure tells where a structured PCD's type is defined.
	Structure *Structure `json:"structure,omitempty"`
	Members   []Member   `json:"members,omitempty"`
	// DefaultPos is where the default value starts.
	DefaultPos Position `json:"-"`
}

// Structure is the block in braces that follows a structured PCD.
type Structure struct {
	// Headers are include paths, and Packages are DEC files from the root.
	Headers  []string `json:"headers,omitempty"`
	Packages []string `json:"packages,omitempty"`
	// Comments holds the comment lines inside the braces.
	Comments []string `json:"comments,omitempty"`
}

// Member is the default of one part of a structured PCD.
type Member struct {
	Pos Position `json:"-"`
	// Selector follows the PCD's name, as in ".Speed" or "[0].Pin".
	Selector string     `json:"selector"`
	Value    Expression `json:"value"`
	Comments Comments   `json:"comments,omitzero"`
}

// CheckKind is the form of a rule on a PCD's value.
type CheckKind string

// The kinds of check.
const (
	ValidRange      CheckKind = "ValidRange"
	ValidList       CheckKind = "ValidList"
	ValidExpression CheckKind = "Expression"
)

// Check is a rule that a PCD's value must meet.
type Check struct {
	// Pos is where the rule's text starts.
	Pos  Position   `json:"-"`
	Kind CheckKind  `json:"kind"`
	Rule Expression `json:"rule"`
	// Error selects an [ErrorMessage] of the PCD's token space.
	Error Number `json:"error,omitempty"`
}

// ErrorMessage is what to tell someone whose value fails a [Check].
type ErrorMessage struct {
	Pos        Position `json:"-"`
	TokenSpace string   `json:"tokenSpace"`
	Number     Number   `json:"number"`
	Message    Texts    `json:"message,omitempty"`
}

// PCDUse is a PCD that a module reads or sets.
type PCDUse struct {
	Entry
	PCDName
	Access  Access     `json:"access"`
	Default Expression `json:"default,omitempty"`
	Usages  []Usage    `json:"usages,omitempty"`
	// Offset is where a patchable PCD lies in an as-built module's image.
	Offset Number    `json:"offset,omitempty"`
	Built  *BuiltPCD `json:"built,omitempty"`
}

// BuiltPCD is how an as-built module knows a PCD: by numbers, not by name.
// Resolving fills whichever of the two a reader could not.
type BuiltPCD struct {
	TokenSpace GUID           `json:"tokenSpace"`
	Token      Number         `json:"token"`
	Type       DatumType      `json:"type"`
	MaxSize    Number         `json:"maxSize,omitempty"`
	Checks     []Check        `json:"checks,omitempty"`
	Errors     []ErrorMessage `json:"errors,omitempty"`
}
