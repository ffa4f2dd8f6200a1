package dist

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/templates"
)

var documents = templates.NewSet("dist")

// Write returns the description of d, which is valid under the schema whatever
// d holds. [Parse] gives d back from it, but for positions and the manifests'
// Foreign parts, and with each manifest named as a DEC or INF file. Paths that
// Parse would refuse are written, with a warning.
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
	return assemble(d, areas), append(diags, unreadable(repeatedPaths(d))...)
}

// assemble nests the areas, which are the distribution, its packages, and then
// all the modules.
func assemble(d *model.Distribution, areas []area) []byte {
	size := 0
	for _, a := range areas {
		size += len(a.head) + len(a.tail)
	}
	out := append(make([]byte, 0, size), areas[0].head...)
	modules := areas[1+len(d.Packages):]
	addModules := func(n int) {
		for _, m := range modules[:n] {
			out = append(out, m.head...)
		}
		modules = modules[n:]
	}
	for i, p := range d.Packages {
		out = append(out, areas[1+i].head...)
		addModules(len(p.Modules))
		out = append(out, areas[1+i].tail...)
	}
	addModules(len(d.Modules))
	return append(out, areas[0].tail...)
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
	return render("module", newModuleView(m, dir), &carried, read, modulePaths)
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

// area is the XML of a surface area, before and after the areas inside it.
type area struct{ head, tail string }

// render writes the standard elements and reads them back. The extension is
// whatever the result lacks, so no field of the model can be forgotten.
func render[T any](template string, view any, full *T, read func(*reader, *xmltree.Node) *T, paths func(*T) model.Diagnostics) (area, model.Diagnostics) {
	var text strings.Builder
	var diags model.Diagnostics
	text.Grow(4 << 10)
	if err := documents.Execute(&text, template, view); err != nil {
		diags.Errorf(model.Position{}, model.RuleIO, "cannot write the XML: %v", err)
		return area{}, diags
	}
	before, after, _ := strings.Cut(text.String(), extensionMark)
	n, diags := xmltree.ParseText(template, strings.Replace(before, membersMark, "", 1)+after)
	if n == nil {
		return area{}, diags
	}
	extension := xmlext.Diff(read(newReader(n, true), n), full, "\t")
	head, tail, _ := strings.Cut(before+extension+after, membersMark)
	return area{head, tail}, unreadable(paths(full))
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
