package workspace

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
)

const storedManifest = "testdata/format1.manifest"

func sampleManifest() *manifest {
	return &manifest{
		Format: 1, Archive: "Demo 1.far", Kind: "far", Migrated: true,
		Versions: map[string]model.Version{".": "1.2.3"}, Relocated: map[string]string{"Vendor/Demo": "Demo"},
		Restricted: []string{"Vendor/Demo"}, Folders: []string{"Conf", "Conf/Pkgs", "Vendor", "Vendor/Demo"},
		Needs: []recordedNeed{{Path: "Core/Core.dec", ID: model.ID{GUID: model.DeriveGUID("Core"), Version: "1.0"}, Modules: []string{"Vendor/Demo/A.inf"}}},
		Tools: &toolsRecord{
			Dir: "/opt/tools", Marks: []model.File{{Path: "bin/sign", Executable: true, OS: "GenericNix"}},
			Files: []entry{{"bin/sign", journal.Digest{3}}}, Folders: []string{"bin"},
		},
		ToolsDef: &toolsDefBlock{Lines: []string{"*_*_*_SIGN_PATH = sign"}, Created: true},
		Files:    []entry{{"Vendor/Demo/A.inf", journal.Digest{1}}, {"Vendor/Demo/# Café  1.c", journal.Digest{2}}},
	}
}

func storedText(t testing.TB) string {
	data, err := os.ReadFile(storedManifest)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestManifest(t *testing.T) {
	data, err := sampleManifest().marshal()
	if err != nil {
		t.Fatal(err)
	}
	testenv.Golden(t, storedManifest, data)
	got, _, err := parseManifest(storedText(t))
	if diff := cmp.Diff(sampleManifest(), got); diff != "" || err != nil {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestManifestsThatAreRefused(t *testing.T) {
	for old, changed := range map[string]string{
		"  Vendor/Demo/A.inf\n": "  ../A.inf\n", "  Vendor/Demo/A": "  .git/A", `"Vendor",`: `"/",`,
		`"bin"`: `".."`, "\n0100": "\n01", "# {": "{",
	} {
		if _, _, err := parseManifest(strings.Replace(storedText(t), old, changed, 1)); err == nil || errors.Is(err, errNewer) {
			t.Errorf("with %q: got %v", changed, err)
		}
	}
	if _, _, err := parseManifest(`# {"edkpackManifest": 2, "folders": 0}` + "\nanother layout\n"); !errors.Is(err, errNewer) {
		t.Errorf("a newer format gave %v", err)
	}
}

func FuzzParseManifest(f *testing.F) {
	f.Add(storedText(f))
	f.Fuzz(func(t *testing.T, text string) {
		m, _, err := parseManifest(text)
		for i := 0; err == nil && i < len(m.Files); i++ {
			if name := m.Files[i].Path; !fs.ValidPath(name) || strings.ContainsAny(name, `\:`) {
				t.Errorf("%q was accepted", name)
			}
		}
	})
}

func TestCheckNames(t *testing.T) {
	for want, names := range map[string][]string{
		"":                  {"P/D+E.c", "P/My File.c", "P/Café.c", "P/console.c", "P/com10", "P/a~b.c", "P/.gitignore", "Conf/target.txt", "P/Conf/Pkgs/x"},
		"AUX":               {"P/Aux.c"},
		"COM1":              {"P/com1 .tar.gz/x"},
		"Windows reserves":  {"P/a?.c"},
		"dot or a space":    {"P./a.c"},
		"short name":        {"GIT~1/config"},
		"version-control":   {"P/.Git/hooks/pre-commit"},
		"as a hook":         {".g\u200Cit/config"},
		"own records":       {"conf/pkgs/X.manifest"},
		"and settings":      {"Conf/tools_def.txt"},
		"journal":           {".edkpack-done/x"},
		"longer than":       {strings.Repeat("x", 256)},
		"takes it for P/a":  {"P/a.c", "P/A.c"},
		"takes it for P/X":  {"P/X64/a.c", "P/x64/b.c"},
		"takes it for é":    {"é", "E\u0301"},
		"file and a folder": {"P/a", "P/a/b"},
	} {
		diags := CheckNames(names)
		if want == "" && diags != nil || want != "" && (len(diags) != 1 || !strings.Contains(diags[0].Summary, want)) {
			t.Errorf("%q: want %q, got %v", names, want, diags)
		}
	}
}

func TestToolsDefComesBackExactly(t *testing.T) {
	a, b := model.DeriveGUID("a"), model.DeriveGUID("b")
	for _, text := range []string{"", "X = 1", "X = 1\n", "X = \xE9\r\n\r\n", "X = 1\r\nY = 2"} {
		for _, order := range [][]model.GUID{{a, b}, {b, a}} {
			file := toolsDef{text: text}
			file.add(a, []string{"A = 1"})
			file.add(b, []string{"A = 1"})
			for _, guid := range order {
				if lines, _ := file.cut(guid); !cmp.Equal(lines, []string{"A = 1"}) {
					t.Errorf("cut %q", lines)
				}
			}
			if file.text != text {
				t.Errorf("%q came back as %q", text, file.text)
			}
		}
	}
	file := toolsDef{text: "X = 1"}
	file.add(a, []string{"A = 1"})
	file.text += "Y = 2\n"
	if file.cut(a); file.text != "X = 1\nY = 2\n" {
		t.Errorf("the user's lines became %q", file.text)
	}
}
