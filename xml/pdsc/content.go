package pdsc

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// content knows the files that are packed and the folders above them, by their
// exact names and in lower case. It is nil when only descriptions are written.
type content map[string]string

func newContent(files []string) content {
	if files == nil {
		return nil
	}
	c := content{".": "."}
	for _, name := range files {
		for ; c[name] != name; name = path.Dir(name) {
			c[name] = name
			c[strings.ToLower(name)] = cmp.Or(c[strings.ToLower(name)], name)
		}
	}
	return c
}

// find returns a path in the letter case that the pack will have.
func (c content) find(name string) (string, bool) {
	if c != nil {
		name = cmp.Or(c[name], c[strings.ToLower(name)])
	}
	return name, name != ""
}

// listed returns the name that the pack gives a path of a manifest, unless the
// pack cannot hold it.
func (p *publication) listed(m *model.Manifest, name string) (string, bool) {
	source, found := p.content.find(m.Resolve(name))
	if !found || !nameable(source) || path.IsAbs(name) {
		return "", false
	}
	return inPack(p.layout.Folder, source), true
}

// share gives each file to the packs whose manifests list it, and to a pack with
// the innermost folder that holds it.
func (w *writer) share(publications []*publication, packs []*Pack) (diags model.Diagnostics) {
	// takers holds the folders of the packs that list each file.
	takers := make(map[string][]string, len(w.Content))
	for _, name := range w.Content {
		takers[name] = nil
	}
	byFolder := map[string]int{}
	for i, p := range slices.Backward(publications) {
		byFolder[p.layout.Folder] = i
		for _, name := range p.claims() {
			source, _ := w.content.find(name)
			if folders, isFile := takers[source]; isFile {
				takers[source] = append(folders, p.layout.Folder)
				packs[i].Files = append(packs[i].Files, File{inPack(p.layout.Folder, source), source})
			}
		}
	}
	var homeless []string
	for _, name := range w.Content {
		switch folder, held := tree.Innermost(byFolder, name); {
		case held && !slices.Contains(takers[name], folder):
			packs[byFolder[folder]].Files = append(packs[byFolder[folder]].Files, File{tree.Rel(folder, name), name})
		case !held && takers[name] == nil:
			homeless = append(homeless, name)
		}
	}
	if len(homeless) > 0 {
		diags.Warnf(model.Position{}, model.RuleNotCarried, "these files belong to no package, and so to no pack: %s", some(homeless, ", "))
	}
	for _, pack := range packs {
		pack.settle()
	}
	return diags
}

// settle leaves one file for each name. What is generated replaces an earlier
// run's, and a second description makes way, as a pack's top can have only one.
func (p *Pack) settle() {
	taken := map[string]bool{p.Description.Path: true}
	for _, doc := range p.Generated {
		taken[doc.Path] = true
	}
	repeated := func(f File) bool {
		defer func() { taken[f.Name] = true }()
		return taken[f.Name]
	}
	p.Manifests = slices.DeleteFunc(p.Manifests, repeated)
	p.Files = slices.DeleteFunc(p.Files, repeated)
	for i, f := range p.Files {
		if path.Dir(f.Name) == "." && tree.Ext(f.Name) == ".pdsc" {
			p.Files[i].Name = borrowedFolder + f.Source
		}
	}
}

// claims returns the paths from the root that the pack's manifests list.
func (p *publication) claims() []string {
	var names []string
	common := func(m *model.Manifest) {
		names = append(names, m.Resolve(m.Strings.Path))
		for _, set := range m.Files {
			for _, f := range set.Files {
				names = append(names, m.Resolve(f.Path))
			}
		}
	}
	if p.pkg != nil {
		common(p.top)
		for _, h := range p.pkg.Headers {
			names = append(names, p.top.Resolve(h.Path))
		}
		for _, c := range p.pkg.LibraryClasses {
			names = append(names, p.top.Resolve(c.Header))
		}
	}
	for _, m := range p.modules {
		common(&m.Manifest)
		for _, s := range m.Sources {
			names = append(names, m.Resolve(s.Path))
		}
		for _, b := range m.Binaries {
			names = append(names, m.Resolve(b.Path))
		}
	}
	return names
}
