package pdsc

import (
	"cmp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

// anyFamily is for a library file, which CMSIS wants to name a compiler.
const anyFamily model.Family = "*"

// expressible returns the architectures that a condition can name, and whether
// that leaves any of a list that had some.
func expressible(archs []model.Arch) ([]model.Arch, bool) {
	known := unique(slices.DeleteFunc(slices.Clone(archs), func(a model.Arch) bool { return !a.Known() }))
	return known, len(known) > 0 || len(archs) == 0
}

func isExpressible(f model.Family) bool {
	return f == "" || f == anyFamily || f == gcc || f == msft || f == "INTEL"
}

// define adds a condition at its first use, and returns its ID.
func (p *publication) define(id, description string, clauses ...model.Clause) string {
	if !p.defined[id] {
		p.defined[id] = true
		p.catalog.Conditions = append(p.catalog.Conditions, model.Condition{ID: id, Description: summary(description), Clauses: clauses})
	}
	return id
}

func (p *publication) forTarget(archs []model.Arch, family model.Family) string {
	switch {
	case len(archs) == 0 && family == "":
		return ""
	case family == "":
		return p.forArchs(model.Accept, "", "Architecture ", archs)
	case len(archs) == 0:
		return p.forFamily(family)
	}
	arch, toolchain := p.forTarget(archs, ""), p.forFamily(family)
	return p.define(arch+" with "+toolchain, "",
		model.Clause{Kind: model.Require, Condition: arch}, model.Clause{Kind: model.Require, Condition: toolchain})
}

func (p *publication) forArchs(kind model.ClauseKind, prefix, description string, archs []model.Arch) string {
	var clauses []model.Clause
	for _, arch := range archs {
		clauses = append(clauses, model.Clause{Kind: kind, Core: string(arch)})
	}
	list := archList(archs, " or ")
	return p.define(prefix+list, description+list, clauses...)
}

func (p *publication) forFamily(family model.Family) string {
	if family == anyFamily {
		return p.define("Any compiler", "", model.Clause{Kind: model.Require, Compiler: string(anyFamily)})
	}
	kind := model.Deny
	if family == gcc {
		kind = model.Accept
	}
	return p.define(string(family), "Toolchain family "+string(family),
		model.Clause{Kind: kind, Compiler: gcc}, model.Clause{Kind: kind, Compiler: clang})
}

// forModule states the packages and the library classes that a module needs.
func (p *publication) forModule(m *model.Module, place model.Component) string {
	var clauses []model.Clause
	seen := map[[2]string]bool{}
	ask := func(filter model.Component, archs []model.Arch) {
		archs, known := expressible(archs)
		key := [2]string{label(filter), archList(archs, " or ")}
		if !known || seen[key] {
			return
		}
		seen[key] = true
		clause := model.Clause{Kind: model.Require, Component: filter}
		if len(archs) > 0 {
			clause = model.Clause{Kind: model.Require, Condition: p.define(key[0]+" on "+key[1], "",
				model.Clause{Kind: model.Accept, Condition: p.forArchs(model.Deny, "Not ", "Any architecture but ", archs)},
				model.Clause{Kind: model.Accept, Component: filter})}
		}
		clauses = append(clauses, clause)
	}
	for _, dep := range m.Dependencies {
		if name, target := p.packOf(dep); name != "" && !p.catalog.Derived && (target == nil || !isDerived(target)) {
			ask(model.Component{Class: classPackage, Group: part(name)}, dep.Archs)
		}
	}
	for _, class := range m.LibraryClasses {
		if p.isPlatformsClass(class.Name, m) {
			continue
		}
		// To CMSIS, an instance that needs its own class would meet that need itself.
		if filter := (model.Component{Class: classLibrary, Group: part(class.Name)}); place.Class != classLibrary || place.Group != filter.Group {
			ask(filter, class.Archs)
		}
	}
	if len(clauses) == 0 {
		return ""
	}
	place.Variant = ""
	return p.define(label(place), "What "+m.Name+" needs", clauses...)
}

// isPlatformsClass reports whether a class is a name that only a DSC file gives
// a meaning, so that no component could ever meet a requirement of it.
func (w *writer) isPlatformsClass(class string, user *model.Module) bool {
	unknown := func(dep model.Dependency) bool { return w.index.Package(dep) == nil }
	return !w.provided[class] && len(w.index.Named(class, symbols.LibraryClass)) == 0 &&
		len(user.Dependencies) > 0 && !slices.ContainsFunc(user.Dependencies, unknown)
}

func providedClasses(d *model.Distribution) map[string]bool {
	classes := map[string]bool{}
	for _, m := range d.AllModules() {
		for _, class := range m.Provides {
			classes[class.Name] = true
		}
	}
	return classes
}

func isDerived(p *model.Package) bool { return p.Catalog != nil && p.Catalog.Derived }

// packOf returns the name of the pack that meets a dependency, and its package if that is known.
func (w *writer) packOf(dep model.Dependency) (string, *model.Package) {
	if target := w.index.Package(dep); target != nil {
		return w.names[target.Path], target
	}
	return w.names[dep.Path], nil
}

// require lists the packs that the modules depend on. Of the requirements that
// the catalogue came with, those stay that are in use.
func (p *publication) require(modules []*model.Module) {
	c := &p.catalog
	earlier := c.Requirements.Packages
	c.Requirements.Packages = nil
	for _, m := range modules {
		for _, dep := range m.Dependencies {
			name, target := p.packOf(dep)
			named := func(r model.Requirement) bool { return r.Name == name }
			if name == "" || name == c.Name || slices.ContainsFunc(c.Requirements.Packages, named) {
				continue
			}
			var r model.Requirement
			if i := slices.IndexFunc(earlier, named); i >= 0 {
				r = earlier[i]
			}
			c.Requirements.Packages = append(c.Requirements.Packages, p.requirement(r, name, dep, target))
			p.layout.Requires = append(p.layout.Requires, requiredPack{name, cmp.Or(dep.Path, customaryPath(name))})
		}
	}
	slices.SortFunc(c.Requirements.Packages, func(a, b model.Requirement) int { return strings.Compare(a.Name, b.Name) })
}

// requirement asks for the version of a pack that is at hand or any later one,
// or for just that version if the dependency is pinned.
func (p *publication) requirement(earlier model.Requirement, name string, dep model.Dependency, target *model.Package) model.Requirement {
	given := model.Catalog{Vendor: earlier.Vendor}
	version := dep.Version
	if target != nil {
		if version = cmp.Or(version, target.Version); target.Catalog != nil {
			given = *target.Catalog
		}
	}
	other := p.published(name, &given)
	earlier.Vendor, earlier.Name = other.Vendor, name
	if version != "" && earlier.Versions == "" {
		if target == nil || target.Version.Compare(version) == 0 {
			version = packVersionOf(version, other.Releases)
		}
		if earlier.Versions = string(semantic(version)); dep.Version != "" {
			earlier.Versions += ":" + earlier.Versions
		}
	}
	return earlier
}
