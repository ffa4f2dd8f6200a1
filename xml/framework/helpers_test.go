package framework

import (
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

const (
	coreSPD = "CorePkg/CorePkg.spd"
	lampMSA = "CorePkg/LampDxe/Lamp.msa"
)

// demoTree returns a copy of testdata/tree that a test may change.
func demoTree(t testing.TB) fstest.MapFS {
	t.Helper()
	return testenv.CopyOf(t, os.DirFS("testdata/tree"))
}

// replace changes the first occurrence of from, which must be there.
func replace(t testing.TB, data []byte, from, to string) []byte {
	t.Helper()
	if !strings.Contains(string(data), from) {
		t.Fatalf("the fixture has no %q", from)
	}
	return []byte(strings.Replace(string(data), from, to, 1))
}

// readCore reads and links CorePkg.
func readCore(fsys fs.FS) (*model.Package, model.Diagnostics) {
	p, diags := ReadPackage(fsys, coreSPD)
	if p != nil {
		board, _ := ReadPackage(fsys, "BoardPkg/BoardPkg.spd")
		diags.Add(Link(fsys, &model.Distribution{Packages: []*model.Package{p}}, []*model.Package{board})...)
	}
	return p, diags
}

// expect fails unless a diagnostic with a line in the file says want.
func expect(t *testing.T, diags model.Diagnostics, file, want string) {
	t.Helper()
	for _, d := range diags {
		if d.File == file && d.Line > 0 && strings.Contains(d.Error(), want) {
			return
		}
	}
	t.Errorf("nothing in %s says %q: %v", file, want, diags)
}
