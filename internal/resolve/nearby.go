package resolve

import (
	"slices"

	"github.com/edkpack/edkpack/model"
)

// Nearby returns the packages of the roots, less those at the path of a known one.
func Nearby(known []*model.Package, o Options) []*model.Package {
	r := newResolver(&model.Distribution{Packages: known}, o)
	return slices.DeleteFunc(r.everyPackage(), func(p *model.Package) bool { return slices.Contains(known, p) })
}
