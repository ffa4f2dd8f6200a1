package workspace

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/ledger"
)

// unit is a folder of an archive that can be installed elsewhere: that of a
// package, or of a module that stands alone. Several manifests may share it.
type unit struct {
	manifests []*model.Manifest
	isPackage bool
	// from is its folder in the archive, and to in the workspace.
	from, to string
	// asked is the folder that the request names for it.
	asked string
	// kept marks the place of the distribution that is being replaced.
	kept bool
}

func (u *unit) name() string { return u.manifests[0].Name }

// findUnits returns them with each outer folder before those inside it.
func findUnits(d *model.Distribution) []*unit {
	byFolder := map[string]*unit{}
	add := func(m *model.Manifest, isPackage bool) {
		if byFolder[m.Dir()] == nil {
			byFolder[m.Dir()] = &unit{from: m.Dir(), to: m.Dir(), isPackage: isPackage}
		}
		byFolder[m.Dir()].manifests = append(byFolder[m.Dir()].manifests, m)
	}
	for _, p := range d.Packages {
		add(&p.Manifest, true)
	}
	for _, m := range d.Modules {
		add(&m.Manifest, false)
	}
	return slices.SortedFunc(maps.Values(byFolder), func(a, b *unit) int {
		return strings.Compare(path.Join("/", a.from), path.Join("/", b.from))
	})
}

// unitOf returns the innermost unit that holds a path of the archive, or nil.
func (a *arrival) unitOf(name string) *unit {
	for ; ; name = path.Dir(name) {
		if u := a.unitAt[name]; u != nil || name == path.Dir(name) {
			return u
		}
	}
}

// locate turns a path of the archive into one of the workspace.
func (a *arrival) locate(name string) string {
	if u := a.unitOf(name); u != nil && u.from != u.to {
		return path.Join(u.to, tree.Rel(u.from, name))
	}
	return name
}

// matchRelocations gives each folder that the request names to its unit.
func (p *Plan) matchRelocations() {
	for _, name := range slices.Sorted(maps.Keys(p.request.Relocate)) {
		var found, byArchive []*unit
		for _, a := range p.arriving {
			for _, u := range a.units {
				if u.from == name || slices.ContainsFunc(u.manifests, func(m *model.Manifest) bool {
					return m.Name == name || m.Stem() == name || strings.EqualFold(m.GUID.String(), name)
				}) {
					found = append(found, u)
				} else if a.Name == name || a.Archive == name {
					byArchive = append(byArchive, u)
				}
			}
		}
		if len(found) == 0 {
			found = byArchive
		}
		if len(found) != 1 {
			p.diags.Errorf(model.Position{}, ruleUnknown, "--relocate %s fits %s of the archives", name, report.Count(len(found), "folder")).
				Remedy = "Name one package or stand-alone module, by its name, its GUID or its folder, or an archive that holds just one."
			continue
		}
		found[0].asked = p.request.Relocate[name]
	}
}

// chooseLocations settles where each unit goes, by rules 6 and 7.
func (p *Plan) chooseLocations() {
	p.matchRelocations()
	for _, a := range p.arriving {
		former := p.formerPlaces(a)
		for _, u := range a.units {
			outer := a.unitOf(u.from)
			inherited := a.locate(u.from)
			u.to = inherited
			switch {
			case u.asked != "":
				u.to = p.relative(u.asked)
			case p.request.GuidedPaths && u.isPackage && (outer == nil || !outer.isPackage):
				u.to = guidedPath(u.manifests[0])
			case former[u] != "":
				u.to = former[u]
			}
			a.unitAt[u.from] = u
			// What lies inside a package, and moves with it, was judged with it.
			if u.kept = former[u] == u.to; outer == nil || !outer.isPackage || outer.to == "." || u.to != inherited {
				p.settle(a, u)
			}
			if u.to != u.from {
				a.Relocated[u.to] = u.from
			}
		}
	}
}

// guidedPath is UPT's name for a folder that no other package can want.
func guidedPath(m *model.Manifest) string {
	return fmt.Sprintf("%s_%s_%s", m.Stem(), m.GUIDText(), m.Version)
}

// relative takes a folder as a user would type it.
func (p *Plan) relative(dir string) string {
	if rel, err := filepath.Rel(p.workspace.dir, dir); err == nil && filepath.IsLocal(rel) {
		dir = rel
	}
	return tree.Slashed(dir)
}

