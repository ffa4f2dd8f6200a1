package manifest

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
)

// fileView is what the template renders. Each string in it is one line that is
// known to mean what it should.
type fileView struct {
	Headers  []headerView
	Sections []sectionView
	Tail     block
}

type sectionView struct {
	Above block
	Title string
	Lines block
}

// block prints as its lines, many times faster than a template ranges over them.
type block []string

func (b block) String() string {
	if len(b) == 0 {
		return ""
	}
	return strings.Join(b, "\n") + "\n"
}

const indent = "  "

func (w *Writer) view(tail []string) fileView {
	v := fileView{Headers: w.headers()}
	cloned := idComment(clonedFromTag, w.manifest.ClonedFrom)
	var orphaned []string
	for _, s := range w.outline.slots {
		above := slices.Concat(orphaned, commentLines(s.Comments.Above, ""))
		names, t := w.sectionNames(s)
		if len(names) == 0 {
			orphaned = slices.Concat(above, commentLines(Lines(model.Comments{Beside: s.Comments.Beside}), ""))
			continue
		}
		if len(above) == 0 && len(v.Headers)+len(v.Sections) > 0 {
			above = []string{""}
		}
		above = append(above, commentLines(cloned, "")...)
		orphaned, cloned = nil, nil
		section := w.section(s, names, t)
		section.Above = append(above, section.Above...)
		v.Sections = append(v.Sections, section)
	}
	v.Tail = slices.Concat(orphaned, commentLines(w.manifest.Layout.Tail, ""), commentLines(tail, ""))
	return v
}

// sectionNames is empty for a section that has lost its reason to be.
func (w *Writer) sectionNames(s *slot) ([]string, SectionType) {
	t, known := w.dialect.typeOf(s.Kind, "")
	switch {
	case s.name != "":
		return []string{s.name}, t
	case !known || s.note || len(s.items) == 0 && (t.Item != nil || s.Kind == model.SectionExtensions):
		return nil, t
	case s.Kind != model.SectionPCDs:
		return []string{t.Name}, t
	}
	var names []string
	for _, access := range s.Access {
		if t, known := w.dialect.typeOf(s.Kind, access); known && access != "" {
			names = append(names, t.Name)
		}
	}
	if len(s.items) > 0 && len(names) < max(len(s.Access), 1) {
		w.Refuse(s.items[0].Pos, s.items[0].Text, "its access method is missing or unknown")
	}
	return names, t
}

func (w *Writer) section(s *slot, names []string, t SectionType) sectionView {
	// An unknown section may have the name of a comment block, and is read by that block's rules.
	named, _ := w.dialect.typeNamed(names[0])
	text := formatTitle(names, s.Scope, named.Modifier)
	if titles, _ := w.dialect.parseTitles(text); len(titles) != 1 || !w.readsBack(text) {
		w.Refuse(s.Pos, text, "it is not the name of one section")
	}
	if t.Item != nil {
		return sectionView{Title: "# " + text, Lines: align(w.rows(s.items, "#   ", t), t)}
	}
	v := sectionView{Title: text}
	if beside := commentLines([]string{s.Comments.Beside}, ""); beside[0] != "" {
		v.Title += indent + strings.Join(beside, " ")
	}
	if s.name != "" {
		v.Above, v.Lines = commentLines(Lines(s.items[0].Comments), ""), w.verbatim(s.items[0])
		return v
	}
	var items []Item
	for _, m := range s.Macros {
		items = append(items, Item{Entry: m.Entry, Key: "DEFINE " + m.Name, Text: m.Value, macro: true})
	}
	if len(items) == 0 {
		items = s.items
	} else {
		items = append(items, s.items...)
	}
	v.Lines = align(w.rows(items, indent, t), t)
	return v
}

// readsBack reports whether a reader would find all of text on its line, and no comment.
func (w *Writer) readsBack(text string) bool {
	kept, _ := syntax.CutComment(text, w.dialect.Style)
	return kept == strings.TrimSpace(text) && !strings.ContainsFunc(text, isUnsafe)
}

// verbatim returns the body of a section that is carried as text.
func (w *Writer) verbatim(it Item) []string {
	lines := trimBlankEnd(splitLines(it.Text))
	if file, diags := syntax.Parse("", strings.Join(lines, "\n"), w.dialect.Style); len(file.Sections) > 0 || diags.HasErrors() {
		w.Refuse(it.Pos, it.Text, "it would open another section, or a comment")
	}
	for i, line := range lines {
		if !w.HasLayout() && line != "" && !strings.HasPrefix(it.Text, " ") {
			lines[i] = indent + line
		}
	}
	return lines
}

