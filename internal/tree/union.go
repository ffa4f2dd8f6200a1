package tree

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
)

// Union lays file systems over one another. The first that has a name wins.
func Union(layers ...fs.FS) fs.FS {
	if len(layers) == 1 {
		return layers[0]
	}
	return union(layers)
}

type union []fs.FS

func first[T any](u union, name string, get func(fs.FS, string) (T, error)) (T, error) {
	for _, layer := range u {
		if v, err := get(layer, name); !errors.Is(err, fs.ErrNotExist) {
			return v, err
		}
	}
	var none T
	return none, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}

func (u union) Open(name string) (fs.File, error)      { return first(u, name, fs.FS.Open) }
func (u union) Stat(name string) (fs.FileInfo, error)  { return first(u, name, fs.Stat) }
func (u union) Lstat(name string) (fs.FileInfo, error) { return first(u, name, fs.Lstat) }

func (u union) ReadLink(name string) (string, error) {
	return first(u, name, func(layer fs.FS, name string) (string, error) {
		if _, err := fs.Lstat(layer, name); err != nil {
			return "", err
		}
		return fs.ReadLink(layer, name)
	})
}

func (u union) ReadDir(name string) ([]fs.DirEntry, error) {
	if _, err := u.Stat(name); err != nil {
		return nil, err
	}
	var all []fs.DirEntry
	for _, layer := range u {
		entries, err := fs.ReadDir(layer, name)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		all = append(all, entries...)
	}
	slices.SortStableFunc(all, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return slices.CompactFunc(all, func(a, b fs.DirEntry) bool { return a.Name() == b.Name() }), nil
}
