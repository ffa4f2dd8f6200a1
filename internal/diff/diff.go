// Package diff compares two distributions by meaning, and holds the changes to
// the distribution format's rule: a breaking change needs a new GUID, and a
// compatible one a higher version.
package diff

import (
	"cmp"
	"io/fs"
	"slices"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Side is one of the two things compared.
type Side struct {
	Distribution *model.Distribution
	// Files holds the content, and Names its files from the root, sorted. With
	// no names, only the manifests are compared.
	Files fs.FS
	Names []string
}

// Compare returns what changed from before to after. Its diagnostics are the
// files that could not be read.
func Compare(before, after Side) (*Report, model.Diagnostics) {
	old, now := before.Distribution, after.Distribution
	top := &Unit{Kind: "distribution", Name: now.Name, pos: now.Pos}
	packages := match(old.Packages, now.Packages, packageManifest, ".", ".")
	if len(old.Packages) == 1 && len(now.Packages) == 1 {
		packages = matches[model.Package]{pairs: []pair[model.Package]{{old.Packages[0], now.Packages[0]}}}
	}
	c := newComparison(before, after)
	units, diags := parallel.Collect(packages.pairs, c.packages)
	top.Parts = units
	packages.report(top, "package", packageManifest, ".", ".")

	modules := match(old.Modules, now.Modules, moduleManifest, ".", ".")
	if len(old.Modules) == 1 && len(now.Modules) == 1 {
		modules = matches[model.Module]{pairs: []pair[model.Module]{{old.Modules[0], now.Modules[0]}}}
	}
	for _, p := range modules.pairs {
		u := c.modules(p)
		u.whole().changed(Cosmetic, "path", p.old.Path, p.now.Path)
		diags.Add(c.listedFiles(u, p)...)
		top.Parts = append(top.Parts, u)
	}
	modules.report(top, "module", moduleManifest, ".", ".")
	distributions(top, old, now)
	top.settle()
	return &Report{Unit: top}, diags
}

// comparison is what every manifest's comparison may consult.
type comparison struct {
	before, after content
	// declared is the newer side's index, to tell where a declaration went.
	declared *symbols.Index
	// paths holds the path of each package that either side knows by GUID.
	paths map[model.GUID]string
}

func newComparison(before, after Side) *comparison {
	c := &comparison{newContent(before), newContent(after), symbols.New(after.Distribution.Packages), map[model.GUID]string{}}
	for _, d := range []*model.Distribution{before.Distribution, after.Distribution} {
		for _, m := range d.AllModules() {
			for _, dependency := range slices.Concat(m.Dependencies, m.Instances) {
				c.paths[dependency.GUID] = cmp.Or(dependency.Path, c.paths[dependency.GUID])
			}
		}
	}
	delete(c.paths, model.GUID{})
	return c
}

// distributions compares the headers, if both were stated. A tree has none, and
// an archive of it does not differ from it by having one.
func distributions(u *Unit, old, now *model.Distribution) {
	u.removedAndAdded(Breaking, "platform", platformPaths(old), platformPaths(now))
	if !statesIdentity(old) || !statesIdentity(now) {
		return
	}
	u.identities(old.ID, now.ID)
	u.whole().changed(Cosmetic, "name", old.Name, now.Name)
	u.whole().changed(Cosmetic, "vendor", old.Vendor, now.Vendor)
	u.whole().about(old.About, now.About)
	u.whole().terms(old.Terms, now.Terms)
	extensions(u, old.Extensions, now.Extensions)
}

func statesIdentity(d *model.Distribution) bool {
	derived := model.Distribution{Packages: d.Packages, Modules: d.Modules}
	derived.Identify()
	return !d.GUID.IsZero() && (d.GUID != derived.GUID || d.Version != derived.Version)
}

func platformPaths(d *model.Distribution) []string {
	return each(d.Platforms, func(p model.Platform) string { return p.Path })
}

func packageManifest(p *model.Package) *model.Manifest { return &p.Manifest }
func moduleManifest(m *model.Module) *model.Manifest   { return &m.Manifest }

type pair[T any] struct{ old, now *T }

type matches[T any] struct {
	pairs          []pair[T]
	removed, added []*T
}

// match pairs manifests by the best evidence that singles one out. No one kind
// is enough: a release may change the GUID, the name or the place.
func match[T any](old, now []*T, manifest func(*T) *model.Manifest, oldDir, nowDir string) matches[T] {
	type key struct {
		path, name string
		guid       model.GUID
	}
	partner := map[*T]*T{}
	m := matches[T]{removed: slices.Clone(old), added: slices.Clone(now)}
	for _, keyOf := range []func(m *model.Manifest, dir string) key{
		func(m *model.Manifest, dir string) key { return key{path: tree.Rel(dir, m.Path)} },
		func(m *model.Manifest, _ string) key { return key{guid: m.GUID, name: m.Name} },
		func(m *model.Manifest, _ string) key { return key{guid: m.GUID} },
		func(m *model.Manifest, _ string) key { return key{name: m.Name} },
	} {
		olds := groupBy(m.removed, func(v *T) key { return keyOf(manifest(v), oldDir) })
		nows := groupBy(m.added, func(v *T) key { return keyOf(manifest(v), nowDir) })
		for k, found := range nows {
			if k != (key{}) && len(found) == 1 && len(olds[k]) == 1 {
				partner[found[0]], partner[olds[k][0]] = olds[k][0], found[0]
			}
		}
		paired := func(v *T) bool { return partner[v] != nil }
		m.removed, m.added = slices.DeleteFunc(m.removed, paired), slices.DeleteFunc(m.added, paired)
	}
	for _, v := range now {
		if partner[v] != nil {
			m.pairs = append(m.pairs, pair[T]{partner[v], v})
		}
	}
	return m
}

func (m matches[T]) report(u *Unit, kind string, manifest func(*T) *model.Manifest, oldDir, nowDir string) {
	for _, v := range m.removed {
		u.add(Change{Impact: Breaking, Action: Removed, Kind: kind, Name: tree.Rel(oldDir, manifest(v).Path), Pos: manifest(v).Pos})
	}
	for _, v := range m.added {
		u.add(Change{Impact: Compatible, Action: Added, Kind: kind, Name: tree.Rel(nowDir, manifest(v).Path), Pos: manifest(v).Pos})
	}
}

func groupBy[T any, K comparable](items []T, key func(T) K) map[K][]T {
	groups := make(map[K][]T, len(items))
	for _, item := range items {
		k := key(item)
		groups[k] = append(groups[k], item)
	}
	return groups
}

func each[T, R any](items []T, f func(T) R) []R {
	results := make([]R, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
