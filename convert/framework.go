package convert

import (
	"io/fs"
	"slices"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/framework"
)

// ruleUnlistedModule is an MSA file that its package's SPD does not list.
const ruleUnlistedModule model.Rule = "unlisted-module"

func readFramework(root fs.FS, files selection) (*Part, model.Diagnostics) {
	packages, modules, platforms := sortFrameworkFiles(root, files)
	d := &model.Distribution{}
	read, diags := parallel.Collect(packages, func(name string) (*model.Package, model.Diagnostics) {
		return framework.ReadPackage(root, name)
	})
	d.Packages = slices.DeleteFunc(read, func(p *model.Package) bool { return p == nil })
	loose, unwanted := claimModules(d, modules)
	diags = slices.DeleteFunc(diags, func(d model.Diagnostic) bool { return unwanted[d.File] })
	diags.Add(readLooseModules(root, d, loose)...)
	found, more := parallel.Collect(platforms, func(name string) (*model.Platform, model.Diagnostics) {
		return framework.ReadPlatform(root, name)
	})
	diags.Add(more...)
	for _, p := range found {
		if p != nil {
			d.Platforms = append(d.Platforms, *p)
		}
	}
	return frameworkPart(root, d, diags)
}

// sortFrameworkFiles returns the selected files by kind. Those near a named
// package count, unless they are another package or belong to one.
func sortFrameworkFiles(root fs.FS, files selection) (packages, modules, platforms []string) {
	var nearby []*model.Package
	for _, name := range slices.Concat(files.named, files.near) {
		if tree.Ext(name) == ".spd" {
			nearby = append(nearby, &model.Package{Manifest: model.Manifest{Path: name}})
		}
	}
	near := slices.DeleteFunc(slices.Clone(files.near), func(name string) bool {
		p := tree.Owner(nearby, name)
		return p == nil || tree.Ext(name) == ".spd" || !slices.Contains(files.named, p.Path)
	})
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(files.named, files.found, near)))) {
		switch frameworkKind(root, name) {
		case ".spd":
			packages = append(packages, name)
		case ".fpd":
			platforms = append(platforms, name)
		default:
			modules = append(modules, name)
		}
	}
	return packages, modules, platforms
}

// frameworkKind returns the extension that a file has, or by its content should have.
func frameworkKind(root fs.FS, name string) string {
	if ext := tree.Ext(name); ext == ".spd" || ext == ".msa" || ext == ".fpd" {
		return ext
	}
	head, _, _ := readHead(root, name)
	switch text, _ := textenc.Decode(name, head); {
	case xmlRoot("PackageSurfaceArea")(text.Content):
		return ".spd"
	case xmlRoot("PlatformSurfaceArea")(text.Content):
		return ".fpd"
	}
	return ".msa"
}

// claimModules keeps, of the modules that the SPD files list, each one once and
// only if it was selected. One outside its package's folder stands alone. It
// returns the selected modules that none lists, and the listed ones left out.
func claimModules(d *model.Distribution, selected []string) (loose []string, unwanted map[string]bool) {
	claimed := map[string]bool{}
	unwanted = map[string]bool{}
	for _, p := range d.Packages {
		listed := p.Modules
		p.Modules = nil
		for _, m := range listed {
			switch _, wanted := slices.BinarySearch(selected, m.Path); {
			case claimed[m.Path]:
			case !tree.Within(p.Dir(), m.Path):
				d.Modules = append(d.Modules, m)
			case wanted:
				p.Modules = append(p.Modules, m)
			default:
				unwanted[m.Path] = true
			}
			claimed[m.Path] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(selected), func(name string) bool { return claimed[name] }), unwanted
}

// readLooseModules reads the MSA files that no SPD lists. One under a package's
// folder joins that package, as its INF file will.
func readLooseModules(root fs.FS, d *model.Distribution, names []string) model.Diagnostics {
	modules, diags := parallel.Collect(names, func(name string) (*model.Module, model.Diagnostics) {
		return framework.ReadModule(root, name)
	})
	for _, m := range modules {
		if m == nil {
			continue
		}
		p := tree.Owner(d.Packages, m.Path)
		if p == nil {
			d.Modules = append(d.Modules, m)
			continue
		}
		p.Modules = append(p.Modules, m)
		diags.Warnf(m.Pos, ruleUnlistedModule, "%s does not list this module, which is read as part of it all the same", p.Path).
			Remedy = "Add it to <MsaFiles>, or exclude it."
	}
	return diags
}

// frameworkPart holds back the advice on migrating until the part is converted.
func frameworkPart(root fs.FS, d *model.Distribution, diags model.Diagnostics) (*Part, model.Diagnostics) {
	p := &Part{Distribution: d}
	holdBack := func(all model.Diagnostics) (rest model.Diagnostics) {
		for _, diag := range all {
			if diag.Rule == framework.RuleMigration {
				p.conversionNotes.Add(diag)
			} else {
				rest.Add(diag)
			}
		}
		return rest
	}
	p.link = func(packages []*model.Package) model.Diagnostics {
		return holdBack(framework.Link(root, d, packages))
	}
	return p, holdBack(diags)
}

// loadFrameworkPackage reads a package that the input depends on. Its faults are not the input's.
func loadFrameworkPackage(root fs.FS, name string) *model.Package {
	p, _ := framework.ReadPackage(root, name)
	return p
}
