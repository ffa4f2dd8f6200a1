package main

import (
	"archive/zip"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"

	"github.com/edkpack/edkpack/internal/testenv"
)

var (
	// The model records a manifest's line ending, so that it can be written back.
	recordedNewline = regexp.MustCompile(`"newline": "\w+"|\r`)
	xmlDeclaration  = regexp.MustCompile(`^(<\?xml[^>]*>)?`)
	indentation     = regexp.MustCompile(`(?m)^  `)
)

// savedForms adds to the forms of any text those of XML.
func savedForms(t *testing.T, text string) map[string][]byte {
	t.Helper()
	forms := testenv.SavedForms(text)
	if !strings.HasPrefix(text, "<") {
		return forms
	}
	declaring := func(label string) string {
		return xmlDeclaration.ReplaceAllString(text, `<?xml version="1.0" encoding="`+label+`"?>`)
	}
	for label, page := range map[string]*charmap.Charmap{"ISO-8859-1": charmap.ISO8859_1, "IBM850": charmap.CodePage850} {
		data, err := page.NewEncoder().Bytes([]byte(declaring(label)))
		if err != nil {
			t.Fatal(err)
		}
		forms["declared "+label] = data
	}
	forms["declared UTF-16"] = testenv.SavedForms(declaring("UTF-16"))["UTF-16LE"]
	forms["UTF-8, declared UTF-16"] = []byte(declaring("UTF-16"))
	forms["UTF-8, declared Windows-1252"] = []byte(declaring("windows-1252"))
	return forms
}

func TestEveryReaderTakesEverySavedForm(t *testing.T) {
	t.Parallel()
	files := everyFormat(t).with("list.tmpl", "Thé\n{{range .Packages}}{{.Name}}\n{{end}}.")
	for _, name := range []string{"full.toml", "full.yaml", "full.ini"} {
		files[name] = readPage(t, filepath.Join(testenv.Root(), "internal", "config", "testdata", name))
	}
	const tree, oldTree = "convert DemoPkg --to json", "convert old --to json"
	for name, line := range map[string]string{
		"DemoPkg/DemoPkg.dec":             tree,
		"DemoPkg/DemoPkg.uni":             tree,
		"DemoPkg/FanDxe/FanDxe.inf":       tree,
		"old/CorePkg/CorePkg.spd":         oldTree,
		"old/CorePkg/LampDxe/Lamp.msa":    oldTree,
		"old/CorePkg/LampDxe/Lamp.dxs":    oldTree,
		"old/BoardPkg/Board.fpd":          oldTree,
		"demo.pkg":                        "convert demo.pkg --to json",
		"demo.pdsc":                       "convert demo.pdsc --to json",
		"demo.json":                       "convert demo.json --to json",
		"demo.yaml":                       "convert demo.yaml --to json",
		"full.toml":                       tree + " -c full.toml",
		"full.yaml":                       tree + " -c full.yaml",
		"full.ini":                        tree + " -c full.ini",
		"list.tmpl":                       "convert DemoPkg --template list.tmpl",
		"site/Conf/WorkspaceContent.xml":  "list -w site --json",
		"site/Conf/Pkgs/DemoPkg.manifest": "verify -w site --json",
	} {
		t.Run(path.Base(name), func(t *testing.T) {
			t.Parallel()
			dir := files.write(t)
			if strings.HasPrefix(name, "site/") {
				mustRunIn(t, dir, "install -w site demo.dist")
			}
			read := func() string { return recordedNewline.ReplaceAllString(mustRunIn(t, dir, line).stdout, "") }
			want := read()
			for form, data := range savedForms(t, readPage(t, filepath.Join(dir, name))) {
				t.Log(form)
				testenv.WriteFile(t, filepath.Join(dir, name), data)
				if diff := cmp.Diff(want, read()); diff != "" {
					t.Errorf("%s (-want +got):\n%s", form, diff)
				}
			}
		})
	}
}

func TestDescriptionsInArchivesTakeEverySavedForm(t *testing.T) {
	t.Parallel()
	files := everyFormat(t)
	for name, member := range map[string]string{"demo.dist": "dist.pkg", "demo.far": "FrameworkArchiveManifest.xml", "demo.pack": "EDK2.DemoPkg.pdsc"} {
		dir, members := folder{name: files[name]}.write(t), unzipped(t, files[name])
		want := mustRunIn(t, dir, "convert --to json "+name).stdout
		for form, data := range savedForms(t, members[member]) {
			testenv.WriteFile(t, filepath.Join(dir, name), []byte(members.with(member, string(data)).zipped(t)))
			if diff := cmp.Diff(want, mustRunIn(t, dir, "convert --to json "+name).stdout); diff != "" {
				t.Errorf("%s as %s (-want +got):\n%s", member, form, diff)
			}
		}
	}
}

