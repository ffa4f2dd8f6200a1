// Package workspace installs, replaces and removes distributions in an EDK II
// workspace, by the rules of the Framework archive, whatever the archive's kind.
//
// [Open] locks a workspace and finishes any interrupted change. [Workspace.Plan]
// checks a change whole and writes nothing. [Plan.Commit] makes it through a
// journal, wholly or not at all.
package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/ledger"
)

// Where a workspace keeps its records.
const (
	confFolder    = "Conf"
	ledgerFile    = "Conf/WorkspaceContent.xml"
	recordsFolder = "Conf/Pkgs"
	uptFolder     = "Conf/upt"
)

// The rules of the diagnostics about a workspace.
const (
	ruleInstalled model.Rule = "already-installed"
	ruleUnknown   model.Rule = "not-installed"
	ruleUnmet     model.Rule = "unmet-dependency"
	ruleOccupied  model.Rule = "occupied"
	ruleEdited    model.Rule = "edited-file"
	ruleRecord    model.Rule = "bad-record"
	ruleMoved     model.Rule = "moved-workspace"
	ruleRelocated model.Rule = "relocated"
	ruleTools     model.Rule = "tools"
)

// Options adjusts [Open].
type Options struct {
	// PackagesPath holds the further roots whose packages can meet a dependency.
	PackagesPath []string
	// Create makes the folder if it is absent. It goes again if it stays empty.
	Create bool
	// Notify is told of a wait for the lock, and of a recovery. It may be nil.
	Notify func(message string)
	// Progress starts a bar for long work, which any goroutine may update. It may be nil.
	Progress func(label string) (update func(done, total int64), end func())
	// Disk opens a tree for writing. Nil stands for the real one.
	Disk journal.Opener
}

// Workspace is a locked workspace, as it was when it was opened. After a change
// it must be opened again.
type Workspace struct {
	options Options
	dir     string
	lock    io.Closer
	// made lists the folders that were created to hold it, innermost first.
	made []string
	home *view
	// ledger is the header alone; installed holds the entries.
	ledger    ledger.Ledger
	installed []*Distribution
	survey    *survey
}

// Open locks a workspace, waiting for any other process that has it. The result
// is nil if there are errors, and must be closed otherwise.
func Open(ctx context.Context, dir string, o Options) (*Workspace, model.Diagnostics) {
	var diags model.Diagnostics
	w, err := acquire(ctx, dir, o)
	if err != nil {
		diags.Errorf(model.Position{}, model.RuleIO, "%v", err)
		return nil, diags
	}
	if diags = w.load(); diags.HasErrors() {
		w.Close()
		return nil, diags
	}
	return w, diags
}

// Recover finishes or undoes an interrupted change in dir, and tells notify
// which. It waits for a change that is running. With neither, it costs two
// system calls, so every command that reads a tree can afford it.
func Recover(ctx context.Context, dir string, notify func(message string)) error {
	if !journal.Interrupted(dir) {
		return nil
	}
	// A committed change leaves the tree whole, so whoever has the lock can tidy
	// up. That may be this very process, which must not wait for itself.
	patience, giveUp := context.WithCancel(ctx)
	defer giveUp()
	if !journal.Pending(dir) {
		giveUp()
	}
	w, err := acquire(patience, dir, Options{Notify: notify})
	if errors.Is(err, context.Canceled) {
		return ctx.Err()
	} else if err != nil {
		return err
	}
	return w.Close()
}

// Find returns the nearest folder, at or above dir, that anything was installed
// in. With none, it is dir. It passes over a folder such as /tmp, where anyone
// may have left a ledger or a journal.
func Find(dir string) string { return cmp.Or(nearest(dir, isManaged), dir) }

// Infer returns the workspace of someone who works in dir and names none. It is
// [Find], but before it settles for dir it takes a folder that EDK II is set up in.
func Infer(dir string) string { return cmp.Or(nearest(dir, isManaged), nearest(dir, isSetUp), dir) }

func nearest(dir string, match func(dir string) bool) string {
	for at := dir; ; at = filepath.Dir(at) {
		if match(at) {
			if info, err := os.Stat(at); err == nil && info.Mode()&fs.ModeSticky == 0 {
				return at
			}
		}
		if at == filepath.Dir(at) {
			return ""
		}
	}
}

