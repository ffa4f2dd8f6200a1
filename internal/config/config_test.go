package config

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

var fixtures = []string{"full.toml", "full.yaml", "full.ini"}

func fixture(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func mustParse(t *testing.T, name, text string) *Config {
	t.Helper()
	c, diags := Parse(name, []byte(text))
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	return c
}

func fullDistribution() *model.Distribution {
	id, _ := model.ParseID("f837f6f4-0000-4fa6-ac82-9ffb71e2ccd0", "1.10")
	return &model.Distribution{
		Name: "Café drivers", BaseName: "CafeDrivers", ID: id, Vendor: "Example Corp.",
		About: model.About{
			Abstract: model.Plain("Drivers = [fun]"), Description: model.Plain("First line\nsecond = line"),
			Copyright: model.Plain("Copyright (c) 2026, Example Corp."), License: model.Plain("BSD-2-Clause-Patent"),
		},
		Terms: model.Terms{ReadOnly: new(true), RePackage: new(false)},
		Tools: []model.FileSet{{Name: "Signing", About: model.About{Abstract: model.Plain("Signs images")}, Files: []model.File{
			{Path: "Tools/sign.sh", OS: "GenericNix", Executable: true}, {Path: "Tools/My Sign.bat", OS: "GenericWin", Plain: true},
		}}},
		Files: []model.FileSet{{Name: "Papers", Files: []model.File{{Path: "License.txt"}}}},
	}
}

func TestEverySyntaxAndSavedFormAgree(t *testing.T) {
	encode := func(e encoding.Encoding) func(string) string {
		return func(s string) string { s, _ = e.NewEncoder().String(s); return s }
	}
	forms := map[string]func(string) string{
		"plain":  func(s string) string { return s },
		"CRLF":   strings.NewReplacer("\n", "\r\n").Replace,
		"CR":     strings.NewReplacer("\n", "\r").Replace,
		"BOM":    encode(unicode.UTF8BOM),
		"UTF-16": encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"1252":   encode(charmap.Windows1252),
	}
	for _, file := range fixtures {
		for form, save := range forms {
			for _, name := range []string{file, strings.ToUpper(file), "no-extension"} {
				var got model.Distribution
				c := mustParse(t, name, save(fixture(t, file)))
				c.Apply(&got)
				c.Apply(&got) // as when an archive is packed again
				if diff := cmp.Diff(fullDistribution(), &got, cmpopts.IgnoreTypes(model.Position{})); diff != "" {
					t.Errorf("%s as %s, named %s (-want +got):\n%s", file, form, name, diff)
				}
			}
		}
	}
}

func TestWhatIsNotStatedIsLeftAlone(t *testing.T) {
	for name, text := range map[string]string{
		"a.toml": "", "a.yaml": "# nothing\nname:\n", "b.yaml": "",
		"a.ini": "[DistributionHeader]\nName =\nGUID =\n[ToolsHeader]\nName =\nFileList =\n",
	} {
		got := fullDistribution()
		mustParse(t, name, text).Apply(got)
		if diff := cmp.Diff(fullDistribution(), got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestExtensionsAndCheck(t *testing.T) {
	c := mustParse(t, "c.toml", "[[extensions]]\nidentifier = 'ToolsDef'\ntext = '*_*_*_X_PATH = x'\n[check]\ndisable = ['file-case']\n")
	d := model.Distribution{Extensions: []model.Extension{{UserID: "EDK2", Identifier: "ToolsDef", Text: "old"}, {UserID: "Other"}}}
	c.Apply(&d)
	want := []model.Extension{{UserID: "Other"}, {UserID: "EDK2", Identifier: "ToolsDef", Text: "*_*_*_X_PATH = x"}}
	if diff := cmp.Diff(want, d.Extensions, cmpopts.IgnoreTypes(model.Position{})); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff([]Located[model.Rule]{{model.Position{File: "c.toml", Line: 5}, "file-case"}}, c.Check.Disable); diff != "" {
		t.Error(diff)
	}
}

func TestFaultsAreNamedWithTheirLines(t *testing.T) {
	bomb := "tools:\n- &a {files: [" + strings.Repeat("f,", 1000) + "]}\n" + strings.Repeat("- *a\n", 1000)
	var report strings.Builder
	for _, c := range [][2]string{
		{"unknown.toml", "# vendr = 1\ndescription = '''\nx = [\n'''\nvendr = 'x'\n[[tools]]\nfiles = [{path = 'a', exe = true},\n {path = 'b'}]\n" +
			"colour = 1\n[[tools]]\nfiles = ['a']\ncolour = 2\n[[tools]]\nname = 'x'\n[check]\nenable.all = true\n"},
		{"values.toml", "guid = 'nope'\nread_only = 'maybe'\nname = ['a']\nbase_name = 'a b'\nabstract = \"a\\nb\"\ncheck = 1\nReadOnly = true\n"},
		{"paths.toml", "[tools]\nfiles = ['../a', '/b', 'C:\\c', \"d\\new\", 'e|OS=a b', 'f|Mode=1', '']\n"},
		{"syntax.toml", "name = 'a'\n[tools]\nfiles = \"Tools\\sign\"\n"},
		{"deep.toml", "\na = " + strings.Repeat("[", 100)},
		{"newer.toml", "new_key = 1\nformat = 2\n"},
		{"unknown.yaml", "name: a\nvendr: x\ntools:\n  - files: [a]\n    colour: 1\nname: b\n"},
		{"tabs.yaml", "check:\n\tdisable: [a]\n"},
		{"two.yaml", "name: a\n---\nname: b\n"},
		{"list.yaml", "- name\n"},
		{"aliases.yaml", bomb},
		{"unknown.ini", "Name = x\n[DistributionHeader]\nVersion = 1.0\nVendr = x\nmore\nLicense = a\nColour = red\nVersion = 2\n" +
			"[Other]\nA = b\n[ToolsHeader]\nFileList = a|Executable=perhaps\nSize = 1\n[MiscellaneousFilesHeader]\nName = x\n[ToolsHeader]\n"},
	} {
		_, diags := Parse(c[0], []byte(c[1]))
		if !diags.HasErrors() {
			t.Errorf("%s was accepted", c[0])
		}
		for _, d := range diags {
			report.WriteString(strings.TrimSuffix(d.Error()+"\n  "+d.Remedy, "\n  ") + "\n")
		}
	}
	testenv.Golden(t, "testdata/faults.golden", []byte(report.String()))
}

func TestINIWarnsOfQuotesAndComments(t *testing.T) {
	for value, warns := range map[string]bool{`"Demo"`: true, "Demo ; ours": true, "Demo # ours": true, "C# demo": false, `"A" and "B"`: false} {
		c, diags := Parse("a.ini", []byte("[DistributionHeader]\nName = "+value))
		if string(c.Name) != value || (len(diags) > 0) != warns || diags.HasErrors() {
			t.Errorf("%s gave %q and %v", value, c.Name, diags)
		}
	}
}

func TestUPTTemplates(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "samples/upt"), "*.ini"))
	if len(files) != 10 {
		t.Fatalf("found %d templates", len(files))
	}
	for _, file := range files {
		data, _ := os.ReadFile(file)
		if c, diags := Parse(file, data); len(diags) > 0 || !c.FixesGUID() || c.Vendor == "" {
			t.Errorf("%s: %+v, %v", file, c, diags)
		}
	}
}

// FuzzParse holds that what is accepted can be applied, and names only paths under the root.
func FuzzParse(f *testing.F) {
	for i, name := range fixtures {
		f.Add(uint8(i), fixture(f, name))
	}
	f.Fuzz(func(t *testing.T, syntax uint8, text string) {
		c, diags := Parse(fixtures[int(syntax)%len(fixtures)], []byte(text))
		if diags.HasErrors() {
			return
		}
		var d model.Distribution
		c.Apply(&d)
		for _, set := range append(d.Tools, d.Files...) {
			for _, file := range set.Files {
				if !fs.ValidPath(file.Path) {
					t.Errorf("accepted the path %q", file.Path)
				}
			}
		}
	})
}
