package config

import (
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// iniSection is a section of UPT's template.
type iniSection struct {
	name string
	// table is the configuration's key for it; the header's keys are at the top.
	table string
	keys  []string
}

var (
	iniFileSetKeys = []string{"Name", "Copyright", "License", "Abstract", "Description", "FileList"}
	iniSections    = []iniSection{
		{"DistributionHeader", "", []string{
			"Name", "BaseName", "GUID", "Version", "Vendor", "Copyright", "License", "Abstract", "Description",
			"ReadOnly", "RePackage", "Date", "Signature", "XmlSpecification",
		}},
		{"ToolsHeader", "tools", iniFileSetKeys},
		{"MiscellaneousFilesHeader", "miscellaneous", iniFileSetKeys},
	}
	// iniComputed are keys whose values come from the packing, here as in UPT.
	iniComputed = []string{"Date", "Signature", "XmlSpecification"}
	iniProse    = []string{"Copyright", "License", "Description"}
	iniKeyLike  = regexp.MustCompile(`^\w+\s*=`)
	// iniForeign matches what other kinds of .ini file take out of a value.
	iniForeign = regexp.MustCompile(`^"[^"]*"$|^'[^']*'$|(^|\s)(;|#\s)`)
)

// iniParser reads UPT's template, in which a line without a known key continues
// the value before it.
type iniParser struct {
	*decoder
	root *yaml.Node
	seen []string
	// section is nil before the first and within an unknown one.
	section *iniSection
	table   *yaml.Node
	key     string
	value   *yaml.Node
	// prose collects the lines of each value that may have several.
	prose map[*yaml.Node][]string
}

func (d *decoder) parseINI(text string) *yaml.Node {
	p := iniParser{decoder: d, root: &yaml.Node{Kind: yaml.MappingNode, Line: 1}, prose: map[*yaml.Node][]string{}}
	for i, raw := range strings.Split(text, "\n") {
		line := strings.TrimSpace(raw)
		at := scalarNode(line, i+1, 1+len(raw)-len(strings.TrimLeft(raw, " \t")))
		switch {
		case line == "" || line[0] == ';' || d.exhausted():
		case line[0] == '#' && !slices.Contains(iniProse, p.key):
		case line[0] == '[' && line[len(line)-1] == ']':
			p.startSection(at)
		case p.section != nil:
			p.statement(at)
		case len(p.seen) == 0:
			p.errorf(at, "this line is in no section").Remedy = "Start the file with [DistributionHeader]."
		}
	}
	for value, lines := range p.prose {
		value.Value = strings.TrimSpace(strings.Join(lines, "\n"))
	}
	p.dropBlankSections()
	return p.root
}

func (p *iniParser) startSection(at *yaml.Node) {
	name := strings.TrimSpace(at.Value[1 : len(at.Value)-1])
	i := slices.IndexFunc(iniSections, func(s iniSection) bool { return strings.EqualFold(s.name, name) })
	p.section, p.table, p.key = nil, p.root, ""
	switch {
	case i < 0:
		p.errorf(at, "unknown section [%s]", name).
			Remedy = "The sections are [DistributionHeader], [ToolsHeader] and [MiscellaneousFilesHeader]."
	case slices.Contains(p.seen, fold(name)):
		p.errorf(at, "the section [%s] is given twice", name)
	default:
		if p.section = &iniSections[i]; p.section.table != "" {
			p.table = &yaml.Node{Kind: yaml.MappingNode, Line: at.Line}
			p.root.Content = append(p.root.Content, scalarNode(p.section.table, at.Line, 0), p.table)
		}
	}
	p.seen = append(p.seen, fold(name))
}

func (p *iniParser) statement(at *yaml.Node) {
	name, value, assigns := strings.Cut(at.Value, "=")
	name, indented := strings.TrimSpace(name), at.Column > 1
	inProse := slices.Contains(iniProse, p.key)
	// UPT knows a key only in its own letter case, so within prose any other is text.
	known := slices.IndexFunc(p.section.keys, func(key string) bool {
		return key == name || strings.EqualFold(key, name) && (!indented || !inProse)
	})
	keyLike := iniKeyLike.MatchString(at.Value)
	switch {
	case assigns && known >= 0:
		p.startKey(p.section.keys[known], scalarNode(strings.TrimSpace(value), at.Line, at.Column))
	case inProse:
		if keyLike && !indented {
			p.diags.Warnf(p.position(at), Rule, "unknown key %q; the line continues %s, as it does for UPT", name, p.key).
				Remedy = "Correct the key, or indent the line if it is text."
		}
		p.prose[p.value] = append(p.prose[p.value], at.Value)
	case p.key == "FileList" && (indented || !keyLike):
		p.value.Content = append(p.value.Content, at)
	case keyLike:
		p.errorf(at, "unknown key %q in [%s]", name, p.section.name).
			Remedy = "The keys here are " + strings.Join(p.section.keys, ", ") + "."
	case p.key != "":
		p.errorf(at, "this line has no key, and %s must be one line", p.key)
	default:
		p.errorf(at, "this line has no key")
	}
}

func (p *iniParser) startKey(key string, value *yaml.Node) {
	p.key, p.value = key, value
	if !slices.Contains(iniProse, key) && iniForeign.MatchString(value.Value) {
		p.diags.Warnf(p.position(value), Rule, "the quotes or the comment are part of the value of %s, as they are for UPT", key).
			Remedy = `Write the value bare, and put a comment on a line of its own after ";".`
	}
	switch {
	case slices.Contains(iniComputed, key):
		return
	case slices.Contains(iniProse, key):
		p.prose[value] = []string{value.Value}
	case key == "FileList":
		key, p.value = "files", &yaml.Node{Kind: yaml.SequenceNode, Line: value.Line}
		if value.Value != "" {
			p.value.Content = []*yaml.Node{value}
		}
	}
	p.table.Content = append(p.table.Content, scalarNode(key, value.Line, value.Column), p.value)
}

// dropBlankSections allows the sections of a template that was not filled in.
func (p *iniParser) dropBlankSections() {
	for _, table := range pairs(p.root) {
		var states, lists bool
		for _, value := range pairs(table) {
			states, lists = states || value.Value != "", lists || len(value.Content) > 0
		}
		if table.Kind != yaml.MappingNode || lists {
			continue
		}
		if states {
			p.errorf(table, "this section needs a FileList")
		}
		*table = *scalarNode("", table.Line, 0)
	}
}
