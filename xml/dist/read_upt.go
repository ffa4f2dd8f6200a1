package dist

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// holds reports whether an extension is one of UPT's, with no more in it than
// the named children. Anything else under the same name is a user's.
func holds(n *xmltree.Node, userID, identifier string, children ...string) bool {
	return is(n, userID, identifier) && len(n.Children) > 0 && n.Value() == "" &&
		!slices.ContainsFunc(n.Children, func(c *xmltree.Node) bool { return !slices.Contains(children, c.Name) })
}

// manifestModifiers reads the extensions that UPT gives packages and modules alike.
func (r *reader) manifestModifiers(n *xmltree.Node, m *model.Manifest) bool {
	switch {
	case holds(n, "TianoCore", "BinaryHeader", "BinaryAbstract", "BinaryDescription", "BinaryCopyright", "BinaryLicense"):
		m.BinaryAbout = r.about(n, "Binary")
	case holds(n, "EDK2", "DefineModifiers", "Define"):
		for _, s := range r.assignments(n.All("Define", "Statement")) {
			name, macro := strings.CutPrefix(s.left, "DEFINE ")
			m.Defines = append(m.Defines, model.Define{Entry: s.Entry, Name: strings.TrimSpace(name), Value: strings.TrimSpace(s.right), Macro: macro})
		}
	default:
		return false
	}
	return true
}

func (r *reader) moduleModifiers(n *xmltree.Node, m *model.Module) bool {
	switch {
	case holds(n, "EDK2", "BuildOptionModifiers", "BuildOption"):
		m.BuildOptions = append(m.BuildOptions, each(r.assignments(n.All("BuildOption", "Statement")), buildOption)...)
	case holds(n, "EDK2", "BinaryFileModifiers", "Binaries"):
		r.binaryModifiers(n.All("Binaries", "Binary"), m)
	default:
		return false
	}
	return true
}

// statement is a line of a DEC or INF file that UPT carries as text.
type statement struct {
	model.Entry
	text string
}

// statements splits an element's text into lines, each with its comments.
func statements(n *xmltree.Node) (list []statement) {
	var above []string
	for _, line := range strings.FieldsFunc(n.Content(), func(r rune) bool { return r == '\n' || r == '\r' }) {
		s := statement{Entry: entry(n)}
		s.text, s.Comments.Beside = syntax.CutComment(line, syntax.Hash)
		if s.text != "" {
			s.Comments.Above, above = above, nil
			list = append(list, s)
		} else if s.Comments.Beside != "" {
			above = append(above, indent+s.Comments.Beside)
		}
	}
	if len(list) > 0 {
		// Comments at the end have no line to head, and stay with the last.
		last := &list[len(list)-1].Comments
		last.Above = append(last.Above, above...)
	}
	return list
}

type assignment struct {
	model.Entry
	left, right string
}

func (r *reader) assignments(nodes []*xmltree.Node) (list []assignment) {
	for _, n := range nodes {
		for _, s := range statements(n) {
			if left, right, ok := strings.Cut(s.text, "="); ok {
				list = append(list, assignment{s.Entry, strings.TrimSpace(left), right})
			} else {
				r.diags.Errorf(n.Pos, model.RuleSyntax, "the statement %q is not of the form NAME = VALUE", s.text)
			}
		}
	}
	return list
}

func buildOption(a assignment) model.BuildOption {
	flags, replace := strings.CutPrefix(a.right, "=")
	o := model.BuildOption{Entry: a.Entry, Key: a.left, Replace: replace, Flags: strings.TrimSpace(flags)}
	if family, key, ok := strings.Cut(a.left, ":"); ok {
		o.Family, o.Key = model.Family(strings.TrimSpace(family)), strings.TrimSpace(key)
	}
	return o
}

// binaryKey is how UPT's extension refers to a binary.
type binaryKey struct{ path, fileType, archs string }

func keyOfBinary(path string, t model.BinaryType, archs []model.Arch) binaryKey {
	return binaryKey{path, fileType(t), join(slices.Sorted(slices.Values(archs)))}
}

