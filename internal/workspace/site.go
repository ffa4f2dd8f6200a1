package workspace

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"

	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
)

// site is the part of a plan that falls in one tree: the workspace, or a folder
// of tools outside it.
type site struct {
	dir   string
	view  *view
	diags *model.Diagnostics
	// owners holds the files of the distributions that stay.
	owners map[string]*ownedFile
	// made holds the folders that any installation made, and held those of them
	// that a distribution that stays has a share in.
	made, held map[string]bool
	// removed holds the files that go, with the digest of those that were read.
	removed map[string]journal.Digest
	pruned  map[string]bool
	// claims holds each path that the change needs, by its [fold].
	claims map[string]claim
	writes []*file
	// folders are made though no file may come into them.
	folders []string
	area    *journal.Area
}

type ownedFile struct {
	by     *Distribution
	digest journal.Digest
}

// claim is a folder unless it has a file.
type claim struct {
	path string
	file *file
}

func newSite(dir string, v *view, diags *model.Diagnostics) *site {
	return &site{
		dir: dir, view: v, diags: diags, owners: map[string]*ownedFile{}, made: map[string]bool{}, held: map[string]bool{},
		removed: map[string]journal.Digest{}, pruned: map[string]bool{}, claims: map[string]claim{},
	}
}

// note takes in what an installed distribution has here.
func (s *site) note(d *Distribution, stays bool, files []entry, folders []string) {
	for _, dir := range folders {
		s.made[dir], s.held[dir] = true, s.held[dir] || stays
	}
	for _, f := range files {
		if stays {
			s.owners[f.Path] = &ownedFile{d, f.Digest}
		}
	}
}

func (s *site) removes(name string) bool {
	_, removed := s.removed[name]
	return removed
}

// remove plans the removal of a file of the workspace's own.
func (s *site) remove(name string) { s.removed[name] = journal.Digest{} }

// goes reports whether the change takes away a file, or a whole folder.
func (s *site) goes(name string) bool {
	return s.view.find(name, func(name string, isFolder bool) bool {
		return isFolder && !s.pruned[name] || !isFolder && !s.removes(name)
	}) == ""
}

// occupant returns what stays, and a case-blind file system would take for name.
func (s *site) occupant(name string) string {
	found := ""
	for _, other := range s.view.alike(name) {
		if other == name && !s.goes(other) {
			return name
		} else if !s.goes(other) {
			found = other
		}
	}
	return found
}

func (s *site) isFree(name string) bool {
	_, claimed := s.claims[fold(name)]
	return !claimed && s.occupant(name) == "" && s.owners[name] == nil
}

// blocked tells why dir cannot be a folder, or returns "".
func (s *site) blocked(dir string) string {
	switch other := s.occupant(dir); {
	case other == "" || other == dir && s.view.isFolder(dir):
		return ""
	case other != dir:
		return fmt.Sprintf("%s differs only in letter case from %s, which is there", dir, other)
	case s.view.isLink(dir):
		return dir + " is a link, and nothing is written through a link"
	}
	return dir + " is a file"
}

// blockedAbove is [site.blocked] for dir and each folder above it.
func (s *site) blockedAbove(dir string) string {
	if dir == "." {
		return ""
	}
	return cmp.Or(s.blockedAbove(path.Dir(dir)), s.blocked(dir))
}

func (s *site) refuse(name, why string) {
	s.diags.Errorf(model.Position{}, ruleOccupied, "cannot install %s: %s", name, why)
}

// clash refuses a name that another claim has in some spelling.
func (s *site) clash(name string, c claim) {
	if c.path == name {
		s.refuse(name, "it would be both a file and a folder")
	} else {
		s.refuse(name, "a file system that is blind to letter case takes it for "+c.path)
	}
}

// claimFolder makes sure that dir and those above it can be folders. It reports
// each one that cannot only once.
func (s *site) claimFolder(dir string) {
	if dir == "." {
		return
	}
	key := fold(dir)
	c, claimed := s.claims[key]
	if claimed && c.path == dir && c.file == nil {
		return
	}
	s.claimFolder(path.Dir(dir))
	s.claims[key] = claim{path: dir}
	if why := s.blocked(dir); why != "" {
		s.refuse(dir, why)
	} else if claimed && path.Dir(c.path) == path.Dir(dir) {
		s.clash(dir, c)
	}
}

// claimFile reports whether f is the first to need its path. Two archives may
// bring the same file.
func (s *site) claimFile(f *file) bool {
	f.site = s
	s.claimFolder(path.Dir(f.path))
	key := fold(f.path)
	c, claimed := s.claims[key]
	switch {
	case !claimed:
		s.claims[key] = claim{f.path, f}
		return true
	case c.path != f.path || c.file == nil:
		s.clash(f.path, c)
	case s.sum(f) != s.sum(c.file):
		s.refuse(f.path, "two different files would have this path")
	default:
		f.foreign = c.file.foreign
	}
	return false
}

// reserve claims the path of a record whose content is not known yet.
func (s *site) reserve(name string) bool {
	if other := s.occupant(name); other != "" {
		s.refuse(name, other+" is in the way")
	}
	return s.claimFile(document(name, nil))
}

// put plans a file of the workspace's own.
func (s *site) put(f *file) {
	if s.reserve(f.path) {
		s.writes = append(s.writes, f)
	}
}

// bring plans a file of an archive, and reports whether a different file of the
// user's is in its way.
func (s *site) bring(f *file) (displaces bool) {
	if !s.claimFile(f) {
		return false
	}
	other, owner := s.occupant(f.path), s.owners[f.path]
	switch {
	case owner != nil && owner.digest != s.sum(f):
		s.refuse(f.path, fmt.Sprintf("%s has installed a different file there", owner.by))
	case other == "":
		s.writes = append(s.writes, f)
	case other != f.path:
		s.refuse(f.path, "it differs only in letter case from "+other+", which is there")
	case !s.view.isFile(other):
		s.refuse(f.path, "a folder or a link is in its place")
	case owner != nil:
	case s.sum(&file{source: other, fsys: s.view.fsys}) == s.sum(f):
		f.foreign = true
	default:
		return true
	}
	return false
}

// displace writes f, and keeps the file that is in its way under another name.
func (s *site) displace(f *file) (keptAs string) {
	keptAs = f.path + ".orig"
	for n := 2; !s.isFree(keptAs); n++ {
		keptAs = fmt.Sprintf("%s.orig%d", f.path, n)
	}
	info, err := fs.Lstat(s.view.fsys, f.path)
	if err != nil {
		s.refuse(f.path, err.Error())
		return keptAs
	}
	s.remove(f.path)
	s.put(&file{path: keptAs, source: f.path, fsys: s.view.fsys, size: info.Size(), mode: info.Mode().Perm()})
	s.writes = append(s.writes, f)
	return keptAs
}

func (s *site) sum(f *file) journal.Digest {
	digest, err := f.sum()
	if err != nil {
		s.diags.Errorf(model.Position{}, model.RuleIO, "%v", err)
	}
	return digest
}

// ownFolders adds to set the folders at and above dir that a removal may prune:
// those that this change makes, and those that an earlier one made.
func (s *site) ownFolders(set map[string]bool, dir string) {
	for ; dir != "." && !set[dir]; dir = path.Dir(dir) {
		if s.made[dir] || !s.view.isFolder(dir) {
			set[dir] = true
		}
	}
}
