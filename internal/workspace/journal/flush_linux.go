package journal

import (
	"os"
	"slices"

	"golang.org/x/sys/unix"
)

// fewFlushes is how many files are flushed one by one. Past it, one flush of
// the whole file system is cheaper, though it waits for other programs' data too.
const fewFlushes = 16

// beforeClose does nothing, as Flush can do the work for all files at once.
func beforeClose(*os.File) error { return nil }

func (d rootDisk) Flush(files, folders []string) error {
	if len(files)+len(folders) > fewFlushes {
		return d.FlushAhead()
	}
	return d.flushEach(slices.Concat(files, folders), unix.Fsync)
}

func (d rootDisk) FlushAhead() error { return d.flushEach([]string{"."}, unix.Syncfs) }
