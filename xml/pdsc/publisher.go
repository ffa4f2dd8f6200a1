package pdsc

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

const (
	defaultVendor = "EDK2"
	instanceSpace = "http://www.w3.org/2001/XMLSchema-instance"
)

// nameAll names the pack of each manifest after its file, which is all that a
// dependency may know of it. Namesakes take their folders' names as well.
func (w *writer) nameAll(publications []*publication) {
	catalogs := map[string]*model.Catalog{}
	for _, p := range w.External {
		catalogs[p.Path] = p.Catalog
	}
	for _, p := range publications {
		catalogs[p.top.Path] = p.given
		for _, m := range p.modules {
			for _, dep := range m.Dependencies {
				if w.index.Package(dep) == nil && dep.Path != "" {
					catalogs[dep.Path] = nil
				}
			}
		}
	}
	w.names = map[string]string{}
	var paths []string
	var candidates [][]string
	for _, name := range slices.Sorted(maps.Keys(catalogs)) {
		if c := catalogs[name]; c != nil && c.Name != "" {
			w.names[name] = c.Name
			continue
		}
		m := model.Manifest{Path: name}
		stem := cmp.Or(packName(m.Stem()), "Package")
		paths = append(paths, name)
		candidates = append(candidates, []string{stem, packName(path.Base(m.Dir()) + "-" + stem), packName(m.Dir() + "-" + stem)})
	}
	for i, name := range distinct(candidates) {
		w.names[paths[i]] = name
	}
}

// checkPublisher warns of settings for a pack that is neither written nor required.
func (w *writer) checkPublisher() (diags model.Diagnostics) {
	names := slices.Collect(maps.Values(w.names))
	for _, c := range w.Publisher {
		if c.Name != "" && !slices.Contains(names, c.Name) {
			diags.Warnf(c.Pos, model.RuleNotCarried, "there are settings for the pack %s, which is neither written nor required", c.Name)
		}
	}
	return diags
}

// published returns a pack's catalogue with the publisher's settings laid over it.
func (w *writer) published(name string, given *model.Catalog) model.Catalog {
	var c model.Catalog
	if given != nil {
		c = *given
	}
	for _, wanted := range []string{"", name} {
		for i := range w.Publisher {
			if w.Publisher[i].Name == wanted {
				overlay(&c, &w.Publisher[i])
			}
		}
	}
	c.Name, c.Vendor = name, cmp.Or(c.Vendor, packName(w.vendor), defaultVendor)
	return c
}

func overlay(c, settings *model.Catalog) {
	c.Pos = cmp.Or(settings.Pos, c.Pos)
	c.Vendor = cmp.Or(settings.Vendor, c.Vendor)
	c.Description = cmp.Or(settings.Description, c.Description)
	c.Overview = cmp.Or(settings.Overview, c.Overview)
	c.License = cmp.Or(settings.License, c.License)
	c.URL = cmp.Or(settings.URL, c.URL)
	c.SupportContact = cmp.Or(settings.SupportContact, c.SupportContact)
	c.Repository = cmp.Or(settings.Repository, c.Repository)
	c.ExportControl = cmp.Or(settings.ExportControl, c.ExportControl)
	c.Dominate = cmp.Or(settings.Dominate, c.Dominate)
	c.LicenseSets = firstList(settings.LicenseSets, c.LicenseSets)
	c.Releases = firstList(settings.Releases, c.Releases)
	c.Changelogs = firstList(settings.Changelogs, c.Changelogs)
	c.Keywords = firstList(settings.Keywords, c.Keywords)
}

func firstList[T any](a, b []T) []T {
	if len(a) > 0 {
		return a
	}
	return b
}

// introduce fills in what the catalogue says of the pack as a whole.
func (p *publication) introduce() {
	c := &p.catalog
	*c = p.published(p.names[p.top.Path], p.given)
	c.Pos = cmp.Or(c.Pos, p.top.Pos)
	own, others := splitForeign(p.top.Foreign)
	c.Foreign = slices.Concat(c.Foreign, own)
	if len(others) > 0 && c.Derived {
		p.diags.Warnf(p.top.Pos, model.RuleNotCarried, "a pack has no place for the part %q of %s", others[0].Name, p.top.Name)
	}
	if len(c.Attributes) == 0 {
		c.Attributes = []model.Attribute{{Space: instanceSpace, Name: "noNamespaceSchemaLocation", Value: "PACK.xsd"}}
	}
	if !slices.ContainsFunc(c.Attributes, func(a model.Attribute) bool { return a.Name == "schemaVersion" }) {
		c.Attributes = append([]model.Attribute{{Name: "schemaVersion", Value: schemaVersion}}, c.Attributes...)
	}
	if !c.Derived {
		c.Description = cmp.Or(c.Description, describe(p.top))
		c.Releases = p.history()
	}
	if len(c.Releases) == 0 {
		p.diags.Errorf(c.Pos, RuleRequired, "the catalog of %s has no release", c.Name)
		return
	}
	p.findDocuments()
	p.vet()
}

