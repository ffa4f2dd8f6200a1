package golden

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/edkpack/edkpack/dec"
	"github.com/edkpack/edkpack/inf"
	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/model"
)

// dialect lets one test serve DEC and INF files.
type dialect[T any] struct {
	parse func(name string, data []byte) (*T, model.Diagnostics)
	write func(*T) ([]byte, model.Diagnostics)
	// count gives the length of each list that the build reads.
	count func(*T) [8]int
}

var (
	decFiles = dialect[model.Package]{dec.Parse, dec.Write, func(p *model.Package) [8]int {
		return [8]int{len(p.Includes), len(p.LibraryClasses), len(p.GUIDs), len(p.Protocols), len(p.PPIs), len(p.PCDs), len(p.Extensions)}
	}}
	infFiles = dialect[model.Module]{inf.Parse, inf.Write, func(m *model.Module) [8]int {
		return [8]int{len(m.Sources), len(m.Binaries), len(m.LibraryClasses), len(m.GUIDs), len(m.Protocols), len(m.PPIs), len(m.BuildOptions), len(m.Extensions)}
	}}
)

// check writes a manifest, which may be refused. If it is not, the file must
// read back with the same entries, and settle into a form that no longer changes.
func (d dialect[T]) check(t *testing.T, name string, v *T) (written bool) {
	t.Helper()
	var files [3][]byte
	for i := range files {
		data, diags := d.write(v)
		if diags.HasErrors() && i == 0 {
			return false
		}
		again, more := d.parse(name, data)
		if diags.HasErrors() || more.HasErrors() || again == nil || d.count(again) != d.count(v) {
			t.Fatalf("pass %d does not read back: %v %v\n%s", i, diags, more, data)
		}
		files[i], v = data, again
	}
	if !bytes.Equal(files[1], files[2]) {
		t.Fatalf("the file keeps changing:\n%s\n----\n%s", files[1], files[2])
	}
	return true
}

func TestGeneratedModelsReadBack(t *testing.T) {
	for seed := range uint64(100) {
		d := modeltest.Plausible(seed)
		for _, p := range d.Packages {
			if !decFiles.check(t, p.Path, p) {
				t.Errorf("seed %d: %s was refused", seed, p.Path)
			}
		}
		for _, m := range d.AllModules() {
			if !infFiles.check(t, m.Path, m) {
				t.Errorf("seed %d: %s was refused", seed, m.Path)
			}
		}
	}
}

func TestWildModelsAreRefusedOrReadBack(t *testing.T) {
	written := 0
	for seed := range uint64(1000) {
		d := modeltest.Wild(seed)
		for _, p := range d.Packages {
			if decFiles.check(t, p.Path, p) {
				written++
			}
		}
		for _, m := range d.AllModules() {
			if infFiles.check(t, m.Path, m) {
				written++
			}
		}
	}
	if written == 0 {
		t.Error("every model was refused")
	}
}

func (d dialect[T]) fuzz(f *testing.F, seeds string) {
	names, _ := filepath.Glob(seeds)
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if v, diags := d.parse("Fuzz", data); v != nil && !diags.HasErrors() {
			d.check(t, "Fuzz", v)
		}
	})
}

func FuzzDEC(f *testing.F) { decFiles.fuzz(f, "testdata/rare/in/*/*.dec") }

func FuzzINF(f *testing.F) { infFiles.fuzz(f, "testdata/rare/in/*/*/*.inf") }
