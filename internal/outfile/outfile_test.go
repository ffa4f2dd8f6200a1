package outfile_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/edkpack/edkpack/internal/outfile"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

func TestAFailureLeavesAllAsItWas(t *testing.T) {
	dir := t.TempDir()
	old := filepath.Join(dir, "old")
	testenv.WriteFile(t, old, []byte("old"))
	full := errors.New("disk full")

	var b outfile.Batch
	first := b.Add(old, 0o666, func(f *os.File) error { return f.Truncate(100) })
	second := b.Add(filepath.Join(dir, "a", "b", "new"), 0o666, func(*os.File) error { return full })
	b.Discard()

	data, _ := os.ReadFile(old)
	entries, _ := os.ReadDir(dir)
	if first != nil || !errors.Is(second, full) || string(data) != "old" || len(entries) != 1 {
		t.Errorf("got %v, %v, %q and %v", first, second, data, entries)
	}
}

func TestAnUpdateLeavesIdenticalFilesUntouched(t *testing.T) {
	dir := t.TempDir()
	place := func(doc model.Document) string { return filepath.Join(dir, doc.Path) }
	docs := []model.Document{{Path: "same", Data: []byte("old")}, {Path: "other", Data: []byte("new")}, {Path: "absent"}}
	testenv.WriteFile(t, place(docs[0]), []byte("old"))
	testenv.WriteFile(t, place(docs[1]), []byte("old"))
	past := time.Unix(1700000000, 0)
	if err := os.Chtimes(place(docs[0]), past, past); err != nil {
		t.Fatal(err)
	}
	replaced, err := outfile.UpdateDocuments(t.Context(), docs, place)
	if err != nil || len(replaced) != 1 || replaced[0] != place(docs[1]) {
		t.Errorf("got %v and %v", replaced, err)
	}
	if info, err := os.Stat(place(docs[0])); err != nil || !info.ModTime().Equal(past) {
		t.Errorf("the identical file was written again (%v)", err)
	}
}

func TestALinkIsWrittenThrough(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	testenv.WriteFile(t, target, []byte("old"))
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	docs := []model.Document{{Data: []byte("new")}}
	if err := outfile.WriteDocuments(t.Context(), docs, func(model.Document) string { return link }); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(target)
	if _, err := os.Readlink(link); err != nil || string(data) != "new" {
		t.Errorf("the target holds %q, and the link gives %v", data, err)
	}
}
