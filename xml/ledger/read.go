package ledger

import (
	"io/fs"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// Read reads a ledger from a file. See [Parse].
func Read(fsys fs.FS, name string) (*Ledger, model.Diagnostics) {
	data, diags := textenc.Load(fsys, name, textenc.MaxDescription)
	if diags.HasErrors() {
		return nil, diags
	}
	return Parse(name, data)
}

// Parse reads a ledger, and returns nil if there are errors. A path that leads
// out of the workspace is one.
func Parse(name string, data []byte) (*Ledger, model.Diagnostics) {
	root, diags := xmltree.Parse(name, data)
	if root == nil {
		return nil, diags
	}
	r := reader{diags}
	l := r.ledger(root)
	if r.HasErrors() {
		return nil, r.Diagnostics
	}
	return l, r.Diagnostics
}

type reader struct{ model.Diagnostics }

func (r *reader) ledger(root *xmltree.Node) *Ledger {
	if root.Name != "WorkspaceContent" {
		r.Errorf(root.Pos, model.RuleSchema, "the root element is <%s>, not <WorkspaceContent>", root.Name)
		return nil
	}
	header := root.Child("Header")
	spec := header.Child("WorkspaceContentSpecification")
	if model.Version(spec.Value()).Compare(specification) > 0 {
		r.Errorf(spec.Pos, model.RuleSchema, "the ledger follows specification %s, and this edkpack knows %s", spec.Value(), specification).
			Remedy = "Use a newer edkpack."
		return nil
	}
	l := &Ledger{
		Name:     header.Child("Name").Value(),
		Path:     unescape(header.Child("AbsolutePath")),
		Modified: r.date(header.Child("LastModifiedDate")),
	}
	for _, n := range root.All("DistributionPackage") {
		l.Distributions = append(l.Distributions, r.distribution(n))
	}
	return l
}

func (r *reader) distribution(n *xmltree.Node) Distribution {
	flag := func(name string) bool {
		value := n.Child("DistributionProperties").Attr(name)
		return value == "true" || value == "1"
	}
	d := Distribution{
		Pos: n.Pos, Name: n.Child("Name").Value(), BaseName: n.Child("Name").Attr("BaseName"), ID: r.id(n),
		Description: r.path(n, "PkgFilename"), Manifest: r.path(n, "ManifestFilename"),
		Installed: r.date(n.Child("InstalledDate")),
		Properties: Properties{
			flag("ReadOnly"), flag("RePackage"), flag("ModifiedToolsDef"),
			flag("ProvidesTools"), flag("ProvidesMiscellaneousFiles"), flag("UnknownUserExtensions"),
		},
		Modules: r.modules(n),
	}
	for _, p := range n.All("PackageList", "Package") {
		d.Packages = append(d.Packages, Package{r.member(p, "DecFilename"), r.modules(p)})
	}
	return d
}

func (r *reader) modules(parent *xmltree.Node) []Member {
	var list []Member
	for _, n := range parent.All("ModuleList", "Module") {
		list = append(list, r.member(n, "InfFilename"))
	}
	return list
}

func (r *reader) member(n *xmltree.Node, file string) Member {
	return Member{
		Name: n.Child("Name").Value(), BaseName: n.Child("Name").Attr("BaseName"), ID: r.id(n),
		Path: path.Join(r.path(n, "InstalledFolder"), r.path(n, file)),
	}
}

func (r *reader) required(parent *xmltree.Node, name string) *xmltree.Node {
	n := parent.Child(name)
	if n == nil {
		r.Errorf(parent.Pos, model.RuleSchema, "<%s> has no <%s>", parent.Name, name)
	}
	return n
}

func (r *reader) id(parent *xmltree.Node) model.ID {
	n := r.required(parent, "GUID")
	id, err := model.ParseID(n.Value(), model.Version(n.Attr("Version")))
	if n != nil && err != nil {
		r.Errorf(n.Pos, model.RuleBadGUID, "%v", err)
	}
	return id
}

func (r *reader) path(parent *xmltree.Node, name string) string {
	n := r.required(parent, name)
	clean := tree.Slashed(unescape(n))
	if !fs.ValidPath(clean) || strings.Contains(clean, ":") {
		r.Errorf(n.Pos, model.RuleUnsafePath, "<%s> leads out of the workspace: %s", name, n.Value()).
			Remedy = "Correct the entry, or restore the ledger from a copy."
	}
	return clean
}

// date takes a time without a zone, as the schema's own example is, for UTC.
func (r *reader) date(n *xmltree.Node) time.Time {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05"} {
		if t, err := time.Parse(layout, n.Value()); err == nil {
			return t
		}
	}
	if n != nil {
		r.Warnf(n.Pos, model.RuleSchema, "%q is not a date and time such as 2026-01-31T13:30:00", n.Value())
	}
	return time.Time{}
}

func unescape(n *xmltree.Node) string {
	if name, err := url.PathUnescape(n.Value()); err == nil {
		return name
	}
	return n.Value()
}
