package tree

import "github.com/edkpack/edkpack/model"

// Owner returns the innermost package whose folder holds a file, or nil. Of
// several in one folder, it is the first.
func Owner(packages []*model.Package, name string) *model.Package {
	var found *model.Package
	for _, p := range packages {
		if Within(p.Dir(), name) && (found == nil || !Within(p.Dir(), found.Dir())) {
			found = p
		}
	}
	return found
}
