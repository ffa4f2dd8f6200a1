package inventory_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

func text(lines ...string) *fstest.MapFile {
	return &fstest.MapFile{Data: []byte(strings.Join(lines, "\n") + "\n")}
}

func dec(name string, lines ...string) *fstest.MapFile {
	return text(append([]string{"[Defines]", "PACKAGE_NAME = " + name, "PACKAGE_VERSION = 1.0",
		"PACKAGE_GUID = " + model.DeriveGUID(name).String()}, lines...)...)
}

func inf(name string, lines ...string) *fstest.MapFile {
	return text(append([]string{"[Defines]", "INF_VERSION = 0x00010005", "BASE_NAME = " + name, "MODULE_TYPE = BASE",
		"FILE_GUID = " + model.DeriveGUID(name).String(), "[Sources]"}, lines...)...)
}

func link(target string) *fstest.MapFile {
	return &fstest.MapFile{Data: []byte(target), Mode: fs.ModeSymlink}
}

func workspace() fstest.MapFS {
	files := fstest.MapFS{
		"Pkg/Pkg.dec": dec("Pkg", "[Includes]", "Include", "Empty", "[Includes.common.Private]", "Private",
			"[LibraryClasses]", "Odd|Elsewhere/Odd.hxx"),
		"Pkg/Empty":   {Mode: fs.ModeDir},
		"Pkg/Top.inf": inf("Top", "Top.c"),
		"Pkg/Drv/Drv.inf": inf("Drv", "Drv.c", "CASE.c", "My D+E.c", "../Shared/Up.c", "../../Common/Far.c", "../../Dep/Lent.c",
			"[Packages]", "Dep/Dep.dec"),
		"Pkg/Drv/Twin.inf":       inf("Twin", "Drv.c"),
		"Pkg/Drv/Test/Test.inf":  inf("Test", "Test.c"),
		"Pkg/Drv/Windows.inf":    text("[Version]", `Signature = "$Windows NT$"`),
		"Pkg/Inner/Inner.dec":    dec("Inner"),
		"Pkg/run.sh":             {Data: []byte("run"), Mode: 0o755},
		"Pkg/alias.h":            link("Include/Pkg.h"),
		"Pkg/escape":             link("../../secret"),
		"Dep/Dep.dec":            dec("Dep"),
		"Alone/Alone.inf":        inf("Alone", "Alone.c"),
		"Linked/Linked.inf":      inf("Linked", "Away.c"),
		"Linked/Away.c":          link("/etc/hostname"),
		"Unportable/U.dec":       dec("U"),
		`Unportable/back\slash`:  text(),
		"Unportable/line\nbreak": text(),
	}
	for name := range strings.FieldsSeq(`Pkg/Include/Pkg.h Pkg/Include/ReadMe Pkg/Private/Own.h Pkg/Elsewhere/Odd.hxx Pkg/Top.c
		Pkg/Drv/Drv.c Pkg/Drv/Case.c Pkg/Drv/Unlisted.h Pkg/Drv/Test/Test.c Pkg/Shared/Up.c Pkg/Inner/Inner.txt Pkg/Conf/own.txt
		Pkg/.git/HEAD Pkg/.gitignore Pkg/Drv/a.pyc Common/Far.c Common/Other.c Dep/Lent.c Alone/Alone.c Alone/Docs/a.md
		License.txt Build/out.efi Conf/target.txt`) {
		files[name] = text(name)
	}
	files["Pkg/Drv/My D+E.c"] = text()
	return files
}

// listing returns where the model lists each file.
func listing(d *model.Distribution) map[string][]string {
	lists := map[string][]string{}
	add := func(m *model.Manifest, listed, as string) {
		lists[m.Resolve(listed)] = append(lists[m.Resolve(listed)], strings.TrimSpace(m.Name+" "+as))
	}
	for _, p := range d.Packages {
		for _, h := range p.Headers {
			add(&p.Manifest, h.Path, "header")
		}
	}
	for _, m := range d.AllModules() {
		for _, s := range m.Sources {
			add(&m.Manifest, s.Path, "source")
		}
	}
	for _, m := range append(d.Manifests(), &model.Manifest{Files: d.Files}) {
		for _, set := range m.Files {
			for _, f := range set.Files {
				add(m, f.Path, map[bool]string{false: "file", true: "executable"}[f.Executable])
			}
		}
	}
	return lists
}

// report packs the names, and describes the archive as it reads back.
func report(t *testing.T, out *strings.Builder, exclude []string, names ...string) {
	t.Helper()
	fmt.Fprintf(out, "== %s, without %s\n", names, exclude)
	in, diags := convert.Open(convert.Options{Exclude: exclude}, convert.Source{Root: workspace(), Names: names})
	bundles, more := in.Pack(convert.Dist, convert.PackOptions{})
	for _, d := range append(diags, more...).Sorted() {
		fmt.Fprintf(out, "%q\n", d.Error())
	}
	if len(bundles) == 0 {
		return
	}
	var data bytes.Buffer
	if err := bundles[0].Write(t.Context(), &data, convert.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	back, diags := convert.Open(convert.Options{}, convert.Source{Root: fstest.MapFS{"a": {Data: data.Bytes()}}, Names: []string{"a"}})
	defer back.Close()
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	lists := listing(back.Distribution)
	_ = fs.WalkDir(back.Files, ".", func(name string, e fs.DirEntry, _ error) error {
		if info, _ := e.Info(); !e.IsDir() {
			if len(lists[name]) == 0 {
				t.Errorf("%s is packed and not listed", name)
			}
			fmt.Fprintf(out, "%o %-24s %s\n", info.Mode(), name, strings.Join(lists[name], ", "))
			delete(lists, name)
		}
		return nil
	})
	fmt.Fprintf(out, "only listed: %s\n", slices.Sorted(maps.Keys(lists)))
}

func TestWhatIsPackedAndWhereItIsListed(t *testing.T) {
	var out strings.Builder
	report(t, &out, []string{"*.pyc", "Unportable", "Linked"}, ".")
	report(t, &out, nil, "Pkg/Pkg.dec")
	report(t, &out, nil, "Pkg/Drv/Drv.inf")
	report(t, &out, nil, "Pkg/Top.inf", "Alone")
	report(t, &out, []string{"Alone.c"}, "Alone", "Linked")
	report(t, &out, nil, "Unportable")
	testenv.Golden(t, "testdata/inventory.golden", []byte(out.String()))
}

func TestInputsShareOnlyEqualFiles(t *testing.T) {
	for content, conflict := range map[string]bool{"same": false, "diff": true} {
		source := func(name, content string) convert.Source {
			return convert.Source{Root: fstest.MapFS{name + "/P.dec": dec(name), "License.txt": text(content)}, Names: []string{"."}}
		}
		in, _ := convert.Open(convert.Options{}, source("A", "same"), source("B", content))
		if _, diags := in.Pack(convert.Dist, convert.PackOptions{}); diags.HasErrors() != conflict {
			t.Errorf("%s: %v", content, diags)
		}
	}
}
