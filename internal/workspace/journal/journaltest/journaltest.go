// Package journaltest makes the file operations of a change fail, and tells
// whether a tree came through whole.
package journaltest

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/edkpack/edkpack/internal/workspace/journal"
)

// ErrInjected is the error of an operation that was made to fail.
var ErrInjected = errors.New("injected fault")

// Fault is a real disk on which one operation fails. It does not really flush,
// which no test could observe and every test would wait for.
type Fault struct {
	// Step counts from 1; at 0 nothing fails.
	Step int
	// Fatal makes every later operation fail too, as after a kill or on a full disk.
	Fatal bool

	mu sync.Mutex
	// Log names the operations so far. Read it once the change is over.
	Log []string
}

// Struck reports whether the run got as far as the failing step.
func (f *Fault) Struck() bool { return f.Step > 0 && len(f.Log) >= f.Step }

func (f *Fault) step(format string, args ...any) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.Log = append(f.Log, fmt.Sprintf(format, args...))
	if len(f.Log) == f.Step || f.Fatal && f.Struck() {
		return ErrInjected
	}
	return nil
}

// do runs an operation unless it is to fail.
func (f *Fault) do(operation func() error, format string, args ...any) error {
	if err := f.step(format, args...); err != nil {
		return err
	}
	return operation()
}

// Open is a [journal.Opener].
func (f *Fault) Open(dir string) (journal.Disk, error) {
	d := &disk{fault: f}
	return d, f.do(func() (err error) { d.Disk, err = journal.OpenDisk(dir); return err }, "open")
}

type disk struct {
	journal.Disk
	fault *Fault
}

func (d *disk) FS() fs.FS { return reader{d.Disk.FS(), d.fault} }

func (d *disk) Sub(name string) (journal.Disk, error) {
	sub := &disk{fault: d.fault}
	return sub, d.fault.do(func() (err error) { sub.Disk, err = d.Disk.Sub(name); return err }, "sub %s", name)
}

func (d *disk) MkdirAll(name string) error {
	return d.fault.do(func() error { return d.Disk.MkdirAll(name) }, "mkdir %s", name)
}

func (d *disk) Rename(from, to string) error {
	return d.fault.do(func() error { return d.Disk.Rename(from, to) }, "rename %s %s", from, to)
}

func (d *disk) Flush(files, _ []string) error { return d.fault.step("flush %d", len(files)) }

// RemoveAll can fail after each entry of a folder, as the real one can.
func (d *disk) RemoveAll(name string) error {
	entries, _ := fs.ReadDir(d.Disk.FS(), name)
	for _, e := range entries {
		inner := name + "/" + e.Name()
		if err := d.fault.do(func() error { return d.Disk.RemoveAll(inner) }, "remove %s", inner); err != nil {
			return err
		}
	}
	return d.fault.do(func() error { return d.Disk.RemoveAll(name) }, "remove %s", name)
}

func (d *disk) Create(name string, mode fs.FileMode) (io.WriteCloser, error) {
	w := &writer{fault: d.fault, name: name}
	return w, d.fault.do(func() (err error) { w.file, err = d.Disk.Create(name, mode); return err }, "create %s", name)
}

type writer struct {
	file  io.WriteCloser
	fault *Fault
	name  string
}

// Write fails half way.
func (w *writer) Write(p []byte) (int, error) {
	if err := w.fault.step("write %s", w.name); err != nil {
		n, _ := w.file.Write(p[:len(p)/2])
		return n, err
	}
	return w.file.Write(p)
}

func (w *writer) Close() error { return errors.Join(w.file.Close(), w.fault.step("close %s", w.name)) }

type reader struct {
	fs.FS
	fault *Fault
}

func (r reader) Open(name string) (f fs.File, err error) {
	err = r.fault.do(func() error { f, err = r.FS.Open(name); return err }, "read %s", name)
	return f, err
}

func (r reader) Lstat(name string) (info fs.FileInfo, err error) {
	err = r.fault.do(func() error { info, err = fs.Lstat(r.FS, name); return err }, "stat %s", name)
	return info, err
}

func (r reader) ReadLink(name string) (string, error) { return fs.ReadLink(r.FS, name) }

// Snapshot is [Describe] for a tree that must be readable.
func Snapshot(t testing.TB, dir string) map[string]string {
	t.Helper()
	found, err := Describe(dir)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// Describe returns everything under dir: each folder, each link, and each file
// with its owner's permissions and its digest.
func Describe(dir string) (map[string]string, error) {
	fsys, found := os.DirFS(dir), map[string]string{}
	err := fs.WalkDir(fsys, ".", func(name string, e fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
			return err
		case e.IsDir():
			found[name] = "folder"
		case !e.Type().IsRegular():
			found[name], err = os.Readlink(filepath.Join(dir, name))
		default:
			info, infoErr := e.Info()
			digest, err := journal.Sum(fsys, name, io.Discard)
			if err := errors.Join(infoErr, err); err != nil {
				return err
			}
			found[name] = fmt.Sprintf("%v %.12s", info.Mode()&0o700, digest)
		}
		return err
	})
	return found, err
}
