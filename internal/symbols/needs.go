package symbols

import (
	"path"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Needs returns the dependencies of a package's structured PCDs and of its
// modules, with repeats and with those on the package itself.
func Needs(p *model.Package) []model.Dependency {
	var all []model.Dependency
	for _, pcd := range p.PCDs {
		if pcd.Structure != nil {
			for _, name := range pcd.Structure.Packages {
				all = append(all, model.Dependency{Path: name})
			}
		}
	}
	for _, m := range p.Modules {
		all = append(all, m.Dependencies...)
	}
	return all
}

// Owner returns the innermost of the packages that a module lists whose folder
// holds the module, or nil. It serves for a module that was read by itself.
func (x *Index) Owner(m *model.Module) (owner *model.Package) {
	for _, d := range m.Dependencies {
		if p := x.Package(d); p != nil && tree.Within(p.Dir(), m.Path) && (owner == nil || tree.Within(owner.Dir(), p.Path)) {
			owner = p
		}
	}
	return owner
}

// PackageOrStandIn is [Index.Package], but for an unknown package it returns
// one that holds what the dependency tells of it, and false.
func (x *Index) PackageOrStandIn(d model.Dependency) (p *model.Package, known bool) {
	if p := x.Package(d); p != nil {
		return p, true
	}
	name := d.GUID.String()
	if d.Path != "" {
		name = strings.TrimSuffix(path.Base(d.Path), path.Ext(d.Path))
	}
	return &model.Package{Manifest: model.Manifest{Path: d.Path, Name: name, ID: d.ID}}, false
}
