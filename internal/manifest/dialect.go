// Package manifest reads and writes what DEC and INF files have in common: the
// header, the sections and their scopes, defines, macros, user extensions and
// the arrangement of it all. Packages dec and inf add their own statements.
package manifest

import (
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
)

// Dialect is what sets DEC and INF files apart.
type Dialect struct {
	// Extension is the file's, with its dot.
	Extension string
	Style     syntax.Style
	// Sections lists the kinds of section in their customary order.
	Sections []SectionType
	// The keys of the defines that both have, each under its own names.
	SyntaxKey, NameKey, StringsKey, GUIDKey, VersionKey string
	// Subject is "package" or "module", for messages.
	Subject string
}

// SectionType is one name that a section may have.
type SectionType struct {
	Name   string
	Kind   model.SectionKind
	Access model.Access
	// Modifier is what may follow the architecture.
	Modifier Modifier
	// Unordered marks a list whose order the build ignores.
	Unordered bool
	// Item is set for a section that lives in a comment, and matches its statements.
	Item *regexp.Regexp
}

// Modifier is the meaning of the third part of a section's name.
type Modifier int

// The modifiers.
const (
	NoModifier Modifier = iota
	PrivateModifier
	ModuleTypeModifier
	// TokenSpaceModifier takes the architecture's place, as in [Error.gTokenSpace].
	TokenSpaceModifier
)

func (d *Dialect) typeNamed(name string) (SectionType, bool) {
	i := slices.IndexFunc(d.Sections, func(t SectionType) bool { return strings.EqualFold(t.Name, name) })
	if i < 0 {
		return SectionType{Name: name, Kind: model.SectionUnknown}, false
	}
	return d.Sections[i], true
}

// typeOf returns the type of a kind of section. Only PCDs have an access method.
func (d *Dialect) typeOf(kind model.SectionKind, access model.Access) (SectionType, bool) {
	i := slices.IndexFunc(d.Sections, func(t SectionType) bool { return t.Kind == kind && (access == "" || t.Access == access) })
	if i < 0 {
		return SectionType{Kind: kind}, false
	}
	return d.Sections[i], true
}

// rank orders sections by custom, with the unknown ones last.
func (d *Dialect) rank(kind model.SectionKind) int {
	if i := slices.IndexFunc(d.Sections, func(t SectionType) bool { return t.Kind == kind }); i >= 0 {
		return i
	}
	return len(d.Sections)
}
