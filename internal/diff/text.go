package diff

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
)

// A short note counts the changes that there are many of.
const (
	mostAlike    = 3
	mostCosmetic = 10
	mostValue    = 200
)

// Text returns the changes as a release note in Markdown, or nothing if there
// are none. Unless all is set, it sums up what a reader would skip.
func (r *Report) Text(all bool) string {
	var b strings.Builder
	for _, u := range append([]*Unit{{Kind: r.Kind, Name: r.Name, Old: r.Old, New: r.New, Changes: r.Changes}}, r.Parts...) {
		if len(u.Changes)+len(u.Parts) == 0 {
			continue
		}
		fmt.Fprintf(&b, "## %s\n\n", report.Safe(u.title()))
		for impact := Breaking; impact > None; impact-- {
			if lines := u.lines(impact, all); len(lines) > 0 {
				fmt.Fprintf(&b, "### %s\n\n%s\n\n", capitalise(impact.String()), strings.Join(each(lines, report.Safe), "\n"))
			}
		}
	}
	return strings.TrimSuffix(b.String(), "\n")
}

func (u *Unit) title() string {
	title := u.Name
	if u.Kind == "distribution" {
		title = "Distribution " + title
	}
	if u.Old.Version != u.New.Version {
		return fmt.Sprintf("%s %s to %s", title, cmp.Or(u.Old.Version, "unversioned"), cmp.Or(u.New.Version, "unversioned"))
	}
	return strings.TrimSpace(title + " " + string(u.New.Version))
}

// lines returns the bullets of one impact: the unit's own, then each module's.
func (u *Unit) lines(impact Impact, all bool) []string {
	if n := u.Count(impact); impact == Cosmetic && n > mostCosmetic && !all {
		return []string{fmt.Sprintf("- %d changes that the build does not see, such as to comments and help (--all lists them)", n)}
	}
	// Users of a package need each of its names, but not each edited file.
	own := bullets(u.having(impact), func(c Change) bool {
		return !all && (c.Kind == "file" || c.Kind == "header" && c.Action != Removed)
	})
	return append(each(own, func(b bullet) string { return "- " + b.text }), u.moduleLines(impact, all)...)
}

// moduleLines says once what happened to many modules, and then the rest under each.
func (u *Unit) moduleLines(impact Impact, all bool) (lines []string) {
	byModule := each(u.Parts, func(part *Unit) []bullet {
		return bullets(part.having(impact), func(Change) bool { return !all && impact < Breaking })
	})
	var gists []string
	modules := map[string][]string{}
	for i, list := range byModule {
		for _, gist := range unique(each(list, func(b bullet) string { return b.gist })) {
			gists, modules[gist] = append(gists, gist), append(modules[gist], code(u.Parts[i].Name))
		}
	}
	shared := func(gist string) bool { return !all && gist != "" && len(modules[gist]) > mostAlike }
	for _, gist := range unique(gists) {
		if shared(gist) {
			lines = append(lines, fmt.Sprintf("- %s in %d modules: %s", gist, len(modules[gist]), strings.Join(modules[gist], ", ")))
		}
	}
	for i, list := range byModule {
		if list = slices.DeleteFunc(list, func(b bullet) bool { return shared(b.gist) }); len(list) > 0 {
			lines = append(lines, "- In "+code(tree.Rel(path.Dir(u.Path), u.Parts[i].Path))+":")
			lines = append(lines, each(list, func(b bullet) string { return "  - " + b.text })...)
		}
	}
	return lines
}

func (u *Unit) having(impact Impact) []Change {
	return slices.DeleteFunc(slices.Clone(u.Changes), func(c Change) bool { return c.Impact != impact })
}

// Count returns the number of changes of one impact, those of the parts included.
func (u *Unit) Count(impact Impact) (n int) {
	for _, part := range u.all() {
		n += len(part.having(impact))
	}
	return n
}

// A bullet is one change, or the count of a run of them.
type bullet struct {
	text string
	// gist is what other modules may share of it, and empty for a count.
	gist string
}

func bullets(changes []Change, countable func(Change) bool) (list []bullet) {
	key := func(c Change) [3]string { return [3]string{string(c.Action), c.Kind, c.Field} }
	alike := groupBy(changes, key)
	for _, k := range unique(each(changes, key)) {
		group := alike[k]
		if c := group[0]; len(group) > mostAlike && countable(c) {
			list = append(list, bullet{text: textenc.OneLine(fmt.Sprintf("%s %s %d %s", capitalise(string(c.Action)), c.fieldOf(), len(group), plural(c.Kind)))})
			continue
		}
		list = append(list, each(group, func(c Change) bullet { return bullet{c.String(), c.gist()} })...)
	}
	return list
}

// gist leaves the item's name out where what it gained or lost is the news.
func (c Change) gist() string {
	if c.delta != "" {
		c.Kind, c.Name = "the "+c.Kind, ""
	}
	return c.String()
}

func (c Change) fieldOf() string {
	switch {
	case c.Field == "":
		return ""
	case c.Kind == "":
		return "the " + c.Field
	}
	return "the " + c.Field + " of"
}

// String returns the change as a sentence.
func (c Change) String() string {
	parts := []string{capitalise(string(c.Action)), c.fieldOf(), c.Kind}
	if c.Action == Reordered {
		parts[2] = "the " + plural(c.Kind)
	}
	if c.Name != "" {
		parts = append(parts, code(c.Name))
	}
	if c.delta != "" {
		parts = append(parts, "("+c.delta+")")
	} else if c.Old != "" || c.New != "" {
		parts = append(parts, "from", code(c.Old), "to", code(c.New))
	}
	if len(c.Archs) > 0 {
		parts = append(parts, "for", setOf(c.Archs))
	}
	if len(c.ExceptArchs) > 0 {
		parts = append(parts, "except for", setOf(c.ExceptArchs))
	}
	if c.Note != "" {
		parts = append(parts, "("+c.Note+")")
	}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), " ")
}

// code quotes a user's text, so that Markdown shows it as it is.
func code(text string) string {
	if text == "" {
		return "none"
	}
	if short := fmt.Sprintf("%.*s", mostValue, text); short != text {
		text = short + "..."
	}
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if fence != "`" {
		text = " " + text + " "
	}
	return fence + text + fence
}

func capitalise(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

func plural(noun string) string {
	switch {
	case strings.HasSuffix(noun, "y"):
		return strings.TrimSuffix(noun, "y") + "ies"
	case strings.HasSuffix(noun, "s"), strings.HasSuffix(noun, "x"):
		return noun + "es"
	}
	return noun + "s"
}
