package workspace

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// view reads a tree without following its links, and by exact names, so that a
// plan comes out the same on every file system. It reads each folder once.
type view struct {
	root    *os.Root
	fsys    fs.FS
	folders map[string][]fs.DirEntry
	// folded holds the names in a folder by their [fold].
	folded map[string]map[string][]string
	// err is the first folder that could not be read.
	err error
}

func openView(dir string) (*view, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	v := emptyView()
	v.root, v.fsys = root, root.FS()
	delete(v.folders, ".")
	return v, nil
}

// emptyView stands for a folder that does not exist.
func emptyView() *view {
	return &view{folders: map[string][]fs.DirEntry{".": nil}, folded: map[string]map[string][]string{}}
}

func (v *view) close() error {
	if v.root == nil {
		return nil
	}
	return v.root.Close()
}

// entries returns what a folder holds, sorted; nothing if it is no real folder.
func (v *view) entries(dir string) []fs.DirEntry {
	list, known := v.folders[dir]
	if known || !v.isFolder(dir) {
		return list
	}
	list, err := fs.ReadDir(v.fsys, dir)
	if v.err == nil {
		v.err = err
	}
	v.folders[dir] = list
	return list
}

// entry returns nil for a name that is absent, or that lies behind a link.
func (v *view) entry(name string) fs.DirEntry {
	list := v.entries(path.Dir(name))
	i, found := slices.BinarySearchFunc(list, path.Base(name), func(e fs.DirEntry, base string) int {
		return strings.Compare(e.Name(), base)
	})
	if !found {
		return nil
	}
	return list[i]
}

func (v *view) isFolder(name string) bool {
	if name == "." {
		return true
	}
	e := v.entry(name)
	return e != nil && e.IsDir()
}

func (v *view) isFile(name string) bool {
	e := v.entry(name)
	return e != nil && e.Type().IsRegular()
}

// isLink counts the junctions of Windows too.
func (v *view) isLink(name string) bool {
	e := v.entry(name)
	return e != nil && e.Type()&(fs.ModeSymlink|fs.ModeIrregular) != 0
}

// alike returns the paths in name's folder that a case-blind file system takes
// for name, itself included.
func (v *view) alike(name string) []string {
	dir := path.Dir(name)
	list := v.entries(dir)
	if len(list) == 0 {
		return nil
	}
	if v.folded[dir] == nil {
		v.folded[dir] = map[string][]string{}
		for _, e := range list {
			key := fold(e.Name())
			v.folded[dir][key] = append(v.folded[dir][key], path.Join(dir, e.Name()))
		}
	}
	return v.folded[dir][fold(path.Base(name))]
}

// find returns the first path at or under name that matches, or "".
func (v *view) find(name string, match func(name string, isFolder bool) bool) string {
	isFolder := v.isFolder(name)
	if (isFolder || v.entry(name) != nil) && match(name, isFolder) {
		return name
	}
	for _, e := range v.entries(name) {
		if found := v.find(path.Join(name, e.Name()), match); found != "" {
			return found
		}
	}
	return ""
}
