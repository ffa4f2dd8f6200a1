//go:build unix && !linux

package journal

import (
	"os"

	"golang.org/x/sys/unix"
)

// beforeClose hands the data to the drive. On macOS, [os.File.Sync] also
// empties the drive's cache, which is slow and needed only once.
func beforeClose(f *os.File) error { return unix.Fsync(int(f.Fd())) }

func (d rootDisk) Flush(_, folders []string) error {
	if err := d.flushEach(folders, unix.Fsync); err != nil {
		return err
	}
	top, err := d.Open(".")
	if err != nil {
		return err
	}
	defer top.Close()
	return top.Sync()
}

// FlushAhead has nothing to do, as each file is flushed when it is closed.
func (rootDisk) FlushAhead() error { return nil }
