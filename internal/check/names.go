package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// reference is one use of a name in a module.
type reference struct {
	name  string
	kinds []symbols.Kind
	scope model.Scope
	// pos is put off, since it may read the file and most references are sound.
	pos func() model.Position
}

func entryReference(e model.Entry, name string, kind symbols.Kind) reference {
	return reference{name, []symbols.Kind{kind}, e.Scope, func() model.Position { return e.Pos }}
}

// listedPackage is a dependency that is met.
type listedPackage struct {
	*model.Package
	scope model.Scope
}

// declarations returns what the listed packages declare under the name, private
// or not, for some architecture of the reference.
func (c *moduleCheck) declarations(r reference) []symbols.Symbol {
	var found []symbols.Symbol
	for _, p := range c.listed {
		for _, s := range c.index.Named(r.name, r.kinds...) {
			if s.Package == p.Package && s.Overlaps(r.scope) && p.scope.Overlaps(r.scope) && p.scope.Overlaps(s.Scope) {
				found = append(found, s)
			}
		}
	}
	return found
}

// visible returns the declarations that a reference can mean, the build's choice first.
func (c *moduleCheck) visible(r reference) []symbols.Symbol {
	return slices.DeleteFunc(c.declarations(r), func(s symbols.Symbol) bool {
		// The build goes by the folder, so a package may see into the one around it.
		return s.Private && s.Package != c.owner && !tree.Within(s.Package.Dir(), c.module.Path)
	})
}

// resolve returns the declarations that a reference can mean, and reports why
// if there is none.
func (c *moduleCheck) resolve(r reference) []symbols.Symbol {
	found := c.visible(r)
	if len(found) > 0 {
		c.everyArch(r, found)
		return found
	}
	if private := c.declarations(r); len(private) > 0 {
		p := private[0].Package
		c.unseen(r, rulePrivateUse, "%s is private to %s", r.name, p.Path).Remedy =
			fmt.Sprintf("Only modules under %s may use it. Move the module there, or the declaration out of its Private section.", p.Dir())
		return nil
	}
	if !c.mayBeDeclared(r.name) {
		c.unseen(r, ruleUndeclaredName, "%s is not declared by any package in [Packages]", r.name).Remedy = c.whereToGet(r)
	}
	return nil
}

// unseen reports a name that the module cannot see. For a library class it is a
// warning, since the build asks only the platform for an instance.
func (c *moduleCheck) unseen(r reference, rule model.Rule, format string, args ...any) *model.Diagnostic {
	if r.kinds[0] == symbols.LibraryClass {
		return c.warnf(r.pos(), ruleUndeclaredClass, format, args...)
	}
	return c.errorf(r.pos(), rule, format, args...)
}

// mayBeDeclared reports whether something that could not be read may declare the name.
func (c *moduleCheck) mayBeDeclared(name string) bool {
	return c.unresolved || hasMacro(name) ||
		slices.ContainsFunc(c.listed, func(p listedPackage) bool { return c.reading.lost(p.Package, name) })
}

// everyArch reports the architectures that a module names and a declaration lacks.
func (c *moduleCheck) everyArch(r reference, found []symbols.Symbol) {
	everywhere := func(s symbols.Symbol) bool {
		return len(s.Archs) == 0 && slices.ContainsFunc(c.listed, func(p listedPackage) bool { return p.Package == s.Package && len(p.scope.Archs) == 0 })
	}
	if r.kinds[0] == symbols.LibraryClass || c.unresolved || slices.ContainsFunc(found, everywhere) {
		return
	}
	lacking := func(archs []model.Arch) []model.Arch {
		return slices.DeleteFunc(slices.Clone(archs), func(arch model.Arch) bool {
			one := r
			one.scope = model.Scope{Archs: []model.Arch{arch}}
			return len(c.visible(one)) > 0
		})
	}
	const remedy = "Move it to a section for the architectures that have it, or declare it for the others too at %s."
	if archs := lacking(r.scope.Archs); len(archs) > 0 {
		c.errorf(r.pos(), ruleUndeclaredName, "%s is not declared for %s", r.name, join(archs, ", ")).
			Remedy = fmt.Sprintf(remedy, elsewhere(found[0].Pos, r.pos()))
	} else if archs := lacking(c.claimedArchs()); len(archs) > 0 && len(r.scope.Archs) == 0 {
		c.warnf(r.pos(), ruleUndeclaredForArch, "%s is not declared for %s, which the module claims to support", r.name, join(archs, ", ")).
			Remedy = fmt.Sprintf(remedy, elsewhere(found[0].Pos, r.pos()))
	}
}

// whereToGet returns the likeliest remedy for a name that is not in sight.
func (c *moduleCheck) whereToGet(r reference) string {
	for _, s := range c.index.Named(r.name) {
		switch {
		case !c.lists(s.Package):
		case !slices.Contains(r.kinds, s.Kind):
			return fmt.Sprintf("%s declares it as a %s; move it to [%s].", s.Package.Path, s.Kind, sectionOf(s.Kind))
		case !s.Overlaps(r.scope):
			return fmt.Sprintf("%s declares it only for %s.", s.Package.Path, join(c.declaredArchs(s), ", "))
		default:
			return fmt.Sprintf("%s declares it, and is listed only for other architectures.", s.Package.Path)
		}
	}
	wider := c.wider()
	var public, private []string
	for _, s := range wider.Named(r.name, r.kinds...) {
		if s.Private && !tree.Within(s.Package.Dir(), c.module.Path) {
			private = append(private, s.Package.Path)
		} else if !slices.Contains(public, s.Package.Path) {
			public = append(public, s.Package.Path)
		}
	}
	switch {
	case len(public) == 1:
		return public[0] + " declares it; add that file to [Packages]."
	case len(public) > 1:
		return join(public[:min(len(public), 4)], " and ") + " declare it; add one of them to [Packages]."
	case len(private) > 0:
		return private[0] + " declares it, but as private."
	}
	near := wider.near(r.name, r.kinds...)
	if found := wider.Named(near); len(found) > 0 && !slices.ContainsFunc(found, func(s symbols.Symbol) bool { return c.lists(s.Package) }) {
		return fmt.Sprintf("Did you mean %s, which %s declares?", near, found[0].Package.Path)
	}
	return cmp.Or(didYouMean(near), "No known package declares it. Declare it in a DEC file, or remove it here.")
}

// declaredArchs returns the architectures of every declaration of a symbol in its package.
func (c *moduleCheck) declaredArchs(s symbols.Symbol) []model.Arch {
	var archs []model.Arch
	for _, other := range c.index.Named(s.Name, s.Kind) {
		if other.Package == s.Package {
			archs = append(archs, other.Archs...)
		}
	}
	slices.Sort(archs)
	return slices.Compact(archs)
}

func (c *moduleCheck) lists(p *model.Package) bool {
	return slices.ContainsFunc(c.listed, func(l listedPackage) bool { return l.Package == p })
}

func sectionOf(kind symbols.Kind) model.SectionKind {
	return map[symbols.Kind]model.SectionKind{
		symbols.GUID: model.SectionGUIDs, symbols.Protocol: model.SectionProtocols, symbols.PPI: model.SectionPPIs,
		symbols.LibraryClass: model.SectionLibraryClasses, symbols.PCD: model.SectionKind(model.Dynamic),
	}[kind]
}

func join[S ~string](words []S, separator string) string {
	parts := make([]string, len(words))
	for i, w := range words {
		parts[i] = string(w)
	}
	return strings.Join(parts, separator)
}
