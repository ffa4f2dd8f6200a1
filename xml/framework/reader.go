package framework

import (
	"cmp"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// reader reads the values of one document, and collects what is wrong with them.
type reader struct {
	diags model.Diagnostics
	// pcds holds the full name of each of a module's PCDs, by its C name.
	pcds map[string]string
}

// load returns a file's root element, or nil unless it has the given name.
func (r *reader) load(fsys fs.FS, name, element string) *xmltree.Node {
	data, diags := textenc.Load(fsys, name, textenc.MaxManifest)
	if r.diags.Add(diags...); diags.HasErrors() {
		return nil
	}
	return r.parse(name, data, element)
}

func (r *reader) parse(name string, data []byte, element string) *xmltree.Node {
	root, diags := xmltree.Parse(name, data)
	r.diags.Add(diags...)
	switch {
	case root == nil:
	case isDraft(root):
		r.diags.Errorf(root.Pos, model.RuleSchema, "this file follows a draft of the Framework schema from before July 2006, which edkpack does not read").
			Remedy = "Use a later revision of the file, or exclude it."
	case root.Name != element:
		r.diags.Errorf(root.Pos, model.RuleSchema, "the root element is <%s>, and should be <%s>", root.Name, element)
	default:
		return root
	}
	return nil
}

// isDraft recognises the drafts of the schema, in which a module names its
// packages and protocols by nicknames and a PCD has no token space.
func isDraft(root *xmltree.Node) bool {
	return root.Name == "LibraryModuleSurfaceArea" || root.Name == "FrameworkPlatformDescription" ||
		slices.ContainsFunc(root.Children, func(header *xmltree.Node) bool {
			return strings.HasSuffix(header.Name, "Header") && header.Child("Guid") != nil && header.Child("GuidValue") == nil
		})
}

// required returns a child that must be there and must not be empty, or nil.
// The lack of parent itself has been reported already.
func (r *reader) required(parent *xmltree.Node, name string) *xmltree.Node {
	n := parent.Child(name)
	switch {
	case parent == nil:
	case n == nil:
		r.diags.Errorf(parent.Pos, model.RuleSchema, "<%s> has no <%s>", parent.Name, name)
	case n.Value() == "" && len(n.Children) == 0:
		r.diags.Errorf(n.Pos, model.RuleSchema, "<%s> is empty", name)
	default:
		return n
	}
	return nil
}

var identifier = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

// cName returns the C name that a required child holds.
func (r *reader) cName(parent *xmltree.Node, child string) string {
	n := r.required(parent, child)
	if n == nil {
		return ""
	}
	return r.checkName(n.Pos, n.Value())
}

func (r *reader) checkName(pos model.Position, name string) string {
	if !identifier.MatchString(name) {
		r.diags.Errorf(pos, model.RuleSchema, "%q is not a C name", name).
			Remedy = "A name has letters, digits and underscores, and does not start with a digit."
	}
	return name
}

func (r *reader) parseID(pos model.Position, guid, version string) model.ID {
	id, err := model.ParseID(guid, model.Version(textenc.OneLine(version)))
	if err != nil {
		r.diags.Errorf(pos, model.RuleBadGUID, "%v", err)
	}
	return id
}

// childID reads an identity from two child elements. The version is optional.
func (r *reader) childID(parent *xmltree.Node, guid, version string) model.ID {
	n := r.required(parent, guid)
	if n == nil {
		return model.ID{}
	}
	return r.parseID(n.Pos, n.Value(), parent.Child(version).Value())
}

// attrID reads an identity from the attributes prefix+"Guid" and prefix+"Version".
func (r *reader) attrID(n *xmltree.Node, prefix string) model.ID {
	return r.parseID(n.Pos, n.Attr(prefix+"Guid"), n.Attr(prefix+"Version"))
}

// recommended reads the instance that a library class may recommend.
func (r *reader) recommended(n *xmltree.Node) model.ID {
	if n.Attr("RecommendedInstanceGuid") == "" {
		return model.ID{}
	}
	return r.attrID(n, "RecommendedInstance")
}

// flag reads a Boolean, which is false where it is absent or empty.
func (r *reader) flag(n *xmltree.Node) bool {
	switch strings.ToLower(n.Value()) {
	case "true", "1":
		return true
	case "false", "0", "":
	default:
		r.diags.Errorf(n.Pos, model.RuleSchema, "<%s> is %q, and should be true or false", n.Name, n.Value())
	}
	return false
}

// allArchs are those that the Framework had, so a list of them restricts nothing.
var allArchs = []model.Arch{model.IA32, model.X64, model.IPF, model.EBC, model.ARM, "PPC"}

// entry reads the attributes that restrict an item to some builds.
func (r *reader) entry(n *xmltree.Node) model.Entry {
	archs := words[model.Arch](r, n.Pos, n.Attr("SupArchList"))
	if !slices.ContainsFunc(allArchs, func(a model.Arch) bool { return !slices.Contains(archs, a) }) {
		archs = nil
	}
	return model.Entry{
		Pos: n.Pos,
		Scope: model.Scope{
			Archs:       archs,
			ModuleTypes: words[model.ModuleType](r, n.Pos, n.Attr("SupModuleList")),
		},
		FeatureFlag: r.condition(n.Attr("FeatureFlag")),
	}
}

var operand = regexp.MustCompile(`"[^"]*"|[\w.]+`)

// condition adds the token space to each PCD that a feature flag names without one.
func (r *reader) condition(flag string) model.Expression {
	return model.Expression(operand.ReplaceAllStringFunc(textenc.OneLine(flag), func(name string) string {
		return cmp.Or(r.pcds[name], name)
	}))
}

// words reads a list of keywords, each once.
func words[T ~string](r *reader, pos model.Position, list string) []T {
	var found []T
	for word := range strings.FieldsSeq(strings.ToUpper(strings.ReplaceAll(list, ",", " "))) {
		if len(found) == maxListLength {
			r.diags.Errorf(pos, model.RuleLimit, "a list has more than %d keywords", maxListLength)
			break
		}
		if !slices.Contains(found, T(word)) {
			found = append(found, T(r.checkName(pos, word)))
		}
	}
	return found
}

// maxListLength bounds a list of architectures, targets or module types, since
// a build option stands for each combination of them.
const maxListLength = 32

// header reads what the headers of all four kinds of document share.
func (r *reader) header(n *xmltree.Node) (model.ID, model.About) {
	license := paragraph(n.Child("License"))
	if url := textenc.OneLine(n.Child("License").Attr("URL")); !strings.Contains(license, url) {
		license = strings.TrimSpace(license + "\n" + url)
	}
	return r.childID(n, "GuidValue", "Version"), model.About{
		Abstract:    model.Plain(textenc.OneLine(n.Child("Abstract").Value())),
		Description: model.Plain(paragraph(n.Child("Description"))),
		Copyright:   model.Plain(paragraph(n.Child("Copyright"))),
		License:     model.Plain(license),
	}
}

// extensions reads the UserExtensions of an element, but for edkpack's own and
// the empty ones that MkFar writes.
func extensions(parent *xmltree.Node) []model.Extension {
	var found []model.Extension
	for _, n := range parent.All("UserExtensions") {
		if xmlext.Find(n) != nil {
			continue
		}
		e := model.Extension{
			Entry:  model.Entry{Pos: n.Pos},
			UserID: n.Attr("UserID"), Identifier: n.Attr("Identifier"), Text: n.Value(),
		}
		if len(n.Children) > 0 {
			e.Text, e.Markup = strings.TrimSpace(n.Inner()), true
		}
		if e.UserID+e.Identifier+e.Text != "" {
			found = append(found, e)
		}
	}
	return found
}

func help(n *xmltree.Node) model.Texts { return model.Plain(paragraph(n.Child("HelpText"))) }

// paragraph returns prose without the indentation that the XML gave it.
func paragraph(n *xmltree.Node) string {
	lines := strings.Split(n.Value(), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return strings.Join(lines, "\n")
}
