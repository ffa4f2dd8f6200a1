package uni

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// Subject is a package or a module, seen as the texts that a UNI file can name.
type Subject struct {
	manifest *model.Manifest
	slots    []slot
	// taken holds the files that a new UNI file must not replace.
	taken []string
}

type slot struct {
	name  string
	texts *model.Texts
}

// OfPackage returns the texts of a package.
func OfPackage(p *model.Package) Subject {
	s := newSubject(&p.Manifest, "PACKAGE")
	for i := range p.Errors {
		e := &p.Errors[i]
		number, _ := e.Number.Uint()
		s.slots = append(s.slots, slot{fmt.Sprintf("STR_%s_ERR_%08X", e.TokenSpace, number), &e.Message})
	}
	for i := range p.PCDs {
		pcd := &p.PCDs[i]
		stem := "STR_" + pcd.TokenSpace + "_" + pcd.Name
		s.slots = append(s.slots, slot{stem + "_PROMPT", &pcd.Prompt}, slot{stem + "_HELP", &pcd.Help})
	}
	return s
}

// OfModule returns the texts of a module.
func OfModule(m *model.Module) Subject {
	s := newSubject(&m.Manifest, "MODULE")
	if m.Strings.Path == "" {
		for _, source := range m.Sources {
			s.taken = append(s.taken, source.Path)
		}
	}
	return s
}

func newSubject(m *model.Manifest, kind string) Subject {
	prefix := "STR_" + kind
	return Subject{manifest: m, slots: []slot{
		{prefix + "_ABSTRACT", &m.Abstract},
		{prefix + "_DESCRIPTION", &m.Description},
		{prefix + "_BINARY_ABSTRACT", &m.BinaryAbout.Abstract},
		{prefix + "_BINARY_DESCRIPTION", &m.BinaryAbout.Description},
	}}
}

// Load adds the strings of the UNI file that the manifest names to its texts.
func (s Subject) Load(fsys fs.FS) model.Diagnostics {
	m := s.manifest
	if m.Strings.Path == "" {
		return nil
	}
	file, diags := Read(fsys, m.Resolve(m.Strings.Path))
	if file == nil {
		return diags
	}
	// A PCD that is declared twice has two slots of one name.
	named := map[string][]*model.Texts{}
	for _, slot := range s.slots {
		named[slot.name] = append(named[slot.name], slot.texts)
	}
	m.Strings.Languages = file.Languages
	for _, str := range file.Strings {
		if len(named[str.Name]) == 0 {
			m.Strings.Others = append(m.Strings.Others, str)
		}
		for _, texts := range named[str.Name] {
			*texts = append(slices.Clip(*texts), str.Texts...)
		}
	}
	return diags
}

// content returns what the subject's UNI file should hold.
func (s Subject) content() File {
	f := File{Languages: s.manifest.Strings.Languages}
	seen := map[string]bool{}
	add := func(name string, texts model.Texts) {
		if texts = texts.Translations(); len(texts) > 0 && !seen[name] {
			seen[name], f.Strings = true, append(f.Strings, model.NamedString{Name: name, Texts: texts})
		}
	}
	for _, slot := range s.slots {
		add(slot.name, *slot.texts)
	}
	for _, other := range s.manifest.Strings.Others {
		add(other.Name, other.Texts)
	}
	return f
}

// Path returns the UNI file as the manifest should name it. Translations that
// came without one get a new file, and otherwise it may be empty.
func (s Subject) Path() string {
	m := s.manifest
	if m.Strings.Path != "" || len(s.content().Strings) == 0 {
		return m.Strings.Path
	}
	name := m.Stem() + ".uni"
	if slices.ContainsFunc(s.taken, func(taken string) bool { return strings.EqualFold(taken, name) }) {
		name = m.Stem() + "About.uni"
	}
	return name
}
