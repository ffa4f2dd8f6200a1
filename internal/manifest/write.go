package manifest

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/templates"
)

// Item is one entry of a list, ready to be written.
type Item struct {
	model.Entry
	Access []model.Access
	// Doc holds the comment lines that go right above the statement.
	Doc []string
	// Spaced asks for a blank line above, where the entry has no comments of its own.
	Spaced bool
	// Key is set for a KEY = VALUE statement, whose signs are aligned.
	Key string
	// Sign replaces the "= " between the two.
	Sign string
	// Text is the statement, or its value. An item without one is only comments.
	Text string
	// More holds the lines that continue the statement.
	More []Item
	// Indent replaces the usual indentation.
	Indent *string
	// Alone gives the item a section of its own.
	Alone bool

	sectionName string
	macro       bool
	// verbatim marks a Text that is the whole body of a section.
	verbatim bool
}

func (it Item) sign() string { return cmp.Or(it.Sign, "= ") }

func (it Item) statement() string {
	if it.Key != "" {
		return it.Key + " " + it.sign() + it.Text
	}
	return it.Text
}

// sectionScope is the part of the item's scope that a section of this type can say.
func (it Item) sectionScope(t SectionType) model.Scope {
	s := it.Scope
	if t.Modifier != ModuleTypeModifier {
		s.ModuleTypes = nil
	}
	s.Private = s.Private && t.Modifier == PrivateModifier
	return s
}

// Writer gathers a manifest's lists, and renders them.
type Writer struct {
	Diags model.Diagnostics

	dialect  *Dialect
	manifest *model.Manifest
	outline  outline
	macros   syntax.Macros
	dropped  []string
}

// NewWriter starts a file for m.
func NewWriter(d *Dialect, m *model.Manifest) *Writer {
	w := &Writer{dialect: d, manifest: m, outline: outline{dialect: d}}
	for _, s := range m.Layout.Sections {
		w.outline.slots = append(w.outline.slots, &slot{Section: s})
	}
	return w
}

// HasLayout reports whether the manifest was once a file of this dialect.
func (w *Writer) HasLayout() bool { return len(w.manifest.Layout.Sections) > 0 }

// Add writes one of the manifest's lists.
func Add[T any](w *Writer, kind model.SectionKind, list []T, item func(T) Item) {
	items := make([]Item, len(list))
	for i, v := range list {
		items[i] = item(v)
	}
	w.Add(kind, items)
}

// Add writes the items of one kind of section. It is called once for each kind.
func (w *Writer) Add(kind model.SectionKind, items []Item) {
	if len(items) > 0 {
		w.outline.place(kind, items)
	}
}

// Note writes a comment of the form KEY = VALUE, which the build does not read.
// It takes the place of the layout's own, or else follows the first section.
func (w *Writer) Note(key, value string) {
	line := "#  " + padded(key, defineKeyWidth-1) + " = " + value
	hasKey := func(comment string) bool {
		_, found := CutTag(comment, key)
		return found
	}
	for _, s := range w.outline.slots {
		if i := slices.IndexFunc(s.Comments.Above, hasKey); i >= 0 {
			s.Comments.Above = slices.Replace(slices.Clone(s.Comments.Above), i, i+1, line)
			return
		}
	}
	note := &slot{Section: model.Section{Kind: model.SectionDefines}, note: true}
	note.Comments.Above = []string{"", "#", "# For reference only; the build does not read it.", "#", line, "#", ""}
	w.outline.slots = slices.Insert(w.outline.slots, min(1, len(w.outline.slots)), note)
}

// Drop notes a kind of fact that the file has no place for, if there is one.
func (w *Writer) Drop(present bool, what string) {
	if present && !slices.Contains(w.dropped, what) {
		w.dropped = append(w.dropped, what)
	}
}

// Fields joins a statement's fields with bars. Only the last of all may hold a
// bar itself, and empty ones at the end are left out.
func (w *Writer) Fields(pos model.Position, sep string, fields ...string) string {
	used := 1
	for i, field := range fields {
		if fields[i] = strings.TrimSpace(field); fields[i] != "" {
			used = i + 1
		}
	}
	text := fields[0]
	for _, field := range fields[1:used] {
		text = strings.TrimRight(text+sep+field, " ")
	}
	if fields[0] == "" || strings.Contains(text, "|") && !slices.Equal(syntax.Fields(text, len(fields)), fields) {
		w.Refuse(pos, text, "its first field is empty, or a bar would not part its fields")
	}
	return text
}

// HasBar reports whether text would be read as more than one field.
func HasBar(text string) bool {
	return strings.Contains(text, "|") && len(syntax.Separators(text, '|')) > 0
}

// Grouped keeps a bar in a value from ending its field.
func Grouped(value string) string {
	if HasBar(value) {
		return "(" + value + ")"
	}
	return value
}

// OneLine returns an expression without the line breaks that XML may have given it.
func OneLine[T ~string](text T) string {
	lines := splitLines(string(text))
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return strings.TrimSpace(strings.Join(lines, " "))
}

// Words joins names with spaces.
func Words[T ~string](names []T) string {
	var b strings.Builder
	for _, name := range names {
		b.WriteString(" " + string(name))
	}
	return strings.TrimPrefix(b.String(), " ")
}

// Refuse reports text that the build would read as something else.
func (w *Writer) Refuse(pos model.Position, text, why string) {
	pos = cmp.Or(pos, w.manifest.Pos)
	w.Diags.Errorf(pos, model.RuleNotCarried, "%q cannot be written in %s%s, because %s", text, w.manifest.Stem(), w.dialect.Extension, why)
}

var files = templates.NewSet("edk2")

// Finish returns the file, or nil if some of its text was refused. tail is
// comments to end it with.
func (w *Writer) Finish(tail []string) []byte {
	m := w.manifest
	Add(w, model.SectionExtensions, m.Extensions, func(e model.Extension) Item {
		w.Drop(len(e.Attributes) > 0, "attributes of user extensions")
		if name := e.UserID + e.Identifier; strings.Contains(name, `"`) {
			w.Refuse(e.Pos, name, "it holds a quote")
		}
		return Item{Entry: e.Entry, Text: e.Text, Alone: true, verbatim: true, sectionName: extensionName(e)}
	})
	Add(w, model.SectionUnknown, m.Unknown, func(u model.UnknownSection) Item {
		if t, known := w.dialect.typeNamed(u.Name); known && t.Item == nil || strings.ContainsAny(u.Name, ".,") {
			w.Refuse(u.Pos, u.Name, "it is no name for an unknown section")
		}
		return Item{Entry: u.Entry, Text: u.Text, Alone: true, verbatim: true, sectionName: u.Name}
	})
	view := w.view(tail)
	if len(w.dropped) > 0 {
		w.Diags.Warnf(m.Pos, model.RuleNotCarried, "%s%s has no place for %s", m.Stem(), w.dialect.Extension, strings.Join(w.dropped, ", "))
	}
	data, err := Render("manifest", view, m.Layout.Newline)
	if err != nil {
		w.Diags.Errorf(m.Pos, model.RuleIO, "%v", err)
	}
	if w.Diags.HasErrors() {
		return nil
	}
	return data
}

// Render runs one of the EDK II templates, and ends its lines as asked.
func Render(template string, view any, newline model.Newline) ([]byte, error) {
	var b bytes.Buffer
	if err := files.Execute(&b, template, view); err != nil || newline == model.LF {
		return b.Bytes(), err
	}
	return bytes.ReplaceAll(b.Bytes(), []byte("\n"), []byte(newline.Text())), nil
}
