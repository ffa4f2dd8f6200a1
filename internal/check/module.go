package check

import (
	"fmt"
	"slices"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

type moduleCheck struct {
	manifestCheck
	module *model.Module
	// owner is nil for a module that stands alone.
	owner  *model.Package
	listed []listedPackage
	// unresolved is set when a listed package is unknown, and so may declare anything.
	unresolved bool
}

func (w *world) checkModule(m *model.Module, owner *model.Package) model.Diagnostics {
	c := &moduleCheck{manifestCheck: manifestCheck{world: w, manifest: &m.Manifest}, module: m, owner: owner}
	c.dependencies()
	c.sections(false, moduleSections)
	c.keys()
	c.defines()
	c.tools()
	items := moduleItems(m)
	c.scopes(items)
	c.repeats(items)
	for _, it := range items {
		c.featureFlag(*it.Entry)
	}
	c.uses(m.GUIDs, symbols.GUID)
	c.uses(m.Protocols, symbols.Protocol)
	c.uses(m.PPIs, symbols.PPI)
	c.libraryClasses()
	c.pcds()
	c.depexes()
	c.headerStrings("STR_MODULE")
	return c.findings
}

func (c *moduleCheck) dependencies() {
	for _, dep := range c.module.Dependencies {
		p := c.index.Package(dep)
		if p == nil {
			c.unresolved = true
			// A conversion is content with a path and a GUID that it cannot confirm.
			if !c.reading.has(c.place(dep.Pos), model.RuleUnresolvedPackage) {
				c.errorf(dep.Pos, model.RuleUnresolvedPackage, "the package %s was not found", dep.Path)
			}
			continue
		}
		c.listed = append(c.listed, listedPackage{p, dep.Scope})
		switch {
		case c.isText() && dep.Path != "" && tree.Ext(dep.Path) != ".dec":
			c.errorf(dep.Pos, model.RuleSyntax, "%s is not a DEC file", dep.Path).Remedy = "List only DEC files in [Packages]."
		case c.reading.has(c.place(dep.Pos), rulePackageVersion):
		case !dep.GUID.IsZero() && dep.GUID != p.GUID:
			c.warnf(dep.Pos, rulePackageVersion, "%s is asked for by the GUID %s, and has %s", p.Path, dep.GUID, p.GUID)
		case dep.Version != "" && dep.Version.Compare(p.Version) != 0:
			c.warnf(dep.Pos, rulePackageVersion, "%s is asked for in version %s, and is %s", p.Path, dep.Version, p.Version)
		}
	}
}

func (c *moduleCheck) defines() {
	m := c.module
	const pi10A, pi150 = model.Revision(0x0001000A), model.Revision(0x00010032)
	least := map[model.ModuleType]model.Revision{model.SMMCore: pi10A, model.MMStandalone: pi150, model.MMCoreStandalone: pi150}[m.Type]
	if m.PI < least {
		c.warnf(definePos(c.manifest, "MODULE_TYPE"), rulePIVersion, "the build refuses %s below PI_SPECIFICATION_VERSION %s", m.Type, least).
			Remedy = fmt.Sprintf("Set PI_SPECIFICATION_VERSION = %s in [Defines].", least)
	}
	c.moduleType(definePos(c.manifest, "MODULE_TYPE"), m.Type, true)
	for _, e := range m.Externs {
		c.identifier(e.Pos, e.Name)
		switch forLibrary := e.Kind == model.Constructor || e.Kind == model.Destructor; {
		case forLibrary && !m.IsLibrary():
			c.warnf(e.Pos, ruleUncalledFunction, "%s is never called, as only a library has a %s", e.Name, e.Kind).
				Remedy = "Call it from the entry point, or add the LIBRARY_CLASS that is missing."
		case !forLibrary && m.IsLibrary():
			c.warnf(e.Pos, ruleUncalledFunction, "%s is never called, as a library has no %s", e.Name, e.Kind).
				Remedy = "Remove the line, or use CONSTRUCTOR and DESTRUCTOR."
		}
	}
}

func (c *moduleCheck) uses(uses []model.Use, kind symbols.Kind) {
	for _, use := range uses {
		found := c.resolve(entryReference(use.Entry, use.Name, kind))
		if len(found) == 0 {
			continue
		}
		first := found[0]
		if !use.Value.IsZero() && !slices.ContainsFunc(found, func(s symbols.Symbol) bool { return s.Value == use.Value }) {
			c.warnf(use.Pos, ruleConflictingGUID, "%s is %s here, and %s in %s", use.Name, use.Value, first.Value, first.Package.Path)
		}
		if i := slices.IndexFunc(found, func(s symbols.Symbol) bool {
			return s.Package != first.Package && s.Value != first.Value && s.Overlaps(first.Scope)
		}); i >= 0 {
			c.warnf(use.Pos, ruleConflictingGUID, "%s has one value in %s and another in %s", use.Name, first.Package.Path, found[i].Package.Path).
				Remedy = "The order of [Packages] decides, and the first wins. Rename one of the two."
		}
	}
}

func (c *moduleCheck) libraryClasses() {
	if tree.Ext(c.module.Pos.File) == ".pdsc" {
		// A component is read as a library, and needs no API as a library needs its class.
		return
	}
	for _, use := range c.module.LibraryClasses {
		if use.Name != nullClass {
			c.resolve(entryReference(use.Entry, use.Name, symbols.LibraryClass))
		}
	}
	for _, class := range c.module.Provides {
		// An instance need not list the package of its class, though most do for the header.
		if class.Name != nullClass && len(c.index.Named(class.Name, symbols.LibraryClass)) == 0 &&
			!c.mayBeDeclared(class.Name) && len(c.wider().Named(class.Name, symbols.LibraryClass)) == 0 {
			c.warnf(class.Pos, ruleUndeclaredClass, "the module implements %s, which no known package declares", class.Name).
				Remedy = didYouMean(c.wider().near(class.Name, symbols.LibraryClass))
		}
	}
}

// nullClass is the class of a library that is linked only for its constructor.
const nullClass = "NULL"

func (c *moduleCheck) pcds() {
	spaces, first := map[string]bool{}, map[string]model.PCDUse{}
	for _, use := range c.module.PCDs {
		if use.Name == "" {
			if use.Built != nil && !c.unresolved {
				c.errorf(use.Pos, ruleUndeclaredName, "no listed package declares the token %s in the token space %s", use.Built.Token, use.Built.TokenSpace)
			}
			continue
		}
		if earlier, again := first[use.FullName()]; !again {
			first[use.FullName()] = use
		} else if earlier.Access != use.Access && (c.isText() || earlier.Overlaps(use.Scope)) {
			// The build's INF parser refuses this even for different architectures.
			c.errorf(use.Pos, rulePCDAccess, "%s is listed in [%s] here, and in [%s] at %s", use.FullName(), use.Access, earlier.Access, elsewhere(earlier.Pos, use.Pos)).
				Remedy = "A module has one access method for a PCD. Remove one of the two."
		}
		found := c.resolve(entryReference(use.Entry, use.FullName(), symbols.PCD))
		if len(found) == 0 {
			continue
		}
		if !spaces[use.TokenSpace] {
			spaces[use.TokenSpace] = true
			c.resolve(entryReference(use.Entry, use.TokenSpace, symbols.GUID))
		}
		c.access(use, found)
		if use.Default != "" {
			c.pcdValue(found[0].PCD, phrase{pos: use.Pos, text: string(use.Default)}, c.environment(use.Scope))
		}
	}
}

func (c *moduleCheck) access(use model.PCDUse, found []symbols.Symbol) {
	allowed := accessOf(found)
	// [Pcd] leaves the choice to the platform, among whatever the package allows.
	if use.Access == model.Dynamic || slices.Contains(allowed, use.Access) || len(allowed) == 0 {
		return
	}
	if !slices.Contains(allowed, model.Dynamic) && !slices.Contains(allowed, model.FeatureFlag) {
		allowed = append(allowed, model.Dynamic)
	}
	c.errorf(use.Pos, rulePCDAccess, "%s is listed in [%s], which %s does not allow for it", use.FullName(), use.Access, found[0].Package.Path).
		Remedy = fmt.Sprintf("Move it to [%s], or widen the declaration at %s.", join(allowed, "] or ["), elsewhere(found[0].Pos, use.Pos))
}

func accessOf(pcds []symbols.Symbol) []model.Access {
	var all []model.Access
	for _, s := range pcds {
		all = append(all, s.PCD.Access...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}
