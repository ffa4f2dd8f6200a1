package workspace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/ledger"
)

// describe fills in the arrival's packages, modules and properties.
func (a *arrival) describe() {
	a.Versions = map[string]model.Version{}
	member := func(m *model.Manifest) ledger.Member {
		id := model.ID{GUID: m.GUID, Version: m.Version}
		return ledger.Member{Name: m.Name, BaseName: m.Name, ID: id, Path: a.locate(a.manifestFile(m))}
	}
	members := func(modules []*model.Module) (list []ledger.Member) {
		for _, m := range modules {
			list = append(list, member(&m.Manifest))
		}
		return list
	}
	for _, pkg := range a.source.Packages {
		a.Packages = append(a.Packages, ledger.Package{Member: member(&pkg.Manifest), Modules: members(pkg.Modules)})
	}
	a.Modules = members(a.source.Modules)
	note := func(key string, v model.Version) {
		if v != "" && v != v.Decimal() {
			a.Versions[key] = v
		}
	}
	note(".", a.Version)
	for m := range a.members() {
		note(m.Path, m.Version)
	}
	a.recordNeeds()
	a.describeTerms()
	hasFiles := func(set model.FileSet) bool { return len(set.Files) > 0 }
	a.ProvidesTools = slices.ContainsFunc(a.source.Tools, hasFiles)
	a.ProvidesMiscellaneousFiles = slices.ContainsFunc(a.source.Files, hasFiles) ||
		slices.ContainsFunc(a.source.Platforms, func(p model.Platform) bool { return a.unitOf(p.Path) == nil })
	a.UnknownUserExtensions = slices.ContainsFunc(extensions(a.source), func(e model.Extension) bool {
		return !slices.Contains([]string{"BuildOptions", toolsDefID, "DistributionPackage"}, identifier(e))
	})
}

// describeTerms follows each schema's default: a .dist that is silent may not
// be packed again, a FAR leaves it to its packages, and CMSIS has no such term.
func (a *arrival) describeTerms() {
	d := a.source
	a.ReadOnly = isTrue(d.ReadOnly) ||
		len(d.Packages) > 0 && !slices.ContainsFunc(d.Packages, func(p *model.Package) bool { return !isTrue(p.ReadOnly) })
	if !isTrue(d.RePackage) && (d.RePackage != nil || a.Kind == convert.Dist) {
		a.Restricted = []string{"."}
	}
	for _, pkg := range d.Packages {
		if pkg.RePackage != nil && !*pkg.RePackage && !slices.Contains(a.Restricted, ".") {
			a.Restricted = append(a.Restricted, a.locate(pkg.Dir()))
		}
	}
	a.RePackage = len(a.Restricted) == 0
}

// extensions returns the UserExtensions of the distribution, its packages and its modules.
func extensions(d *model.Distribution) []model.Extension {
	all := slices.Clone(d.Extensions)
	for _, m := range d.Manifests() {
		all = append(all, m.Extensions...)
	}
	return all
}

func identifier(e model.Extension) string { return strings.Trim(e.Identifier, `"`) }

// maxBaseName leaves room in a file's name for a number and an extension.
const maxBaseName = 100

// nameRecords picks names in Conf/Pkgs that nothing else has, and plans the
// copy of the description.
func (p *Plan) nameRecords(a *arrival) {
	description := a.part.Descriptions[0]
	ext := tree.Ext(description.Path)
	if a.Kind == convert.Dist {
		ext = ".pkg"
	}
	base := ledger.BaseName(cmp.Or(a.source.BaseName, a.Name))
	base = base[:min(len(base), maxBaseName)]
	if checkPath(base+ext) != nil {
		base = "_" + base
	}
	for n := 1; ; n++ {
		if a.BaseName = base; n > 1 {
			a.BaseName = fmt.Sprintf("%s-%d", base, n)
		}
		a.Description, a.Manifest = a.BaseName+ext, a.BaseName+".manifest"
		listed := slices.ContainsFunc(p.staying, func(d *Distribution) bool { return strings.EqualFold(d.BaseName, a.BaseName) })
		if !listed && p.home.isFree(recordPath(a.Description)) && p.home.isFree(recordPath(a.Manifest)) {
			break
		}
	}
	a.Installed = p.request.Now
	p.home.reserve(recordPath(a.Manifest))
	p.home.put(document(recordPath(a.Description), description.Data))
}
