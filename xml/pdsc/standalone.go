package pdsc

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// plan makes a publication of each package. CMSIS has nothing smaller than a
// pack, so a module outside every package is the guest of one, and modules
// without any package share a pack.
func (w *writer) plan(d *model.Distribution) (publications []*publication, diags model.Diagnostics) {
	for _, p := range d.Packages {
		publications = append(publications, &publication{writer: w, pkg: p, top: &p.Manifest, modules: slices.Clip(p.Modules), given: p.Catalog})
	}
	if len(d.Modules) == 0 {
		return publications, nil
	}
	hosts := slices.DeleteFunc(slices.Clone(publications), func(p *publication) bool { return isDerived(p.pkg) })
	if len(hosts) == 0 {
		return append(publications, &publication{writer: w, top: sharedManifest(d), modules: d.Modules}), nil
	}
	var placed []string
	for _, m := range d.Modules {
		host := slices.MaxFunc(hosts, func(a, b *publication) int { return a.nearness(m) - b.nearness(m) })
		host.modules, host.layout.Guests = append(host.modules, m), append(host.layout.Guests, guest{m.Path})
		placed = append(placed, m.Name+" with "+host.top.Name)
	}
	diags.Warnf(model.Position{}, model.RuleNotCarried, "a module outside every package travels with the nearest one: %s", some(placed, ", ")).
		Remedy = "It keeps its own path. To give it a pack of its own, name it alone."
	return publications, diags
}

// nearness prefers the package that shares most of a module's folders, and then
// one that the module depends on.
func (p *publication) nearness(m *model.Module) int {
	score := 0
	if dir := commonFolder(p.top.Dir(), m.Dir()); dir != "." {
		score = 2 * (1 + strings.Count(dir, "/"))
	}
	if p.isNeededBy(m) {
		score++
	}
	return score
}

func (p *publication) isNeededBy(m *model.Module) bool {
	return p.pkg != nil && slices.ContainsFunc(m.Dependencies, func(d model.Dependency) bool { return p.index.Package(d) == p.pkg })
}

func commonFolder(a, b string) string {
	for !tree.Within(a, b) && a != "/" {
		a = path.Dir(a)
	}
	return a
}

// sharedManifest stands in for the package of modules that have none.
func sharedManifest(d *model.Distribution) *model.Manifest {
	top := d.Modules[0].Manifest
	if len(d.Modules) == 1 {
		return &top
	}
	dir := top.Dir()
	for _, m := range d.Modules {
		dir = commonFolder(dir, m.Dir())
	}
	name := cmp.Or(packName(d.BaseName), packName(d.Name), "Modules")
	return &model.Manifest{
		Pos: top.Pos, Path: path.Join(dir, name+".inf"), Name: name, ID: model.ID{Version: d.Version}, About: d.About, Foreign: top.Foreign,
	}
}

// separate takes the modules that stand alone out of a package that was read.
func separate(d *model.Distribution, l layout) {
	p := d.Packages[0]
	// A component that someone added needs the package for its catalogue.
	if l.StandAlone && len(p.Modules) > 0 && len(offerings(p.Catalog)) == 0 {
		d.Packages, d.Modules = nil, p.Modules
		d.Modules[0].Foreign = append(d.Modules[0].Foreign, p.Foreign...)
		return
	}
	p.Modules = slices.DeleteFunc(p.Modules, func(m *model.Module) bool {
		alone := slices.Contains(l.Guests, guest{m.Path})
		if alone {
			d.Modules = append(d.Modules, m)
		}
		return alone
	})
}
