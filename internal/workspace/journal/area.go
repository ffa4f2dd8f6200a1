package journal

import "path"

// Area is the part of a change that falls in one tree. Nothing in the tree
// moves before the change is committed.
type Area struct {
	disk Disk
	// folder holds the area's journal.
	folder string
	// files and folders are staged; removed and pruned are to go.
	files           map[string]Digest
	folders         map[string]bool
	removed, pruned map[string]bool
	// unflushed holds files of the journal, and filled the folders that [Area.retire] made.
	unflushed, filled []string
	plan              plan
}

func newArea(disk Disk, folder string) *Area {
	return &Area{
		disk: disk, folder: folder, files: map[string]Digest{},
		folders: map[string]bool{}, removed: map[string]bool{}, pruned: map[string]bool{},
	}
}

func (a *Area) at(name string) string { return a.folder + "/" + name }

// Mkdir makes sure of a folder, though it may stay empty.
func (a *Area) Mkdir(name string) error {
	if a.folders[name] {
		return nil
	}
	addWithParents(a.folders, name)
	return a.disk.MkdirAll(stagedName(a.folder, name))
}

// Remove deletes a file or a link, if it is there. It never follows a link.
func (a *Area) Remove(name string) { a.removed[name] = true }

// Prune deletes a folder if the change leaves it empty.
func (a *Area) Prune(name string) { a.pruned[name] = true }

// Keep leaves a file as it is, after all, instead of removing it and placing
// the one that was staged.
func (a *Area) Keep(name string) {
	delete(a.files, name)
	delete(a.removed, name)
}

func addWithParents(set map[string]bool, dir string) {
	for ; dir != "." && !set[dir]; dir = path.Dir(dir) {
		set[dir] = true
	}
}