// formerPlaces pairs units with the folders of the distribution that they replace.
func (p *Plan) formerPlaces(a *arrival) map[*unit]string {
	places := map[*unit]string{}
	if a.replaces == nil {
		return places
	}
	old := slices.Clone(a.replaces.Modules)
	for _, pkg := range a.replaces.Packages {
		old = append(old, pkg.Member)
	}
	sameFolder := func(m *model.Manifest, o ledger.Member) bool {
		return m.Dir() == cmp.Or(a.replaces.Relocated[path.Dir(o.Path)], path.Dir(o.Path))
	}
	for _, same := range []func(*model.Manifest, ledger.Member) bool{
		func(m *model.Manifest, o ledger.Member) bool { return m.GUID == o.GUID && sameFolder(m, o) },
		func(m *model.Manifest, o ledger.Member) bool { return m.GUID == o.GUID },
		func(m *model.Manifest, o ledger.Member) bool { return m.Name == o.Name },
		sameFolder,
	} {
		for _, u := range a.units {
			i := slices.IndexFunc(old, func(o ledger.Member) bool {
				return slices.ContainsFunc(u.manifests, func(m *model.Manifest) bool { return same(m, o) })
			})
			if i >= 0 && places[u] == "" {
				places[u] = path.Dir(old[i].Path)
				old = slices.DeleteFunc(old, func(o ledger.Member) bool { return path.Dir(o.Path) == places[u] })
			}
		}
	}
	return places
}

// settle asks for another place for as long as the unit's will not do.
func (p *Plan) settle(a *arrival, u *unit) {
	if p.request.AskPaths && p.canAsk() {
		if answer := p.request.Ask.Folder(fmt.Sprintf("Folder for %s [%s]:", u.name(), u.to)); answer != "" {
			u.to, u.kept = p.relative(answer), u.kept && u.to == p.relative(answer)
		}
	}
	for {
		obstacle := p.obstacle(a, u)
		if obstacle == "" {
			return
		}
		answer := ""
		if p.canAsk() {
			answer = p.request.Ask.Folder(fmt.Sprintf("%s cannot go to %s: %s. Another folder (none cancels):", u.name(), u.to, obstacle))
		}
		if answer == "" {
			remedy := "Choose"
			if strings.HasPrefix(obstacle, occupiedBy) {
				remedy = "Move the files that are there away, or choose"
			}
			p.diags.Errorf(model.Position{}, ruleOccupied, "%s cannot be installed in %s: %s", u.name(), u.to, obstacle).
				Remedy = fmt.Sprintf("%s another folder with --relocate %s=DIR, or with --guided-paths.", remedy, u.name())
			return
		}
		u.to, u.kept = p.relative(answer), false
	}
}

const occupiedBy = "that is occupied, by "

// isLitter reports whether a file is one that Finder or Explorer leaves in any folder that it shows.
func isLitter(name string) bool {
	return slices.Contains([]string{".ds_store", "thumbs.db", "desktop.ini"}, strings.ToLower(path.Base(name)))
}

// obstacle tells why the unit cannot have its folder, or returns "".
func (p *Plan) obstacle(a *arrival, u *unit) string {
	if err := checkPath(u.to); err != nil && u.to != "." {
		return "that path " + err.Error()
	}
	if u.to != u.from && (strings.Contains(u.to, "#") || strings.Contains(u.to, "$(") || u.to[0] == ' ') {
		return "an INF file cannot name a path that holds # or $(, or that starts with a space"
	}
	if u.kept {
		return ""
	}
	// The workspace's own folder holds everything, so only its files can collide.
	whole := u.isPackage && u.to != "."
	if other := p.overlapping(a, u); whole && other != "" {
		return "that overlaps " + other
	}
	if why := p.home.blockedAbove(u.to); why != "" {
		return why
	}
	brought := map[string]bool{}
	for _, m := range u.manifests {
		brought[a.locate(a.manifestFile(m))] = true
	}
	if p.home.view.entry(u.to) != nil || u.to == "." {
		for _, f := range a.files {
			brought[a.locate(f.source)] = true
		}
	}
	found := p.home.view.find(u.to, func(name string, isFolder bool) bool {
		shared := brought[name] && p.home.owners[name] != nil && !slices.Contains([]string{".dec", ".inf"}, tree.Ext(name))
		return !isFolder && !p.home.removes(name) && !shared && !isLitter(name) && (whole || brought[name] && u.to != ".")
	})
	if found != "" {
		return occupiedBy + found
	}
	return ""
}

// overlapping names a package that would lie in, at or around the unit's folder.
func (p *Plan) overlapping(a *arrival, u *unit) string {
	clash := func(dir string) bool { return dir != "." && overlap(fold(dir), fold(u.to)) }
	for _, d := range p.staying {
		for _, pkg := range d.Packages {
			if clash(path.Dir(pkg.Path)) {
				return fmt.Sprintf("the package %s of %s, in %s", pkg.Name, d, path.Dir(pkg.Path))
			}
		}
	}
	for _, other := range p.arriving {
		for _, v := range other.units {
			nested := other == a && tree.Within(v.from, u.from) && v.to != u.to
			if v != u && other.unitAt[v.from] != nil && v.isPackage && !nested && clash(v.to) {
				return fmt.Sprintf("the package %s of %s, in %s", v.name(), other.Archive, v.to)
			}
		}
	}
	for dir := path.Dir(u.to); dir != "."; dir = path.Dir(dir) {
		for _, e := range p.home.view.entries(dir) {
			if name := dir + "/" + e.Name(); tree.IsPackageFile(name) && !p.home.removes(name) {
				return "the package " + name
			}
		}
	}
	return ""
}
