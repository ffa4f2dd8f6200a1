package check

import (
	"fmt"
	"io/fs"
	"path"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/model"
)

const (
	decFile   = "DemoPkg/DemoPkg.dec"
	infFile   = "DemoPkg/Demo/Demo.inf"
	uniFile   = "DemoPkg/Demo/Demo.uni"
	otherFile = "OtherPkg/OtherPkg.dec"
)

// fixture is a workspace, and the input in it to check.
type fixture struct {
	*testing.T
	files fstest.MapFS
	input string
}

// change turns the clean workspace into a case.
type change func(f *fixture)

func newFixture(t *testing.T, c change) *fixture {
	t.Helper()
	clean, err := txtar.ParseFile("testdata/clean.txtar")
	if err != nil {
		t.Fatal(err)
	}
	f := &fixture{t, fstest.MapFS{}, "DemoPkg"}
	for _, file := range clean.Files {
		f.files[file.Name] = &fstest.MapFile{Data: file.Data}
	}
	c(f)
	return f
}

func (f *fixture) text(name string) string {
	data, _ := fs.ReadFile(f.files, name)
	return string(data)
}

func (f *fixture) open() (*convert.Input, model.Diagnostics) {
	in, diags := convert.Open(convert.Options{PackagesPath: []fs.FS{f.files}}, convert.Source{Root: f.files, Names: []string{f.input}})
	f.Cleanup(func() { in.Close() })
	return in, diags
}

// check returns the findings, and the text of the files that they point into.
func (f *fixture) check(disable ...model.Rule) (model.Diagnostics, func(string) string) {
	in, diags := f.open()
	text := func(name string) string {
		for _, part := range in.Parts {
			for _, doc := range part.Descriptions {
				if doc.Path == name {
					return string(doc.Data)
				}
			}
		}
		return f.text(name)
	}
	return Run(f.Context(), in, diags, Options{Disable: disable, Text: text}), text
}

func all(changes ...change) change {
	return func(f *fixture) {
		for _, c := range changes {
			c(f)
		}
	}
}

// add appends lines to a file, which need not exist.
func add(name string, lines ...string) change {
	return func(f *fixture) {
		f.files[name] = &fstest.MapFile{Data: []byte(f.text(name) + strings.Join(lines, "\n") + "\n")}
	}
}

func inDEC(lines ...string) change { return add(decFile, lines...) }
func inINF(lines ...string) change { return add(infFile, lines...) }

func swap(name, old, replacement string) change {
	return func(f *fixture) {
		if !strings.Contains(f.text(name), old) {
			f.Fatalf("%s does not hold %q", name, old)
		}
		f.files[name] = &fstest.MapFile{Data: []byte(strings.Replace(f.text(name), old, replacement, 1))}
	}
}

func special(name string, mode fs.FileMode) change {
	return func(f *fixture) { f.files[name] = &fstest.MapFile{Mode: mode} }
}

func input(name string) change { return func(f *fixture) { f.input = name } }

func depex(text string) change { return swap(infFile, "  TRUE", "  "+text) }

func moduleType(t string) change { return swap(infFile, "DXE_DRIVER", t) }

func fixed(lines ...string) change { return inDEC(append([]string{"[PcdsFixedAtBuild]"}, lines...)...) }

var (
	unchanged = all()
	noDepex   = swap(infFile, "[Depex]\n  TRUE\n", "")
	asLibrary = swap(infFile, "ENTRY_POINT = DemoMain", "LIBRARY_CLASS = DemoLib")
	useOther  = inINF("[Packages]", "  "+otherFile)
)

func guid(name string, first int) string {
	return fmt.Sprintf("  %s = { 0x%x, 0x0, 0x0, { 0x0, 0x0, 0x0, 0x0, 0x0, 0x0, 0x0, 0x0 } }", name, first)
}

// rendered replaces the input with its description, under a name.
func rendered(format convert.Format, name string) change {
	return func(f *fixture) {
		in, _ := f.open()
		in.Distribution.Date = time.Unix(1700000000, 0).UTC()
		docs, diags := in.Render(format, convert.RenderOptions{Publisher: []model.Catalog{{Vendor: "Example"}}})
		if err := diags.Err(); err != nil {
			f.Fatal(err)
		}
		for _, doc := range docs[1:] {
			f.files[path.Join(path.Dir(name), doc.Path)] = &fstest.MapFile{Data: doc.Data}
		}
		f.files[name], f.input = &fstest.MapFile{Data: docs[0].Data}, name
	}
}