// binaryModifiers gives binaries their target, family and tag. A file that is
// listed once for several targets becomes an entry for each.
func (r *reader) binaryModifiers(nodes []*xmltree.Node, m *model.Module) {
	waiting := map[binaryKey][]int{}
	for i, b := range m.Binaries {
		key := keyOfBinary(b.Path, b.Type, b.Archs)
		waiting[key] = append(waiting[key], i)
	}
	for _, n := range nodes {
		key := keyOfBinary(fromURI(n.Child("FileName").Value()), binaryType(n.Child("FileType").Value(), ""),
			restriction[model.Arch](n.Child("SupArchList").Value()))
		last := -1
		for _, attrs := range n.All("BinaryFileOtherAttr") {
			if next := waiting[key]; len(next) > 0 {
				last, waiting[key] = next[0], next[1:]
			} else if last >= 0 && !r.own {
				m.Binaries = append(m.Binaries, m.Binaries[last])
				last = len(m.Binaries) - 1
			} else {
				r.diags.Warnf(n.Pos, model.RuleNotCarried, "no <BinaryFile> has this file, type and architecture, so its target is ignored").
					Remedy = "Make the two agree, or delete this <Binary>."
				break
			}
			b := &m.Binaries[last]
			b.Target, b.Family, b.Tag = attrs.Child("Target").Value(), model.Family(attrs.Child("Family").Value()), attrs.Child("TagName").Value()
			if len(b.Help) == 0 {
				b.Help = model.Plain(attrs.Child("Comment").Value())
			}
		}
	}
}

// private reads the text of a DEC file's Private sections, which UPT carries whole.
func (r *reader) private(n *xmltree.Node, p *model.Package) bool {
	if !is(n, "Intel", "Private") || r.own || !strings.HasPrefix(n.Value(), "[") {
		return false
	}
	var section string
	var private model.Scope
	for _, s := range statements(n) {
		if strings.HasPrefix(s.text, "[") {
			section, private = privateSection(s.text)
			continue
		}
		s.Scope = private
		r.privateEntry(section, s, p)
	}
	return true
}

// privateSection reads a header such as [Guids.IA32.Private, Guids.X64.Private].
func privateSection(header string) (name string, scope model.Scope) {
	var archs []string
	for tag := range strings.SplitSeq(strings.Trim(header, "[]"), ",") {
		parts := append(strings.Split(tag, "."), "common")
		name, archs = strings.ToLower(strings.TrimSpace(parts[0])), append(archs, parts[1])
	}
	return name, model.Scope{Archs: restriction[model.Arch](strings.Join(archs, " ")), Private: true}
}

func (r *reader) privateEntry(section string, s statement, p *model.Package) {
	declarations := map[string]*[]model.Declaration{"guids": &p.GUIDs, "protocols": &p.Protocols, "ppis": &p.PPIs}
	class, header, isClass := strings.Cut(s.text, "|")
	name, value, _ := strings.Cut(s.text, "=")
	switch list := declarations[section]; {
	case section == "includes":
		p.Includes = append(p.Includes, model.Include{Entry: s.Entry, Path: fromURI(s.text)})
	case section == "libraryclasses" && isClass:
		p.LibraryClasses = append(p.LibraryClasses,
			model.LibraryClass{Entry: s.Entry, Name: strings.TrimSpace(class), Header: fromURI(strings.TrimSpace(header))})
	case list != nil:
		guid, err := model.ParseGUID(value)
		if err != nil {
			r.diags.Errorf(s.Pos, model.RuleBadGUID, "in the private declaration %q: %v", s.text, err)
		}
		*list = append(*list, model.Declaration{Entry: s.Entry, Name: strings.TrimSpace(name), Value: guid})
	default:
		r.diags.Errorf(s.Pos, model.RuleSyntax, "%q is not a private include folder, library class, GUID, protocol or PPI", s.text)
	}
}
