package tree

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
)

// MaxPath bounds the bytes of a path that a manifest lists, as most systems do.
const MaxPath = 4096

// Ext returns a name's extension in lower case, with its dot.
func Ext(name string) string { return strings.ToLower(path.Ext(name)) }

// WithExt returns name with the extension ext, which it may have already in any letter case.
func WithExt(name, ext string) string {
	if Ext(name) == ext {
		return name
	}
	return strings.TrimSuffix(name, path.Ext(name)) + ext
}

// IsPackageFile reports whether the name is that of a package's manifest.
func IsPackageFile(name string) bool { return Ext(name) == ".dec" || Ext(name) == ".spd" }

// Within reports whether name is the folder dir, or lies under it.
func Within(dir, name string) bool {
	rest, ok := strings.CutPrefix(name, dir)
	return dir == "." || ok && (rest == "" || rest[0] == '/')
}

// Rel returns the path of name from a folder that it is [Within].
func Rel(dir, name string) string {
	if dir == "." {
		return name
	}
	return strings.TrimPrefix(name[len(dir):], "/")
}

// Relative returns the path of name from any folder, by ".." where it must.
func Relative(dir, name string) string {
	up := 0
	for ; !Within(dir, name) && dir != "/"; dir = path.Dir(dir) {
		up++
	}
	return path.Clean(strings.Repeat("../", up) + Rel(dir, name))
}

// Slashed returns a path as the model holds it, whichever system it was written for.
func Slashed(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }

// Innermost returns the nearest folder above a file that is a key of the map.
func Innermost[T any](byFolder map[string]T, name string) (folder string, found bool) {
	for !found && name != "." && name != "/" {
		name = path.Dir(name)
		_, found = byFolder[name]
	}
	return name, found
}

// Cause returns an error without the operation and the path that fs adds.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

const maxLinks = 40

// Real returns name with its links resolved, unless one leads out of fsys. An
// absolute link counts as leading out, since a tree can be moved.
func Real(fsys fs.FS, name string) (resolved string, inside bool) {
	resolved = "."
	pending := strings.Split(name, "/")
	for links := 0; len(pending) > 0; {
		next := path.Join(resolved, pending[0])
		pending = pending[1:]
		if !fs.ValidPath(next) {
			return "", false
		}
		target, err := fs.ReadLink(fsys, next)
		if err != nil {
			resolved = next
			continue
		}
		if links++; links > maxLinks || filepath.IsAbs(target) || path.IsAbs(filepath.ToSlash(target)) {
			return "", false
		}
		pending = append(strings.Split(filepath.ToSlash(target), "/"), pending...)
	}
	return resolved, true
}
