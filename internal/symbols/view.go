package symbols

import (
	"slices"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/model"
)

// View is the declarations that one build sees. The empty architecture sees
// those of every architecture, and prefers the common ones.
type View struct {
	index *Index
	arch  model.Arch
	// packages is searched in order, and then the rest of the index if open is set.
	packages []*model.Package
	open     bool
	module   *model.Module
	owner    *model.Package
}

// All returns a view of every declaration, private or not. Where several
// packages declare a name, those in first win.
func (x *Index) All(arch model.Arch, first ...*model.Package) View {
	return View{index: x, arch: arch, packages: first, open: true}
}

// Module returns what a module sees: the declarations of the packages that it
// lists for arch, less the private ones of any but its owner, which may be nil.
func (x *Index) Module(m *model.Module, owner *model.Package, arch model.Arch) View {
	v := View{index: x, arch: arch, module: m, owner: owner}
	for _, d := range m.Dependencies {
		if p := x.Package(d); p != nil && v.covers(d.Scope) {
			v.packages = append(v.packages, p)
		}
	}
	return v
}

func (v View) covers(s model.Scope) bool { return v.arch == "" || s.Covers(v.arch) }

// Find returns the declaration that a build would take, among the given kinds
// or any. The first package that has one wins. Within it, one for the
// architecture overrides a common one, and a later one an earlier.
func (v View) Find(name string, kinds ...Kind) (Symbol, bool) {
	var best Symbol
	for _, s := range v.index.Named(name, kinds...) {
		if v.sees(s) && (best.Entry == nil || v.overrides(s, best)) {
			best = s
		}
	}
	return best, best.Entry != nil
}

func (v View) sees(s Symbol) bool {
	listed := slices.Contains(v.packages, s.Package) && (!s.Private || s.Package == v.owner)
	return v.covers(s.Scope) && (v.open || listed)
}

func (v View) overrides(later, earlier Symbol) bool {
	if later.Package != earlier.Package {
		rank, other := slices.Index(v.packages, later.Package), slices.Index(v.packages, earlier.Package)
		return rank >= 0 && (other < 0 || rank < other)
	}
	return v.fits(later.Scope) || !v.fits(earlier.Scope)
}

// fits reports whether a scope that the view covers is the closest kind of match.
func (v View) fits(s model.Scope) bool { return (len(s.Archs) == 0) == (v.arch == "") }

// Valued returns a declaration of a GUID's value: the first of the preferred
// kind, or else the first.
func (v View) Valued(value model.GUID, prefer Kind) (Symbol, bool) {
	var first Symbol
	for _, s := range v.index.Valued(value) {
		switch {
		case !v.sees(s):
		case s.Kind == prefer:
			return s, true
		case first.Entry == nil:
			first = s
		}
	}
	return first, first.Entry != nil
}

// Env resolves an expression's names in the view. A PCD has the default that
// the view's module gives it, or else that of its declaration.
func (v View) Env() expr.Env {
	return expr.Env{
		GUID: func(name string) ([16]byte, bool) {
			s, ok := v.Find(name, GUID, Protocol, PPI)
			return s.Value, ok
		},
		PCD: func(name string) (string, expr.Type, bool) {
			s, ok := v.Find(name, PCD)
			if !ok {
				return "", expr.Auto, false
			}
			t, _ := expr.ParseType(string(s.PCD.Type))
			return string(v.defaultOf(s.PCD)), t, true
		},
	}
}

func (v View) defaultOf(pcd *model.PCD) model.Expression {
	if v.module != nil {
		for _, use := range slices.Backward(v.module.PCDs) {
			if use.PCDName == pcd.PCDName && use.Default != "" && v.covers(use.Scope) {
				return use.Default
			}
		}
	}
	return pcd.Default
}
