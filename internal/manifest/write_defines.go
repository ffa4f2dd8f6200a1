package manifest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// defaultSyntax is the revision of the specifications that new files claim.
const defaultSyntax model.Revision = 0x0001001B

// Define returns the item of a KEY = VALUE statement.
func Define(key, value string) Item { return Item{Key: key, Text: value} }

// Defines writes [Defines]: the manifest's identity around the dialect's own
// items. stringsPath is the UNI file, or empty.
func (w *Writer) Defines(stringsPath string, afterGUID, afterVersion []Item) {
	m, d := w.manifest, w.dialect
	syntax := m.Syntax
	if !w.HasLayout() {
		syntax = cmp.Or(syntax, defaultSyntax)
	}
	// What a reader made up for a define that the file lacked is not written back.
	name, guid := m.Name, m.GUIDText()
	if w.HasLayout() && name == m.Stem() && w.statements(d.NameKey) == 0 {
		name = ""
	}
	if m.GUID.IsZero() || w.HasLayout() && m.GUID == m.DerivedGUID() && w.statements(d.GUIDKey) == 0 {
		guid = ""
	}
	if m.GUID.IsZero() {
		w.Diags.Warnf(m.Pos, model.RuleMissingDefine, "%s has no GUID, and so is written without %s", m.Path, d.GUIDKey).
			Remedy = "Give it one; the build needs it."
	}
	own := slices.Concat(
		[]Item{Define(d.SyntaxKey, RevisionText(syntax)), Define(d.NameKey, name), Define(d.StringsKey, stringsPath), Define(d.GUIDKey, guid)},
		afterGUID, []Item{Define(d.VersionKey, string(m.Version))}, afterVersion)
	own = slices.DeleteFunc(own, func(it Item) bool { return it.Text == "" })

	// Of two statements of a key the later counts, so an overridden one goes first.
	var overridden, others []Item
	for _, def := range m.Defines {
		item := Item{Entry: def.Entry, Key: keyOf(def), Text: def.Value, macro: def.Macro}
		if slices.ContainsFunc(own, func(it Item) bool { return it.Key == item.Key }) {
			overridden = append(overridden, item)
		} else {
			others = append(others, item)
		}
	}
	w.placeDefines(slices.Concat(overridden, own, others))
}

// RevisionText is empty for a revision that is not set.
func RevisionText(r model.Revision) string {
	if r == 0 {
		return ""
	}
	return r.String()
}

// statements counts the layout's statements of a key that a field stands for.
func (w *Writer) statements(key string) int {
	n := 0
	for _, s := range w.manifest.Layout.Sections {
		for _, k := range s.Keys {
			if k.Name == key {
				n++
			}
		}
	}
	for _, d := range w.manifest.Defines {
		if keyOf(d) == key {
			n--
		}
	}
	return max(n, 0)
}

// placeDefines gives each of the layout's keys the next item of its name and
// scope. The items that are left over follow.
func (w *Writer) placeDefines(items []Item) {
	t, _ := w.dialect.typeOf(model.SectionDefines, "")
	waiting := map[string][]int{}
	for i, it := range items {
		if strings.Contains(it.Key, "=") || it.Key == "" {
			w.Refuse(it.Pos, it.Key, "it is no name for a define")
		}
		waiting[it.Key] = append(waiting[it.Key], i)
	}
	placed := make([]bool, len(items))
	for _, s := range w.outline.slots {
		s.items = slices.Grow(s.items, len(s.Keys))
		for _, key := range s.Keys {
			queue := waiting[key.Name]
			n := slices.IndexFunc(queue, func(i int) bool { return !placed[i] && items[i].sectionScope(t).Same(s.Scope) })
			item := Item{}
			if n >= 0 {
				item, placed[queue[n]] = items[queue[n]], true
			}
			if n == 0 {
				waiting[key.Name] = queue[1:]
			}
			item.Comments = model.Comments{Above: slices.Concat(key.Comments.Above, Lines(item.Comments)), Beside: key.Comments.Beside}
			s.items = append(s.items, item)
		}
	}
	var rest []Item
	for i, it := range items {
		if !placed[i] {
			rest = append(rest, it)
		}
	}
	w.Add(model.SectionDefines, rest)
}
