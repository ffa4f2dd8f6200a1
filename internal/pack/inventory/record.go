package inventory

import (
	"slices"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// looseFiles names the set of the files that lie in no package or module. UPT needs a name.
const looseFiles = "Other files"

// record lists each member that is not listed yet: as a header of the package
// that offers it, or as a file of the innermost package or module around it.
func (t *taker) record(d *model.Distribution, members []archive.Member) {
	owners := map[string]*model.Manifest{}
	for _, m := range slices.Backward(d.Manifests()) {
		owners[m.Dir()] = m // the first wins, and packages come first
	}
	offers := newOffers(d.Packages)
	for _, member := range members {
		if t.listed[member.Name] {
			continue
		}
		file := model.File{Path: member.Name, Executable: member.Executable}
		if p := offers.packageOf(member.Name); p != nil {
			p.Headers = append(p.Headers, model.Header{Path: tree.Rel(p.Dir(), member.Name)})
		} else if dir, found := tree.Innermost(owners, member.Name); found {
			file.Path = tree.Rel(dir, member.Name)
			owners[dir].Files = addFile(owners[dir].Files, "", file)
		} else {
			d.Files = addFile(d.Files, looseFiles, file)
		}
	}
}

// addFile never puts a file under a header whose licence may not be its own.
func addFile(sets []model.FileSet, name string, f model.File) []model.FileSet {
	i := slices.IndexFunc(sets, func(s model.FileSet) bool { return s.Name == name && s.IsZero() })
	if i < 0 {
		return append(sets, model.FileSet{Name: name, Files: []model.File{f}})
	}
	sets[i].Files = append(sets[i].Files, f)
	return sets
}

// offers holds the packages by their public include folders and by their library classes' headers.
type offers struct {
	folders, headers map[string]*model.Package
}

func newOffers(packages []*model.Package) offers {
	o := offers{map[string]*model.Package{}, map[string]*model.Package{}}
	offer := func(to map[string]*model.Package, p *model.Package, private bool, listed string) {
		if name := p.Resolve(listed); !private && listed != "" && tree.Within(p.Dir(), name) {
			to[name] = p
		}
	}
	for _, p := range slices.Backward(packages) {
		for _, include := range p.Includes {
			offer(o.folders, p, include.Private, include.Path)
		}
		for _, class := range p.LibraryClasses {
			offer(o.headers, p, class.Private, class.Header)
		}
	}
	return o
}

func (o offers) packageOf(name string) *model.Package {
	if p := o.headers[name]; p != nil || !slices.Contains([]string{".h", ".hh", ".hpp", ".inc"}, tree.Ext(name)) {
		return p
	}
	dir, _ := tree.Innermost(o.folders, name)
	return o.folders[dir]
}
