package pdsc_test

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

const demoGolden = "testdata/EDK2.DemoPkg.pdsc"

func TestGolden(t *testing.T) {
	pack := write(t, demo(), pdsc.Options{})[0]
	for _, doc := range append(pack.Generated, pack.Description) {
		testenv.Golden(t, "testdata/"+path.Base(doc.Path), doc.Data)
	}
	if pack.Archive != "EDK2.DemoPkg.1.8.0.pack" || len(pack.Generated) != 2 {
		t.Errorf("the pack is %s, with %d generated files", pack.Archive, len(pack.Generated))
	}
	testenv.Validate(t, "PACK.xsd", demoGolden)
}

// The file is kept as it was first released, so that packs in use stay readable.
func TestFormat1(t *testing.T) {
	data := load(t, "testdata/format1/EDK2.DemoPkg.pdsc")
	got := parse(t, "EDK2.DemoPkg.pdsc", data).Packages[0]
	got.Catalog = nil
	if diff := modeltest.Diff(demo().Packages[0], got); diff != "" {
		t.Error(diff)
	}
	_, diags := pdsc.Parse("newer.pdsc", []byte(strings.ReplaceAll(string(data), `Format="1"`, `Format="99"`)))
	if err := diags.Err(); err == nil || !strings.Contains(err.Error(), "format 99") {
		t.Errorf("a newer format gives %v", err)
	}
}

func TestRoundTrip(t *testing.T) {
	dir := t.TempDir()
	var files []string
	for seed := range uint64(80) {
		want := modeltest.Plausible(seed)
		if seed%2 == 1 {
			want = modeltest.Wild(seed)
		}
		for _, p := range want.Packages {
			p.Catalog = nil
		}
		if seed%5 == 0 {
			want.Packages = nil
		}
		var got model.Distribution
		for i, pack := range write(t, want, pdsc.Options{}) {
			d := parse(t, pack.Description.Path, pack.Description.Data)
			for _, p := range d.Packages {
				p.Catalog = nil
			}
			got.Packages, got.Modules = append(got.Packages, d.Packages...), append(got.Modules, d.Modules...)
			files = append(files, filepath.Join(dir, fmt.Sprintf("%d-%d.pdsc", seed, i)))
			testenv.WriteFile(t, files[len(files)-1], pack.Description.Data)
		}
		for _, modules := range [][]*model.Module{want.Modules, got.Modules} {
			slices.SortFunc(modules, func(a, b *model.Module) int { return strings.Compare(a.Path, b.Path) })
		}
		if diff := modeltest.Diff(model.Distribution{Packages: want.Packages, Modules: want.Modules}, got); diff != "" {
			t.Fatalf("seed %d: %s", seed, diff)
		}
	}
	testenv.Validate(t, "PACK.xsd", files...)
}

func TestRewritingChangesNothing(t *testing.T) {
	first := write(t, demo(), pdsc.Options{Publisher: []model.Catalog{{Vendor: "Example", Keywords: []string{"uefi"}}}})[0].Description
	second := write(t, parse(t, first.Path, first.Data), pdsc.Options{})[0].Description
	if diff := modeltest.Diff(string(first.Data), string(second.Data)); diff != "" {
		t.Error(diff)
	}
}

