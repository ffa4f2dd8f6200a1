package main

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/tree"
)

func glob(t *testing.T, pattern string, want int) []string {
	t.Helper()
	names, err := filepath.Glob(pattern)
	if err != nil || len(names) != want {
		t.Fatalf("%s is not %d files, but %q: %v", pattern, want, names, err)
	}
	return names
}

func validateLedger(t *testing.T, workspace string) {
	t.Helper()
	testenv.Validate(t, "WorkspaceContent.xsd", filepath.Join(workspace, "Conf", "WorkspaceContent.xml"))
}

func TestEDK2IsInstalled(t *testing.T) {
	root := testenv.Corpus(t, "edk2")

	t.Run("as one archive", func(t *testing.T) {
		archive, workspace := filepath.Join(t.TempDir(), "edk2.dist"), t.TempDir()
		testenv.Run(t, "edkpack", "pack", root, "--allow-missing", "-o", archive)
		testenv.Run(t, "edkpack", "install", "-w", workspace, archive)
		mentions(t, testenv.SurfaceDiff(t, "--files", root, workspace), "1430/1430 manifests mean the same")
		validateLedger(t, workspace)
	})

	t.Run("as an archive for each package", func(t *testing.T) {
		shelf, workspace := t.TempDir(), t.TempDir()
		for _, dec := range glob(t, filepath.Join(root, "*", "*.dec"), 27) {
			testenv.Run(t, "edkpack", "pack", "-w", root, filepath.Dir(dec), "--allow-missing", "--to", "dist", "-o", shelf)
		}
		archives := glob(t, filepath.Join(shelf, "*.dist"), 27)
		testenv.Run(t, "edkpack", append([]string{"install", "-w", workspace}, archives...)...)
		mentions(t, testenv.Run(t, "edkpack", "verify", "-w", workspace), "of 27 distributions: 0 edited, 0 missing, 0 unmet")
		validateLedger(t, workspace)
		refused(t, "remove", "-w", workspace, "MdePkg")
		testenv.Run(t, "edkpack", append([]string{"remove", "-w", workspace}, archives...)...)
		glob(t, filepath.Join(workspace, "*"), 0)
	})
}

// Package convert holds the manifests of these archives to their source trees.
// Installing must give those same manifests, and the sources' own files.
func TestUPTArchivesAreInstalled(t *testing.T) {
	samples := testenv.Shared(t, "samples/upt")
	trees := map[string]string{"edk2": testenv.Corpus(t, "edk2"), "udk2018": testenv.Corpus(t, "udk2018"), "synthetic": samples}
	for _, archive := range glob(t, filepath.Join(samples, "*.dist"), 10) {
		t.Run(filepath.Base(archive), func(t *testing.T) {
			origin, _, _ := strings.Cut(filepath.Base(archive), "-")
			workspace, converted := t.TempDir(), t.TempDir()
			roots := []string{"--packages-path", trees[origin], "--packages-path", trees["edk2"]}
			testenv.Run(t, "edkpack", append([]string{"install", archive, "-w", workspace}, roots...)...)
			testenv.Run(t, "edkpack", append([]string{"verify", "-w", workspace}, roots...)...)
			validateLedger(t, workspace)
			testenv.Run(t, "edkpack", append([]string{"convert", archive, "--to", "edk2", "-o", converted}, roots...)...)
			testenv.SurfaceDiff(t, converted, workspace)
			compareCopiedFiles(t, workspace, trees[origin])
			testenv.Run(t, "edkpack", "remove", archive, "-w", workspace)
			glob(t, filepath.Join(workspace, "*"), 0)
		})
	}
}

// compareCopiedFiles holds each installed file that is not generated to its source.
// The corpus has the sources of the packages only, and not those of the tools.
func compareCopiedFiles(t *testing.T, workspace, source string) {
	t.Helper()
	compared := 0
	err := fs.WalkDir(os.DirFS(workspace), ".", func(name string, e fs.DirEntry, err error) error {
		if ext := tree.Ext(name); err != nil || e.IsDir() || !strings.Contains(name, "Pkg/") || ext == ".dec" || ext == ".inf" || ext == ".uni" {
			return err
		}
		got, errGot := os.ReadFile(filepath.Join(workspace, name))
		want, errWant := os.ReadFile(filepath.Join(source, name))
		if compared++; errGot != nil || errWant != nil || !bytes.Equal(got, want) {
			t.Error(name, "differs", errGot, errWant)
		}
		return nil
	})
	if err != nil || compared == 0 {
		t.Errorf("compared %d files: %v", compared, err)
	}
}
