package tree

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"time"
)

// Moved shows some files of fsys in other folders. sources maps each path of
// the view to one of fsys that has the same base name.
func Moved(fsys fs.FS, sources map[string]string) fs.FS {
	m := moved{fsys, sources, map[string][]string{".": nil}}
	for name := range sources {
		for known := false; !known && name != "."; name = path.Dir(name) {
			_, known = m.folders[path.Dir(name)]
			m.folders[path.Dir(name)] = append(m.folders[path.Dir(name)], name)
		}
	}
	return m
}

type moved struct {
	fsys    fs.FS
	sources map[string]string
	// folders holds the paths of what each folder holds.
	folders map[string][]string
}

func (m moved) Stat(name string) (fs.FileInfo, error) {
	if _, ok := m.folders[name]; ok {
		return movedFolder(name), nil
	}
	if source, ok := m.sources[name]; ok {
		return fs.Stat(m.fsys, source)
	}
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}

func (m moved) Open(name string) (fs.File, error) {
	children, isFolder := m.folders[name]
	if source, ok := m.sources[name]; ok && !isFolder {
		return m.fsys.Open(source)
	} else if !isFolder {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	var entries []fs.DirEntry
	for _, child := range children {
		info, err := m.Stat(child)
		if err != nil {
			return nil, err
		}
		entries = append(entries, fs.FileInfoToDirEntry(info))
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return OpenFolder(movedFolder(name), entries), nil
}

// movedFolder describes a folder of the view by its path.
type movedFolder string

func (f movedFolder) Name() string     { return path.Base(string(f)) }
func (movedFolder) Size() int64        { return 0 }
func (movedFolder) Mode() fs.FileMode  { return fs.ModeDir | 0o755 }
func (movedFolder) ModTime() time.Time { return time.Time{} }
func (movedFolder) IsDir() bool        { return true }
func (movedFolder) Sys() any           { return nil }
