package journal

import (
	"errors"
	"io"
	"io/fs"
	"path"
	"slices"
)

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
		return eachEntry(d, name, func(e string) error { return r.rescueStrangers(d, name+"/"+e, ours) })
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
	inTheWay, err := fs.Lstat(d.FS(), name)
	if errors.Is(err, fs.ErrNotExist) {
		return move(d, retired, name)
	}
	old, oldErr := fs.Lstat(d.FS(), retired)
	if err := errors.Join(err, oldErr); err != nil {
		return err
	}
	// Someone made the folder again, or it was being moved file by file.
	if inTheWay.IsDir() && old.IsDir() {
		return eachEntry(d, retired, func(e string) error { return r.restore(d, retired+"/"+e, name+"/"+e) })
	}
	if err := r.rescue(d, name); err != nil {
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
