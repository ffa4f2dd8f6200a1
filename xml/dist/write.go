package dist

import (
	"bytes"
	"slices"
	"sync"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/templates"
)

var documents = templates.NewSet("dist")

// Write returns the description of d, which is valid under the schema whatever
// d holds. [Parse] gives d back from it, but for positions and the manifests'
// Foreign parts, and with each manifest named as a DEC or INF file. What Parse
// would refuse, for its paths or its size, is written with a warning.
func Write(d *model.Distribution) ([]byte, model.Diagnostics) {
	jobs := []func() (area, model.Diagnostics){func() (area, model.Diagnostics) {
		return render("distribution", newDistributionView(d), d, (*reader).distribution, distributionPaths)
	}}
	for _, p := range d.Packages {
		jobs = append(jobs, func() (area, model.Diagnostics) { return renderPackage(p) })
	}
	for p, m := range d.AllModules() {
		jobs = append(jobs, func() (area, model.Diagnostics) { return renderModule(p, m) })
	}
	areas, diags := parallel.Collect(jobs, func(job func() (area, model.Diagnostics)) (area, model.Diagnostics) { return job() })
	if diags.HasErrors() {
		return nil, diags
	}
	data := assemble(d, areas)
	return data, slices.Concat(diags, unreadable(repeatedPaths(d)), unreadable(pastLimits(data)))
}

// mayBeTooMany bounds the elements and the attributes from above, which is much faster than parsing.
func mayBeTooMany(data []byte) bool {
	elements := bytes.Count(data, []byte("<")) - bytes.Count(data, []byte("</"))
	return max(elements, bytes.Count(data, []byte("="))) > xmltree.MaxElements
}

// pastLimits finds a document that is too large, although each of its areas was read back.
func pastLimits(data []byte) (diags model.Diagnostics) {
	switch {
	case len(data) > textenc.MaxDescription:
		diags.Errorf(model.Position{}, model.RuleLimit, "the XML is larger than %d MiB", textenc.MaxDescription>>20)
	case mayBeTooMany(data):
		_, diags = xmltree.Parse("", data)
	}
	for i := range diags {
		diags[i].Position, diags[i].Remedy = model.Position{}, "Divide the input among several distributions."
	}
	return diags
}

// assemble nests the areas, which are the distribution, its packages, and then
// all the modules.
func assemble(d *model.Distribution, areas []area) []byte {
	size := 0
	for _, a := range areas {
		size += len(a.head) + len(a.middle) + len(a.extension) + len(a.tail)
	}
	out := make([]byte, 0, size)
	add := func(a area, members func()) {
		out = append(out, a.head...)
		members()
		out = append(append(append(out, a.middle...), a.extension...), a.tail...)
	}
	modules := areas[1+len(d.Packages):]
	addModules := func(n int) {
		for _, m := range modules[:n] {
			add(m, func() {})
		}
		modules = modules[n:]
	}
	add(areas[0], func() {
		for i, p := range d.Packages {
			add(areas[1+i], func() { addModules(len(p.Modules)) })
		}
		addModules(len(d.Modules))
	})
	return out
}

func renderPackage(p *model.Package) (area, model.Diagnostics) {
	carried := *p
	carried.Path, carried.Foreign = tree.WithExt(p.Path, ".dec"), nil
	return render("package", newPackageView(p), &carried, (*reader).pkg, packagePaths)
}

func renderModule(owner *model.Package, m *model.Module) (area, model.Diagnostics) {
	dir := "."
	if owner != nil {
		dir = owner.Dir()
	}
	carried := *m
	carried.Path, carried.Foreign = tree.WithExt(m.Path, ".inf"), nil
	carried.Dependencies = migrated(m.Dependencies)
	read := func(r *reader, n *xmltree.Node) *model.Module { return r.module(n, dir) }
	return render("module", newModuleView(&carried, dir), &carried, read, modulePaths)
}

// migrated names Framework packages by the DEC files that an install will make of them.
func migrated(dependencies []model.Dependency) []model.Dependency {
	return each(dependencies, func(d model.Dependency) model.Dependency {
		if tree.Ext(d.Path) == ".spd" {
			d.Path = tree.WithExt(d.Path, ".dec")
		}
		return d
	})
}

// A template marks where other areas and our extension belong, with characters
// that XML cannot hold and so no text can imitate.
const (
	membersMark   = "\x01"
	extensionMark = "\x02"
)

// area is the XML of a surface area. The areas inside it go after head.
type area struct{ head, middle, extension, tail string }

// scratch recycles the buffers that templates fill.
var scratch = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// render writes the standard elements and reads them back. The extension is
// whatever the result lacks, so no field of the model can be forgotten.
func render[T any](template string, view any, full *T, read func(*reader, *xmltree.Node) *T, paths func(*T) model.Diagnostics) (area, model.Diagnostics) {
	buffer := scratch.Get().(*bytes.Buffer)
	defer scratch.Put(buffer)
	buffer.Reset()
	var diags model.Diagnostics
	if err := documents.Execute(buffer, template, view); err != nil {
		diags.Errorf(model.Position{}, model.RuleIO, "cannot write the XML: %v", err)
		return area{}, diags
	}
	before, tail, _ := bytes.Cut(buffer.Bytes(), []byte(extensionMark))
	head, middle, _ := bytes.Cut(before, []byte(membersMark))
	standard := string(head) + string(middle) + string(tail)
	n, diags := xmltree.ParseText(template, standard)
	if n == nil {
		return area{}, diags
	}
	end := len(head) + len(middle)
	extension := xmlext.Diff(read(newReader(n, true), n), full, "\t")
	return area{standard[:len(head)], standard[len(head):end], extension, standard[end:]}, unreadable(paths(full))
}

// unreadable turns the errors that a reader will report into warnings.
func unreadable(errors model.Diagnostics) model.Diagnostics {
	warnings := slices.Clone(errors)
	for i := range warnings {
		warnings[i].Severity = model.Warning
		warnings[i].Summary += ", so edkpack will refuse to read or install this description"
	}
	return warnings
}
