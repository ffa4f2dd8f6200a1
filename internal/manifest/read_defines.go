package manifest

import (
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

func (r *Reader) defineStatement(section *model.Section, st Statement) {
	key, value, ok := strings.Cut(st.Text, "=")
	if key = textenc.OneLine(key); !ok || key == "" {
		r.Errorf(st.Pos, "a define has the form KEY = VALUE")
		return
	}
	r.define(section, model.Define{Entry: st.Entry, Name: key, Value: strings.TrimSpace(value)})
}

func (r *Reader) define(section *model.Section, d model.Define) {
	if section.Kind != model.SectionDefines {
		section.Macros = append(section.Macros, d)
		return
	}
	section.Keys = append(section.Keys, model.Key{Pos: d.Pos, Name: keyOf(d), Comments: d.Comments})
	d.Comments = model.Comments{}
	r.defines = append(r.defines, d)
}

func keyOf(d model.Define) string {
	if d.Macro {
		return "DEFINE " + d.Name
	}
	return d.Name
}

// assignDefines moves each define to its field. It runs last, because the build
// takes the last of several statements of a key.
func (r *Reader) assignDefines() {
	last := map[string]int{}
	for i, d := range r.defines {
		if len(d.Archs) == 0 {
			last[keyOf(d)] = i + 1
		}
	}
	m := r.manifest
	for i, d := range r.defines {
		counts := !d.Macro && d.Value != "" && d.Qualifier == "" && (last[d.Name] == i+1 || r.handler.Repeats(d.Name))
		if !counts || !r.commonDefine(d) && !r.handler.Define(d) {
			m.Defines = append(m.Defines, d)
		}
	}
	if m.Name == "" {
		m.Name = m.Stem()
		r.Missing(r.dialect.NameKey, "is taken from the file's name")
	}
	if m.GUID.IsZero() {
		m.ID = model.ID{GUID: m.DerivedGUID(), Version: m.Version}
		if last[r.dialect.GUIDKey] == 0 {
			r.Missing(r.dialect.GUIDKey, "is derived from the file's name: "+m.GUID.String())
		}
	}
}

// Missing warns that a define is absent, and says what stands in for it.
func (r *Reader) Missing(key, instead string) {
	pos := r.manifest.Pos
	for _, s := range r.manifest.Layout.Sections {
		if s.Kind == model.SectionDefines {
			pos = s.Pos
			break
		}
	}
	r.Diags.Warnf(pos, model.RuleMissingDefine, "the %s has no %s, which %s", r.dialect.Subject, key, instead).
		Remedy = "Add " + key + " to [Defines]."
}

func (r *Reader) commonDefine(d model.Define) bool {
	switch m := r.manifest; d.Name {
	case r.dialect.NameKey:
		m.Name = d.Value
	case r.dialect.VersionKey:
		m.Version = model.Version(d.Value)
	case r.dialect.StringsKey:
		m.Strings.Path = d.Value
	case r.dialect.SyntaxKey:
		return r.Revision(d, model.ParseRevision, &m.Syntax)
	case r.dialect.GUIDKey:
		id, err := model.ParseID(d.Value, m.Version)
		if err != nil {
			r.Diags.Warnf(d.Pos, model.RuleBadGUID, "%s: %v; a GUID derived from the file's name stands in", d.Name, err).
				Remedy = "Write the GUID as 8-4-4-4-12 hexadecimal digits."
			return false
		}
		m.ID = id
		return !id.GUID.IsZero()
	default:
		return false
	}
	return true
}

// Revision reads a define that holds a revision, and reports whether it could.
func (r *Reader) Revision(d model.Define, parse func(string) (model.Revision, error), into *model.Revision) bool {
	revision, err := parse(d.Value)
	if err != nil {
		r.Diags.Warnf(d.Pos, model.RuleSyntax, "%s: %v; it is kept as written", d.Name, err).Remedy = "Write it as 0x0001001B or 1.27."
	}
	*into = revision
	return revision != 0
}