// TestSpellingChangesNothing asks diff, since the model keeps how a file was laid out.
func TestSpellingChangesNothing(t *testing.T) {
	t.Parallel()
	files := everyFormat(t)
	header, slashes := regexp.MustCompile(`(?m)^\[.*\]$`), regexp.MustCompile(`(?m)^ +[\w|]+/.*$|(File|Filename|Path)\b[^>]*>\w+/[^<]*<`)
	for form, respell := range map[string]func(string) string{
		"tabs": func(s string) string {
			return strings.ReplaceAll(indentation.ReplaceAllString(s, "\t"), " = ", "\t=\t")
		},
		"upper case":  func(s string) string { return header.ReplaceAllStringFunc(s, strings.ToUpper) },
		"lower case":  func(s string) string { return header.ReplaceAllStringFunc(s, strings.ToLower) },
		"backslashes": func(s string) string { return slashes.ReplaceAllStringFunc(s, strings.NewReplacer("/", `\`).Replace) },
	} {
		both := files.renamed(func(name string) string { return "before/" + name })
		for name, text := range files {
			if slices.Contains([]string{".dec", ".inf", ".uni", ".pkg", ".spd", ".msa"}, path.Ext(name)) {
				text = respell(text)
			}
			both["after/"+name] = text
		}
		dir := both.write(t)
		for _, input := range []string{"DemoPkg", "demo.pkg", "old"} {
			if o := mustRunIn(t, dir, "diff --manifests-only before/"+input+" after/"+input); o.stderr != "" {
				t.Errorf("%s with %s:\n%s%s", input, form, o.stdout, o.stderr)
			}
		}
	}
}

func TestNamesDoNotDecideTheFormat(t *testing.T) {
	t.Parallel()
	files := everyFormat(t)
	for _, name := range []string{"demo.pkg", "demo.pdsc", "demo.json", "demo.yaml", "demo.dist", "demo.far", "demo.pack", "DemoPkg/DemoPkg.dec"} {
		data := files[name]
		if !strings.HasPrefix(data, "PK") {
			data = string(testenv.SavedForms(data)["UTF-16LE"])
		}
		for _, other := range []string{"Télé" + strings.ToUpper(path.Ext(name)), "download.txt"} {
			dir := folder{"DemoPkg/" + other: data}.write(t)
			mentions(t, mustRunIn(t, dir, "convert --to json DemoPkg/"+other).stdout, "gDemoFanControlProtocolGuid", `"packages"`)
		}
	}
}

func TestExtensionsInUpperCaseInstall(t *testing.T) {
	t.Parallel()
	dir := demoTree(t).renamed(strings.NewReplacer(".dec", ".DEC", ".inf", ".Inf", ".uni", ".UNI").Replace).write(t)
	mentions(t, mustRunIn(t, dir, "convert DemoPkg").stdout, "Régulation du ventilateur")
	mustRunIn(t, dir, "pack DemoPkg -o A.DIST")
	mentions(t, mustRunIn(t, dir, "install -w site A.DIST").stdout, "1 package, 2 modules, 9 files")
	mustRunIn(t, dir, "verify -w site")
}

func TestArchivesZippedAgainInstallTheSame(t *testing.T) {
	t.Parallel()
	files := everyFormat(t)
	installed := func(t *testing.T, name, data string) folder {
		dir := folder{name: data}.write(t)
		mustRunIn(t, dir, "install -w site "+name)
		mustRunIn(t, dir, "verify -w site")
		all := readFolder(t, filepath.Join(dir, "site"))
		maps.DeleteFunc(all, func(name, _ string) bool { return strings.HasPrefix(name, "Conf/") })
		return all
	}
	windows := strings.NewReplacer("/", `\`, "é", "\x82")
	macOS := strings.NewReplacer("é", "e\u0301")
	litter := func(top string) []zip.FileHeader {
		return []zip.FileHeader{{Name: ".DS_Store"}, {Name: top + "._DemoPkg"}, {Name: "__MACOSX/"}, {Name: "__MACOSX/" + top + "._x"}}
	}
	for form, zipAgain := range map[string]func(folder) string{
		"on Windows": func(f folder) string { return f.renamed(windows.Replace).zipped(t) },
		"on macOS":   func(f folder) string { return f.renamed(macOS.Replace).zipped(t, litter("")...) },
		"as a folder on Windows": func(f folder) string {
			return f.renamed(func(name string) string { return windows.Replace("DemoPkg/" + name) }).zipped(t)
		},
		"as a folder on macOS": func(f folder) string {
			return f.renamed(func(name string) string { return macOS.Replace("demo/" + name) }).zipped(t, append(litter("demo/"), zip.FileHeader{Name: "demo/"})...)
		},
	} {
		content := zipAgain(unzipped(t, unzipped(t, files["demo.dist"])["dist.content"]))
		for _, c := range [][2]string{
			{"demo.dist", zipAgain(unzipped(t, files["demo.dist"]))},
			{"demo.dist", withContent(t, files["demo.dist"], content)},
			{"demo.far", zipAgain(unzipped(t, files["demo.far"]))},
			{"demo.pack", zipAgain(unzipped(t, files["demo.pack"]))},
		} {
			t.Run(c[0]+" "+form, func(t *testing.T) {
				t.Parallel()
				got := installed(t, c[0], c[1])
				if diff := cmp.Diff(installed(t, c[0], files[c[0]]), got); diff != "" || got["DemoPkg/FanDxe/X64/Compte tours é.nasm"] == "" {
					t.Errorf("(-want +got):\n%s", diff)
				}
			})
		}
	}
}