// row is a statement with its comments, before its columns are aligned.
type row struct {
	above                           []string
	margin, key, sign, text, beside string
}

func (r row) statement(keyWidth int) string {
	if r.key == "" {
		return r.text
	}
	return strings.TrimRight(padded(r.key, keyWidth)+" "+r.sign+r.text, " ")
}

func (w *Writer) rows(items []Item, margin string, t SectionType) []row {
	rows := make([]row, 0, len(items))
	commentMargin := indent
	if t.Item != nil {
		commentMargin = ""
	}
	for i, it := range items {
		r := row{above: commentLines(it.Comments.Above, commentMargin), margin: margin, key: it.Key, sign: it.sign()}
		if it.Indent != nil {
			r.margin = *it.Indent
		}
		if it.Spaced && i > 0 && len(r.above) == 0 {
			r.above = []string{""}
		}
		if r.text = w.statement(it, t); it.Comments.Beside != "" {
			r.beside = strings.TrimSpace(strings.Join(commentLines([]string{it.Comments.Beside}, ""), " "))
		}
		// A quote in the comment could pair with one in the statement, and hide the "#".
		if _, comment := syntax.CutComment(r.key+r.text+" "+r.beside, w.dialect.Style); t.Item == nil && comment != r.beside || r.key+r.text == "" && r.beside != "" {
			r.above, r.beside = append(r.above, commentMargin+r.beside), ""
		}
		for _, line := range commentLines(it.Doc, "") {
			r.above = append(r.above, commentMargin+line)
		}
		rows = append(append(rows, r), w.rows(it.More, margin, t)...)
	}
	return rows
}

// statement returns an item's text with its macros put back, and refuses what
// the build would take for a comment, a section, a macro or a second line.
func (w *Writer) statement(it Item, t SectionType) string {
	text := w.macros.Contract(it.Text, it.Macros)
	line := strings.TrimSpace(text)
	if it.Key != "" {
		line = it.Key + " = " + text
	}
	name, _, isMacro := syntax.CutDefinition(line)
	switch {
	case t.Item != nil && !strings.ContainsFunc(line, isUnsafe):
	case !w.readsBack(line):
		w.Refuse(it.Pos, line, "it holds a line break or the start of a comment")
	case syntax.IsHeader(line) || (strings.HasPrefix(line, "/*") || syntax.IsCommentEnd(line)) && w.dialect.Style == syntax.HashAndC || isMacro && !it.macro:
		w.Refuse(it.Pos, line, "it would be read as a section, a comment or a macro")
	case isMacro:
		w.macros.Define(name, it.Text)
	}
	return text
}

// The columns that edk2's own files use.
const (
	defineKeyWidth = 30
	maxAlignment   = 90
)

// align lines up the signs of neighbouring statements, and the comments of a whole section.
func align(rows []row, t SectionType) []string {
	widest := 0
	for start, end := 0, 0; start < len(rows); start = end {
		keyWidth := 0
		if t.Kind == model.SectionDefines {
			keyWidth = defineKeyWidth
		}
		for end = start; end < len(rows) && (end == start || len(rows[end].above) == 0); end++ {
			keyWidth = max(keyWidth, min(width(rows[end].key), maxAlignment))
		}
		for i := range rows[start:end] {
			r := &rows[start+i]
			r.text = r.statement(keyWidth)
			if r.beside != "" && width(r.text) <= maxAlignment {
				widest = max(widest, width(r.text))
			}
		}
	}
	lines := make([]string, 0, len(rows))
	for _, r := range rows {
		switch lines = append(lines, r.above...); {
		case r.beside != "":
			lines = append(lines, r.margin+padded(r.text, widest)+indent+r.beside)
		case r.text != "":
			lines = append(lines, r.margin+r.text)
		}
	}
	return lines
}

func width(s string) int { return utf8.RuneCountInString(s) }

func padded(s string, n int) string { return s + strings.Repeat(" ", max(n-width(s), 0)) }

// commentLines makes each line a comment or blank, whatever it holds.
func commentLines(comments []string, margin string) []string {
	if !slices.ContainsFunc(comments, func(c string) bool { return !isComment(c) }) {
		return slices.Clip(comments)
	}
	var lines []string
	for _, comment := range comments {
		for _, line := range splitLines(comment) {
			if line = strings.TrimRight(line, " \t"); !isComment(line) {
				line = margin + "# " + line
			}
			lines = append(lines, line)
		}
	}
	return lines
}

func isComment(line string) bool {
	return line == "" || strings.HasPrefix(strings.TrimLeft(line, " \t"), "#") && !strings.ContainsFunc(line, isUnsafe)
}
