package golden

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

func TestEveryFormat(t *testing.T) {
	for _, format := range convert.Formats() {
		t.Run(string(format), func(t *testing.T) {
			in := open(t, "testdata/rare/in", ".")
			in.Distribution.Date = time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC)
			compare(t, in, format, filepath.Join("testdata/rare", string(format)))
		})
	}
}

func TestAModelWithoutLayout(t *testing.T) {
	compare(t, open(t, "testdata/bare/in", "model.yaml"), convert.EDK2, "testdata/bare/edk2")
}

// TestStoredArchives opens what earlier releases wrote. These inputs are never
// written again: a new version of a format adds its own beside them.
func TestStoredArchives(t *testing.T) {
	for _, name := range []string{"1.dist", "1.far", "1.pack"} {
		t.Run(name, func(t *testing.T) {
			in := open(t, "testdata/stored/in", name)
			compare(t, in, convert.EDK2, "testdata/stored/edk2")
			source, err := fs.ReadFile(in.Files, "RarePkg/Driver/My File.c")
			if err != nil {
				t.Fatal(err)
			}
			testenv.Golden(t, "testdata/stored/source.c", source)
		})
	}
}

func open(t *testing.T, root, name string) *convert.Input {
	t.Helper()
	in, diags := convert.Open(convert.Options{}, convert.Source{Root: os.DirFS(root), Names: []string{name}})
	t.Cleanup(func() { in.Close() })
	mustPass(t, diags)
	return in
}

// compare holds a format's documents to the files of a folder, which must have no others.
func compare(t *testing.T, in *convert.Input, format convert.Format, dir string) {
	t.Helper()
	docs, diags := in.Render(format, convert.RenderOptions{})
	mustPass(t, diags)
	written := map[string]bool{}
	for _, doc := range docs {
		written[doc.Path] = true
		testenv.Golden(t, filepath.Join(dir, doc.Path), doc.Data)
	}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !written[name] {
			t.Errorf("%s of %s was not written", name, dir)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func mustPass(t *testing.T, diags model.Diagnostics) {
	t.Helper()
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
}
