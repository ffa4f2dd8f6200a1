package dist_test

import (
	"strings"
	"testing"

	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/dist"
)

// edit replaces the first old, and returns the line that it was on.
func edit(t *testing.T, data []byte, old, replacement string) (edited []byte, line int) {
	t.Helper()
	before, after, found := strings.Cut(string(data), old)
	if !found {
		t.Fatalf("the document has no %s", old)
	}
	return []byte(before + replacement + after), strings.Count(before, "\n") + 1
}

func TestFaultsAreReportedOnTheirLine(t *testing.T) {
	every := load(t, "testdata/every.pkg")
	for _, c := range []struct{ old, replacement, want string }{
		{">Heat.c<", ">../../../../Heat.c<", "error unsafe-path"},
		{">Heat.c<", ">/etc/Heat.c<", "error unsafe-path"},
		{">Heat.c<", `>C:\Heat.c<`, "error unsafe-path"},
		{">Heat.c<", `>C%3AHeat.c<`, "error unsafe-path"},
		{">Heat.c<", `>\\server\Heat.c<`, "error unsafe-path"},
		{">Table.bin<", `>..\..\..\Table.bin<`, "error unsafe-path"},
		{">License.txt<", ">a/../..<", "error unsafe-path"},
		{">Tools/flash<", ">../flash<", "error unsafe-path"},
		{">tune.sh<", ">/tune.sh<", "error unsafe-path"},
		{">Include<", ">/<", "error unsafe-path"},
		{"&#13;Inner", "&#13;/Inner", "error unsafe-path"},
		{"<Path>Binaries/Light", "<Path>/Light", "error unsafe-path"},
		{"<Path>Library", "<Path>../../..", "error unsafe-path"},
		{">Light</Name>", ">../Light</Name>", "error unsafe-path"},
		{">Heat.c<", "> <", "error schema <Filename> is empty"},
		{"000000000021<", "21<", "error bad-guid"},
		{"{0x1,0x2,", "{0x1,", "error bad-guid"},
		{"<CName>gSensorProtocolGuid</CName></Protocol>", "</Protocol>", "error schema <Protocol> has no <CName>"},
		{`Notify="true"`, `Notify="yes"`, "error schema must be true or false"},
		{"<Token>0x01", "<Token>one", "error schema not a number"},
		{">FixedPcd PatchPcd<", ">FixedAtBuild<", "error schema access method"},
		{">2.7<", ">two<", "error schema not a version"},
		{"PCI_VENDOR_ID = ", "PCI_VENDOR_ID ", "error syntax NAME = VALUE"},
		{"</PPIs>", "</Ppis>", "error syntax does not close"},
		{"<Filename>Heat.c</Filename>", "<FileName>Heat.c</FileName>", "warning not-carried no <FileName> in <SourceFiles>"},
		{`Family="GCC"`, `Toolchain="GCC"`, "warning not-carried no attribute Toolchain"},
		{"2026-03-04T", "March 4 ", "warning schema not a date"},
		{"</ErrorNumber><ErrorMessage>Out of range.</ErrorMessage></PcdError>", "</ErrorNumber><ErrorMessage>Other.</ErrorMessage></PcdError>",
			"warning not-carried another message"},
	} {
		data, line := edit(t, every, c.old, c.replacement)
		_, diags := dist.Parse("dist.pkg", data)
		want := strings.SplitN(c.want+" ", " ", 3)
		if len(diags) != 1 || diags[0].Line != line || string(diags[0].Severity) != want[0] || string(diags[0].Rule) != want[1] ||
			!strings.Contains(diags[0].Summary, strings.TrimSpace(want[2])) {
			t.Errorf("%s: got %v, want %s on line %d", c.replacement, diags, c.want, line)
		}
	}
}

func TestOtherDocumentsAreRefused(t *testing.T) {
	for document, want := range map[string]string{
		"<package/>":             "not a <DistributionPackage>",
		"<DistributionPackage/>": "has no <DistributionHeader>",
	} {
		if _, diags := dist.Parse("dist.pkg", []byte(document)); len(diags) != 1 || !strings.Contains(diags[0].Summary, want) {
			t.Errorf("%s: got %v, want %s", document, diags, want)
		}
	}
}

