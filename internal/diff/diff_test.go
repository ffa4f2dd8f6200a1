package diff_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/diff"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

// side reads the base tree after some edits, each written "old => new".
func side(t *testing.T, edits ...string) diff.Side {
	t.Helper()
	data, err := os.ReadFile("testdata/base.txtar")
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for _, edit := range edits {
		old, now, _ := strings.Cut(edit, " => ")
		if !strings.Contains(text, old) {
			t.Fatalf("the base has no %q", old)
		}
		text = strings.ReplaceAll(text, old, now)
	}
	root := fstest.MapFS{}
	for _, f := range txtar.Parse([]byte(text)).Files {
		root[f.Name] = &fstest.MapFile{Data: f.Data}
	}
	in, diags := convert.Open(convert.Options{}, convert.Source{Root: root, Names: []string{"."}})
	if diags.HasErrors() {
		t.Fatalf("%q: %v", edits, diags.Err())
	}
	names, _ := in.FileNames()
	return diff.Side{Distribution: in.Distribution, Files: in.Files, Names: names}
}

func compare(t *testing.T, before, after diff.Side) *diff.Report {
	t.Helper()
	r, diags := diff.Compare(before, after)
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	return r
}

func sentences(r *diff.Report) string {
	var lines []string
	for _, c := range r.Summary(nil).Changes {
		lines = append(lines, fmt.Sprintf("%s: %s", c.Impact, strings.ReplaceAll(c.Summary, "`", "")))
	}
	return strings.Join(lines, "; ")
}

func TestSpellingAndLayoutAreNoChange(t *testing.T) {
	for _, edit := range []string{
		"0x10|UINT32|0x1 => (8 + 8) | UINT32 | 1",
		`"ab" => {0x61, 0x62, 0}`,
		"1 - 32 => GE 0x1 AND LT 33",
		"0000000000D0 => 0000000000d0",
		"1.08 => 1.080",
		"[Sources.IA32, Sources.X64] => [Sources.X64]\n X86.c\n[Sources.ia32]",
		"gProto AND gOpen => (gProto) AND\n gOpen END",
		"  B.c => DEFINE N = B\n  $(N).c",
		"\n => \r\n",
		"-- Demo/ => -- Other/",
		"      Demo/Demo.dec =>       Vendor/Demo/Demo.dec",
	} {
		if got := sentences(compare(t, side(t), side(t, edit))); got != "" {
			t.Errorf("%q: %s", edit, got)
		}
	}
}

