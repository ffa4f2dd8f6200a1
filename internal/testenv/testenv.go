// Package testenv gives tests their golden files, and the real trees, schemas
// and judges that are kept beside the repository in ../shared.
package testenv

import (
	"bytes"
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// Updating reports whether the run was asked to rewrite its golden files.
func Updating() bool { return *update }

// Root returns the repository's folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// unavailable skips the test, but fails it in CI, which must not pass by skipping.
func unavailable(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is absent, and CI is set", what)
	}
	t.Skipf("%s is absent", what)
}

// Shared returns the path of a file or folder under ../shared.
func Shared(t testing.TB, name string) string {
	t.Helper()
	file := filepath.Join(Root(), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(file); err != nil {
		unavailable(t, "../shared/"+name)
	}
	return file
}

// Tool returns the path of a program that the test needs.
func Tool(t testing.TB, name string) string {
	t.Helper()
	file, err := exec.LookPath(name)
	if err != nil {
		unavailable(t, "the program "+name)
	}
	return file
}

// Run runs a program that must succeed, and returns all that it printed.
func Run(t testing.TB, name string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), Tool(t, name), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out[:min(len(out), 8<<10)])
	}
	return string(out)
}

// Corpus unpacks one of the real trees, such as "edk2", and returns its root.
func Corpus(t testing.TB, name string) string {
	t.Helper()
	dir := t.TempDir()
	Run(t, "tar", "-xf", Shared(t, "corpus/"+name+".tar.xz"), "-C", dir)
	return filepath.Join(dir, name)
}

// Validate fails the test unless xmllint accepts the files under a schema of ../shared/schemas.
func Validate(t testing.TB, schema string, files ...string) {
	t.Helper()
	Run(t, "xmllint", append([]string{"--nonet", "--noout", "--schema", Shared(t, "schemas/"+schema)}, files...)...)
}

// SurfaceDiff fails the test unless the independent judge finds that two trees
// mean the same, and returns its score.
func SurfaceDiff(t testing.TB, args ...string) string {
	t.Helper()
	return Run(t, "python3", append([]string{Shared(t, "tools/surface-diff")}, args...)...)
}

// Golden compares got with a file, or rewrites the file under -update.
func Golden(t testing.TB, file string, got []byte) {
	t.Helper()
	if *update {
		WriteFile(t, file, got)
		return
	}
	want, err := os.ReadFile(file)
	if err != nil {
		t.Fatalf("%v (create it with -update)", err)
	}
	if !bytes.Equal(want, got) {
		t.Errorf("%s differs (-want +got):\n%s", file, cmp.Diff(string(want), string(got)))
	}
}

// WriteFile writes a file and the folders above it.
func WriteFile(t testing.TB, file string, data []byte) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(file, data, 0o666); err != nil {
		t.Fatal(err)
	}
}

// CopyOf returns the files of a tree, for a test to change or compare.
func CopyOf(t testing.TB, root fs.FS) fstest.MapFS {
	t.Helper()
	files := fstest.MapFS{}
	err := fs.WalkDir(root, ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() {
			files[name] = &fstest.MapFile{}
			files[name].Data, err = fs.ReadFile(root, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}
