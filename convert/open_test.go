package convert_test

import (
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/model"
)

// manifests makes a tree from lines of a path and, for a module, the packages that it lists.
func manifests(lines ...string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for _, line := range lines {
		name, packages, _ := strings.Cut(line, " ")
		text := "[Defines]\nPACKAGE_NAME = P\nPACKAGE_VERSION = 1.5\nPACKAGE_GUID = %s\n%s"
		if !strings.HasSuffix(strings.ToLower(name), ".dec") {
			text = "[Defines]\nBASE_NAME = M\nMODULE_TYPE = BASE\nFILE_GUID = %s\n[Packages]\n%s"
		}
		fsys[name] = &fstest.MapFile{Data: fmt.Appendf(nil, text, model.DeriveGUID(name), strings.ReplaceAll(packages, " ", "\n"))}
	}
	return fsys
}

func TestModulesJoinThePackageAroundThem(t *testing.T) {
	fsys := manifests("A/A.dec", "A/B.DEC", "A/a.inf", "A/x/b.Inf A/B.DEC", "A/N/N.dec", "A/N/n.inf", "loose.inf", "named.txt")
	fsys["A/windows.inf"] = &fstest.MapFile{Data: []byte("[Version]\n")}
	for input, want := range map[string]string{
		".":         "A/A.dec A/B.DEC A/N/N.dec A/a.inf<A A/x/b.Inf<B A/N/n.inf<N loose.inf",
		"A/A.dec":   "A/A.dec A/a.inf<A",
		"A/x":       "A/x/b.Inf",
		"named.txt": "named.txt",
	} {
		d, diags := convert.Read(fsys, input)
		var got []string
		for _, p := range d.Packages {
			got = append(got, p.Path)
		}
		for p, m := range d.AllModules() {
			if got = append(got, m.Path); p != nil {
				got[len(got)-1] += "<" + p.Stem()
			}
		}
		if strings.Join(got, " ") != want || diags.HasErrors() {
			t.Errorf("%s gave %v and %v", input, got, diags)
		}
	}
}

func TestDependenciesResolve(t *testing.T) {
	for listed, want := range map[string]struct {
		found string
		rule  model.Rule
	}{
		"Far/Far.dec":       {"Far/Far.dec", ""},
		"Deep/Deep.dec":     {"V/Deep/Deep.dec", ""},
		"v/deep/deep.dec":   {"V/Deep/Deep.dec", model.RuleFileCase},
		"eep/Deep.dec":      {"", model.RuleUnresolvedPackage},
		"Twice/Twice.dec":   {"", model.RuleUnresolvedPackage},
		"V/Twice/Twice.dec": {"V/Twice/Twice.dec", ""},
	} {
		fsys := manifests("m.inf "+listed, "V/Deep/Deep.dec", "V/Twice/Twice.dec", "W/Twice/Twice.dec")
		options := convert.Options{PackagesPath: []fs.FS{manifests("Far/Far.dec")}, Pin: true}
		in, diags := convert.Open(options, convert.Source{Root: fsys, Names: []string{"."}})
		var id model.ID
		if want.found != "" {
			id = model.ID{GUID: model.DeriveGUID(want.found), Version: "1.5"}
		}
		got := in.Distribution.Modules[0].Dependencies[0]
		if got.ID != id || got.Path != listed || (len(diags) > 0) != (want.rule != "") || len(diags) > 0 && diags[0].Rule != want.rule {
			t.Errorf("%s gave %+v and %v", listed, got.ID, diags)
		}
	}
}

func TestUnreadableInputsAreErrors(t *testing.T) {
	fsys := fstest.MapFS{"empty/a.c": {}, "a.dot": {Data: []byte("digraph {}")}, "Platform.dsc": {Data: []byte("[Defines]\nPLATFORM_NAME = A\n")}}
	for input, want := range map[string]string{
		"empty": "there is no package or module", "a.dot": "only written", "Platform.dsc": "not a kind of file", "absent": "cannot read it",
	} {
		if _, diags := convert.Read(fsys, input); !diags.HasErrors() || !strings.Contains(diags[0].Summary, want) {
			t.Errorf("%s gave %v", input, diags)
		}
	}
}

func TestRenderStaysInsideItsFolder(t *testing.T) {
	for _, path := range []string{"../A.inf", "/A.inf", `..\A.inf`, "C:A.inf"} {
		in := convert.Input{Distribution: &model.Distribution{Modules: []*model.Module{{Manifest: model.Manifest{Path: path, Name: "A"}}}}}
		if docs, diags := in.Render(convert.EDK2, convert.RenderOptions{}); docs != nil || !diags.HasErrors() {
			t.Errorf("%s was rendered", path)
		}
	}
}

func ExampleRead() {
	d, diags := convert.Read(os.DirFS("../examples"), "DemoPkg")
	if diags.HasErrors() {
		fmt.Println(diags.Err())
		return
	}
	for _, m := range d.AllModules() {
		fmt.Println(m.Name, m.Type, m.Dependencies[0].GUID)
	}
	// Output:
	// FanDxe DXE_DRIVER 3C7E0B52-6A1D-4F08-9B47-D25E81C6A930
	// MmioSensorLib BASE 3C7E0B52-6A1D-4F08-9B47-D25E81C6A930
}