func isManaged(dir string) bool { return journal.Interrupted(dir) || hasRecords(dir) }

func isSetUp(dir string) bool {
	return slices.ContainsFunc([]string{"edksetup.sh", "edksetup.bat", "Conf/target.txt"}, func(name string) bool {
		return present(filepath.Join(dir, name))
	})
}

func hasRecords(dir string) bool {
	return present(filepath.Join(dir, ledgerFile)) || present(filepath.Join(dir, uptFolder))
}

func present(file string) bool {
	_, err := os.Lstat(file)
	return err == nil
}

func acquire(ctx context.Context, dir string, o Options) (w *Workspace, err error) {
	if o.Notify == nil {
		o.Notify = func(string) {}
	}
	if o.Disk == nil {
		o.Disk = journal.OpenDisk
	}
	w = &Workspace{options: o}
	if w.dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	if err = w.takeLock(ctx); err != nil {
		err = fmt.Errorf("cannot open the workspace %s: %w", dir, tree.Cause(err))
	} else if err = w.recover(); err != nil {
		err = fmt.Errorf("cannot recover the interrupted change in %s: %w", dir, err)
	}
	if err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

func (w *Workspace) takeLock(ctx context.Context) (err error) {
	for {
		if w.options.Create {
			if w.made, err = makeFolder(w.dir); err != nil {
				return err
			}
		}
		if w.home, err = openView(w.dir); err != nil {
			return err
		}
		w.lock, err = journal.Lock(ctx, w.dir, func() {
			w.options.Notify("Waiting for another edkpack to finish with " + w.dir)
		})
		// The process that held the lock may have made the folder, and taken it away again.
		if sameFolder(w.home.fsys, w.dir) || ctx.Err() != nil {
			return err
		}
		w.Close()
	}
}

func sameFolder(fsys fs.FS, dir string) bool {
	a, errA := fs.Stat(fsys, ".")
	b, errB := os.Stat(dir)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// makeFolder returns the folders that it had to create, innermost first.
func makeFolder(dir string) (made []string, err error) {
	for at := dir; !present(at) && at != filepath.Dir(at); at = filepath.Dir(at) {
		made = append(made, at)
	}
	return made, os.MkdirAll(dir, 0o777)
}

// removeEmpty takes back what makeFolder made, as far as it is still empty.
func removeEmpty(made []string) {
	for _, dir := range made {
		if os.Remove(dir) != nil {
			return
		}
	}
}

func (w *Workspace) recover() error {
	if !journal.Interrupted(w.dir) {
		return nil
	}
	r, err := journal.Recover(w.options.Disk, w.dir)
	if errors.Is(err, journal.ErrUntidy) {
		w.options.Notify("warning: " + err.Error())
		if err = nil; r.Committed {
			return nil
		}
	}
	if r == nil || err != nil {
		return err
	}
	what := "An interrupted change"
	if r.Label != "" {
		what += " (" + r.Label + ")"
	}
	if r.Committed {
		w.options.Notify(what + " was completed: the workspace is as after it.")
	} else {
		w.options.Notify(what + " was rolled back: the workspace is as before it.")
	}
	for _, name := range r.Rescued {
		w.options.Notify("A file that was saved in its way is now " + name)
	}
	return nil
}

// Close releases the lock.
func (w *Workspace) Close() error {
	var errs []error
	if w.home != nil {
		errs = append(errs, w.home.close())
	}
	removeEmpty(w.made)
	if w.lock != nil {
		errs = append(errs, w.lock.Close())
	}
	// On Windows the lock itself was in the folder.
	removeEmpty(w.made)
	w.home, w.lock, w.made = nil, nil, nil
	return errors.Join(errs...)
}

// Dir returns the workspace's absolute path.
func (w *Workspace) Dir() string { return w.dir }

// Distributions returns what is installed, in the order of installation.
func (w *Workspace) Distributions() []*Distribution { return slices.Clone(w.installed) }

// movedFrom returns where the ledger says that the workspace is, if it is not.
func (w *Workspace) movedFrom() string {
	if w.ledger.Path == "" || sameFolder(w.home.fsys, filepath.FromSlash(w.ledger.Path)) {
		return ""
	}
	return filepath.FromSlash(w.ledger.Path)
}
