package pdsc_test

import (
	"os"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

// hostile is text that would end an element, an attribute, a comment or a line.
const hostile = "a <b> & \"c\" 'd' ]]> --> */ /* <<< end of configuration section >>> é\nnext ??/ \\"

func on(archs ...model.Arch) model.Entry { return model.Entry{Scope: model.Scope{Archs: archs}} }

func manifest(file, name string, version model.Version) model.Manifest {
	return model.Manifest{Path: file, Name: name, Syntax: 0x0001001B, ID: model.ID{GUID: model.DeriveGUID(file), Version: version}}
}

func pcd(name string, t model.DatumType, value model.Expression, checks ...model.Check) model.PCD {
	return model.PCD{
		PCDName: model.PCDName{TokenSpace: "gDemo", Name: name}, Type: t, Default: value, Token: "0x1",
		Access: []model.Access{model.Fixed}, Checks: checks,
	}
}

func demoPCDs() []model.PCD {
	pcds := []model.PCD{
		pcd("PcdOn", model.Boolean, "TRUE"),
		pcd("PcdLevel", model.Uint8, "3", model.Check{Kind: model.ValidRange, Rule: "GT 0 AND LT 8"}),
		pcd("PcdBaud", model.Uint32, "0x2580", model.Check{Kind: model.ValidList, Rule: "0x2580, 115200"}),
		pcd("PcdSum", model.Uint64, "gDemo.PcdLevel + 1", model.Check{Kind: model.ValidExpression, Rule: "gDemo.PcdSum < 9"}),
		pcd("PcdSum", model.Uint64, "0xFFFFFFFFFFFFFFFF"),
		pcd("PcdText", model.Pointer, `L"<a> \"b\" */ ??/"`),
		pcd("PcdBytes", model.Pointer, "{UINT16(0x1234), 5}"),
		pcd("PcdTable", "DEMO_TABLE", "{0}"),
		pcd("PcdOn", model.Boolean, "FALSE"),
	}
	pcds[0].Prompt, pcds[0].Help = model.Plain(hostile), model.Plain(hostile+"<BR>\nTRUE -> on")
	pcds[4].Entry, pcds[8].TokenSpace = on(model.X64, model.AArch64), "gOther"
	return pcds
}

func demo() *model.Distribution {
	const long = "AVeryLongLibraryClassNameForTheDemoLib"
	base := []model.Dependency{{Path: "BasePkg/BasePkg.dec"}, {Path: "Vendor/DemoPkg/DemoPkg.dec"}}
	library := func(file, name, class string) *model.Module {
		return &model.Module{
			Manifest: manifest("Vendor/DemoPkg/"+file, name, "1.0"), Type: model.Base, Dependencies: base[1:],
			Provides: []model.LibraryUse{{Name: class}}, Sources: []model.Source{{Path: "Lib.c"}},
		}
	}
	driver := &model.Module{
		Manifest: manifest("Vendor/DemoPkg/Dxe/Dxe.inf", "DemoDxe", "2.0-beta"), Type: model.DXEDriver, Dependencies: base,
		Sources: []model.Source{
			{Path: "Dxe.c"}, {Path: "Dxe.h"}, {Path: "R&D <1>.vfr"}, {Path: "../Shared/Shared.c"}, {Path: "../../../BasePkg/Lent.c"},
			{Path: "$(MACRO)/Generated.c"}, {Entry: on(model.X64, model.IA32), Path: "Cpu.nasm"}, {Entry: on(model.AArch64), Path: "Cpu.S"},
			{Path: "Msft.c", Family: "MSFT"}, {Path: "Msft.c", Family: "INTEL"}, {Entry: model.Entry{FeatureFlag: "gDemo.PcdOn"}, Path: "Flagged.c"},
		},
		Binaries:       []model.Binary{{Type: "LIB", Path: "Blob.lib"}, {Type: "PE32", Path: "Dxe.efi"}},
		LibraryClasses: []model.LibraryUse{{Name: "DemoLib"}, {Entry: on(model.X64), Name: long}},
		Protocols:      []model.Use{{Name: "gDemoProtocolGuid"}},
	}
	driver.Abstract, driver.Sources[0].Comments.Beside = model.Plain(hostile), "# <a> & \"b\" */"
	p := &model.Package{
		Manifest: manifest("Vendor/DemoPkg/DemoPkg.dec", "DemoPkg", "1.08"), PCDs: demoPCDs(),
		Includes: []model.Include{{Path: "Include"}, {Entry: model.Entry{Scope: model.Scope{Private: true}}, Path: "Private"}},
		LibraryClasses: []model.LibraryClass{
			{Name: "DemoLib", Header: "Include/Library/DemoLib.h", Help: model.Plain(hostile)},
			{Entry: on(model.X64), Name: long, Header: "Include/Library/Long.h"},
		},
		Modules: []*model.Module{
			driver, library("Pei/PeiLib.inf", "DemoLib", "DemoLib"), library("Smm/SmmLib.inf", "DemoLib", "DemoLib"),
			library("Long/Long.inf", long+"Null", long), library("Hook/Hook.inf", hostile, "NULL"),
		},
	}
	p.Abstract, p.Copyright = model.Plain(hostile), model.Plain("Copyright (c) 2026, Example Corp.<BR>")
	p.License = model.Plain("SPDX-License-Identifier: BSD-2-Clause-Patent")
	return &model.Distribution{Packages: []*model.Package{p}}
}

func write(t testing.TB, d *model.Distribution, o pdsc.Options) []*pdsc.Pack {
	t.Helper()
	packs, diags := pdsc.Write(d, o)
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	return packs
}

func parse(t testing.TB, name string, data []byte) *model.Distribution {
	t.Helper()
	d, diags := pdsc.Parse(name, data)
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	return d.Distribution
}

func load(t testing.TB, file string) []byte {
	t.Helper()
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// edit replaces the first occurrence of each old text, which must be there, by the text after it.
func edit(t testing.TB, text string, pairs ...string) []byte {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			t.Fatalf("the document has no %s", pairs[i])
		}
		text = strings.Replace(text, pairs[i], pairs[i+1], 1)
	}
	return []byte(text)
}
