package tree

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// Dir is [os.DirFS] for a tree of many small files. Two results for one path are equal.
func Dir(root string) fs.FS {
	if runtime.GOOS == "windows" {
		return os.DirFS(root)
	}
	return dir{os.DirFS(root).(dirFS), root}
}

type dirFS interface {
	fs.StatFS
	fs.ReadDirFS
	fs.ReadLinkFS
}

type dir struct {
	dirFS
	root string
}

// Open asks for O_NONBLOCK. That means nothing to a regular file, but spares the
// four system calls with which package os would set the flag and clear it again.
func (d dir) Open(name string) (fs.File, error) {
	if local, err := filepath.Localize(name); err == nil {
		if f, err := os.OpenFile(d.root+"/"+local, os.O_RDONLY|syscall.O_NONBLOCK, 0); err == nil {
			return f, nil
		}
	}
	return d.dirFS.Open(name) // for its form of the error
}
