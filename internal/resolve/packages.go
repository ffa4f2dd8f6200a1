// Package resolve joins what readers found apart. A DEC file is known by its
// path to an INF file and by its GUID to XML, and each writer needs its own kind
// of reference.
package resolve

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Options tells where to look for what the input does not hold.
type Options struct {
	// Roots are the workspace and PACKAGES_PATH, and are searched whole.
	Roots []fs.FS
	// Implied are roots that were only worked out from the input. They may be a
	// home folder, so a search by GUID looks no deeper than their own folders.
	Implied []fs.FS
	// Pin gives each dependency the version of the package that meets it.
	Pin bool
	// Package and Module read one manifest, and return nil if they cannot.
	Package func(fsys fs.FS, name string) *model.Package
	Module  func(fsys fs.FS, name string) *model.Module
}

// References fills whichever half of each reference in d is missing, and
// returns the packages outside d that it depends on.
func References(d *model.Distribution, o Options) (external []*model.Package, diags model.Diagnostics) {
	r := newResolver(d, o)
	for _, m := range d.AllModules() {
		packages := r.dependencies(m.Dependencies, m.Pos)
		builtPCDs(m, packages)
		r.instances(m)
	}
	for _, p := range d.Platforms {
		r.dependencies(p.Dependencies, p.Pos)
	}
	return r.external, r.diags
}

type resolver struct {
	Options
	input *model.Distribution
	roots []root
	// byPath holds the input's packages, and what the roots gave for other paths.
	byPath map[string]*model.Package
	// The input's packages are also kept by their files' names in lower case, and by GUID.
	byName map[string][]*model.Package
	byGUID map[model.GUID][]*model.Package
	// met holds the input's packages and the external ones.
	met      map[*model.Package]bool
	all      []*model.Package
	searched bool
	external []*model.Package
	// ambiguous holds the dependencies whose path and GUID were said to disagree.
	ambiguous map[reference]bool
	diags     model.Diagnostics
}

func newResolver(d *model.Distribution, o Options) *resolver {
	r := &resolver{
		Options: o, input: d, byPath: map[string]*model.Package{}, met: map[*model.Package]bool{},
		byName: map[string][]*model.Package{}, byGUID: map[model.GUID][]*model.Package{}, ambiguous: map[reference]bool{},
	}
	for _, fsys := range slices.Concat(o.Roots, o.Implied) {
		r.roots = append(r.roots, root{fsys, tree.NewFinder(fsys)})
	}
	for _, p := range d.Packages {
		name := strings.ToLower(path.Base(p.Path))
		r.byPath[p.Path], r.met[p] = cmp.Or(r.byPath[p.Path], p), true
		r.byName[name], r.byGUID[p.GUID] = append(r.byName[name], p), append(r.byGUID[p.GUID], p)
	}
	return r
}

type root struct {
	fs.FS
	*tree.Finder
}

func (r *resolver) dependencies(deps []model.Dependency, owner model.Position) (found []*model.Package) {
	for i := range deps {
		dep := &deps[i]
		p := r.find(dep, cmp.Or(dep.Pos, owner))
		if p == nil {
			continue
		}
		found = append(found, p)
		r.meet(p)
		if dep.Path == "" {
			dep.Path = p.Path
		}
		if dep.GUID.IsZero() {
			dep.GUID, dep.Spelling = p.GUID, p.Spelling
		}
		if r.Pin && dep.Version == "" {
			dep.Version = p.Version
		}
	}
	return found
}

// meet notes a package that the input refers to.
func (r *resolver) meet(p *model.Package) {
	if !r.met[p] {
		r.external, r.met[p] = append(r.external, p), true
	}
}

func (r *resolver) find(dep *model.Dependency, pos model.Position) *model.Package {
	if dep.GUID.IsZero() {
		return r.findByPath(dep.Path, pos)
	}
	var atPath *model.Package
	if dep.Path != "" {
		if atPath = r.at(dep.Path); atPath != nil && atPath.GUID == dep.GUID {
			return atPath
		}
	}
	p := withID(r.byGUID[dep.GUID], dep.ID)
	if p == nil {
		p = withID(r.everyPackage(), dep.ID)
	}
	if atPath != nil {
		r.warnTwoPackages(dep, pos, atPath, p)
	}
	if p == nil && dep.Path == "" {
		what := "with the GUID " + dep.GUID.String()
		if help := dep.Help.String(); help != "" {
			what += fmt.Sprintf(" (%s)", help)
		}
		r.diags.Warnf(pos, model.RuleUnresolvedPackage, "the package %s was not found", what).Remedy = remedy
	}
	return p
}

const remedy = "Add the package to the input, or name the folder that holds it with --workspace or --packages-path."

// withID prefers the version asked for. Whether another will do is for the installer to say.
func withID(packages []*model.Package, id model.ID) *model.Package {
	for _, want := range []model.ID{id, {GUID: id.GUID}} {
		if i := slices.IndexFunc(packages, func(p *model.Package) bool { return want.Accepts(p.ID) }); i >= 0 {
			return packages[i]
		}
	}
	return nil
}

func (r *resolver) findByPath(name string, pos model.Position) *model.Package {
	name = path.Clean(name)
	matches := []*model.Package{r.at(name)}
	if matches[0] == nil {
		matches = slices.DeleteFunc(slices.Clone(r.byName[strings.ToLower(path.Base(name))]), func(p *model.Package) bool {
			return !strings.HasSuffix("/"+strings.ToLower(p.Path), "/"+strings.ToLower(name))
		})
	}
	if len(matches) == 0 {
		r.warnNotFound(name, pos)
		return nil
	}
	p := matches[0]
	if i := slices.IndexFunc(matches, func(q *model.Package) bool { return q.GUID != p.GUID }); i >= 0 {
		r.diags.Warnf(pos, model.RuleUnresolvedPackage, "the package %s could be %s or %s", name, p.Path, matches[i].Path).
			Remedy = "Name the right root with --packages-path."
		return nil
	}
	if !strings.HasSuffix(p.Path, name) {
		warnCase(&r.diags, pos, name, p.Path)
	}
	return p
}

func warnCase(diags *model.Diagnostics, pos model.Position, listed, actual string) {
	diags.Warnf(pos, model.RuleFileCase, "%s is listed in another letter case than the file %s", listed, actual).
		Remedy = fmt.Sprintf("Spell it as the file is named; a build on Linux does not find %s.", listed)
}

// at returns the package whose manifest has the path in the input or in a root.
func (r *resolver) at(name string) *model.Package {
	p, known := r.byPath[name]
	if known {
		return p
	}
	for _, root := range r.roots {
		if actual, ok := root.Find(name); ok {
			if p = r.byPath[actual]; p == nil {
				p = r.Package(root.FS, actual)
			}
			r.byPath[actual] = p
			break
		}
	}
	r.byPath[name] = p
	return p
}

// everyPackage returns the packages of all roots, which only a search by GUID needs.
func (r *resolver) everyPackage() []*model.Package {
	if r.searched {
		return r.all
	}
	r.searched = true
	for i, root := range r.roots {
		// What cannot be read there is no fault of the input.
		var files []string
		if i < len(r.Roots) {
			files, _ = tree.Walk(root.FS, []string{"."}, nil)
		} else {
			files, _ = fs.Glob(root.FS, "*/*")
		}
		for _, name := range files {
			if tree.IsPackageFile(name) && r.at(name) != nil {
				r.all = append(r.all, r.at(name))
			}
		}
	}
	return r.all
}
