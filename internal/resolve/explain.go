package resolve

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// ruleOtherPackage is the rule under which check reports a package that is not the one asked for.
const ruleOtherPackage model.Rule = "package-version"

type reference struct {
	path string
	guid model.GUID
}

// warnTwoPackages tells, once, of a path that leads to a package with another
// GUID than the dependency's. byGUID is nil if no package has that one.
func (r *resolver) warnTwoPackages(dep *model.Dependency, pos model.Position, atPath, byGUID *model.Package) {
	key := reference{dep.Path, dep.GUID}
	if r.ambiguous[key] || byGUID != nil && r.isRelocated(byGUID, dep.Path) {
		return
	}
	r.ambiguous[key] = true
	// An INF file that is written from the dependency names this one, so it is not absent.
	r.meet(atPath)
	meant := "the GUID " + dep.GUID.String()
	if byGUID != nil {
		meant += ", which is that of " + byGUID.Path
	}
	r.diags.Warnf(pos, ruleOtherPackage, "the dependency on %s has %s, and the package at that path has %s", dep.Path, meant, atPath.GUID).
		Remedy = "Installing goes by the GUID. If the path is what you mean, delete the dependency's guid from the JSON or YAML."
}

// isRelocated reports whether p is the package of a path that a namesake has
// taken: it was installed elsewhere, or comes from another archive.
func (r *resolver) isRelocated(p *model.Package, name string) bool {
	return strings.EqualFold(p.Path, name) ||
		strings.EqualFold(path.Base(p.Path), path.Base(name)) && !slices.Contains(r.byGUID[p.GUID], p)
}

// warnNotFound gives the likeliest reason why a path leads to no package.
func (r *resolver) warnNotFound(name string, pos model.Position) {
	warnf := func(format string, args ...any) *model.Diagnostic {
		return r.diags.Warnf(pos, model.RuleUnresolvedPackage, "the package %s %s", name, fmt.Sprintf(format, args...))
	}
	for _, root := range r.roots {
		if actual, ok := root.Find(name); ok {
			if _, err := textenc.ReadFile(root.FS, actual, textenc.MaxManifest); err != nil {
				warnf("cannot be read: %v", tree.Cause(err)).Remedy = "Check that file and its permissions."
			} else {
				warnf("cannot be read").Remedy = `Run "edkpack check" on that file to see why.`
			}
			return
		}
	}
	if namesakes := r.byName[strings.ToLower(path.Base(name))]; len(namesakes) > 0 {
		warnf("was not found; the input has %s, but its folder has another name", namesakes[0].Path).
			Remedy = fmt.Sprintf("If that is the package, move its folder from %s to %s, or correct the path.", namesakes[0].Dir(), path.Dir(name))
		return
	}
	warnf("was not found").Remedy = remedy
}
