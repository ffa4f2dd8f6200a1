package main

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/testenv"
)

// TestRuns checks that each figure is taken, and not what it is.
func TestRuns(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("it compiles the program, and needs sync")
	}
	testenv.Tool(t, "zip")
	testenv.Tool(t, "unzip")
	o := options{Tree: filepath.Join(testenv.Root(), "examples"), Scratch: t.TempDir(), Rounds: 1, Python: "no-python", Copies: 2, FileSize: 1e6, Files: 150}
	for scale, rows := range map[bool][]string{
		false: {"| pack, time |", "| pack, size |", "| install, peak memory |", "skipped: no-python cannot import"},
		true:  {"| install of 2 copies, time |", "| install of a file of 1.0 MB, peak memory |", "| pack of 150 files, time |"},
	} {
		var out strings.Builder
		o.Scale = scale
		if err := o.run(t.Context(), &out); err != nil && !errors.Is(err, errMissed) {
			t.Fatal(err)
		}
		for _, row := range rows {
			if !strings.Contains(out.String(), row) {
				t.Errorf("%q is not in:\n%s", row, &out)
			}
		}
	}
	if left, _ := os.ReadDir(o.Scratch); len(left) > 0 {
		t.Errorf("%v is left behind", left)
	}
}

func TestCopiesAreDistinct(t *testing.T) {
	s, err := synthesise(t.Context(), t.TempDir(), 1, 10)
	if err != nil {
		t.Fatal(err)
	}
	s.files = append(s.files, "BenchPkg/A.inf")
	testenv.WriteFile(t, filepath.Join(s.root, "BenchPkg/A.inf"), []byte("[Defines]\n INF_VERSION = 1.27\n BASE_NAME = A\n MODULE_TYPE = BASE\n"+
		" FILE_GUID = 11111111-2222-3333-4444-555555555555\n[Packages]\n BenchPkg/BenchPkg.dec\n"))
	if s, err = multiply(t.Context(), s, t.TempDir(), 2); err != nil {
		t.Fatal(err)
	}
	d, diags := convert.Read(os.DirFS(s.root), s.packages...)
	if len(diags) > 0 || len(d.Packages) != 2 {
		t.Fatalf("%d packages: %v", len(d.Packages), diags)
	}
	a, b := d.Packages[0], d.Packages[1]
	if a.GUID == b.GUID || a.Name == b.Name || a.Modules[0].GUID == b.Modules[0].GUID {
		t.Errorf("the copies share an identity: %s and %s", a.Name, b.Name)
	}
}

func TestCheckInstalled(t *testing.T) {
	s, err := synthesise(t.Context(), t.TempDir(), 2, 10)
	if err != nil {
		t.Fatal(err)
	}
	for want, c := range map[string]struct{ files, size int }{"not installed": {1, 10}, "other content": {2, 12}} {
		other, err := synthesise(t.Context(), t.TempDir(), c.files, int64(c.size))
		if err = errors.Join(err, s.checkInstalled(other.root)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSummary(t *testing.T) {
	got := summarise([]result{{9, 1, 5, "a"}, {1, 3, 7, "b"}, {2, 5, 6, "c"}, {4, 90, 1, "d"}})
	if want := (result{3, 4, 7, "d"}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestVerdicts(t *testing.T) {
	var out strings.Builder
	table := newTable(&out)
	table.time("a", result{wall: 2 * time.Second}, "b", result{wall: 5 * time.Second}, maxPackTime)
	table.memory("a", result{memory: maxMemory}, false)
	if table.missed || !strings.Contains(out.String(), "| 0.400 | at most 0.45 | yes |") {
		t.Errorf("a target counts as missed:\n%s", &out)
	}
	if table.memory("a", result{memory: maxMemory}, true); !table.missed {
		t.Errorf("every target counts as met:\n%s", &out)
	}
}
