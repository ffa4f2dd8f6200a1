package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

type packageCheck struct {
	manifestCheck
	pkg *model.Package
}

func (w *world) checkPackage(p *model.Package) model.Diagnostics {
	c := &packageCheck{manifestCheck{world: w, manifest: &p.Manifest}, p}
	c.sections(true, packageSections)
	c.keys()
	items := packageItems(p)
	c.scopes(items)
	c.repeats(items)
	c.declarations()
	for i := range p.PCDs {
		c.pcd(&p.PCDs[i])
	}
	c.tokenSpaces()
	for _, relation := range p.Relations {
		if !c.holds(phrase{pos: p.Pos, text: string(relation)}, c.environment(model.Scope{}), "the PcdCheck "+string(relation)) {
			c.errorf(p.Pos, rulePCDRule, "the defaults break the PcdCheck %s", relation)
		}
	}
	c.headerStrings("STR_PACKAGE")
	c.pcdStrings()
	return c.findings
}

// environment sees every known package, since a package lists no others.
func (c *packageCheck) environment(scope model.Scope) environment {
	return environment{c.index.All(firstArch(scope), c.pkg).Env(), func(p phrase, name expr.Name) {
		space, _, isPCD := strings.Cut(name.Text, ".")
		foreign := isPCD && !slices.ContainsFunc(c.pkg.PCDs, func(pcd model.PCD) bool { return pcd.TokenSpace == space })
		if !foreign && !c.declaredSomewhere(name.Text, kindsOf(name)...) {
			c.errorf(c.source.at(p, name.Offset), ruleUndeclaredName, "%s is not declared", name.Text).
				Remedy = cmp.Or(didYouMean(c.wider().near(name.Text, kindsOf(name)...)), "Declare it in this package.")
		}
	}}
}

func (c *packageCheck) declaredSomewhere(name string, kinds ...symbols.Kind) bool {
	return len(c.index.Named(name, kinds...)) > 0 || c.reading.lost(c.pkg, name) || len(c.wider().Named(name, kinds...)) > 0
}

func (c *packageCheck) tokenSpaces() {
	seen := map[string]bool{}
	for _, pcd := range c.pkg.PCDs {
		if !seen[pcd.TokenSpace] && !c.declaredSomewhere(pcd.TokenSpace, symbols.GUID) {
			c.warnf(pcd.Pos, ruleUndeclaredSpace, "no known package declares the token space %s in [Guids]", pcd.TokenSpace).
				Remedy = didYouMean(c.wider().near(pcd.TokenSpace, symbols.GUID))
		}
		seen[pcd.TokenSpace] = true
	}
}

// declarations checks each name, and compares those that share one.
func (c *packageCheck) declarations() {
	type key struct {
		kind symbols.Kind
		name string
	}
	earlier := map[key][]symbols.Symbol{}
	for _, s := range symbols.Declared(c.pkg) {
		if s.Kind == symbols.PCD {
			c.identifier(s.Pos, s.PCD.TokenSpace)
			c.identifier(s.Pos, s.PCD.Name)
		} else if s.Kind != symbols.LibraryClass {
			c.identifier(s.Pos, s.Name)
		}
		k := key{s.Kind, s.Name}
		if !slices.ContainsFunc(earlier[k], func(e symbols.Symbol) bool { return e.Overlaps(s.Scope) && c.redeclared(s, e) }) {
			earlier[k] = append(earlier[k], s)
		}
	}
}

// redeclared reports a declaration that repeats or contradicts an earlier one.
func (c *packageCheck) redeclared(s, earlier symbols.Symbol) bool {
	there := elsewhere(earlier.Pos, s.Pos)
	// One for an architecture rightly overrides a common one.
	overrides := (len(s.Archs) == 0) != (len(earlier.Archs) == 0)
	if s.Kind == symbols.PCD && !slices.ContainsFunc(s.PCD.Access, func(a model.Access) bool { return slices.Contains(earlier.PCD.Access, a) }) {
		switch a, b := s.PCD, earlier.PCD; {
		case !a.Token.Equal(b.Token):
			c.errorf(s.Pos, rulePCDConflict, "%s has the token %s here, and %s at %s", s.Name, a.Token, b.Token, there)
		case a.Type != b.Type:
			c.errorf(s.Pos, rulePCDConflict, "%s is %s here, and %s at %s", s.Name, a.Type, b.Type, there)
		default:
			return false
		}
		return true
	}
	switch {
	case overrides:
		return false
	case s.Value != earlier.Value:
		c.warnf(s.Pos, ruleConflictingGUID, "%s has another value at %s", s.Name, there).Remedy = lastWins
	default:
		c.warnf(s.Pos, ruleDuplicateEntry, "the %s %s is already declared at %s", s.Kind, s.Name, there)
	}
	return true
}
