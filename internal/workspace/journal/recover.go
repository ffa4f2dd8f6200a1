package journal

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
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
func Interrupted(dir string) bool {
	return slices.ContainsFunc([]string{pendingFolder, doneFolder}, func(folder string) bool {
		_, err := os.Lstat(filepath.Join(dir, folder))
		return err == nil
	})
}

// Recover leaves dir wholly as before an interrupted change or wholly as after
// it, and returns nil if there was none. It may itself be interrupted. The
// caller holds the [Lock].
func Recover(open Opener, dir string) (*Recovery, error) {
	disk, err := open(dir)
	if err != nil {
		return nil, err
	}
	defer disk.Close()
	for _, folder := range []string{doneFolder, pendingFolder} {
		if found, err := hasJournal(disk, folder); err != nil {
			return nil, err
		} else if found {
			r := &Recovery{Committed: folder == doneFolder}
			return r, r.settleAll(open, disk, folder)
		}
	}
	return nil, nil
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
	r.Label = in.Label
	// The old files may go only when the commit cannot be forgotten.
	if r.Committed {
		if err := host.Flush(nil, []string{"."}); err != nil {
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

func (r *Recovery) undo(d Disk, folder string) error {
	p, err := readPlan(d, folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	for _, name := range p.Place {
		if err := r.withdraw(d, name, stagedName(folder, name), p.Files); err != nil {
			return err
		}
	}
	for i, name := range p.Retire {
		if err := r.restore(d, retiredName(folder, i), name); err != nil {
			return err
		}
	}
	left := slices.DeleteFunc(p.parents(folder), func(name string) bool {
		found, err := exists(d, name)
		return !found && err == nil
	})
	if err := d.Flush(nil, left); err != nil {
		return err
	}
	// The plan goes first: with the staged files gone, it would read as carried out.
	if err := d.RemoveAll(folder + "/" + planFile); err != nil {
		return err
	}
	return d.Flush(nil, []string{folder})
}

// withdraw takes back a placed file or folder, if it was placed.
func (r *Recovery) withdraw(d Disk, name, staged string, ours map[string]Digest) error {
	if waiting, err := exists(d, staged); waiting || err != nil {
		return err
	}
	if err := r.rescueStrangers(d, name, ours); err != nil {
		return err
	}
	if found, err := exists(d, name); err != nil {
		return err
	} else if !found {
		// Mark the step as undone, lest a second recovery withdraw the restored file.
		return d.MkdirAll(staged)
	}
	return d.Rename(name, staged)
}

// rescueStrangers saves whatever under name is not as it was staged.
func (r *Recovery) rescueStrangers(d Disk, name string, ours map[string]Digest) error {
	info, err := fs.Lstat(d.FS(), name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case info.IsDir():
		entries, err := fs.ReadDir(d.FS(), name)
		for _, e := range entries {
			if err == nil {
				err = r.rescueStrangers(d, name+"/"+e.Name(), ours)
			}
		}
		return err
	}
	if want, listed := ours[name]; listed && info.Mode().IsRegular() {
		if got, err := Sum(d.FS(), name, io.Discard); err != nil || got == want {
			return err
		}
	}
	return r.rescue(d, name)
}

// restore puts back a retired file or folder, if it was retired.
func (r *Recovery) restore(d Disk, retired, name string) error {
	if moved, err := exists(d, retired); !moved {
		return err
	}
	taken, err := exists(d, name)
	if taken {
		err = r.rescue(d, name)
	}
	if err != nil {
		return err
	}
	return move(d, retired, name)
}

func (r *Recovery) rescue(d Disk, name string) error {
	for to := RescueFolder + "/" + name; ; to += "~" {
		if taken, err := exists(d, to); err != nil {
			return err
		} else if !taken {
			r.Rescued = append(r.Rescued, to)
			return move(d, name, to)
		}
	}
}

func move(d Disk, from, to string) error {
	if err := d.MkdirAll(path.Dir(to)); err != nil {
		return err
	}
	return d.Rename(from, to)
}
