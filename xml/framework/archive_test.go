package framework

import (
	"crypto/md5"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

const goldenManifest = "testdata/manifest.golden.xml"

// demoArchive has Framework packages, an EDK II package that is nothing but its
// DEC file, platforms inside and outside a package, and extra contents.
func demoArchive(t *testing.T) *Archive {
	files := demoTree(t)
	d := &model.Distribution{
		Name: "Lamps & <Lights>", ID: model.ID{GUID: model.DeriveGUID("archive"), Version: "2.0-beta"},
		Vendor: "Example Corp.", Date: time.Date(2024, 5, 6, 7, 8, 9, 0, time.UTC),
		About: model.About{Abstract: model.Plain("Lamps"), License: model.Plain("Use it as you like.\nNo warranty.")},
		Tools: []model.FileSet{{Name: "Flasher", Files: []model.File{{Path: "Tools/flash", Executable: true, OS: "GenericNix"}}}},
		Extensions: []model.Extension{
			{UserID: "Example", Text: `<Team xmlns="urn:example">Lighting</Team>`, Markup: true},
			{UserID: "Example", Identifier: "Note", Text: "Text, which the schema does not allow here."},
		},
	}
	for _, name := range []string{"BoardPkg/BoardPkg.spd", coreSPD} {
		p, _ := ReadPackage(files, name)
		d.Packages = append(d.Packages, p)
	}
	d.Packages[0].Foreign = []model.Foreign{{
		Format: foreignFormat, Name: "UserExtensions",
		Markup: `<UserExtensions UserID="Example" Identifier="Shelf"><Row xmlns="urn:example">4</Row></UserExtensions>`,
	}}
	d.Packages = append(d.Packages, &model.Package{
		Manifest: model.Manifest{Path: "CorePkg/NewPkg/NewPkg.dec", ID: model.ID{GUID: model.DeriveGUID("new"), Version: "0x10"}},
		Terms:    model.Terms{ReadOnly: new(true)},
	})
	for _, name := range []string{"BoardPkg/Board.fpd", "Platforms/Bench.fpd"} {
		p, _ := ReadPlatform(files, name)
		d.Platforms = append(d.Platforms, *p)
	}
	a := &Archive{Distribution: d}
	for _, name := range slices.Sorted(slices.Values(slices.AppendSeq([]string{"CorePkg/NewPkg/NewPkg.dec", "Read Me & Co.txt", "Tools/flash"}, maps.Keys(files)))) {
		a.Files = append(a.Files, File{Path: name, MD5: md5.Sum([]byte(name))})
	}
	return a
}

func TestWriteArchive(t *testing.T) {
	data, diags := WriteArchive(demoArchive(t))
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	testenv.Golden(t, goldenManifest, data)
	testenv.Validate(t, "framework/FarManifest.xsd", goldenManifest)
}

func TestArchiveRoundTrip(t *testing.T) {
	want := demoArchive(t)
	data, _ := WriteArchive(want)
	got, diags := ParseArchive(ArchiveManifest, data)
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	if diff := cmp.Diff(want, got,
		cmpopts.IgnoreTypes(model.Position{}, []*model.Package{}),
		cmpopts.IgnoreFields(model.Platform{}, "Name", "Dependencies"),
		cmpopts.SortSlices(func(a, b File) bool { return a.Path < b.Path }),
	); diff != "" {
		t.Error(diff)
	}
	packages := got.Distribution.Packages
	if len(packages) != 3 || !slices.Equal(packages[0].Foreign, want.Distribution.Packages[0].Foreign) || packages[2].ReadOnly == nil {
		t.Errorf("the packages lost what only the manifest holds: %+v", packages)
	}
}

func TestAnyHeaderPassesTheSchema(t *testing.T) {
	var files []string
	for i, text := range []string{"", " ", "word", "(draft) two words", "_a b", "two\nlines", "\x01 <&>", "é ü", strings.Repeat("A long one, indeed. ", 50)} {
		d := &model.Distribution{Name: text, ID: model.ID{Version: model.Version(text)}, About: model.About{Abstract: model.Plain(text)}}
		d.Extensions = []model.Extension{{UserID: text, Identifier: text}}
		data, diags := WriteArchive(&Archive{Distribution: d})
		back, more := ParseArchive(ArchiveManifest, data)
		if len(diags)+len(more) > 0 {
			t.Fatal(text, diags, more)
		}
		if diff := cmp.Diff(d, back.Distribution, cmpopts.IgnoreTypes(model.Position{}), cmpopts.EquateEmpty()); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
		files = append(files, filepath.Join(t.TempDir(), ArchiveManifest))
		testenv.WriteFile(t, files[i], data)
	}
	testenv.Validate(t, "framework/FarManifest.xsd", files...)
}

func TestWriteArchiveRefusals(t *testing.T) {
	a := demoArchive(t)
	a.Files = append(a.Files[2:], File{Path: "Notes.txt "})
	data, diags := WriteArchive(a)
	for _, want := range []string{"BoardPkg.spd: error: the archive describes this file", "Notes.txt : error: a manifest cannot name"} {
		if data != nil || !strings.Contains(diags.Err().Error(), want) {
			t.Errorf("nothing says %q: %v", want, diags)
		}
	}
}

func readManifest(t testing.TB, name string) []byte {
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestOtherWritersManifests(t *testing.T) {
	mkfar := readManifest(t, "testdata/mkfar.xml")
	for name, data := range map[string][]byte{
		"MkFar":                   mkfar,
		"the SPD by name":         replace(t, mkfar, "Old/OldPkg/Old.spd", "Old.spd"),
		"backslashes":             replace(t, replace(t, mkfar, "Old/OldPkg/Old.spd", `Old\OldPkg\Old.spd`), "Old/OldPkg<", `Old\OldPkg\<`),
		"a DefaultPath of no use": replace(t, mkfar, "Old/OldPkg<", "<"),
	} {
		a, diags := ParseArchive(ArchiveManifest, data)
		var paths []string
		for _, f := range a.Files {
			paths = append(paths, f.Path)
		}
		want := []string{"Old/OldPkg/Old.spd", "Old/OldPkg/Include/Old.h", "Old/OldPkg/Old.fpd"}
		if diff := cmp.Diff(want, paths); diff != "" || len(diags) > 0 {
			t.Fatal(name, diff, diags)
		}
		if d := a.Distribution; a.Files[1].MD5[15] != 0x22 || len(d.Platforms) != 1 || len(d.Extensions)+len(d.Packages[0].Foreign) > 0 {
			t.Errorf("%s: %+v %+v", name, a.Files, d)
		}
	}
}

func TestManifestFaults(t *testing.T) {
	for _, c := range []struct{ file, from, to, want string }{
		{"testdata/mkfar.xml", "Include/Old.h", "../../../Old.h", "is not a file inside a workspace"},
		{"testdata/mkfar.xml", "Include/Old.h", "/Old.h", "is not a file inside a workspace"},
		{"testdata/mkfar.xml", "Old/OldPkg<", `C:\Old<`, "is not a file inside a workspace"},
		{"testdata/mkfar.xml", "Old/OldPkg<", "Old<", "is not in the package's DefaultPath"},
		{"testdata/mkfar.xml", `22"`, `23"`, "has another Md5sum on line"},
		{"testdata/mkfar.xml", `22"`, `"`, "is not 32 hexadecimal digits"},
		{goldenManifest, `Format="1"`, `Format="2"`, "this edkpack reads up to 1"},
	} {
		_, diags := ParseArchive(ArchiveManifest, replace(t, readManifest(t, c.file), c.from, c.to))
		expect(t, diags, ArchiveManifest, c.want)
	}
}
