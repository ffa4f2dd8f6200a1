package manifest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
)

// title is the meaning of the text in a section's brackets.
type title struct {
	model.Section
	Type SectionType
	// UserID and Identifier belong to a section of user extensions.
	UserID, Identifier string
}

// maxTags bounds the names in one pair of brackets.
const maxTags = 128

// parseTitles returns one title for most headers. A header such as
// [PcdsFixedAtBuild.IA32, PcdsDynamic.X64], which is no product of architectures
// and access methods, says what only several titles can.
func (d *Dialect) parseTitles(header string) ([]title, error) {
	var groups [][]title
	texts := syntax.Split(header[1:len(header)-1], ',')
	if len(texts) > maxTags {
		return nil, fmt.Errorf("a section has more than %d names", maxTags)
	}
	if len(texts) == 1 && texts[0] != "" {
		return []title{d.parseTag(syntax.Split(texts[0], '.'))}, nil
	}
	for _, text := range texts {
		if text == "" {
			continue
		}
		tag := d.parseTag(syntax.Split(text, '.'))
		switch i := slices.IndexFunc(groups, func(g []title) bool { return g[0].joins(tag) }); {
		case i < 0:
			groups = append(groups, []title{tag})
		case !slices.ContainsFunc(groups[i], func(t title) bool { return sameSection(t.Section, tag.Section) }):
			groups[i] = append(groups[i], tag)
		}
	}
	if len(groups) == 0 {
		return nil, errors.New("the section has no name")
	}
	var titles []title
	for _, g := range groups {
		titles = append(titles, product(g)...)
	}
	return titles, nil
}

func (d *Dialect) parseTag(parts []string) title {
	kind, _ := d.typeNamed(parts[0])
	t := title{Type: kind, Section: model.Section{Kind: kind.Kind}}
	next := func() string {
		if parts = parts[min(1, len(parts)):]; len(parts) == 0 {
			return ""
		}
		return parts[0]
	}
	if kind.Access != "" {
		t.Access = []model.Access{kind.Access}
	}
	if kind.Kind == model.SectionExtensions {
		t.UserID = strings.Trim(next(), `"`)
		t.Identifier = strings.Trim(next(), `"`)
	}
	if kind.Modifier != TokenSpaceModifier {
		if arch := next(); !isCommon(arch) {
			t.Archs = []model.Arch{model.Arch(strings.ToUpper(arch))}
		}
	}
	switch modifier := next(); {
	case len(parts) <= 1 && isCommon(modifier):
	case len(parts) == 1 && kind.Modifier == PrivateModifier && strings.EqualFold(modifier, "Private"):
		t.Private = true
	case len(parts) == 1 && kind.Modifier == ModuleTypeModifier:
		t.ModuleTypes = []model.ModuleType{model.ModuleType(strings.ToUpper(modifier))}
	default:
		t.Qualifier = strings.Join(parts, ".")
	}
	return t
}

func isCommon(part string) bool { return part == "" || strings.EqualFold(part, "common") }

// joins reports whether two tags differ at most in what a scope holds lists of.
func (t title) joins(u title) bool {
	return t.Kind == u.Kind && (t.Kind != model.SectionUnknown || strings.EqualFold(t.Type.Name, u.Type.Name)) &&
		t.UserID == u.UserID && t.Identifier == u.Identifier && t.Private == u.Private && t.Qualifier == u.Qualifier &&
		len(t.Archs) == len(u.Archs) && len(t.ModuleTypes) == len(u.ModuleTypes)
}

// product joins distinct tags into one title, if they are every combination of their parts.
func product(tags []title) []title {
	all := tags[0]
	for _, t := range tags[1:] {
		all.Archs = union(all.Archs, t.Archs)
		all.ModuleTypes = union(all.ModuleTypes, t.ModuleTypes)
		all.Access = union(all.Access, t.Access)
	}
	if len(tags) != max(len(all.Archs), 1)*max(len(all.ModuleTypes), 1)*max(len(all.Access), 1) {
		return tags
	}
	return []title{all}
}

func union[T comparable](a, b []T) []T {
	for _, v := range b {
		if !slices.Contains(a, v) {
			a = append(slices.Clip(a), v)
		}
	}
	return a
}

func sameSection(a, b model.Section) bool {
	return a.Kind == b.Kind && a.Same(b.Scope) &&
		len(union(a.Access, b.Access)) == len(a.Access) && len(union(b.Access, a.Access)) == len(b.Access)
}

// formatTitle returns the header of a section that goes by the given names.
func formatTitle(names []string, s model.Scope, modifier Modifier) string {
	var modifiers []string
	for _, t := range union(nil, s.ModuleTypes) {
		modifiers = append(modifiers, "."+string(t))
	}
	switch {
	case s.Private:
		modifiers = []string{".Private"}
	case s.Qualifier != "":
		modifiers = []string{"." + s.Qualifier}
	}
	var archs []string
	for _, a := range union(nil, s.Archs) {
		archs = append(archs, "."+string(a))
	}
	if len(archs) == 0 && len(modifiers) > 0 && modifier != TokenSpaceModifier {
		archs = []string{".common"}
	}
	var tags []string
	for _, name := range names {
		for _, arch := range orBlank(archs) {
			for _, m := range orBlank(modifiers) {
				tags = append(tags, name+arch+m)
			}
		}
	}
	return "[" + strings.Join(tags, ", ") + "]"
}

func orBlank(parts []string) []string {
	if len(parts) == 0 {
		return []string{""}
	}
	return parts
}

func extensionName(e model.Extension) string {
	id := e.UserID
	if strings.ContainsAny(id, ".,#(/' ") || id == "" {
		id = `"` + id + `"`
	}
	switch {
	case e.Identifier != "" || len(e.Archs) > 0 || e.Qualifier != "":
		return fmt.Sprintf(`UserExtensions.%s."%s"`, id, e.Identifier)
	case e.UserID != "":
		return "UserExtensions." + id
	}
	return "UserExtensions"
}
