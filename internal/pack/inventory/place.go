package inventory

import (
	"io/fs"
	"path"
	"slices"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// place is a part whose Folders and Files take in its manifests' own folders.
type place struct {
	Part
	finder *tree.Finder
}

func newPlace(part Part) *place { return &place{part, tree.NewFinder(part.Root)} }

func (p *place) covers(name string) bool {
	return slices.ContainsFunc(p.Folders, func(folder string) bool { return tree.Within(folder, name) })
}

// survey adds the files around each manifest that was named by itself.
func (t *taker) survey(part Part) *place {
	p := newPlace(part)
	var folders []string
	for _, m := range part.Distribution.Manifests() {
		dir := m.Dir()
		known := p.covers(dir) || slices.ContainsFunc(folders, func(folder string) bool { return tree.Within(folder, dir) })
		if !known && p.ownsFolder(m) {
			folders = append(folders, dir)
		}
	}
	if len(folders) > 0 {
		files, diags := tree.Walk(p.Root, folders, t.Exclude)
		t.diags.Add(diags...)
		p.Folders = slices.Concat(p.Folders, folders)
		p.Files = slices.Concat(p.Files, t.withoutStrangers(p, files))
		slices.Sort(p.Files)
		p.Files = slices.Compact(p.Files)
	}
	return p
}

// ownsFolder is false for a module that lies in a package's own folder or in the
// root, and so takes only what it lists; and for a description without its files.
func (p *place) ownsFolder(m *model.Manifest) bool {
	entries, err := fs.ReadDir(p.Root, m.Dir())
	if err != nil {
		return false
	}
	if m.Dir() == "." {
		_, err := fs.Stat(p.Root, m.Path)
		return err == nil && tree.IsPackageFile(m.Path)
	}
	return tree.IsPackageFile(m.Path) || !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return tree.IsPackageFile(e.Name()) })
}

// isStranger reports whether the file is a package or a module that was not
// asked for. An SPD or MSA file that one was migrated from is just a file, and
// so is an MSA that its package does not list.
func (t *taker) isStranger(p *place, name string) bool {
	switch ext := tree.Ext(name); {
	case t.described[name]:
		return false
	case ext == ".spd":
		return !t.described[tree.WithExt(name, ".dec")]
	case ext == ".msa":
		return !t.described[tree.WithExt(name, ".inf")] && tree.Owner(p.Distribution.Packages, name) == nil
	default:
		return t.IsManifest(p.Root, name)
	}
}

// withoutStrangers drops the packages and modules that were not asked for, each
// with its folder unless one that was asked for lies there too.
func (t *taker) withoutStrangers(p *place, files []string) []string {
	needed := map[string]bool{".": true}
	for _, m := range p.Distribution.Manifests() {
		for dir := m.Dir(); !needed[dir] && fs.ValidPath(dir); dir = path.Dir(dir) {
			needed[dir] = true
		}
	}
	dropped := map[string]bool{}
	for _, name := range files {
		if t.isStranger(p, name) {
			dropped[name], dropped[path.Dir(name)] = true, !needed[path.Dir(name)]
		}
	}
	return slices.DeleteFunc(files, func(name string) bool {
		for ; name != "."; name = path.Dir(name) {
			if dropped[name] {
				return true
			}
		}
		return false
	})
}
