package tree

import (
	"errors"
	"io"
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
		return &movedFolder{name: name}, nil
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
	folder := &movedFolder{name: name}
	for _, child := range children {
		info, err := m.Stat(child)
		if err != nil {
			return nil, err
		}
		folder.rest = append(folder.rest, fs.FileInfoToDirEntry(info))
	}
	slices.SortFunc(folder.rest, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return folder, nil
}

// movedFolder is an open folder, and its own description.
type movedFolder struct {
	name string
	rest []fs.DirEntry
}

func (f *movedFolder) Name() string               { return path.Base(f.name) }
func (f *movedFolder) Size() int64                { return 0 }
func (f *movedFolder) Mode() fs.FileMode          { return fs.ModeDir | 0o755 }
func (f *movedFolder) ModTime() time.Time         { return time.Time{} }
func (f *movedFolder) IsDir() bool                { return true }
func (f *movedFolder) Sys() any                   { return nil }
func (f *movedFolder) Stat() (fs.FileInfo, error) { return f, nil }
func (f *movedFolder) Close() error               { return nil }

func (f *movedFolder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: f.name, Err: errors.New("is a directory")}
}

func (f *movedFolder) ReadDir(n int) ([]fs.DirEntry, error) {
	if n > 0 && len(f.rest) == 0 {
		return nil, io.EOF
	}
	if n <= 0 || n > len(f.rest) {
		n = len(f.rest)
	}
	entries := f.rest[:n:n]
	f.rest = f.rest[n:]
	return entries, nil
}
