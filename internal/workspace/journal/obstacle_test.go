package journal_test

import (
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/internal/workspace/journal/journaltest"
)

// wrapped opens the disks of a fault through wrap.
func wrapped(f *journaltest.Fault, wrap func(journal.Disk) journal.Disk) journal.Opener {
	return func(dir string) (journal.Disk, error) {
		d, err := f.Open(dir)
		return wrap(d), err
	}
}

// overlay cannot rename the folders that were there before the change.
type overlay struct{ journal.Disk }

func (d overlay) Rename(from, to string) error {
	if info, err := fs.Lstat(d.FS(), from); err != nil {
		return err
	} else if info.IsDir() && !strings.HasPrefix(from, journal.Prefix) && strings.Contains(to, "/old/") {
		return syscall.EXDEV
	}
	return d.Disk.Rename(from, to)
}

func TestFoldersThatCannotBeRenamed(t *testing.T) {
	for step, struck := 1, true; struck; step++ {
		dir, f := makeTree(t, before), &journaltest.Fault{Step: step, Fatal: true}
		err := change(t.Context(), wrapped(f, func(d journal.Disk) journal.Disk { return overlay{d} }), dir)
		want := before
		if struck = f.Struck(); !struck || errors.Is(err, journal.ErrUntidy) {
			want = after
		}
		recoverTree(t, dir)
		expectTree(t, dir, want)
	}
}

// pinned cannot delete a committed journal, as when Windows has a file in it open.
type pinned struct{ journal.Disk }

func (d pinned) RemoveAll(name string) error {
	if name == ".edkpack-done" {
		return fs.ErrPermission
	}
	return d.Disk.RemoveAll(name)
}

func TestAJournalThatCannotBeDeletedBlocksNothing(t *testing.T) {
	files := maps.Clone(before)
	files["host/.edkpack-done/old/0"] = "open"
	for step, struck := 1, true; struck; step++ {
		dir, f := makeTree(t, files), &journaltest.Fault{Step: step, Fatal: true}
		pin := func(d journal.Disk) journal.Disk { return pinned{d} }
		err := change(t.Context(), wrapped(f, pin), dir)
		want := before
		if struck = f.Struck(); !struck || errors.Is(err, journal.ErrUntidy) {
			want = after
		}
		if _, err := journal.Recover(wrapped(new(journaltest.Fault), pin), filepath.Join(dir, "host")); !errors.Is(err, journal.ErrUntidy) {
			t.Fatalf("step %d: got %v", step, err)
		}
		recoverTree(t, dir)
		expectTree(t, dir, want)
	}
}
