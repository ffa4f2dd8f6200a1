package journal

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

const createFlags = 0

// beforeClose flushes now, since a read-only file cannot be opened for it later.
func beforeClose(f *os.File) error { return f.Sync() }

// Flush has nothing left to do: Windows cannot flush a folder, and NTFS logs
// renames in order.
func (rootDisk) Flush(_, _ []string) error { return nil }

// tryLock holds a file that cannot be shared, and that the system deletes when
// the process ends. It returns nil while another process has the lock.
func tryLock(dir string) (io.Closer, error) {
	name := filepath.Join(dir, Prefix+"lock")
	wide, err := windows.UTF16PtrFromString(name)
	if err != nil {
		return nil, err
	}
	const flags = windows.FILE_ATTRIBUTE_HIDDEN | windows.FILE_FLAG_DELETE_ON_CLOSE | windows.FILE_FLAG_OPEN_REPARSE_POINT
	handle, err := windows.CreateFile(wide, windows.GENERIC_WRITE, 0, nil, windows.OPEN_ALWAYS, flags, 0)
	switch {
	case err == nil:
		return os.NewFile(uintptr(handle), name), nil
	case errors.Is(err, windows.ERROR_SHARING_VIOLATION):
		return nil, nil
	case errors.Is(err, fs.ErrPermission) || errors.Is(err, windows.ERROR_WRITE_PROTECT):
		// Either the last holder's file is being deleted, or the tree is
		// read-only and this process can change nothing in it.
		if probe, err := os.CreateTemp(dir, Prefix); err == nil {
			return nil, errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
		return io.NopCloser(nil), nil
	}
	return nil, &fs.PathError{Op: "lock", Path: name, Err: err}
}

// FlushAhead has nothing to do, as each file is flushed when it is closed.
func (rootDisk) FlushAhead() error { return nil }
