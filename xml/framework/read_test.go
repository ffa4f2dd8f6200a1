package framework

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/edkpack/edkpack/model"
)

func TestFaults(t *testing.T) {
	for _, c := range []struct{ file, from, to, want string }{
		{coreSPD, "0ba5e000-0000-4000-8000-000000000001", "0ba5e000", `error: "0ba5e000" is not a GUID`},
		{coreSPD, "<C_Name>gLampLitGuid</C_Name>", "", "error: <Entry> has no <C_Name>"},
		{coreSPD, "gLampLitGuid", "gLamp&#10;[Guids]", "is not a C name"},
		{coreSPD, "<ReadOnly>true", "<ReadOnly>yes", "should be true or false"},
		{coreSPD, "<Token>0x1", "<Token>one", "is not a number"},
		{coreSPD, "BOOLEAN", "BOOL", "is not a datum type"},
		{coreSPD, "FEATURE_FLAG", "FEATURE", "is not a kind of PCD"},
		{coreSPD, "LampPei/LampPei.msa", "../../LampPei.msa", "error: the module ../../LampPei.msa is outside the workspace"},
		{coreSPD, "LampPei/LampPei.msa", `C:\LampPei.msa`, "is not a relative path"},
		{coreSPD, "LampPei/LampPei.msa", "Gone.msa", "warning: the module Gone.msa does not exist"},
		{coreSPD, "</MsaFiles>", "", "error: cannot read the XML"},
		{lampMSA, ">Lamp.c<", ">/etc/Lamp.c<", "is not a relative path"},
		{lampMSA, ">Lamp.c<", "><", "names no file"},
		{lampMSA, "DXE_RUNTIME_DRIVER", "", "error: <ModuleType> is empty"},
		{lampMSA, "DXE_RUNTIME_DRIVER", "TOOL", "so Lamp is USER_DEFINED"},
		{lampMSA, "DXE_RUNTIME_DRIVER", "DXE_SAL_DRIVER", "a current build refuses Lamp"},
		{lampMSA, ">Blink.c<", ">Lamp_build.xml<", "does not run the Ant script"},
		{lampMSA, "<GuidValue>0ba5e000-0000-4000-8000-000000000102</GuidValue>", "<Guid/>", "error: this file follows a draft"},
		{lampMSA, "BY_START", "BY_STOP", "is not a usage"},
		{lampMSA, `SupArchList="IA32"`, `SupArchlist="IA32"`, "warning: <Filename> has no attribute SupArchlist"},
		{lampMSA, "<Hobs>", "<Hobs><Hob/>", "warning: <Hobs> has no element <Hob>"},
		{lampMSA, "<Filename>Lamp.dxs</Filename>", "", "Lamp had no dependency expression"},
		{lampMSA, "DEBUG RELEASE", "A B C D E F G H I J K L M N O P Q R S T U V W X Y Z A1 B1 C1 D1 E1 F1 G1", "more than 32"},
	} {
		t.Run(c.want, func(t *testing.T) {
			files := demoTree(t)
			files[c.file].Data = replace(t, files[c.file].Data, c.from, c.to)
			_, diags := readCore(files)
			expect(t, diags, c.file, c.want)
		})
	}
}

func TestWrongRoot(t *testing.T) {
	m, diags := ReadModule(demoTree(t), coreSPD)
	if expect(t, diags, coreSPD, "should be <ModuleSurfaceArea>"); m != nil {
		t.Error("a package was read as a module")
	}
}

func TestStraysAreKept(t *testing.T) {
	files := demoTree(t)
	files[lampMSA].Data = replace(t, files[lampMSA].Data, "<Hobs>", "<Hobs><Hob>\n[Sources]\n</Hob>")
	m, _ := ReadModule(files, lampMSA)
	if !slices.Contains(m.Layout.Tail, "#   <Hob> [Sources] </Hob>") {
		t.Errorf("the comments lack the element: %q", m.Layout.Tail)
	}
}

func TestLetterCase(t *testing.T) {
	p, diags := readCore(demoTree(t))
	var warnings []string
	for _, d := range diags {
		if d.Rule == model.RuleFileCase {
			warnings = append(warnings, d.Summary)
		}
	}
	if diff := cmp.Diff([]string{"lampdxe is spelled LampDxe on disk", "ia32 is spelled Ia32 on disk"}, warnings); diff != "" {
		t.Error(diff)
	}
	if m := p.Modules[1]; m.Path != lampMSA || m.Sources[5].Path != "Ia32/Port.S" {
		t.Errorf("the paths are %s and %s", m.Path, m.Sources[5].Path)
	}
}

