package journal_test

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/internal/workspace/journal/journaltest"
)

// The sample change takes a tree and its guest from before to after. A name that
// ends in a slash is an empty folder.
var (
	before = map[string]string{
		"host/mine": "mine", "host/Gone/a": "a", "host/Gone/Deep/b": "b", "host/Kept/changed": "old", "host/Kept/mine": "mine",
		"host/Kept/dropped": "dropped", "host/shape": "a file", "host/Form/c": "c", "guest/tool": "old tool",
	}
	after = map[string]string{
		"host/mine": "mine", "host/Kept/changed": "new", "host/Kept/mine": "mine", "host/New/Deep/d": "d", "host/New/Empty/": "",
		"host/shape/e": "e", "host/Form": "a file", "guest/tool": "new tool",
	}
)

func makeTree(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		if !strings.HasSuffix(name, "/") {
			testenv.WriteFile(t, filepath.Join(dir, name), []byte(content))
		} else if err := os.MkdirAll(filepath.Join(dir, name), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func write(ctx context.Context, a *journal.Area, pairs ...string) error {
	var files []journal.File
	for pair := range slices.Chunk(pairs, 2) {
		files = append(files, journal.File{Path: pair[0], Mode: 0o666, Open: func() (io.ReadCloser, error) {
			return io.NopCloser(strings.NewReader(pair[1])), nil
		}})
	}
	_, err := a.Write(ctx, files, func(int) {})
	return err
}

func change(ctx context.Context, open journal.Opener, dir string) error {
	c, err := journal.Begin(open, filepath.Join(dir, "host"), "sample", filepath.Join(dir, "guest"))
	if err != nil {
		return err
	}
	host, guest := c.Areas()[0], c.Areas()[1]
	for _, name := range []string{"Gone/a", "Gone/Deep/b", "Kept/changed", "Kept/dropped", "shape", "Form/c", "absent"} {
		host.Remove(name)
	}
	for _, name := range []string{"Gone", "Gone/Deep", "Kept", "Form"} {
		host.Prune(name)
	}
	guest.Remove("tool")
	err = errors.Join(write(ctx, host, "Kept/changed", "new", "New/Deep/d", "d", "shape/e", "e", "Form", "a file"),
		host.Mkdir("New/Empty"), write(ctx, guest, "tool", "new tool"))
	if err != nil {
		return c.Abort(err)
	}
	return c.Commit(ctx)
}

func recoverTree(t *testing.T, dir string) *journal.Recovery {
	t.Helper()
	r, err := journal.Recover(new(journaltest.Fault).Open, filepath.Join(dir, "host"))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func expectTree(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	if diff := cmp.Diff(journaltest.Snapshot(t, makeTree(t, want)), journaltest.Snapshot(t, dir)); diff != "" {
		t.Fatalf("the tree differs (-want +got):\n%s", diff)
	}
}

// stepOf returns the number of the first operation of the sample change that starts so.
func stepOf(t *testing.T, operation string) int {
	t.Helper()
	var f journaltest.Fault
	if err := change(t.Context(), f.Open, makeTree(t, before)); err != nil {
		t.Fatal(err)
	}
	i := slices.IndexFunc(f.Log, func(s string) bool { return strings.HasPrefix(s, operation) })
	if i < 0 {
		t.Fatalf("no operation %q in %q", operation, f.Log)
	}
	return i + 1
}

const commitPoint = "rename .edkpack-pending .edkpack-done"

// killedAtCommit returns a tree in which every file has moved, and nothing is committed.
func killedAtCommit(t *testing.T, step int) string {
	t.Helper()
	dir := makeTree(t, before)
	if err := change(t.Context(), (&journaltest.Fault{Step: step, Fatal: true}).Open, dir); err == nil {
		t.Fatal("the change did not fail")
	}
	return dir
}

func TestCommitOnTheRealDisk(t *testing.T) {
	dir := makeTree(t, before)
	if err := change(t.Context(), journal.OpenDisk, dir); err != nil {
		t.Fatal(err)
	}
	expectTree(t, dir, after)
}

func TestDataIsFlushedBeforeAnythingMoves(t *testing.T) {
	// The four files, the intent and the plan.
	flushed, planned, moved := stepOf(t, "flush 6"), stepOf(t, "rename .edkpack-pending/plan"), stepOf(t, "rename Form")
	if flushed > planned || planned > moved {
		t.Errorf("flushed at step %d, planned at %d, moved at %d", flushed, planned, moved)
	}
}

func TestWholeFoldersMoveAtOnce(t *testing.T) {
	stepOf(t, "rename Gone .edkpack-pending/old/")
	stepOf(t, "rename .edkpack-pending/new/New New")
}

func TestRecoveryCanItselfBeKilled(t *testing.T) {
	for _, committed := range []bool{false, true} {
		killAt, want := stepOf(t, commitPoint), before
		if committed {
			killAt, want = killAt+1, after
		}
		for step, struck := 1, true; struck; step++ {
			dir := killedAtCommit(t, killAt)
			f := &journaltest.Fault{Step: step, Fatal: true}
			_, err := journal.Recover(f.Open, filepath.Join(dir, "host"))
			if struck = f.Struck(); struck != (err != nil) {
				t.Fatalf("step %d: struck is %v, and the error %v", step, struck, err)
			}
			if r := recoverTree(t, dir); struck && (r == nil || r.Committed != committed) {
				t.Fatalf("step %d: recovered as %+v", step, r)
			}
			expectTree(t, dir, want)
		}
	}
}

func TestUndoRescuesWhatWasSavedSinceTheKill(t *testing.T) {
	dir := killedAtCommit(t, stepOf(t, commitPoint))
	want := maps.Clone(before)
	for _, name := range []string{"New/Deep/added", "Kept/changed", "Kept/dropped"} {
		testenv.WriteFile(t, filepath.Join(dir, "host", name), []byte("work"))
		want["host/"+journal.RescueFolder+"/"+name] = "work"
	}
	if err := os.Remove(filepath.Join(dir, "host", "Form")); err != nil {
		t.Fatal(err)
	}
	if r := recoverTree(t, dir); len(r.Rescued) != 3 || r.Label != "sample" {
		t.Errorf("recovered as %+v", r)
	}
	expectTree(t, dir, want)
}

func TestAFileSavedBeforeTheCommitIsNotOverwritten(t *testing.T) {
	files := maps.Clone(before)
	files["host/New/Deep/d"] = "work"
	dir := makeTree(t, files)
	if err := change(t.Context(), new(journaltest.Fault).Open, dir); err == nil || !strings.Contains(err.Error(), "New/Deep/d is in the way") {
		t.Errorf("got %v", err)
	}
	expectTree(t, dir, files)
}

func TestCancellingChangesNothing(t *testing.T) {
	dir := makeTree(t, before)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := change(ctx, new(journaltest.Fault).Open, dir); !errors.Is(err, journal.ErrInterrupted) {
		t.Errorf("got %v", err)
	}
	expectTree(t, dir, before)
}

// The fixture is a journal of format 1, killed between its two placements.
func TestStoredJournal(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "host"), os.DirFS("testdata/format1")); err != nil {
		t.Fatal(err)
	}
	if r := recoverTree(t, dir); r.Committed || r.Label != "replace Demo Demo.dist" || r.Rescued != nil {
		t.Errorf("recovered as %+v", r)
	}
	expectTree(t, dir, map[string]string{"host/a.txt": "old\n"})
}

func TestJournalsThatAreRefused(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"newer edkpack":  {"host/.edkpack-pending/intent.json": `{"version": 2}`},
		"is damaged":     {"host/.edkpack-pending/plan.json": `{"place": ["../outside"]}`},
		"not the folder": {"host/.edkpack-done": ""},
	} {
		files["outside"] = "mine"
		dir := makeTree(t, files)
		if _, err := journal.Recover(journal.OpenDisk, filepath.Join(dir, "host")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
		expectTree(t, dir, files)
	}
}

func TestLockWaitsForItsHolder(t *testing.T) {
	dir := t.TempDir()
	first, err := journal.Lock(t.Context(), dir, func() { t.Error("waited for nobody") })
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := journal.Lock(ctx, dir, cancel); !errors.Is(err, context.Canceled) {
		t.Fatalf("a second lock gave %v", err)
	}
	second, err := journal.Lock(t.Context(), dir, func() { first.Close() })
	if err != nil {
		t.Fatal(err)
	}
	second.Close()
	expectTree(t, dir, nil)
}
