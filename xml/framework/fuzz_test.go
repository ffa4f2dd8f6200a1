package framework

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

// FuzzTree puts the input in the place of each kind of file.
func FuzzTree(f *testing.F) {
	names := []string{coreSPD, lampMSA, lampDXS, "BoardPkg/Board.fpd", "CorePkg/Include/Core.h"}
	tree := demoTree(f)
	for i, name := range names {
		f.Add(uint8(i), tree[name].Data)
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		files := maps.Clone(tree)
		files[names[int(which)%len(names)]] = &fstest.MapFile{Data: data}
		if platform, diags := ReadPlatform(files, names[3]); platform == nil && !diags.HasErrors() {
			t.Error("no platform, and no error")
		}
		p, diags := readCore(files)
		if diags.HasErrors() {
			return
		}
		if err := migrates(p); err != nil {
			t.Error(err)
		}
	})
}

// FuzzArchive checks that a manifest that is read names only safe paths, and can be written again.
func FuzzArchive(f *testing.F) {
	f.Add(readManifest(f, "testdata/mkfar.xml"))
	f.Add(readManifest(f, goldenManifest))
	f.Fuzz(func(t *testing.T, data []byte) {
		a, diags := ParseArchive(ArchiveManifest, data)
		if diags.HasErrors() {
			return
		}
		for _, file := range a.Files {
			if !filepath.IsLocal(file.Path) || strings.ContainsAny(file.Path, `\:`) {
				t.Errorf("%q is not a safe path", file.Path)
			}
		}
		written, diags := WriteArchive(a)
		if diags.HasErrors() {
			return
		}
		back, diags := ParseArchive(ArchiveManifest, written)
		if diags.HasErrors() || len(back.Files) != len(a.Files) {
			t.Fatalf("%v\n%s", diags, written)
		}
	})
}
