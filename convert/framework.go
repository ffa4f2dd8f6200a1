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
	loose := claimModules(d, modules)
	diags = slices.DeleteFunc(diags, func(diag model.Diagnostic) bool { return isLeftOut(d, modules, diag.File) })
	// A listed module that is too broken to read is missing from its package, and has been reported.
	loose = slices.DeleteFunc(loose, func(name string) bool {
		return slices.ContainsFunc(diags, func(diag model.Diagnostic) bool { return diag.File == name })
	})
	diags.Add(readLooseModules(root, d, loose, files.named)...)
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
// returns the selected modules that none lists.
func claimModules(d *model.Distribution, selected []string) (loose []string) {
	claimed := map[string]bool{}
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
			}
			claimed[m.Path] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(selected), func(name string) bool { return claimed[name] })
}

// isLeftOut reports whether a file is a module that was read only because its
// package lists it. Its faults are not the input's.
func isLeftOut(d *model.Distribution, selected []string, name string) bool {
	_, wanted := slices.BinarySearch(selected, name)
	return !wanted && tree.Ext(name) == ".msa" && tree.Owner(d.Packages, name) != nil &&
		!slices.ContainsFunc(d.Modules, func(m *model.Module) bool { return m.Path == name })
}

// readLooseModules reads the MSA files that are in no package's list. One under
// a package's folder joins that package, as its INF file will.
func readLooseModules(root fs.FS, d *model.Distribution, names, named []string) model.Diagnostics {
	modules, diags := parallel.Collect(names, func(name string) (*model.Module, model.Diagnostics) {
		m, diags := framework.ReadModule(root, name)
		i := slices.IndexFunc(diags, func(d model.Diagnostic) bool { return d.Severity == model.Error })
		if i < 0 || len(d.Packages) == 0 || slices.Contains(named, name) {
			return m, diags
		}
		// The Framework build never opened it, so real trees have broken ones.
		fault := diags[i]
		fault.Severity, fault.Rule = model.Warning, ruleUnlistedModule
		fault.Remedy = "No SPD file lists this module, so it is taken for a plain file."
		return nil, model.Diagnostics{fault}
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