// splitForeign parts what a pack description can hold from what other formats left.
func splitForeign(parts []model.Foreign) (own, others []model.Foreign) {
	for _, f := range parts {
		if f.Format == foreignFormat {
			own = append(own, f)
		} else {
			others = append(others, f)
		}
	}
	return own, others
}

// describe returns the description that a manifest gets by default.
func describe(m *model.Manifest) string {
	return cmp.Or(summary(m.Abstract.String()), summary(m.Description.String()), summary(m.Name), summary(m.Stem()))
}

// history returns the releases, newest first. The manifest's version leads them
// unless the publisher knows of a later one.
func (p *publication) history() []model.Release {
	releases := slices.Clone(p.catalog.Releases)
	slices.SortStableFunc(releases, func(a, b model.Release) int { return compareVersions(b.Version, a.Version) })
	if own := packVersionOf(p.top.Version, releases); len(releases) == 0 || own != releases[0].Version {
		releases = slices.Insert(releases, 0, model.Release{Version: own})
	}
	for i, r := range releases {
		releases[i].Notes = cmp.Or(r.Notes, fmt.Sprintf("Version %s.", r.Version))
	}
	return releases
}

// packVersionOf returns the newest of a manifest's version and its releases. A
// pre-release of the manifest's version stands for it, since no DEC file says -rc.1.
func packVersionOf(manifest model.Version, releases []model.Release) model.Version {
	own := semantic(manifest)
	if len(releases) == 0 {
		return own
	}
	newest := slices.MaxFunc(releases, func(a, b model.Release) int { return compareVersions(a.Version, b.Version) }).Version
	if numbers, _, _ := strings.Cut(string(newest), "-"); compareVersions(model.Version(numbers), own) >= 0 {
		return newest
	}
	return own
}

// documents returns the files that a catalogue names outside its components.
func documents(c *model.Catalog) []string {
	names := []string{c.Overview, c.License}
	for _, set := range c.LicenseSets {
		for _, l := range set.Licenses {
			names = append(names, l.Path)
		}
	}
	for _, l := range c.Changelogs {
		names = append(names, l.Path)
	}
	return slices.DeleteFunc(unique(names), func(name string) bool { return name == "" || webAddress.MatchString(name) })
}

// findDocuments looks for each licence and changelog in the package's folder,
// and then in the root. A pack from EDK II that names no licence gets one.
func (p *publication) findDocuments() {
	c := &p.catalog
	unlicensed := !c.Derived && c.License == "" && len(c.LicenseSets) == 0
	if unlicensed {
		c.License = p.customaryLicense()
	}
	for _, listed := range documents(c) {
		name, inside := cleanPath(listed)
		source, found := p.finder.Find(p.top.Resolve(name))
		if !found {
			source, found = p.finder.Find(name)
		}
		switch {
		case c.Derived && (!inside || !found):
		case !inside:
			p.diags.Errorf(c.Pos, model.RuleUnsafePath, "the path %q leads out of the pack", listed).
				Remedy = "Give a path from the package's folder, or from the root."
		case found:
			p.pack.Files = append(p.pack.Files, File{name, source})
		case p.Content != nil:
			p.diags.Errorf(c.Pos, model.RuleMissingFile, "the pack %s names %s, which is neither in %s nor in the root", c.Name, name, p.top.Dir())
		}
	}
	if unlicensed && c.License == "" {
		p.generateNotice()
	}
}

func (p *publication) customaryLicense() string {
	for _, name := range []string{"License.txt", "LICENSE", "License.md", "Licence.txt", "COPYING"} {
		if actual, found := p.finder.Find(p.top.Resolve(name)); found {
			return path.Base(actual)
		}
	}
	return ""
}

// generateNotice makes a licence file of a manifest's header, if that states one.
func (p *publication) generateNotice() {
	if license := p.top.License.String(); license != "" {
		p.catalog.License = noticeFile(p.catalog.Name)
		text := strings.TrimSpace(p.top.Copyright.String()+"\n\n"+license) + "\n"
		p.generate(p.catalog.License, []byte(strings.ReplaceAll(text, "<BR>", "")))
	}
}

func (p *publication) generate(name string, data []byte) {
	p.pack.Generated = append(p.pack.Generated, model.Document{Path: name, Data: data, Companion: true})
}