func TestSavedForms(t *testing.T) {
	read := func(save func(string) string) string {
		files := demoTree(t)
		for _, name := range []string{coreSPD, lampMSA} {
			files[name].Data = []byte(save(strings.ReplaceAll(string(files[name].Data), "Example Corp.", "Société Example")))
		}
		p, diags := readCore(files)
		text, err := json.MarshalIndent(p, "", " ")
		if err != nil || diags.HasErrors() {
			t.Fatal(err, diags)
		}
		return string(text)
	}
	want := read(func(s string) string { return s })
	for name, save := range map[string]func(string) string{
		"byte-order mark": func(s string) string { return "\uFEFF" + s },
		"CRLF and tabs":   strings.NewReplacer("\n    ", "\r\n\t", "\n", "\r\n").Replace,
		"CR":              strings.NewReplacer("\n", "\r").Replace,
		"no namespace":    strings.NewReplacer(` xmlns="`+namespace+`"`, "").Replace,
		"padded values": func(s string) string {
			return regexp.MustCompile(`<(\w+Name|Filename|GuidValue|Version|Token)>([^<]+)<`).ReplaceAllString(s, "<$1>\n $2\n<")
		},
		"UTF-16": func(s string) string {
			s, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
			return s
		},
		"Windows-1252": func(s string) string {
			s, _ = charmap.Windows1252.NewEncoder().String(strings.Replace(s, "UTF-8", "windows-1252", 1))
			return s
		},
	} {
		if diff := cmp.Diff(want, read(save)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestRestate(t *testing.T) {
	for _, c := range []struct {
		t        model.DatumType
		from, to model.Expression
	}{
		{model.Pointer, `L"a  b"`, `L"a  b"`},
		{model.Pointer, `L:"a"`, `L"a"`},
		{model.Pointer, "0x01 0x2,0XFF,", "{0x01, 0x2, 0XFF}"},
		{model.Pointer, "0x01", "{0x01}"},
		{model.Pointer, "{ }", "{0x0}"},
		{model.Pointer, "NULL", "{0x0}"},
		{model.Pointer, "0x1234", "{UINT64(0x1234)}"},
		{model.Pointer, `c:\boot`, `"c:\\boot"`},
		{model.Uint8, "0x01", "0x01"},
		{model.Uint32, "100", "100"},
		{model.Uint32, "FF00", "0xFF00"},
		{model.Boolean, "FALSE", "FALSE"},
		{"", "0x01", "0x01"},
		{"", "0x01, 0x02", "{0x01, 0x02}"},
	} {
		if got := restate(c.from, c.t); got != c.to {
			t.Errorf("%s %s became %s, not %s", c.t, c.from, got, c.to)
		}
	}
}

func TestFeatureFlagAmongOtherMethods(t *testing.T) {
	files := demoTree(t)
	files[coreSPD].Data = replace(t, files[coreSPD].Data, "FEATURE_FLAG", "DYNAMIC FEATURE_FLAG")
	p, _ := readCore(files)
	got := [][]model.Access{p.PCDs[0].Access, p.PCDs[1].Access}
	if diff := cmp.Diff([][]model.Access{{model.FeatureFlag}, {model.Dynamic}}, got); diff != "" || p.PCDs[1].Name != "PcdBlink" {
		t.Error(p.PCDs[1].Name, diff)
	}
}

func TestNullBaseName(t *testing.T) {
	files := demoTree(t)
	files[lampMSA].Data = replace(t, files[lampMSA].Data, "<OutputFileBasename>Lamp<", "<OutputFileBasename>NULL<")
	if m, _ := ReadModule(files, lampMSA); m.Name != "Lamp" {
		t.Error("the module is called", m.Name)
	}
}

func TestDriversArePaired(t *testing.T) {
	files := demoTree(t)
	files[lampMSA].Data = replace(t, files[lampMSA].Data, "</Externs>", `
		<Extern><DriverBinding>gB</DriverBinding></Extern>
		<Extern><DriverBinding>gC</DriverBinding><DriverDiag>gCDiag</DriverDiag></Extern>
		<Extern><ComponentName>gBName</ComponentName></Extern></Externs>`)
	_, diags := ReadModule(files, lampMSA)
	var calls []string
	for _, d := range diags {
		if _, arguments, ok := strings.Cut(d.Remedy, "(ImageHandle, SystemTable, "); ok {
			calls = append(calls, arguments)
		}
	}
	want := []string{
		"&gLampBinding, ImageHandle, &gLampName, &gLampConfiguration, &gLampDiagnostics).",
		"&gB, NULL, &gBName, NULL, NULL).",
		"&gC, NULL, NULL, NULL, &gCDiag).",
	}
	if diff := cmp.Diff(want, calls); diff != "" {
		t.Error(diff)
	}
}

func TestGUIDStaysWhileAPackageIsUnknown(t *testing.T) {
	files := demoTree(t)
	p, _ := ReadPackage(files, coreSPD)
	Link(files, &model.Distribution{Packages: []*model.Package{p}}, nil)
	if !slices.ContainsFunc(p.Modules[1].GUIDs, func(u model.Use) bool { return u.Name == "mOwnGuid" }) {
		t.Error("mOwnGuid is gone, though BoardPkg might declare it")
	}
}

func TestPlatform(t *testing.T) {
	p, diags := ReadPlatform(demoTree(t), "BoardPkg/Board.fpd")
	got := []string{p.Name, p.GUIDText(), string(p.Version)}
	for _, d := range p.Dependencies {
		got = append(got, d.GUID.String()[32:]+" "+string(d.Version))
	}
	want := []string{"Board", "0ba5e000-0000-4000-8000-000000000301", "1.0", "0002 ", "0001 0.3"}
	if diff := cmp.Diff(want, got); diff != "" || len(diags) > 0 {
		t.Error(diff, diags)
	}
}
