package dec

import (
	"strings"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
)

func (w writer) pcd(p model.PCD) manifest.Item {
	w.Drop(p.MaxSize != "", "the maximum sizes of PCDs")
	w.Drop(p.Private, "private PCDs")
	doc := append(helpComment(p.Help.Comment()), manifest.Commented(p.Prompt.Comment(), "# "+promptTag+" ", "# "+promptTag+" ")...)
	for _, c := range p.Checks {
		rule := manifest.OneLine(c.Rule)
		if c.Error != "" {
			rule = string(c.Error) + " | " + rule
		}
		doc = append(doc, strings.TrimSpace("# @"+string(c.Kind)+" "+rule))
	}
	declaration := strings.Join([]string{p.FullName(), manifest.Grouped(valueText(p.Default)), string(p.Type), string(p.Token)}, "|")
	if p.Structure != nil {
		declaration += " {"
	}
	item := w.item(p.Entry, "", doc)
	item.Access = p.Access
	item.Text, item.More = continued(declaration)
	if p.Structure != nil {
		item.More = append(item.More, structure(p.Structure)...)
	}
	for _, m := range p.Members {
		member := manifest.Item{Entry: model.Entry{Pos: m.Pos, Comments: m.Comments}}
		member.Text, member.More = continued(p.FullName() + m.Selector + "|" + valueText(m.Value))
		item.More = append(item.More, member)
	}
	if !readsBack(p, item) {
		w.Refuse(p.Pos, declaration, "it is not a well-formed PCD")
	}
	return item
}

// readsBack reports whether an item's lines declare just the PCD that they were made from.
func readsBack(p model.PCD, item manifest.Item) bool {
	r := newReader()
	r.pcds(nil, statementsOf(item))
	if r.Diags.HasErrors() || len(r.pkg.PCDs) != 1 {
		return false
	}
	got := r.pkg.PCDs[0]
	return got.PCDName == p.PCDName && got.Type == p.Type && got.Token == p.Token && len(got.Members) == len(p.Members)
}

func statementsOf(item manifest.Item) []manifest.Statement {
	var all []manifest.Statement
	if item.Text != "" {
		all = append(all, manifest.Statement{Text: item.Text})
	}
	for _, more := range item.More {
		all = append(all, statementsOf(more)...)
	}
	return all
}

// valueText keeps the line breaks of a value only inside {CODE(...)}, where the
// build joins the lines again.
func valueText(value model.Expression) string {
	text := strings.TrimSpace(string(value))
	lines := strings.Split(text, "\n")
	open := 0
	for _, line := range lines[:len(lines)-1] {
		more, _ := syntax.Braces(line)
		if open += more; open <= 0 || !codeStart.MatchString(lines[0]) {
			return manifest.OneLine(text)
		}
	}
	return text
}

// continued splits a statement into its first line and the rest, which keep their own indentation.
func continued(text string) (first string, more []manifest.Item) {
	lines := strings.Split(text, "\n")
	for _, line := range lines[1:] {
		body := strings.TrimLeft(line, " \t")
		more = append(more, manifest.Item{Text: body, Indent: new(line[:len(line)-len(body)])})
	}
	return lines[0], more
}

func structure(s *model.Structure) []manifest.Item {
	var items []manifest.Item
	part := func(name string, paths []string) {
		if len(paths) > 0 {
			items = append(items, manifest.Item{Text: name, Indent: new("    ")})
		}
		for _, path := range paths {
			items = append(items, manifest.Item{Text: strings.TrimSpace(path), Indent: new("      ")})
		}
	}
	part(headersPart, s.Headers)
	part(packagesPart, s.Packages)
	items = append(items, manifest.Item{Text: "}"})
	items[0].Comments.Above = s.Comments
	return items
}
