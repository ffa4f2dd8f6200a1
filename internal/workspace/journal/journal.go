// Package journal changes a folder tree wholly or not at all.
//
// New files are staged and flushed in a pending folder at the top of the tree,
// beside a plan. The plan is carried out by renames alone, which set the old
// files aside in the same folder, so every step can be taken back. Renaming the
// pending folder is the commit point: its name alone tells [Recover] whether to
// undo the change or only to tidy up after it.
package journal

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
)

// Prefix starts the name of everything that the package keeps in a tree.
const Prefix = ".edkpack-"

const (
	pendingFolder = Prefix + "pending"
	doneFolder    = Prefix + "done"
	guestPrefix   = Prefix + "guest-"
)

// ErrUntidy marks a change that was committed, but whose journal is still there.
var ErrUntidy = errors.New("the change is complete, but " + doneFolder + " could not be deleted yet")

// ErrInterrupted is the cause of a change that its context stopped.
var ErrInterrupted = errors.New("interrupted")

// Change is one transaction on a tree, and on any guests: other trees whose
// fate follows the first one's. The caller holds the first tree's [Lock].
type Change struct {
	open  Opener
	dir   string
	areas []*Area
}

// Begin starts a change to dir. The label describes it to whoever recovers it.
// The caller must end it with [Change.Commit] or [Change.Abort].
func Begin(open Opener, dir, label string, guests ...string) (*Change, error) {
	c := &Change{open: open, dir: dir}
	if err := c.begin(intent{Version: version, Label: label, ID: rand.Text(), Guests: guests}); err != nil {
		return nil, c.Abort(err)
	}
	return c, nil
}

func (c *Change) begin(in intent) error {
	if err := c.addArea(c.dir, pendingFolder); err != nil {
		return err
	}
	host := c.areas[0]
	if err := writeJSON(host.disk, host.at(intentFile), in, nil); err != nil {
		return err
	}
	host.unflushed = []string{host.at(intentFile)}
	if len(in.Guests) == 0 {
		return nil
	}
	// No guest may hold a journal that the host could forget.
	if err := host.disk.Flush(host.unflushed, []string{host.folder, "."}); err != nil {
		return err
	}
	for _, dir := range in.Guests {
		if err := c.addArea(dir, guestPrefix+in.ID); err != nil {
			return err
		}
	}
	return nil
}

func (c *Change) addArea(dir, folder string) error {
	disk, err := c.open(dir)
	if err != nil {
		return err
	}
	c.areas = append(c.areas, newArea(disk, folder))
	return disk.MkdirAll(folder + "/" + oldFolder)
}

// Areas returns the part of the change in each tree, in the order given to [Begin].
func (c *Change) Areas() []*Area { return c.areas }

// Commit makes the change, or undoes it and tells why. Once the first file has
// moved, the context no longer stops it.
func (c *Change) Commit(ctx context.Context) error {
	if err := c.apply(ctx); err != nil {
		return c.Abort(err)
	}
	c.close()
	_, err := Recover(c.open, c.dir)
	if err != nil && !errors.Is(err, ErrUntidy) {
		return fmt.Errorf("%w: %w", ErrUntidy, err)
	}
	return err
}

func (c *Change) apply(ctx context.Context) error {
	for _, a := range c.areas {
		if err := a.prepare(); err != nil {
			return err
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, a := range c.areas {
		if err := a.apply(); err != nil {
			return err
		}
	}
	// On Windows an open file can keep an earlier journal from being deleted, or renamed.
	host, done := c.areas[0].disk, doneFolder
	if taken, err := exists(host, done); err != nil {
		return err
	} else if taken {
		done += "/" + Prefix + rand.Text()
	}
	return host.Rename(pendingFolder, done)
}

// Abort undoes the change, and returns its cause with the state of the tree.
func (c *Change) Abort(cause error) error {
	if errors.Is(cause, context.Canceled) {
		cause = ErrInterrupted
	}
	c.close()
	if _, err := Recover(c.open, c.dir); err != nil && !errors.Is(err, ErrUntidy) {
		return fmt.Errorf("%w; the next command will undo the change, as this one could not: %w", cause, err)
	}
	return fmt.Errorf("%w; nothing was changed", cause)
}

func (c *Change) close() {
	for _, a := range c.areas {
		a.disk.Close()
	}
	c.areas = nil
}
