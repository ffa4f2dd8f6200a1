package journal

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"syscall"
)

// prepare works out the renames, and makes them and the staged files durable.
// The plan gets its name last, so that a plan is never seen without its files.
func (a *Area) prepare() error {
	if err := a.makePlan(); err != nil {
		return err
	}
	draft := a.at(planFile + ".draft")
	if err := writeJSON(a.disk, draft, a.plan, a.files); err != nil {
		return err
	}
	files := slices.Concat(a.unflushed, []string{draft})
	for name := range a.files {
		files = append(files, stagedName(a.folder, name))
	}
	folders := []string{".", a.folder}
	if len(a.files)+len(a.folders) > 0 {
		folders = append(folders, stagedName(a.folder, "."))
	}
	for name := range a.folders {
		folders = append(folders, stagedName(a.folder, name))
	}
	if err := a.disk.Flush(files, folders); err != nil {
		return err
	}
	if err := a.disk.Rename(draft, a.at(planFile)); err != nil {
		return err
	}
	return a.disk.Flush(nil, []string{a.folder})
}

// makePlan moves whole folders where it can. It looks at the tree afresh, since
// someone may have saved a file there while a question waited for its answer.
func (a *Area) makePlan() error {
	touched := map[string]bool{}
	for name := range a.removed {
		addWithParents(touched, path.Dir(name))
	}
	for name := range a.pruned {
		addWithParents(touched, name)
	}
	retire, _, err := a.retirements(".", touched)
	if err != nil {
		return err
	}
	a.plan = plan{Retire: retire}
	children := map[string][]string{}
	for _, name := range slices.Concat(slices.Collect(maps.Keys(a.files)), slices.Collect(maps.Keys(a.folders))) {
		children[path.Dir(name)] = append(children[path.Dir(name)], name)
	}
	return a.placements(".", children)
}

// retirements returns what must move out of dir, and whether that is all it holds.
func (a *Area) retirements(dir string, touched map[string]bool) (names []string, all bool, err error) {
	entries, err := fs.ReadDir(a.disk.FS(), dir)
	if err != nil {
		return nil, false, err
	}
	all = true
	for _, e := range entries {
		name := path.Join(dir, e.Name())
		goes := !e.IsDir() && a.removed[name]
		if e.IsDir() && touched[name] {
			inner, emptied, err := a.retirements(name, touched)
			if err != nil {
				return nil, false, err
			}
			if goes = emptied && a.pruned[name] && !a.folders[name]; !goes {
				names = append(names, inner...)
			}
		}
		if goes {
			names = append(names, name)
		}
		all = all && goes
	}
	return names, all, nil
}

// placements adds what must move into dir, which exists.
func (a *Area) placements(dir string, children map[string][]string) error {
	entries, err := fs.ReadDir(a.disk.FS(), dir)
	if err != nil {
		return err
	}
	folders := map[string]bool{}
	for _, e := range entries {
		folders[e.Name()] = e.IsDir()
	}
	slices.Sort(children[dir])
	for _, name := range children[dir] {
		if !a.folders[name] || !folders[path.Base(name)] {
			a.plan.Place = append(a.plan.Place, name)
		} else if err := a.placements(name, children); err != nil {
			return err
		}
	}
	return nil
}

// apply carries out the plan, and makes the result durable.
func (a *Area) apply() error {
	for i, name := range a.plan.Retire {
		if err := a.retire(name, retiredName(a.folder, i)); err != nil {
			return err
		}
	}
	for _, name := range a.plan.Place {
		if taken, err := exists(a.disk, name); err != nil {
			return err
		} else if taken {
			return fmt.Errorf("%s is in the way", name)
		}
		if err := a.disk.Rename(stagedName(a.folder, name), name); err != nil {
			return err
		}
	}
	return a.disk.Flush(nil, append(a.plan.parents(a.folder), a.filled...))
}

// retire sets a file or a folder aside. An overlay, as in a container, cannot
// rename a folder of a lower layer, which then goes entry by entry.
func (a *Area) retire(name, to string) error {
	err := a.disk.Rename(name, to)
	if !errors.Is(err, syscall.EXDEV) {
		return err
	}
	if info, statErr := fs.Lstat(a.disk.FS(), name); statErr != nil || !info.IsDir() {
		return err
	}
	if err := a.disk.MkdirAll(to); err != nil {
		return err
	}
	if err := eachEntry(a.disk, name, func(e string) error { return a.retire(name+"/"+e, to+"/"+e) }); err != nil {
		return err
	}
	a.filled = append(a.filled, to)
	return a.disk.RemoveAll(name)
}

// parents returns the folders whose entries the renames change.
func (p *plan) parents(folder string) []string {
	set := map[string]bool{folder + "/" + oldFolder: true}
	for _, name := range p.Retire {
		set[path.Dir(name)] = true
	}
	for _, name := range p.Place {
		set[path.Dir(name)], set[stagedName(folder, path.Dir(name))] = true, true
	}
	return slices.Sorted(maps.Keys(set))
}
