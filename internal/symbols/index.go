// Package symbols indexes what packages declare, and resolves names as a build does.
package symbols

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// Kind is the list of a package that holds a symbol, named as a message names it.
type Kind string

// The kinds of symbol.
const (
	GUID         Kind = "GUID"
	Protocol     Kind = "protocol"
	PPI          Kind = "PPI"
	PCD          Kind = "PCD"
	LibraryClass Kind = "library class"
)

// Symbol is one declaration. Its Entry gives the position and the scope.
type Symbol struct {
	*model.Entry
	Kind Kind
	// Name is TokenSpace.Name for a PCD.
	Name    string
	Package *model.Package
	// Value is set for a GUID, a protocol or a PPI, and PCD for a PCD.
	Value model.GUID
	PCD   *model.PCD
}

// Declared returns the symbols of one package, by kind and then in file order.
func Declared(p *model.Package) []Symbol {
	var all []Symbol
	guids := func(kind Kind, list []model.Declaration) {
		for i := range list {
			all = append(all, Symbol{Entry: &list[i].Entry, Kind: kind, Name: list[i].Name, Package: p, Value: list[i].Value})
		}
	}
	guids(GUID, p.GUIDs)
	guids(Protocol, p.Protocols)
	guids(PPI, p.PPIs)
	for i := range p.PCDs {
		pcd := &p.PCDs[i]
		all = append(all, Symbol{Entry: &pcd.Entry, Kind: PCD, Name: pcd.FullName(), Package: p, PCD: pcd})
	}
	for i := range p.LibraryClasses {
		class := &p.LibraryClasses[i]
		all = append(all, Symbol{Entry: &class.Entry, Kind: LibraryClass, Name: class.Name, Package: p})
	}
	return all
}

// Index finds declarations by name and by value. It is safe for concurrent use.
// Its lists are in the order of the packages, and must not be changed.
type Index struct {
	byName  map[string][]Symbol
	byValue map[model.GUID][]Symbol
	byPath  map[string][]*model.Package
	byGUID  map[model.GUID][]*model.Package
}

// New indexes lists of packages, such as an input's own and then its external
// ones. A package that is listed again counts once.
func New(lists ...[]*model.Package) *Index {
	x := &Index{map[string][]Symbol{}, map[model.GUID][]Symbol{}, map[string][]*model.Package{}, map[model.GUID][]*model.Package{}}
	for _, p := range slices.Concat(lists...) {
		if slices.Contains(x.byGUID[p.GUID], p) {
			continue
		}
		x.byGUID[p.GUID] = append(x.byGUID[p.GUID], p)
		path := strings.ToLower(p.Path)
		x.byPath[path] = append(x.byPath[path], p)
		for _, s := range Declared(p) {
			x.byName[s.Name] = append(x.byName[s.Name], s)
			if s.hasValue() {
				x.byValue[s.Value] = append(x.byValue[s.Value], s)
			}
		}
	}
	return x
}

func (s Symbol) hasValue() bool { return s.Kind != PCD && s.Kind != LibraryClass }

// Named returns the declarations of a name that are of one of the kinds, or of
// any kind when none is given.
func (x *Index) Named(name string, kinds ...Kind) []Symbol {
	other := func(s Symbol) bool { return len(kinds) > 0 && !slices.Contains(kinds, s.Kind) }
	if found := x.byName[name]; !slices.ContainsFunc(found, other) {
		return found
	}
	return slices.DeleteFunc(slices.Clone(x.byName[name]), other)
}

// Valued returns the GUIDs, protocols and PPIs that have a value.
func (x *Index) Valued(value model.GUID) []Symbol { return x.byValue[value] }

// Names returns the sorted names of one kind, each once.
func (x *Index) Names(kind Kind) []string {
	var names []string
	for name, found := range x.byName {
		if slices.ContainsFunc(found, func(s Symbol) bool { return s.Kind == kind }) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// Package returns the package that a dependency names, or nil. The path comes
// first, in any letter case, as real trees give several packages one GUID.
func (x *Index) Package(d model.Dependency) *model.Package {
	if found := x.byPath[strings.ToLower(d.Path)]; d.Path != "" && len(found) > 0 {
		exact := slices.IndexFunc(found, func(p *model.Package) bool { return p.Path == d.Path })
		return found[max(exact, 0)]
	}
	if d.GUID.IsZero() {
		return nil
	}
	// A dependency may name its package from another root than the index does.
	var first *model.Package
	for _, p := range x.byGUID[d.GUID] {
		switch {
		case !d.Accepts(p.ID):
		case strings.HasSuffix(p.Path, "/"+d.Path) || strings.HasSuffix(d.Path, "/"+p.Path):
			return p
		case first == nil:
			first = p
		}
	}
	return first
}