func TestChanges(t *testing.T) {
	for _, c := range [][2]string{
		{"gOpen = => gNew =", "breaking: Removed GUID gOpen (gNew in Demo has its value); compatible: Added GUID gNew"},
		{"[Protocols]\n  gProto = => [Ppis]\n  gProto =", "breaking: Removed protocol gProto (Demo declares a PPI of that name); compatible: Added PPI gProto"},
		{"{ 0x4, => { 0x5,", "breaking: Changed the value of protocol gProto from 00000004-0000-0000-0000-000000000004 to 00000005-0000-0000-0000-000000000004"},
		{"{ 0x3, => { 0x5,", "compatible: Changed the value of PPI gHidden from 00000003-0000-0000-0000-000000000003 to 00000005-0000-0000-0000-000000000003"},
		{"[Ppis.common.Private] => [Ppis]", "compatible: Changed the visibility of PPI gHidden from private to public"},
		{"[Protocols]\n  gProto = => [Protocols.common.Private]\n  gProto =", "breaking: Changed the visibility of protocol gProto from public to private"},
		{"[PcdsFeatureFlag] => [PcdsFeatureFlag.X64]", "breaking: Removed PCD gTs.On except for X64"},
		{"UINT32 => UINT64", "breaking: Changed the type of PCD gTs.Size from UINT32 to UINT64"},
		{"BOOLEAN|0x2 => BOOLEAN|0x9", "breaking: Changed the token of PCD gTs.On from 0x2 to 0x9"},
		{", PcdsPatchableInModule => ", "breaking: Changed the access of PCD gTs.Size from FixedPcd, PatchPcd to FixedPcd"},
		{"|TRUE| => |FALSE|", "compatible: Changed the default of PCD gTs.On from TRUE to FALSE"},
		{"[PcdsDynamic] => [PcdsFeatureFlag.ARM]\n gTs.On|0|BOOLEAN|2\n[PcdsDynamic]", "compatible: Changed the default of PCD gTs.On from TRUE to 0 for ARM"},
		{`"ab" => "a  b"`, `compatible: Changed the default of PCD gTs.Name from "ab" to "a  b"`},
		{"Speed|9 => Speed|10", "compatible: Changed the default of .Speed of PCD gTs.Cfg from 9 to 10"},
		{"1 - 32 => 1 - 31", "breaking: Changed the valid values of PCD gTs.Size from 1 - 32 to 1 - 31"},
		{"1 - 32 => LE 32", "compatible: Changed the valid values of PCD gTs.Size from 1 - 32 to LE 32"},
		{"The size. => A size.", "cosmetic: Changed the help of PCD gTs.Size"},
		{"  Extra\n => ", "breaking: Removed include folder Extra"},
		{"  Include\n  Extra =>   Extra\n  Include", "compatible: Reordered the include folders"},
		{"|Include/DemoLib.h => |Include/D.h", "breaking: Changed the header of library class DemoLib from Include/DemoLib.h to Include/D.h"},
		{"Example Corp. => Example Ltd.", "cosmetic: Changed the copyright"},
		{"[Sources] => # A remark.\n[Sources]", "cosmetic: Changed the comments"},

		{"  B.c\n => ", "compatible: Removed source B.c"},
		{"  A.c\n  B.c =>   B.c\n  A.c", "compatible: Reordered the sources"},
		{"Sources.IA32, => Sources.ARM,", "compatible: Removed source X86.c for IA32; compatible: Added source X86.c for ARM"},
		{"  B.c =>   B.c|GCC", "compatible: Changed the toolchain of source B.c from none to GCC"},
		{"  B.c =>   B.c||||gTs.On", "compatible: Changed the feature flag of source B.c from none to gTs.On"},
		{"= DXE_DRIVER => = BASE", "breaking: Changed the module type from DXE_DRIVER to BASE"},
		{" UEFI_DRIVER => ", "breaking: Changed the module types of provided class DemoLib (no longer UEFI_DRIVER)"},
		{"|DXE_DRIVER UEFI_DRIVER => ", "compatible: Changed the module types of provided class DemoLib from DXE_DRIVER UEFI_DRIVER to any"},
		{"  gProto ## PRODUCES\n => ", "breaking: Removed used protocol gProto (the module produced it)"},
		{"## PRODUCES => ## CONSUMES", "breaking: Changed the usage of used protocol gProto from PRODUCES to CONSUMES"},
		{"## PRODUCES => ## SOMETIMES_PRODUCES", "cosmetic: Changed the usage of used protocol gProto"},
		{"0x80000001 | 1 - 32 => 0x80000002 | 1 - 32", "cosmetic: Changed the error numbers of PCD gTs.Size from 0x80000001 to 0x80000002"},
		{"[Pcd] => [FixedPcd]", "breaking: Changed the access of used PCD gTs.Size from Pcd to FixedPcd"},
		{"gProto AND => gProto OR", "compatible: Changed depex from gProto AND gOpen to gProto OR gOpen"},
		{"[Depex] => [Depex.common.PEIM]\n TRUE\n[Depex]", "compatible: Changed depex from gProto AND gOpen to PEIM: TRUE; gProto AND gOpen"},
		{"= -O1 => == -O1", "compatible: Changed the flags of build option GCC:*_*_*_CC_FLAGS from -O1 to == -O1"},
		{"-- Demo/Lib/ => -- Demo/New/", "breaking: Changed the path from Lib/Lib.inf to New/Lib.inf"},
		{"Lib/Lib.inf => Lib/Lib.txt", "breaking: Removed module Lib/Lib.inf; cosmetic: Added file Lib/Lib.txt"},

		{"int a; => int b;", "compatible: Changed file A.c"},
		{"void Demo => int Demo", "compatible: Changed header Include/DemoLib.h"},
		{"-- Demo/Include/DemoLib.h => -- Demo/Include/D.h", "breaking: Removed header Include/DemoLib.h; compatible: Added header Include/D.h"},
		{"Read me. => Do not.", "cosmetic: Changed file ReadMe.md"},
	} {
		if got := sentences(compare(t, side(t), side(t, c[0]))); got != c[1] {
			t.Errorf("%q:\ngot  %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestRule(t *testing.T) {
	const (
		breaking, compatible, cosmetic = "UINT32 => UINT64", "|TRUE| => |FALSE|", "The size. => A size."
		inModule, breaksModule         = "-O1 => -O2", "= DXE_DRIVER => = BASE"
		guid, version                  = "00D0 => 00D1", "1.08 => 1.1"
		moduleGUID, moduleVersion      = "00E0 => 00E1", "2.9 => 2.10"
	)
	for _, c := range []struct {
		edits           []string
		lenient, strict string
	}{
		{[]string{cosmetic}, "", ""},
		{[]string{version}, "", ""},
		{[]string{"1.08 => 1.07"}, "Demo.dec version", "Demo.dec version"},
		{[]string{compatible}, "Demo.dec version", "Demo.dec version"},
		{[]string{compatible, version}, "", ""},
		{[]string{compatible, guid}, "", ""},
		{[]string{breaking, version}, "Demo.dec guid", "Demo.dec guid"},
		{[]string{breaking, guid, "1.08 => 1.0"}, "", ""},
		{[]string{inModule}, "Demo.dec version", "Lib.inf version, Demo.dec version"},
		{[]string{inModule, version}, "", "Lib.inf version"},
		{[]string{inModule, moduleVersion}, "", "Demo.dec version"},
		{[]string{inModule, moduleVersion, version}, "", ""},
		{[]string{breaksModule, moduleVersion, version}, "Demo.dec guid", "Lib.inf guid, Demo.dec guid"},
		{[]string{breaksModule, moduleGUID}, "", "Demo.dec guid"},
	} {
		r := compare(t, side(t), side(t, c.edits...))
		for strict, want := range map[bool]string{false: c.lenient, true: c.strict} {
			var got []string
			for _, d := range r.Violations(strict) {
				got = append(got, path.Base(d.File)+" "+map[model.Rule]string{diff.RuleNewGUID: "guid", diff.RuleHigherVersion: "version"}[d.Rule])
			}
			if strings.Join(got, ", ") != want {
				t.Errorf("%q, strict %v: got %q, want %q", c.edits, strict, got, want)
			}
		}
	}
}

func TestADistributionIsJudgedOnlyIfBothSidesNameIt(t *testing.T) {
	before, after := side(t), side(t)
	before.Distribution.GUID = model.GUID{1}
	if got := sentences(compare(t, before, after)); got != "" {
		t.Error(got)
	}
	after.Distribution.GUID, after.Distribution.Packages = model.GUID{1}, nil
	r := compare(t, before, after)
	if v := r.Violations(false); len(v) != 1 || v[0].Rule != diff.RuleNewGUID || sentences(r) != "breaking: Removed package Demo/Demo.dec" {
		t.Errorf("%s: %v", sentences(r), v)
	}
}

func TestADependencyOnAnSPDFileIsOneOnItsDECFile(t *testing.T) {
	needing := func(name string) diff.Side {
		m := &model.Module{Manifest: model.Manifest{Path: "Demo.inf"}, Dependencies: []model.Dependency{{Path: name}}}
		return diff.Side{Distribution: &model.Distribution{Modules: []*model.Module{m}}}
	}
	for name, want := range map[string]diff.Impact{"MdePkg/MdePkg.dec": diff.None, "MdePkg/Other.dec": diff.Compatible} {
		if r := compare(t, needing("MdePkg/MdePkg.spd"), needing(name)); r.Impact != want {
			t.Errorf("%s: got %s", name, sentences(r))
		}
	}
}

func TestManifestsAloneSayNothingOfFiles(t *testing.T) {
	bare := side(t)
	bare.Names = slices.DeleteFunc(bare.Names, func(name string) bool { return !strings.HasSuffix(name, ".inf") })
	if got := sentences(compare(t, side(t), bare)) + sentences(compare(t, bare, side(t))); got != "" {
		t.Error(got)
	}
}

func TestGolden(t *testing.T) {
	r := compare(t, side(t), side(t, "1.08 => 1.09", "gOpen = => gNew =", "\"ab\" => \"<a> & `b` \\\"*/\x1b\"", "The size. => A size.",
		"  B.c =>   B.c\n  C.c\n  D.c\n  E.c\n  F.c", " UEFI_DRIVER => "))
	testenv.Golden(t, "testdata/note.md", []byte(r.Text(false)))
	testenv.Golden(t, "testdata/note-all.md", []byte(r.Text(true)))
	data, err := json.MarshalIndent(r.Summary(r.Violations(false)), "", "  ")
	if err != nil {
		t.Fatal(err)
	}
	testenv.Golden(t, "testdata/note.json", data)
}
