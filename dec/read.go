package dec

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
)

// reader is the [manifest.Handler] of DEC files.
type reader struct {
	manifest.Reader
	pkg *model.Package
	// declared holds the index of each PCD's latest declaration.
	declared map[model.PCDName]int
}

func newReader() *reader { return &reader{pkg: &model.Package{}, declared: map[model.PCDName]int{}} }

func (*reader) Repeats(string) bool { return false }

func (*reader) Define(model.Define) bool { return false }

// relationTag marks a condition between PCDs, for which DEC has no statement.
const relationTag = "@PcdCheck"

func (r *reader) Claim(_ model.Section, comments []string) []string {
	isRelation := func(line string) bool {
		rule, found := manifest.CutTag(line, relationTag)
		return found && rule != ""
	}
	if !slices.ContainsFunc(comments, isRelation) {
		return comments
	}
	for _, line := range comments {
		if rule, _ := manifest.CutTag(line, relationTag); isRelation(line) {
			r.pkg.Relations = append(r.pkg.Relations, model.Expression(rule))
		}
	}
	return slices.DeleteFunc(slices.Clone(comments), isRelation)
}

func (r *reader) Section(s model.Section, statements []manifest.Statement) {
	if s.Kind == model.SectionPCDs {
		r.pcds(s.Access, statements)
		return
	}
	p := r.pkg
	for _, st := range statements {
		switch s.Kind {
		case model.SectionIncludes:
			help := takeHelp(&st.Entry, false)
			p.Includes = append(p.Includes, model.Include{Entry: st.Entry, Path: manifest.Slashed(st.Text), Help: help})
		case model.SectionLibraryClasses:
			r.libraryClass(st)
		case model.SectionGUIDs:
			r.declaration(&p.GUIDs, st)
		case model.SectionProtocols:
			r.declaration(&p.Protocols, st)
		case model.SectionPPIs:
			r.declaration(&p.PPIs, st)
		case model.SectionErrors:
			r.errorMessage(st)
		}
	}
}

func (r *reader) libraryClass(st manifest.Statement) {
	f := syntax.Fields(st.Text, 2)
	const form = "a library class has the form Name|Path/To/Header.h"
	if f[0] == "" {
		r.Errorf(st.Pos, form)
		return
	}
	if f[1] == "" {
		r.Diags.Warnf(st.Pos, model.RuleSyntax, form+"; this one is kept without a header")
	}
	class := model.LibraryClass{Entry: st.Entry, Name: f[0], Header: manifest.Slashed(f[1])}
	class.Recommended = manifest.TakeRecommended(&class.Comments)
	class.Help = classHelp(takeHelp(&class.Entry, !class.Recommended.GUID.IsZero()))
	r.pkg.LibraryClasses = append(r.pkg.LibraryClasses, class)
}

func (r *reader) declaration(list *[]model.Declaration, st manifest.Statement) {
	name, text, _ := strings.Cut(st.Text, "=")
	name, text = strings.TrimSpace(name), strings.TrimSpace(text)
	if name == "" || text == "" {
		r.Errorf(st.Pos, "a declaration has the form gName = { 0x…, 0x…, 0x…, { … } }")
		return
	}
	pos := st.At(len(st.Text) - len(text))
	value, err := model.ParseGUID(strings.TrimRight(text, "; \t")) // The build takes C's semicolon.
	switch {
	case err != nil:
		r.Diags.Errorf(pos, model.RuleBadGUID, "%v", err).Remedy = "Write it as " + model.GUID{}.Initialiser() + "."
	case text[0] != '{':
		r.Diags.Warnf(pos, model.RuleBadGUID, "the build takes a declared GUID only in C form").Remedy = "Write it as " + value.Initialiser() + "."
	}
	help := takeHelp(&st.Entry, false)
	*list = append(*list, model.Declaration{Entry: st.Entry, Name: name, Value: value, Help: help})
}

// errorMessage reads a line of an [Error] block. The comments above it continue
// the message before.
func (r *reader) errorMessage(st manifest.Statement) {
	m := numbered.FindStringSubmatch(st.Text)
	e := model.ErrorMessage{Pos: st.Pos, TokenSpace: st.Qualifier, Number: model.Number(m[1]), Message: model.Plain(m[2])}
	continued := &e
	if n := len(r.pkg.Errors); n > 0 && r.pkg.Errors[n-1].Pos.Line == st.Pos.Line-len(st.Comments.Above)-1 {
		continued = &r.pkg.Errors[n-1]
	}
	for _, line := range st.Comments.Above {
		if text := manifest.Body(line); text != "" {
			continued.Message = model.Plain(strings.TrimSpace(continued.Message.Comment() + " " + text))
		}
	}
	r.pkg.Errors = append(r.pkg.Errors, e)
}
