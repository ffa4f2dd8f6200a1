package workspace

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/dec"
	"github.com/edkpack/edkpack/inf"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/framework"
)

// survey is what the workspace and PACKAGES_PATH really hold, whoever put it
// there. What cannot be read is left out: finding faults is the job of check.
type survey struct {
	// files lists the workspace, and owners tells who installed what.
	files  []string
	owners map[string]*Distribution
	catalog
}

// need is one dependency of a module or a platform in the workspace.
type need struct {
	// by is the INF, MSA or FPD file, from the workspace.
	by    string
	owner *Distribution
	// path is what an INF file says. Without one, only the identity counts.
	path string
	model.ID
}

// binding reports whether the rules hold the workspace to the need. They bind
// modules, and not platforms.
func (n need) binding() bool { return tree.Ext(n.by) != ".fpd" }

// surveyed looks the first time only, since many installations never have to.
func (w *Workspace) surveyed() *survey {
	if w.survey != nil {
		return w.survey
	}
	s := &survey{owners: map[string]*Distribution{}, catalog: catalog{roots: w.roots()}}
	recorded := map[string]model.ID{}
	for _, d := range w.installed {
		for _, f := range d.Files {
			s.owners[f.Path] = d
		}
		for _, p := range d.Packages {
			recorded[p.Path] = p.ID
		}
	}
	for i, root := range s.roots {
		if i > 0 && tree.Within(s.roots[0], root) {
			continue
		}
		files := listTree(root)
		if i == 0 {
			files = w.withInstalled(files)
			s.files = files
		}
		for _, p := range parallel.Map(manifests(files, ".dec", ".spd"), func(name string) *provider { return readProvider(root, name) }) {
			if p == nil || s.byFile[p.key()] != nil {
				continue
			}
			if name, inside := s.inWorkspace(p); inside {
				p.owner = s.owners[name]
				// A derived GUID changes with the folder's name, and the ledger's does not.
				if id, ok := recorded[name]; ok && p.derived {
					p.ID = id
				}
			}
			s.add(p)
		}
	}
	w.survey = s
	return s
}

// withInstalled adds the installed manifests that a walk passes over, as in Build.
func (w *Workspace) withInstalled(sorted []string) []string {
	all := sorted
	for _, d := range w.installed {
		for m := range d.members() {
			if _, listed := slices.BinarySearch(sorted, m.Path); !listed && w.home.isFile(m.Path) {
				all = append(all, m.Path)
			}
		}
	}
	slices.Sort(all)
	return all
}

// roots returns the workspace and PACKAGES_PATH with their links resolved, so
// that one package has one path though it may lie under several of them.
func (w *Workspace) roots() []string {
	var roots []string
	for i, dir := range append([]string{w.dir}, w.options.PackagesPath...) {
		abs, err := filepath.Abs(dir)
		if err == nil {
			dir, err = filepath.EvalSymlinks(abs)
		}
		if err == nil {
			roots = append(roots, filepath.ToSlash(dir))
		} else if i == 0 {
			roots = append(roots, filepath.ToSlash(abs))
		}
	}
	return roots
}

// listTree also looks behind the links that leave the tree, as the build does.
func listTree(root string) []string {
	files, skipped := tree.Walk(os.DirFS(root), []string{"."}, []string{journal.RescueFolder})
	for _, link := range skipped {
		if info, err := os.Stat(path.Join(root, link.File)); err != nil || link.Rule != tree.RuleSkipped {
			continue
		} else if info.Mode().IsRegular() {
			files = append(files, link.File)
		}
		// A link to a folder above would list the tree's own files under other names.
		if target, err := filepath.EvalSymlinks(path.Join(root, link.File)); err == nil && !overlap(filepath.ToSlash(target), root) {
			behind, _ := tree.Walk(os.DirFS(target), []string{"."}, nil)
			for _, name := range behind {
				files = append(files, link.File+"/"+name)
			}
		}
	}
	slices.Sort(files)
	return files
}

func overlap(a, b string) bool {
	a, b = strings.TrimSuffix(a, "/"), strings.TrimSuffix(b, "/")
	return tree.Within(a, b) || tree.Within(b, a)
}

// manifests picks the files of an extension, and those of its Framework
// forerunner that were not migrated.
func manifests(files []string, ext, forerunner string) []string {
	var picked []string
	for _, name := range files {
		switch tree.Ext(name) {
		case ext:
			picked = append(picked, name)
		case forerunner:
			if _, migrated := slices.BinarySearch(files, tree.WithExt(name, ext)); !migrated {
				picked = append(picked, name)
			}
		}
	}
	return picked
}

func readProvider(root, name string) *provider {
	read := dec.Read
	if tree.Ext(name) == ".spd" {
		read = framework.ReadPackage
	}
	p, _ := read(os.DirFS(root), name)
	if p == nil {
		return nil
	}
	return &provider{ID: p.ID, file: path.Join(root, name), derived: p.GUID == p.DerivedGUID()}
}

// needs returns the dependencies of the workspace's modules and platforms, but
// for the files that skip names.
func (w *Workspace) needs(skip func(name string) bool) []need {
	s := w.surveyed()
	files := slices.Concat(manifests(s.files, ".inf", ".msa"), manifests(s.files, ".fpd", ".fpd"))
	fsys := os.DirFS(w.dir)
	recorded := w.recordedNeeds()
	return slices.Concat(parallel.Map(slices.DeleteFunc(files, skip), func(name string) []need {
		var list []need
		owner := s.owners[name]
		for _, dep := range readDependencies(fsys, name) {
			n := need{by: name, owner: owner, ID: dep.ID}
			if tree.Ext(name) == ".inf" {
				n.path = path.Clean(dep.Path)
				n.ID = recorded.identify(n)
			}
			list = append(list, n)
		}
		for _, id := range recorded[needKey{owner, name, ""}] {
			list = append(list, need{by: name, owner: owner, ID: id})
		}
		return list
	})...)
}

func readDependencies(fsys fs.FS, name string) []model.Dependency {
	read := inf.Read
	switch tree.Ext(name) {
	case ".fpd":
		if p, _ := framework.ReadPlatform(fsys, name); p != nil {
			return p.Dependencies
		}
		return nil
	case ".msa":
		read = framework.ReadModule
	}
	if m, _ := read(fsys, name); m != nil {
		return m.Dependencies
	}
	return nil
}

// needKey has no module where all of a distribution's modules agree.
type needKey struct {
	owner        *Distribution
	module, path string
}

type needIndex map[needKey][]model.ID

func (w *Workspace) recordedNeeds() needIndex {
	index := needIndex{}
	for _, d := range w.installed {
		for _, n := range d.Needs {
			modules := n.Modules
			if len(modules) == 0 {
				modules = []string{""}
			}
			for _, module := range modules {
				key := needKey{d, module, n.Path}
				index[key] = append(index[key], n.ID)
			}
		}
	}
	return index
}

func (x needIndex) identify(n need) model.ID {
	for _, module := range []string{n.by, ""} {
		if ids := x[needKey{n.owner, module, n.path}]; len(ids) > 0 {
			return ids[0]
		}
	}
	return model.ID{}
}