func TestPublisher(t *testing.T) {
	base := &model.Package{Manifest: manifest("BasePkg/BasePkg.dec", "BasePkg", "0.9")}
	for _, c := range []struct {
		name     string
		settings []model.Catalog
		want     string
	}{
		{"no settings", nil, `<package vendor="EDK2" name="BasePkg" version="0.9.0"/>`},
		{"another vendor's requirement", []model.Catalog{{Name: "BasePkg", Vendor: "Other"}, {Vendor: "Example"}}, `<package vendor="Other" name="BasePkg"`},
		{"older history", []model.Catalog{{Releases: []model.Release{{Version: "1.0.0", Notes: "Old"}}}}, "<releases>\n" + `    <release version="1.8.0">`},
		{"newer history", []model.Catalog{{Releases: []model.Release{{Version: "1.0.0"}, {Version: "1.8.1"}}}}, "<releases>\n" + `    <release version="1.8.1">`},
		{"pre-release", []model.Catalog{{Releases: []model.Release{{Version: "1.8.0-rc.1"}}}}, "<releases>\n" + `    <release version="1.8.0-rc.1">`},
	} {
		got := write(t, demo(), pdsc.Options{Publisher: c.settings, External: []*model.Package{base}})[0].Description
		if !strings.Contains(string(got.Data), c.want) {
			t.Errorf("%s: no %s in\n%.900s", c.name, c.want, got.Data)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, c := range map[string]model.Catalog{
		"<vendor> cannot be":        {Vendor: "../x"},
		"version of <release>":      {Releases: []model.Release{{Version: "2.0"}}},
		"<ECCN-EU> cannot be":       {ExportControl: model.ExportControl{EU: "1", US: "EAR99"}},
		"leads out of the pack":     {License: "../License.txt"},
		"neither in":                {License: "Absent.txt"},
		"the name of an attribute":  {Rest: model.Rest{Attributes: []model.Attribute{{Name: `a="" b`}}}},
		"is not one XML element":    {Rest: model.Rest{Foreign: []model.Foreign{{Format: "pdsc", Markup: "</package><package>"}}}},
		`a clause of the kind "a b`: {Conditions: []model.Condition{{Clauses: []model.Clause{{Kind: "a b"}}}}},
	} {
		d := demo()
		d.Packages[0].Catalog = &c
		packs, diags := pdsc.Write(d, pdsc.Options{Content: []string{}})
		if err := diags.Err(); packs != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func TestContent(t *testing.T) {
	d := demo()
	d.Packages = append(d.Packages, &model.Package{Manifest: manifest("Vendor/DemoPkg/Inner/DemoPkg.dec", "Inner", "1.0")})
	content := []string{
		"BasePkg/Lent.c", "Stray.txt", "Vendor/DemoPkg/Dxe/DXE.C", "Vendor/DemoPkg/Include/Library/DemoLib.h",
		"Vendor/DemoPkg/Inner/Notes.txt", "Vendor/DemoPkg/Old.pdsc", "Vendor/DemoPkg/edkpack/Config/DemoPkg-DemoPkg_Pcd.h",
	}
	packs, diags := pdsc.Write(d, pdsc.Options{
		Content: content, Root: fstest.MapFS{"Terms.txt": {}}, Publisher: []model.Catalog{{License: "Terms.txt"}},
	})
	if len(diags) != 1 || !strings.Contains(diags[0].Summary, "Stray.txt") {
		t.Fatalf("want one warning of Stray.txt, got %v", diags)
	}
	var got []string
	for _, p := range packs {
		for _, f := range p.Files {
			got = append(got, p.Archive+" "+f.Name)
		}
	}
	const outer, inner = "EDK2.DemoPkg-DemoPkg.1.8.0.pack ", "EDK2.Inner-DemoPkg.1.0.0.pack "
	want := []string{
		outer + "Dxe/DXE.C", outer + "Include/Library/DemoLib.h", outer + "Terms.txt", outer + "edkpack/Root/BasePkg/Lent.c",
		outer + "edkpack/Root/Vendor/DemoPkg/Old.pdsc", inner + "Notes.txt", inner + "Terms.txt",
	}
	if diff := modeltest.Diff(want, slices.Sorted(slices.Values(got))); diff != "" {
		t.Error(diff)
	}
	doc := packs[0].Description
	if text := string(doc.Data); !strings.Contains(text, `name="Dxe/DXE.C"`) || strings.Contains(text, `name="Dxe/Dxe.h"`) {
		t.Errorf("the description does not list just what the pack holds:\n%s", text)
	}
	if diff := modeltest.Diff(d.Packages[0].Modules, parse(t, doc.Path, doc.Data).Packages[0].Modules); diff != "" {
		t.Error(diff)
	}
}

func TestALentFileStaysInItsOwnPack(t *testing.T) {
	d := demo()
	d.Packages = append(d.Packages, &model.Package{Manifest: manifest("BasePkg/BasePkg.dec", "BasePkg", "1.0")})
	for i, pack := range write(t, d, pdsc.Options{Content: []string{"BasePkg/Lent.c"}}) {
		want := pdsc.File{Name: []string{"edkpack/Root/BasePkg/Lent.c", "Lent.c"}[i], Source: "BasePkg/Lent.c"}
		if !slices.Equal(pack.Files, []pdsc.File{want}) {
			t.Errorf("%s holds %v", pack.Archive, pack.Files)
		}
	}
}

func TestAClassThatNothingOffersIsNotRequired(t *testing.T) {
	d := demo()
	// The packages of the first module are not all at hand, and may declare anything.
	for i, m := range d.Packages[0].Modules[:2] {
		m.LibraryClasses = []model.LibraryUse{{Name: []string{"MaybeLib", "AliasLib"}[i]}}
	}
	written := write(t, d, pdsc.Options{})[0].Description
	if text := string(written.Data); !strings.Contains(text, `Cgroup="MaybeLib"`) || strings.Contains(text, `Cgroup="AliasLib"`) {
		t.Errorf("want a requirement of MaybeLib alone in\n%s", text)
	}
	if got := parse(t, written.Path, written.Data).Packages[0].Modules[1].LibraryClasses; len(got) != 1 || got[0].Name != "AliasLib" {
		t.Errorf("the module comes back with %v", got)
	}
}

func TestABadReleaseIsBlamedWhereItWasStated(t *testing.T) {
	at := model.Position{File: "cmsis.toml", Line: 13}
	_, diags := pdsc.Write(demo(), pdsc.Options{Publisher: []model.Catalog{{Releases: []model.Release{{Pos: at, Version: "1.0"}}}}})
	if len(diags) != 1 || diags[0].Position != at {
		t.Errorf("got %v", diags)
	}
}
