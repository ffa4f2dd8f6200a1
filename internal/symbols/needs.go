package symbols

import (
	"path"
	"strings"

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
