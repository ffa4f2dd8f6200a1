package uni

import (
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"strings"
	"unicode"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/model"
)

// Document returns the subject's UNI file, which has no Path if there is none.
// A file in fsys that holds the same strings is kept as its author wrote it.
func (s Subject) Document(fsys fs.FS) (doc model.Document, kept bool, diags model.Diagnostics) {
	listed, want := s.Path(), s.content()
	if listed == "" {
		return doc, false, nil
	}
	name := s.manifest.Resolve(listed)
	if have, _ := Read(fsys, name); have != nil {
		if len(want.Strings) == 0 || maps.Equal(have.texts(), want.texts()) {
			return have.Source, true, nil
		}
		name = have.Source.Path
	}
	if len(want.Strings) == 0 {
		return doc, false, nil
	}
	view, err := s.view(want)
	if err == nil {
		doc.Data, err = manifest.Render("uni", view, s.manifest.Layout.Newline)
	}
	if err != nil {
		diags.Errorf(s.manifest.Pos, model.RuleNotCarried, "cannot write %s: %v", name, err)
	}
	doc.Path = name
	return doc, false, diags
}

// texts returns each text by its name and language. It leaves out what passing
// through XML may change: control characters and outer white space.
func (f File) texts() map[[2]string]string {
	all := map[[2]string]string{}
	for _, s := range f.Strings {
		for _, t := range s.Texts {
			text := strings.Map(func(r rune) rune {
				if r == unicode.ReplacementChar || unicode.IsControl(r) && r != '\n' {
					return -1
				}
				return r
			}, t.Text)
			if text = strings.TrimSpace(text); text != "" {
				all[[2]string{s.Name, strings.ToLower(string(t.Lang))}] = text
			}
		}
	}
	return all
}

type fileView struct {
	Header    []string
	Languages model.Texts
	Strings   [][]piece
}

// piece is one quoted part of a string, after its directives or as much space.
type piece struct{ Lead, Text string }

var bareWord = regexp.MustCompile(`^[^\s"\pC\pZ]+$`)

func (s Subject) view(f File) (v fileView, err error) {
	word := func(text string) string {
		if !bareWord.MatchString(text) {
			err = fmt.Errorf("%q is no name for a string or a language", text)
		}
		return text
	}
	about := s.manifest.About
	for _, texts := range []model.Texts{about.Abstract, about.Copyright, about.License} {
		if lines := manifest.Commented(texts.String(), "", ""); len(lines) > 0 {
			v.Header = append(append(v.Header, lines...), "")
		}
	}
	for _, l := range f.Languages {
		v.Languages = append(v.Languages, model.Text{Lang: model.Lang(word(string(l.Lang))), Text: escaped(l.Text)})
	}
	for _, str := range f.Strings {
		var pieces []piece
		lead := "#string " + word(str.Name)
		for _, t := range str.Texts {
			next := strings.Repeat(" ", len(lead))
			lead += " #language " + word(string(t.Lang)) + " "
			for i, line := range strings.SplitAfter(t.Text, "\n") {
				if i == 0 || line != "" {
					pieces, lead = append(pieces, piece{lead, escaped(line)}), strings.Repeat(" ", len(lead))
				}
			}
			lead = next
		}
		v.Strings = append(v.Strings, pieces)
	}
	return v, err
}

func escaped(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '\n':
			b.WriteString(`\n`)
		case r == '\t':
			b.WriteString(`\t`)
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r) || r == '\u2028' || r == '\u2029':
			fmt.Fprintf(&b, `\x%04X\`, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
