package journal

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// RescueFolder receives the files that someone saved in the way of an undo.
const RescueFolder = "edkpack-rescued"

// Recovery tells what became of an interrupted change.
type Recovery struct {
	// Label is the one given to [Begin], or "" if that did not survive.
	Label string
	// Committed tells that the tree is as after the change, and not as before it.
	Committed bool
	// Rescued lists the files now in [RescueFolder].
	Rescued []string
}

// Interrupted reports, cheaply and without the lock, whether dir holds a
// journal: of a change that died, or of one that is running.
func Interrupted(dir string) bool { return Pending(dir) || holds(dir, doneFolder) }

// Pending is [Interrupted] for a change that is not committed.
func Pending(dir string) bool { return holds(dir, pendingFolder) }

func holds(dir, folder string) bool {
	_, err := os.Lstat(filepath.Join(dir, folder))
	return err == nil
}

// Recover leaves dir wholly as before an interrupted change or wholly as after
// it, and returns nil if there was none. It may itself be interrupted. The
// caller holds the [Lock]. After [ErrUntidy] the tree is whole, and can be used.
func Recover(open Opener, dir string) (*Recovery, error) {
	disk, err := open(dir)
	if err != nil {
		return nil, err
	}
	defer disk.Close()
	done, errDone := hasJournal(disk, doneFolder)
	pending, errPending := hasJournal(disk, pendingFolder)
	if err := errors.Join(errDone, errPending); err != nil || !done && !pending {
		return nil, err
	}
	r := &Recovery{Committed: true}
	if done {
		if err = r.tidy(open, disk); err != nil && !errors.Is(err, errNewer) {
			err = fmt.Errorf("%w: %w", ErrUntidy, err)
		}
	}
	if pending {
		r = &Recovery{}
		err = cmp.Or(r.settleAll(open, disk, pendingFolder), err)
	}
	return r, err
}

// tidy clears the committed journals: one, and any that [Change.Commit] put inside it.
func (r *Recovery) tidy(open Opener, host Disk) error {
	err := eachEntry(host, doneFolder, func(name string) error {
		if !strings.HasPrefix(name, Prefix) {
			return nil
		}
		return r.settleAll(open, host, doneFolder+"/"+name)
	})
	if err != nil {
		return err
	}
	return r.settleAll(open, host, doneFolder)
}

func hasJournal(d Disk, folder string) (bool, error) {
	info, err := fs.Lstat(d.FS(), folder)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return false, nil
	case err == nil && !info.IsDir():
		return false, fmt.Errorf("%s is not the folder of a journal; move it away", folder)
	}
	return err == nil, err
}

func (r *Recovery) settleAll(open Opener, host Disk, folder string) error {
	in, err := readIntent(host, folder)
	if err != nil {
		return err
	}
	r.Label = cmp.Or(r.Label, in.Label)
	// The old files may go only when the commit cannot be forgotten.
	if r.Committed {
		if err := host.Flush(nil, slices.Compact([]string{".", path.Dir(folder)})); err != nil {
			return err
		}
	}
	for _, dir := range in.Guests {
		if err := r.settleGuest(open, dir, guestPrefix+in.ID); err != nil {
			return err
		}
	}
	return r.settle(host, folder)
}

// settleGuest acts on the guest's own journal alone, so that what the host says
// can do nothing to a folder that took no part.
func (r *Recovery) settleGuest(open Opener, dir, folder string) error {
	disk, err := open(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	defer disk.Close()
	if found, err := hasJournal(disk, folder); !found {
		return err
	}
	return r.settle(disk, folder)
}

func (r *Recovery) settle(d Disk, folder string) error {
	if !r.Committed {
		if err := r.undo(d, folder); err != nil {
			return err
		}
	}
	return d.RemoveAll(folder)
}
