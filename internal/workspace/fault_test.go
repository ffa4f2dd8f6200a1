package workspace_test

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/workspace"
	"github.com/edkpack/edkpack/internal/workspace/journal/journaltest"
)

// faultBench is a workspace with files of the user's, and a folder of tools beside it.
type faultBench struct {
	*testing.T
	top   string
	shelf shelf
}

var (
	faultOld = release{name: "Demo", version: "1.0", toolsDef: "A = 1", files: map[string]string{
		"Demo/same.c": "same", "Demo/Old/gone.c": "gone", "Demo/shape": "a file", "Tools/sign": "one",
	}}
	faultNew = release{name: "Demo", version: "2.0", toolsDef: "A = 2", files: map[string]string{
		"Demo/same.c": "same", "Demo/shape/new.c": "new", "Tools/sign": "two",
	}}
)

func (b faultBench) dir() string { return filepath.Join(b.top, "ws") }

func (b faultBench) request(install string, remove ...string) workspace.Request {
	r := workspace.Request{Remove: remove, ApplyToolsDef: true, ToolsDir: filepath.Join(b.top, "tools")}
	if install != "" {
		r.Install = b.shelf.open(b, install)
	}
	return r
}

func (b faultBench) reset(installed bool) {
	if err := os.RemoveAll(b.top); err != nil {
		b.Fatal(err)
	}
	testenv.WriteFile(b, filepath.Join(b.top, "tools", "mine"), []byte("mine"))
	testenv.WriteFile(b, filepath.Join(b.dir(), "Conf", "tools_def.txt"), []byte("MINE = 1"))
	if installed {
		if err := run(b, b.dir(), new(journaltest.Fault).Open, b.request(faultOld.archive())); err != nil {
			b.Fatal(err)
		}
		testenv.WriteFile(b, filepath.Join(b.dir(), "Demo", "mine.c"), []byte("mine"))
	}
}

// Each operation of each change fails in turn: once, as at a write error, and
// for good, as at a kill or on a full disk.
func TestEveryFileOperationFails(t *testing.T) {
	archives := newShelf(t, faultOld, faultNew)
	for name, c := range map[string]struct {
		install string
		remove  []string
	}{
		"install": {install: faultOld.archive()},
		"replace": {faultNew.archive(), []string{"Demo"}},
		"remove":  {remove: []string{"Demo"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := faultBench{t, t.TempDir(), archives}
			b.failEachStep(c.remove != nil, func(f *journaltest.Fault) error {
				return run(t, b.dir(), f.Open, b.request(c.install, c.remove...))
			})
		})
	}
}

func (b faultBench) failEachStep(installed bool, change func(*journaltest.Fault) error) {
	b.reset(installed)
	before, whole := journaltest.Snapshot(b, b.top), &journaltest.Fault{}
	if err := change(whole); err != nil {
		b.Fatal(err)
	}
	after := journaltest.Snapshot(b, b.top)
	if maps.Equal(before, after) || len(whole.Log) < 30 {
		b.Fatalf("the change did little: %q", whole.Log)
	}
	b.reset(installed)
	for step := 1; step <= len(whole.Log); step++ {
		for _, fatal := range []bool{false, true} {
			f := &journaltest.Fault{Step: step, Fatal: fatal}
			err := change(f)
			if !f.Struck() || err != nil && !errors.Is(err, journaltest.ErrInjected) {
				b.Fatalf("step %d of %d: got %v", step, len(f.Log), err)
			}
			// The command's own answer, the next one's words and the tree must agree.
			want, words := before, "rolled back"
			if err == nil {
				want, words = after, "completed"
			}
			unfinished := !maps.Equal(want, journaltest.Snapshot(b, b.top))
			if said := b.nextCommand(); unfinished != strings.Contains(said, words) || unfinished && !fatal && err != nil {
				b.Fatalf("%s (fatal: %v): the change gave %v, and the next command said %q", f.Log[step-1], fatal, err, said)
			}
			if diff := cmp.Diff(want, journaltest.Snapshot(b, b.top)); diff != "" {
				b.Fatalf("%s (fatal: %v): the tree is not whole (-want +got):\n%s", f.Log[step-1], fatal, diff)
			}
			if err == nil {
				b.reset(installed)
			}
		}
	}
	b.Logf("failed each of %d operations twice", len(whole.Log))
}

func (b faultBench) nextCommand() (said string) {
	w, diags := workspace.Open(b.Context(), b.dir(), workspace.Options{Disk: new(journaltest.Fault).Open, Notify: func(s string) { said += s }})
	if w == nil {
		b.Fatal(diags.Err())
	}
	w.Close()
	return said
}
