package convert_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

func frameworkTree(t *testing.T) fstest.MapFS {
	return testenv.CopyOf(t, os.DirFS("../xml/framework/testdata/tree"))
}

func TestMigration(t *testing.T) {
	in, diags := convert.Open(convert.Options{}, convert.Source{Root: frameworkTree(t), Names: []string{"."}})
	docs, more := in.Render(convert.EDK2, convert.RenderOptions{})
	if len(docs) != 6 {
		t.Fatal(len(docs), diags, more)
	}
	for _, doc := range docs {
		testenv.Golden(t, filepath.Join("testdata", "migrated", doc.Path), doc.Data)
	}
	var warnings strings.Builder
	for _, d := range append(diags, more...).Sorted() {
		warnings.WriteString(strings.TrimSpace(d.Error()+"\n  "+d.Remedy) + "\n")
	}
	testenv.Golden(t, filepath.Join("testdata", "migrated", "warnings.txt"), []byte(warnings.String()))
}

// outline names each package with its modules, then the other modules, then the platforms.
func outline(d *model.Distribution) string {
	var words []string
	for _, p := range d.Packages {
		var modules []string
		for _, m := range p.Modules {
			modules = append(modules, m.Name)
		}
		words = append(words, p.Name+"("+strings.Join(modules, " ")+")")
	}
	for _, m := range d.Modules {
		words = append(words, m.Name)
	}
	for _, p := range d.Platforms {
		words = append(words, p.Name+".fpd")
	}
	return strings.Join(words, " ")
}

func move(files fstest.MapFS, from, to string) {
	for name, f := range files {
		if rest, ok := strings.CutPrefix(name, from); ok {
			delete(files, name)
			files[to+rest] = f
		}
	}
}

func TestBrokenModule(t *testing.T) {
	const listed, unlisted = "CorePkg/LampPei/LampPei.msa", "CorePkg/Old/Old.msa"
	for title, c := range map[string]struct {
		broken, name, exclude string
		want                  []model.Severity
	}{
		"listed":              {broken: listed, name: ".", want: []model.Severity{model.Error}},
		"listed and excluded": {broken: listed, name: ".", exclude: "LampPei"},
		"unlisted":            {broken: unlisted, name: ".", want: []model.Severity{model.Warning}},
		"unlisted and named":  {broken: unlisted, name: unlisted, want: []model.Severity{model.Error}},
		"in no package":       {broken: unlisted, name: "CorePkg/Old", want: []model.Severity{model.Error}},
	} {
		files := frameworkTree(t)
		files[c.broken] = &fstest.MapFile{Data: []byte("<ModuleSurfaceArea><BR></ModuleSurfaceArea>")}
		_, diags := convert.Open(convert.Options{Exclude: strings.Fields(c.exclude)}, convert.Source{Root: files, Names: []string{c.name}})
		var got []model.Severity
		for _, d := range diags {
			if d.File == c.broken {
				got = append(got, d.Severity)
			}
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s: %s", title, diff)
		}
	}
}

func TestFrameworkSelection(t *testing.T) {
	const core = "CorePkg(LampLib Lamp LampPei)"
	for title, c := range map[string]struct {
		name, exclude, from, to string
		want                    string
		rule                    model.Rule
	}{
		"a tree":           {name: ".", want: "BoardPkg(Meter) " + core + " Board.fpd Bench.fpd"},
		"a package":        {name: "BoardPkg/BoardPkg.spd", want: "BoardPkg(Meter) Board.fpd"},
		"a module":         {name: "CorePkg/LampPei/LampPei.msa", want: "LampPei"},
		"an exclusion":     {name: "CorePkg", exclude: "LampDxe", want: "CorePkg(LampLib LampPei)"},
		"a nested package": {name: "CorePkg/CorePkg.spd", from: "BoardPkg/", to: "CorePkg/Board/", want: core},
		"upper case":       {name: "BoardPkg", from: "BoardPkg/BoardPkg.spd", to: "BoardPkg/BoardPkg.SPD", want: "BoardPkg(Meter) Board.fpd"},
		"another ending":   {name: "Platforms/Bench.xml", from: "Platforms/Bench.fpd", to: "Platforms/Bench.xml", want: "Bench.fpd"},
		"an unlisted module": {
			name: "CorePkg", from: "BoardPkg/Meter/", to: "CorePkg/Meter/",
			want: "CorePkg(LampLib Lamp LampPei Meter)", rule: "unlisted-module",
		},
	} {
		t.Run(title, func(t *testing.T) {
			files := frameworkTree(t)
			if c.from != "" {
				move(files, c.from, c.to)
			}
			in, diags := convert.Open(convert.Options{Exclude: strings.Fields(c.exclude)}, convert.Source{Root: files, Names: []string{c.name}})
			if diff := cmp.Diff(c.want, outline(in.Distribution)); diff != "" || diags.HasErrors() {
				t.Error(diff, diags)
			}
			found := c.rule == ""
			for _, d := range diags {
				found = found || d.Rule == c.rule
				if c.exclude != "" && strings.Contains(d.File, c.exclude) {
					t.Errorf("an excluded module is reported: %v", d)
				}
			}
			if !found {
				t.Errorf("there is no %s in %v", c.rule, diags)
			}
		})
	}
}
