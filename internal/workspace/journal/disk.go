package journal

import (
	"errors"
	"io"
	"io/fs"
	"os"
)

// Disk is every operation that a change makes on one tree. Names use forward
// slashes, and neither they nor a link can lead out of the tree.
type Disk interface {
	// FS reads the tree. It supports [fs.Lstat].
	FS() fs.FS
	// Sub opens a folder, which saves finding it again for each file in it.
	Sub(name string) (Disk, error)
	MkdirAll(name string) error
	// Create makes a file that must not exist yet.
	Create(name string, mode fs.FileMode) (io.WriteCloser, error)
	Rename(from, to string) error
	RemoveAll(name string) error
	// Flush makes the content of files, and the entries of folders, durable.
	Flush(files, folders []string) error
	// FlushAhead does what it can of the work of a later Flush.
	FlushAhead() error
	Close() error
}

// Opener opens a tree. Tests wrap [OpenDisk] to make its steps fail.
type Opener func(dir string) (Disk, error)

// OpenDisk opens a real folder.
func OpenDisk(dir string) (Disk, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	return rootDisk{root}, nil
}

type rootDisk struct{ *os.Root }

func (d rootDisk) Sub(name string) (Disk, error) {
	root, err := d.OpenRoot(name)
	if err != nil {
		return nil, err
	}
	return rootDisk{root}, nil
}

func (d rootDisk) MkdirAll(name string) error { return d.Root.MkdirAll(name, 0o777) }

func (d rootDisk) Create(name string, mode fs.FileMode) (io.WriteCloser, error) {
	f, err := d.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL|createFlags, mode)
	if err != nil {
		return nil, err
	}
	return createdFile{f}, nil
}

type createdFile struct{ *os.File }

func (f createdFile) Close() error { return errors.Join(beforeClose(f.File), f.File.Close()) }

func exists(d Disk, name string) (bool, error) {
	_, err := fs.Lstat(d.FS(), name)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil, err
}

// eachEntry visits the names in a folder, up to the first error.
func eachEntry(d Disk, folder string, visit func(name string) error) error {
	entries, err := fs.ReadDir(d.FS(), folder)
	for _, e := range entries {
		if err == nil {
			err = visit(e.Name())
		}
	}
	return err
}