// These faults are a warning when written, since the entry is kept as its author
// wrote it, and an error when read, even from our extension.
func TestUnsafeModels(t *testing.T) {
	for name, spoil := range map[string]func(*model.Distribution){
		"source":   func(d *model.Distribution) { d.Packages[0].Modules[0].Sources[0].Path = "../../a.c" },
		"UNI file": func(d *model.Distribution) { d.Packages[0].Strings.Path = "../../a.uni" },
		"package":  func(d *model.Distribution) { d.Packages[0].Path = "/OddPkg/OddPkg.dec" },
		"module":   func(d *model.Distribution) { d.Packages[0].Modules[0].Path = "../Odd.inf" },
		"platform": func(d *model.Distribution) { d.Platforms = []model.Platform{{Path: "../a.fpd"}} },
		"repeated": func(d *model.Distribution) { d.Modules = d.Packages[0].Modules },
	} {
		d := extended(t)
		spoil(d)
		data, diags := dist.Write(d)
		if len(diags) == 0 || diags.HasErrors() {
			t.Errorf("%s: writing gives %v", name, diags)
		}
		if _, diags = dist.Parse("dist.pkg", data); !diags.HasErrors() || diags[0].Rule != model.RuleUnsafePath {
			t.Errorf("%s: reading gives %v", name, diags)
		}
	}
}

func TestWritingPastTheReadersLimitWarns(t *testing.T) {
	d := extended(t)
	d.Packages[0].Layout.Tail = make([]string, 2_500_000)
	if _, diags := dist.Write(d); len(diags) != 1 || diags.HasErrors() || diags[0].Rule != model.RuleLimit {
		t.Errorf("got %v", diags)
	}
}

func TestEditsToStandardElementsWin(t *testing.T) {
	for _, c := range []struct {
		old, replacement string
		change           func(*model.Package, *model.Module)
	}{
		{`Version="2.0"`, `Version="2.1"`, func(p *model.Package, _ *model.Module) { p.Version = "2.1" }},
		{`BaseName="Odd_Pkg"`, `BaseName="Even"`, func(p *model.Package, _ *model.Module) { p.Name = "Even" }},
		{">OddPkg</PackagePath>", ">New</PackagePath>", func(p *model.Package, m *model.Module) { p.Path, m.Path = "New/OddPkg.dec", "New/Odd.inf" }},
		{"<HeaderFile SupArchList=\"IA32 X64\">", "<HeaderFile>", func(p *model.Package, _ *model.Module) { p.Includes[0].Archs = nil }},
		{">FixedPcd<", ">PatchPcd<", func(p *model.Package, _ *model.Module) { p.PCDs[0].Access[0] = model.Patchable }},
		{`FileType="BIN"`, `FileType="TE"`, func(_ *model.Package, m *model.Module) { m.Binaries[0].Type = "TE" }},
		{`<Filename SupArchList="IA32">Asm.S</Filename>`, "", func(_ *model.Package, m *model.Module) { m.Sources = m.Sources[1:] }},
		{`<Filename SupArchList="X86x64">Asm.S</Filename>`, "", func(_ *model.Package, m *model.Module) { m.Sources = m.Sources[:1] }},
		{"<SourceFiles>", "<SourceFiles><Filename>New.c</Filename>", func(_ *model.Package, m *model.Module) {
			m.Sources = append([]model.Source{{Path: "New.c"}}, m.Sources...)
		}},
		{`<Protocol Usage="UNDEFINED"`, `<Protocol Usage="TO_START"`, func(_ *model.Package, m *model.Module) {
			m.Protocols[0].Usages[0].Kind = model.ToStart
		}},
		{"<Package><GUID>0B", "<Package><GUID>0C", func(_ *model.Package, m *model.Module) {
			m.Dependencies[1].GUID[0], m.Dependencies[1].Path = 0x0C, ""
		}},
		{">TRUE<", ">FALSE<", func(_ *model.Package, m *model.Module) { m.Depexes[0].Expression = "FALSE" }},
	} {
		want := extended(t)
		data, _ := edit(t, write(t, want), c.old, c.replacement)
		c.change(want.Packages[0], want.Packages[0].Modules[0])
		if diff := modeltest.Diff(want, parse(t, data)); diff != "" {
			t.Errorf("%s to %s:\n%s", c.old, c.replacement, diff)
		}
	}
}

// FuzzParse checks that whatever is read without an error can be written and read again.
func FuzzParse(f *testing.F) {
	f.Add(load(f, "testdata/every.pkg"))
	f.Add(load(f, "testdata/format1.pkg"))
	f.Fuzz(func(t *testing.T, data []byte) {
		d, diags := dist.Parse("dist.pkg", data)
		if diags.HasErrors() {
			return
		}
		written, diags := dist.Write(d)
		if len(diags) > 0 {
			t.Fatal(diags)
		}
		if again := write(t, parse(t, written)); string(again) != string(written) {
			t.Fatal(modeltest.Diff(string(written), string(again)))
		}
	})
}
