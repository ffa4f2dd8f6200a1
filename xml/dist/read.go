package dist

import (
	"io/fs"
	"strings"
	"time"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// Read loads a description from a file, as [Parse] does from bytes.
func Read(fsys fs.FS, name string) (*model.Distribution, model.Diagnostics) {
	data, diags := textenc.Load(fsys, name, textenc.MaxDescription)
	if diags.HasErrors() {
		return nil, diags
	}
	return Parse(name, data)
}

// Parse reads a description, in any encoding. Positions use name. The result is
// nil if the data is no description at all, and incomplete after other errors.
//
// A path that is absolute or leaves the root is an error. A dependency that
// another tool wrote has a GUID and no path.
func Parse(name string, data []byte) (*model.Distribution, model.Diagnostics) {
	root, diags := xmltree.Parse(name, data)
	if root == nil {
		return nil, diags
	}
	if root.Name != "DistributionPackage" {
		diags.Errorf(root.Pos, model.RuleSchema, "the document is a <%s>, not a <DistributionPackage>", root.Name)
		return nil, diags
	}
	if root.Space != namespace && root.Space != uptNamespace && root.Space != "" {
		diags.Warnf(root.Pos, model.RuleSchema, "the namespace %q is unknown, and is read as %s", root.Space, namespace)
	}
	packages := root.All("PackageSurfaceArea")
	if len(packages)+len(root.All("PackageSurfaceArea", "Modules", "ModuleSurfaceArea"))+len(root.All("ModuleSurfaceArea")) > maxManifests {
		diags.Errorf(root.Pos, model.RuleLimit, "the description has more than %d packages and modules", maxManifests)
		return nil, diags
	}
	d, more := amended(root, (*reader).distribution, distributionPaths)
	diags.Add(more...)
	d.Packages, more = parallel.Collect(packages, func(n *xmltree.Node) (*model.Package, model.Diagnostics) {
		return amended(n, (*reader).pkg, packagePaths)
	})
	diags.Add(more...)
	diags.Add(readModules(d, root, packages)...)
	return d, diags
}

// maxManifests bounds the model, in which an empty element becomes a kilobyte.
const maxManifests = 100_000

// readModules reads the modules of all the packages as one batch, since one
// package may hold most of them.
func readModules(d *model.Distribution, root *xmltree.Node, packages []*xmltree.Node) model.Diagnostics {
	type job struct {
		node *xmltree.Node
		dir  string
		list *[]*model.Module
	}
	var jobs []job
	for i, p := range d.Packages {
		for _, n := range packages[i].All("Modules", "ModuleSurfaceArea") {
			jobs = append(jobs, job{n, p.Dir(), &p.Modules})
		}
	}
	for _, n := range root.All("ModuleSurfaceArea") {
		jobs = append(jobs, job{n, ".", &d.Modules})
	}
	modules, diags := parallel.Collect(jobs, func(j job) (*model.Module, model.Diagnostics) {
		return amended(j.node, func(r *reader, n *xmltree.Node) *model.Module { return r.module(n, j.dir) }, modulePaths)
	})
	for i, j := range jobs {
		*j.list = append(*j.list, modules[i])
	}
	return append(diags, repeatedPaths(d)...)
}

// amended reads one surface area: its standard elements, then our extension.
func amended[T any](n *xmltree.Node, standard func(*reader, *xmltree.Node) *T, paths func(*T) model.Diagnostics) (*T, model.Diagnostics) {
	var extension *xmltree.Node
	for _, c := range n.Children {
		if extension == nil && isOwn(c) {
			extension = xmlext.Find(c)
		}
	}
	r := newReader(n, extension != nil)
	r.warnUnknown(n)
	v := standard(r, n)
	r.diags.Add(xmlext.Apply(extension, v)...)
	return v, append(r.diags, paths(v)...)
}

// distribution reads all but the packages and modules.
func (r *reader) distribution(n *xmltree.Node) *model.Distribution {
	header := r.need(n, "DistributionHeader")
	d := &model.Distribution{
		Pos:       n.Pos,
		Name:      header.Child("Name").Value(),
		BaseName:  header.Child("Name").Attr("BaseName"),
		ID:        r.id(r.need(header, "GUID")),
		Vendor:    stated(header.Child("Vendor").Value()),
		Date:      r.date(header.Child("Date")),
		About:     r.about(header, ""),
		Terms:     model.Terms{ReadOnly: r.optionalFlag(header, "ReadOnly"), RePackage: r.optionalFlag(header, "RePackage")},
		Signature: strings.ToLower(header.Child("Signature").Value()),
		Tools:     each(n.All("Tools"), r.fileSet),
		Files:     each(n.All("MiscellaneousFiles"), r.fileSet),
	}
	d.Extensions = r.extensions(n, func(*xmltree.Node) bool { return false })
	return d
}

// date takes a time without a zone, which is what UPT writes, as UTC.
func (r *reader) date(n *xmltree.Node) time.Time {
	if n.Value() == "" {
		return time.Time{}
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, time.DateOnly} {
		if t, err := time.ParseInLocation(layout, n.Value(), time.UTC); err == nil {
			return t
		}
	}
	r.diags.Warnf(n.Pos, model.RuleSchema, "%q is not a date such as 2026-01-31T12:00:00Z, and is ignored", n.Value())
	return time.Time{}
}

// fileSet reads Tools or MiscellaneousFiles. Those of a manifest have no Header.
func (r *reader) fileSet(n *xmltree.Node) model.FileSet {
	header := n.Child("Header")
	if header == nil {
		header = n
	}
	return model.FileSet{
		Name:  stated(header.Child("Name").Value()),
		About: r.about(header, ""),
		Files: each(n.All("Filename"), func(f *xmltree.Node) model.File {
			return model.File{Pos: f.Pos, Path: r.path(f), Executable: r.flag(f, "Executable"), OS: model.OS(f.Attr("OS"))}
		}),
	}
}

// manifest reads what packages and modules share. folder is the element that
// leads from dir to the manifest's own folder.
func (r *reader) manifest(n, folder *xmltree.Node, dir, extension string) model.Manifest {
	header := r.need(n, "Header")
	name := r.need(header, "Name")
	m := model.Manifest{
		Pos:        n.Pos,
		Path:       r.manifestPath(dir, folder, name) + extension,
		Name:       name.Attr("BaseName"),
		ID:         r.id(r.need(header, "GUID")),
		About:      r.about(header, ""),
		ClonedFrom: r.id(n.Child("ClonedFrom").Child("GUID")),
		Files:      each(n.All("MiscellaneousFiles"), r.fileSet),
	}
	if m.Name == "" {
		m.Name = name.Value()
	}
	return m
}
