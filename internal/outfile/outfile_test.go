package outfile_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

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
