//go:build unix

package journal

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/gofrs/flock"
	"golang.org/x/sys/unix"
)

// createFlags means nothing to a regular file, but saves package os from
// setting the flag and clearing it again on each one.
const createFlags = unix.O_NONBLOCK

func (d rootDisk) flushEach(names []string, flush func(fd int) error) error {
	for _, name := range names {
		f, err := d.Open(name)
		if err != nil {
			return err
		}
		err = flush(int(f.Fd()))
		f.Close()
		// Some shared folders cannot flush a directory, and say so with EINVAL.
		if err != nil && !errors.Is(err, unix.EINVAL) && !errors.Is(err, errors.ErrUnsupported) {
			return &fs.PathError{Op: "flush", Path: name, Err: err}
		}
	}
	return nil
}

// tryLock locks the folder itself, so that no file is left and a read-only
// tree can be locked too. It returns nil while another process has the lock.
func tryLock(dir string) (io.Closer, error) {
	lock := flock.New(dir, flock.SetFlag(os.O_RDONLY))
	if held, err := lock.TryLock(); !held {
		return nil, err
	}
	return lock, nil
}
