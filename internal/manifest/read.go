package manifest

import (
	"slices"
	"strings"
	"sync"

	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

// Statement is a line of a section, with its macros expanded.
type Statement struct {
	model.Entry
	Text string
	// Indent is the white space that the line started with.
	Indent string
}

// At returns the position of a byte of the text.
func (s Statement) At(offset int) model.Position {
	pos := s.Pos
	pos.Column += len([]rune(s.Text[:offset]))
	return pos
}

// Handler gives meaning to what is a dialect's own.
type Handler interface {
	// Repeats reports whether each statement of a define adds to a list. Of any
	// other define, only the last statement counts.
	Repeats(key string) bool
	// Define takes a define, or returns false to leave it in Manifest.Defines.
	Define(d model.Define) bool
	// Section takes the statements of a section. It must not keep the slice.
	Section(s model.Section, statements []Statement)
	// Claim takes what has meaning out of the comments that follow a section's
	// header or one of its statements, and returns the rest.
	Claim(s model.Section, comments []string) []string
}

// Reader fills the common part of one manifest.
type Reader struct {
	Diags model.Diagnostics

	dialect  *Dialect
	manifest *model.Manifest
	handler  Handler
	macros   syntax.Macros
	*scratch
	// budget is how many more statements may be read. One header can repeat its statements many times.
	budget int
}

// scratch is the memory that reading needs and the model does not keep. Reusing
// it from file to file saves a fifth of all that a tree allocates.
type scratch struct {
	file    syntax.File
	defines []model.Define
	pending []Statement
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Read fills m from the bytes of a file. It returns false for a file that is
// not of this dialect at all, or that cannot be read as text.
func (r *Reader) Read(d *Dialect, m *model.Manifest, h Handler, name string, data []byte) bool {
	*r = Reader{dialect: d, manifest: m, handler: h, budget: syntax.MaxLines, scratch: scratches.Get().(*scratch)}
	defer scratches.Put(r.scratch)
	r.defines = r.defines[:0]
	m.Path, m.Pos = name, model.Position{File: name, Line: 1}
	text, diags := textenc.Decode(name, data)
	if diags.HasErrors() && mentionsDefines(data) {
		r.Diags = diags
		return false
	}
	file := &r.file
	more := file.Parse(name, text.Content, d.Style)
	if !slices.ContainsFunc(file.Sections, d.isOwn) && !slices.ContainsFunc(more, isLimit) {
		r.refuse(file)
		return false
	}
	if r.Diags = slices.Concat(diags, more); slices.ContainsFunc(more, isLimit) {
		return false
	}
	m.Layout.Newline, m.Layout.Sections = text.Newline, make([]model.Section, 0, len(file.Sections))
	top := &file.Sections[0].Header.Comments.Above
	*top = append(r.stray(file.Stray), *top...)
	r.header(top)
	for _, s := range file.Sections {
		if r.section(s); len(m.Layout.Sections) > syntax.MaxSections {
			r.Diags.Errorf(s.Header.Pos, model.RuleLimit, "the file has more than %d sections", syntax.MaxSections)
			return false
		}
		if r.budget < 0 {
			return false
		}
	}
	m.Layout.Tail = trimBlankEnd(r.claim(file.Tail, file.End))
	r.assignDefines()
	return true
}

// stray makes comments of the lines before the first section, which the build passes over.
func (r *Reader) stray(lines []syntax.Line) (comments []string) {
	for _, line := range lines {
		if strings.HasPrefix(line.Text, "[") {
			r.unclosed(line.Pos)
		} else {
			r.Diags.Warnf(line.Pos, model.RuleSyntax, "this line is outside any section, and is kept as a comment").Remedy = `Start it with "#".`
		}
		comments = append(append(comments, line.Comments.Above...), "# "+line.Raw)
	}
	return comments
}

func isLimit(d model.Diagnostic) bool { return d.Rule == model.RuleLimit }

// mentionsDefines tells a damaged manifest from a binary file of the same extension.
func mentionsDefines(data []byte) bool {
	return strings.Contains(strings.ToLower(strings.ReplaceAll(string(data), "\x00", "")), "[defines")
}

// isOwn reports whether a section marks the file as a manifest. A module needs
// its defines, while the build takes a package that only declares.
func (d *Dialect) isOwn(s syntax.Section) bool {
	if s.Header.Text == "[Defines]" {
		return true
	}
	titles, _ := d.parseTitles(s.Header.Text)
	return slices.ContainsFunc(titles, func(t title) bool {
		return t.Kind == model.SectionDefines || t.Type.Modifier == PrivateModifier || d.Subject == "package" && t.Kind == model.SectionPCDs
	})
}

// refuse tells a manifest whose [Defines] is mistyped from another kind of file.
func (r *Reader) refuse(file *syntax.File) {
	lines := file.Stray
	for _, s := range file.Sections {
		lines = append(lines, s.Lines...)
	}
	for _, line := range lines {
		if strings.HasPrefix(strings.ToLower(line.Text), "[defines") {
			r.unclosed(line.Pos)
			return
		}
	}
	r.Diags.Warnf(model.Position{File: r.manifest.Path}, model.RuleNotManifest,
		"this is no EDK II %s, as it has no [Defines] section; it is taken as a plain file", r.dialect.Subject)
}

func (r *Reader) unclosed(pos model.Position) {
	r.Errorf(pos, `the line starts like a section, and does not end in "]"`)
}

// Errorf reports bad syntax.
func (r *Reader) Errorf(pos model.Position, format string, args ...any) *model.Diagnostic {
	return r.Diags.Errorf(pos, model.RuleSyntax, format, args...)
}

func (r *Reader) section(s syntax.Section) {
	comments := s.Header.Comments
	comments.Above = withoutLoneBlank(r.claim(comments.Above, s.Header.Pos))
	titles, err := r.dialect.parseTitles(s.Header.Text)
	if err != nil {
		r.Errorf(s.Header.Pos, "%v", err)
	}
	for _, t := range titles {
		if r.budget -= len(s.Lines); r.budget < 0 {
			r.Diags.Errorf(s.Header.Pos, model.RuleLimit, "the sections repeat to more than %d statements", syntax.MaxLines)
			return
		}
		t.Pos, t.Comments, comments = s.Header.Pos, comments, model.Comments{}
		entry := model.Entry{Pos: t.Pos, Scope: t.Scope}
		switch m := r.manifest; {
		case t.Kind == model.SectionExtensions:
			m.Extensions = append(m.Extensions, model.Extension{Entry: entry, UserID: t.UserID, Identifier: t.Identifier, Text: verbatim(s)})
			r.open(t.Section, "")
		case t.Kind == model.SectionUnknown || t.Type.Item != nil:
			t.Kind = model.SectionUnknown
			m.Unknown = append(m.Unknown, model.UnknownSection{Entry: entry, Name: t.Type.Name, Text: verbatim(s)})
			r.open(t.Section, "")
		default:
			r.statements(t.Section, s.Lines)
		}
	}
}

func verbatim(s syntax.Section) string {
	var lines []string
	for _, line := range s.Lines {
		lines = append(append(lines, line.Comments.Above...), line.Raw)
	}
	return strings.Join(lines, "\n")
}

// maxLookBack bounds the search for a section's twin, which only refines the layout.
const maxLookBack = 256

// open adds a section to the layout, and returns its index.
func (r *Reader) open(s model.Section, firstStatement string) int {
	sections := &r.manifest.Layout.Sections
	recent := (*sections)[max(len(*sections)-maxLookBack, 0):]
	if slices.ContainsFunc(recent, func(earlier model.Section) bool { return sameSection(earlier, s) }) {
		s.First = nameOf(s.Kind, firstStatement)
	}
	*sections = append(*sections, s)
	return len(*sections) - 1
}

// nameOf is what [model.Section.First] knows a statement by: its first word, or
// all of a build option, since those often share their key.
func nameOf(kind model.SectionKind, text string) string {
	if kind == model.SectionBuildOptions {
		return strings.Join(strings.Fields(text), "")
	}
	if end := strings.IndexAny(text, "|= \t\n"); end >= 0 {
		text = text[:end]
	}
	return Slashed(text)
}

// Slashed returns a path that was written for Windows with forward slashes.
func Slashed(path string) string { return strings.ReplaceAll(path, `\`, "/") }

func (r *Reader) statements(s model.Section, lines []syntax.Line) {
	first := ""
	if len(lines) > 0 {
		first, _, _ = r.macros.Expand(lines[0].Text)
	}
	statements := r.pending[:0]
	if s.Kind == model.SectionDefines {
		s.Keys = make([]model.Key, 0, len(lines))
	}
	index := r.open(s, first)
	var carried []string
	for _, line := range lines {
		line.Comments.Above = r.claim(line.Comments.Above, line.Pos)
		if carried != nil {
			line.Comments.Above, carried = append(carried, line.Comments.Above...), nil
		}
		st, ok := r.expand(line, s.Scope)
		section := &r.manifest.Layout.Sections[index]
		switch name, value, isMacro := syntax.CutDefinition(st.Text); {
		case !ok:
		case st.Text == "":
			carried = Lines(st.Comments)
		case isMacro:
			r.macros.Define(name, value)
			r.define(section, model.Define{Entry: st.Entry, Name: name, Value: value, Macro: true})
		case s.Kind == model.SectionDefines:
			r.defineStatement(section, st)
		default:
			statements = append(statements, st)
		}
	}
	section := &r.manifest.Layout.Sections[index]
	section.Comments.Above = append(section.Comments.Above, carried...)
	if s.Kind != model.SectionDefines {
		r.handler.Section(s, statements)
	}
	r.pending = statements
}

func (r *Reader) expand(line syntax.Line, scope model.Scope) (Statement, bool) {
	text, uses, err := r.macros.Expand(line.Text)
	if err != nil {
		r.Diags.Errorf(line.Pos, model.RuleLimit, "%v", err)
		return Statement{}, false
	}
	if strings.HasPrefix(text, "[") && !strings.Contains(text, "=") {
		r.unclosed(line.Pos)
		return Statement{}, false
	}
	// Each entry gets its own lists, so that a caller may edit one.
	scope.Archs, scope.ModuleTypes = slices.Clone(scope.Archs), slices.Clone(scope.ModuleTypes)
	margin, _, _ := strings.Cut(line.Raw, line.Text)
	return Statement{
		Entry: model.Entry{Pos: line.Pos, Scope: scope, Comments: line.Comments, Macros: uses},
		Text:  text, Indent: margin,
	}, true
}
