package sbom

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/edkpack/edkpack/dec"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

func manifest(path, name string) model.Manifest {
	return model.Manifest{Path: path, Name: name, ID: model.ID{GUID: model.DeriveGUID(path), Version: "1.0"}}
}

func example() (*model.Distribution, Options) {
	core := &model.Package{Manifest: manifest("Core/Core.dec", "Core")}
	demo := &model.Package{Manifest: manifest("Demo/Demo.dec", "<Demo> & \"Co\" */\nnext")}
	demo.About = model.About{
		Abstract:  model.Plain("a < b && c\n*/ \"quoted\""),
		Copyright: model.Plain("Copyright (c) 2026, Example Corp.<BR>"),
		License:   model.Plain("SPDX-License-Identifier: BSD-2-Clause-Patent"),
	}
	demo.Modules = []*model.Module{{
		Manifest: manifest("Demo/Lib/Lib.inf", "Lib"), Type: model.Base,
		Provides:     []model.LibraryUse{{Name: "DemoLib"}},
		Sources:      []model.Source{{Path: "LIB.c"}, {Path: "lib.c"}, {Path: "Absent.c"}},
		Dependencies: []model.Dependency{{Path: demo.Path}, {ID: core.ID}, {Path: "Lost/Lost.dec"}},
	}}
	app := &model.Module{
		Manifest: manifest("App/App.inf", "App"), Type: model.UEFIApplication,
		Binaries:  []model.Binary{{Path: "App.efi"}},
		Instances: []model.Dependency{{Path: "Demo/Lib/Lib.inf"}, {ID: manifest("x", "").ID}},
	}
	app.BinaryAbout.License = model.Plain("Use as agreed with Example Corp.")
	files := fstest.MapFS{
		"Demo/Demo.dec": {}, "Demo/Include/Demo.h": {}, "Demo/Lib/Lib.c": {Data: []byte("abc")}, "App/App.efi": {}, "Tools/run": {},
	}
	return &model.Distribution{Vendor: "Example Corp.", Date: time.Unix(1e9, 0), Packages: []*model.Package{demo}, Modules: []*model.Module{app}},
		Options{External: []*model.Package{core}, Files: files, Names: slices.Sorted(maps.Keys(files))}
}

func TestGolden(t *testing.T) {
	data, diags := Write(example())
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	testenv.Golden(t, "testdata/example.cdx.json", data)
	// The test vector of FIPS 180 for "abc".
	if !bytes.Contains(data, []byte("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad")) {
		t.Error("the hash of Lib.c is wrong")
	}
	testenv.ValidateSBOM(t, data)
}

func TestAFileThatCannotBeReadIsAnError(t *testing.T) {
	d, o := example()
	o.Names = append(o.Names, "Demo/gone")
	if _, diags := Write(d, o); !diags.HasErrors() || diags[0].File != "Demo/gone" {
		t.Errorf("got %v", diags)
	}
}

func TestLicenses(t *testing.T) {
	const tag = "SPDX-License-Identifier: "
	for text, want := range map[string]string{
		" ":                                   `null`,
		"mit":                                 `[{"license":{"id":"MIT"}}]`,
		"Text.\n* " + tag + "Apache-2.0 */":   `[{"license":{"id":"Apache-2.0"}}]`,
		tag + "MIT.\n" + tag + "MIT<BR>":      `[{"license":{"id":"MIT"}}]`,
		tag + "LicenseRef-Example":            `[{"expression":"LicenseRef-Example"}]`,
		"(MIT OR ISC) AND Zlib":               `[{"expression":"(MIT OR ISC) AND Zlib"}]`,
		tag + "MIT OR ISC\n" + tag + "Zlib":   `[{"expression":"(MIT OR ISC) AND Zlib"}]`,
		"opensource.org/licenses/bsd-license": `[{"license":{"id":"BSD-2-Clause"}}]`,
		tag + "Nonsense-1":                    `[{"license":{"name":"Nonsense-1"}}]`,
		"MIT OR Nonsense-1":                   `[{"license":{"name":"MIT OR Nonsense-1"}}]`,
		"Apache-2.0 WITH LLVM-exception":      `[{"expression":"Apache-2.0 WITH LLVM-exception"}]`,
		"Ask first":                           `"content":"Ask first"`,
	} {
		if got, _ := json.Marshal(licenses(text)); !strings.Contains(string(got), want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestEverySPDXLineCounts(t *testing.T) {
	p, _ := dec.Parse("P.dec", []byte("## @file\n# P.\n#\n# Copyright (c) 2026, Example Corp.\n"+
		"# SPDX-License-Identifier: MIT\n# SPDX-License-Identifier: ISC\n##\n[Defines]\nPACKAGE_NAME = P\n"))
	if got := *licenses(licenseText(p.About)); got[0].Expression != "ISC AND MIT" {
		t.Errorf("got %v", got)
	}
}

func TestLicensesOfAPack(t *testing.T) {
	c := &model.Catalog{LicenseSets: []model.LicenseSet{{Licenses: []model.LicenseFile{{SPDX: "MIT"}, {SPDX: "ISC"}}}}}
	if got := catalogLicenses(c); (*got)[0].Expression != "ISC AND MIT" {
		t.Errorf("got %v", got)
	}
	c.LicenseSets[0].Licenses[1].SPDX = ""
	if got := catalogLicenses(c); got != nil {
		t.Errorf("one licence of two stands for the pack: %v", got)
	}
}

func TestCommonIDsAreKnownToCycloneDX(t *testing.T) {
	known, err := os.ReadFile(testenv.Shared(t, "schemas/cyclonedx/spdx.schema.json"))
	if err != nil {
		t.Fatal(err)
	}
	for _, id := range slices.Concat(commonIDs, commonExceptions) {
		if !bytes.Contains(known, []byte(`"`+id+`"`)) {
			t.Errorf("%s is not in the schema", id)
		}
	}
}
