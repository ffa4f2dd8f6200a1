package workspace

import (
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// binding is the package that meets a dependency of an arriving module.
type binding struct {
	// from and pkg are set for a package that arrives too.
	from *arrival
	pkg  *model.Package
	// reference is the path to any other package.
	reference string
}

type bindingKey struct {
	path string
	id   model.ID
}

// checkArriving holds the change to rule 4: each new module's dependencies are
// met by the transaction, the workspace or PACKAGES_PATH.
func (p *Plan) checkArriving() {
	var unmet []need
	for _, a := range p.arriving {
		check := func(by string, deps []model.Dependency) {
			for _, dep := range deps {
				if p.bind(a, dep) == nil {
					unmet = append(unmet, need{by: by, owner: a.Distribution, path: dep.Path, ID: dep.ID})
				}
			}
		}
		for _, m := range a.source.AllModules() {
			check(a.manifestFile(&m.Manifest), m.Dependencies)
		}
		for _, platform := range a.source.Platforms {
			check(platform.Path, platform.Dependencies)
		}
	}
	if len(unmet) == 0 {
		return
	}
	known := p.remaining()
	for _, a := range p.arriving {
		for _, pkg := range a.source.Packages {
			known.add(&provider{ID: pkg.ID, file: path.Join(known.roots[0], pkg.Path)})
		}
	}
	p.reportUnmet(unmet, known, "%s is not there, and is needed by %s",
		"Install it in the same command, or name the folder that holds it with --packages-path; --no-deps skips this check.")
}

// bind returns nil for a dependency that nothing meets.
func (p *Plan) bind(a *arrival, dep model.Dependency) *binding {
	key := bindingKey{dep.Path, dep.ID}
	b, known := a.bindings[key]
	if !known {
		b = p.choose(a, dep)
		a.bindings[key] = b
	}
	return b
}

// The ways in which a package can fit a dependency, worst first. Real trees
// hold several packages with one GUID, so the path breaks the tie.
const (
	noFit = iota
	fitsIdentity
	fitsEndOfPath
	fitsPath
)

func fit(dep model.Dependency, id model.ID, file string) int {
	file, wanted := successor(file), successor(path.Clean(dep.Path))
	switch {
	case !dep.GUID.IsZero() && !dep.Accepts(id):
		return noFit
	case dep.Path != "" && fold(file) == fold(wanted):
		return fitsPath
	case dep.Path != "" && endsIn(file, wanted):
		return fitsEndOfPath
	case dep.GUID.IsZero():
		return noFit
	}
	return fitsIdentity
}

// choose prefers the module's own archive, then the transaction, then the roots.
func (p *Plan) choose(a *arrival, dep model.Dependency) (best *binding) {
	bestFit := noFit
	for _, from := range append([]*arrival{a}, p.arriving...) {
		for _, pkg := range from.source.Packages {
			if f := fit(dep, pkg.ID, pkg.Path); f > bestFit {
				best, bestFit = &binding{from: from, pkg: pkg}, f
			}
		}
	}
	if bestFit >= fitsEndOfPath {
		return best
	}
	c := p.remaining()
	for _, known := range c.providers {
		reference := c.reference(known)
		if dep.Path != "" && c.at(dep.Path) == known {
			reference = dep.Path
		}
		if f := fit(dep, known.ID, path.Clean(reference)); f > bestFit && reference != "" {
			best, bestFit = &binding{reference: reference}, f
		}
	}
	return best
}

// reference returns what [Packages] should say, once the packages have their
// places. The author's spelling stays wherever it still means the same.
func (p *Plan) reference(a *arrival, dep model.Dependency) string {
	b := p.bind(a, dep)
	switch {
	case b == nil:
		return dep.Path
	case b.pkg == nil:
		return b.reference
	}
	located := b.from.locate(b.pkg.Path)
	if f := fit(dep, b.pkg.ID, located); f == fitsPath || f == fitsEndOfPath && b.from == a && located == b.pkg.Path {
		return dep.Path
	}
	return located
}

// retarget makes the arrival's model name the real place of all that it refers
// to, and returns the manifests that changed.
func (p *Plan) retarget(a *arrival) (changed map[string]bool) {
	changed = map[string]bool{}
	set := func(m *model.Manifest, field *string, value string) {
		if *field != value {
			*field, changed[successor(m.Path)] = value, true
		}
	}
	for _, m := range a.source.AllModules() {
		for i, dep := range m.Dependencies {
			set(&m.Manifest, &m.Dependencies[i].Path, p.reference(a, dep))
		}
		for _, listed := range moduleFiles(m) {
			set(&m.Manifest, listed, a.relist(&m.Manifest, *listed))
		}
	}
	for _, pkg := range a.source.Packages {
		for _, listed := range packageFiles(pkg) {
			set(&pkg.Manifest, listed, a.relist(&pkg.Manifest, *listed))
		}
		for _, pcd := range pkg.PCDs {
			for i := 0; pcd.Structure != nil && i < len(pcd.Structure.Packages); i++ {
				field := &pcd.Structure.Packages[i]
				set(&pkg.Manifest, field, p.reference(a, model.Dependency{Path: *field}))
			}
		}
	}
	return changed
}

func moduleFiles(m *model.Module) (paths []*string) {
	for i := range m.Sources {
		paths = append(paths, &m.Sources[i].Path)
	}
	for i := range m.Binaries {
		paths = append(paths, &m.Binaries[i].Path)
	}
	return paths
}

func packageFiles(pkg *model.Package) (paths []*string) {
	for i := range pkg.Includes {
		paths = append(paths, &pkg.Includes[i].Path)
	}
	for i := range pkg.LibraryClasses {
		paths = append(paths, &pkg.LibraryClasses[i].Header)
	}
	return paths
}

// relist mends a path that a manifest lists, where only one of the two moved.
func (a *arrival) relist(m *model.Manifest, listed string) string {
	if len(a.Relocated) == 0 || listed == "" || strings.Contains(listed, "$(") {
		return listed
	}
	dir, target := path.Dir(a.locate(m.Path)), a.locate(m.Resolve(listed))
	if path.Join(dir, listed) == target {
		return listed
	}
	return tree.Relative(dir, target)
}

// recordNeeds notes the identities behind the paths of the INF files.
func (a *arrival) recordNeeds() {
	index := map[bindingKey]int{}
	general := map[string]model.GUID{}
	for _, m := range a.source.AllModules() {
		file := a.manifestFile(&m.Manifest)
		for _, dep := range m.Dependencies {
			if tree.Ext(file) != ".inf" || dep.GUID.IsZero() {
				continue
			}
			key := bindingKey{id: model.ID{GUID: dep.GUID, Version: dep.Version}}
			if dep.Path != "" {
				key.path = successor(path.Clean(dep.Path))
			}
			if _, seen := index[key]; !seen {
				index[key], a.Needs = len(a.Needs), append(a.Needs, recordedNeed{Path: key.path, ID: key.id})
				if _, taken := general[key.path]; !taken && dep.Path != "" && dep.Version == "" {
					general[key.path] = dep.GUID
				}
			}
			n := &a.Needs[index[key]]
			if dep.Version != "" || general[key.path] != dep.GUID {
				n.Modules = slices.Compact(append(n.Modules, a.locate(file)))
			}
		}
	}
}
