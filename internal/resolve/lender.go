package resolve

import (
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Lender returns the package outside d that a module depends on and takes a
// listed file from, by "..". Such a file comes with that package: were it in
// d's archive too, the two could not be installed together.
func Lender(d *model.Distribution, m *model.Module, listed string) (packagePath string, ok bool) {
	if !strings.HasPrefix(path.Clean(listed), "../") {
		return "", false
	}
	name := m.Resolve(listed)
	if slices.ContainsFunc(d.Packages, func(p *model.Package) bool { return tree.Within(p.Dir(), name) }) {
		return "", false
	}
	for _, dep := range m.Dependencies {
		if dir := path.Dir(dep.Path); dir != "." && tree.Within(dir, name) {
			return dep.Path, true
		}
	}
	return "", false
}
