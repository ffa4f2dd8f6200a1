package graph

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

const hostile = "<b>&amp; \"q\" */ \\N\n%%{init}%% `x`]\x1b\\"

func module(name, provides string, uses []string, packages ...string) *model.Module {
	m := &model.Module{Manifest: model.Manifest{Name: name, Path: name + "/" + provides + ".inf"}}
	if provides != "" {
		m.Provides = []model.LibraryUse{{Name: provides}}
	}
	for _, class := range uses {
		m.LibraryClasses = append(m.LibraryClasses, model.LibraryUse{Name: class})
	}
	for _, p := range packages {
		m.Dependencies = append(m.Dependencies, model.Dependency{Path: p + "/" + p + ".dec"})
	}
	return m
}

func pack(dir, name string, modules ...*model.Module) *model.Package {
	return &model.Package{Manifest: model.Manifest{Name: name, Path: dir + "/" + dir + ".dec"}, Modules: modules}
}

func example() *model.Distribution {
	core := pack("Core", "Core",
		module("DebugLib", "DebugLib", []string{"PrintLib"}, "Core"),
		module("Print", "PrintLib", []string{"DebugLib", "BaseLib"}, "Board"),
		module("Print", "NULL", nil),
		module(hostile, "", []string{"DebugLib", "end"}, "Known", "Absent"))
	core.LibraryClasses = []model.LibraryClass{{Name: "DebugLib"}, {Name: "PrintLib"}}
	odd := pack("Odd", hostile)
	odd.PCDs = []model.PCD{{Structure: &model.Structure{Packages: []string{"Core/Core.dec"}}}}
	return &model.Distribution{
		Packages: []*model.Package{core, pack("Board", "Board", module("Driver", "", nil, "Core")), odd, pack("Copy", "Board")},
		Modules:  []*model.Module{module("Alone", "", nil, "Odd")},
	}
}

func TestGolden(t *testing.T) {
	for name, focus := range map[string]string{"packages": "", "modules": `.\core\`} {
		g, err := New(example(), []*model.Package{pack("Known", "KnownPkg")}, focus)
		if err != nil {
			t.Fatal(err)
		}
		for ext, write := range map[string]func() ([]byte, error){".dot": g.DOT, ".mmd": g.Mermaid} {
			data, err := write()
			if err != nil {
				t.Fatal(err)
			}
			testenv.Golden(t, "testdata/"+name+ext, data)
		}
	}
}

func TestGraphvizShowsNamesAsText(t *testing.T) {
	var svg struct {
		Texts []string `xml:"g>g>text"`
	}
	if err := xml.Unmarshal([]byte(testenv.Run(t, "dot", "-Tsvg", "testdata/packages.dot")), &svg); err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(strings.ReplaceAll(hostile, "\x1b", "\ufffd"), "\n") {
		if !slices.Contains(svg.Texts, line) {
			t.Errorf("%q is not among %q", line, svg.Texts)
		}
	}
}

func TestFocusErrors(t *testing.T) {
	for focus, want := range map[string]string{"Nope": "it has Core, Board", "Board": "one of Board/Board.dec, Copy/Copy.dec"} {
		if _, err := New(example(), nil, focus); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", focus, err, want)
		}
	}
}

func TestAnEdgeIsOnACycleIfItsEndLeadsBack(t *testing.T) {
	var reaches func(from, to *Node, seen map[*Node]bool) bool
	reaches = func(from, to *Node, seen map[*Node]bool) bool {
		seen[from] = true
		return from == to || slices.ContainsFunc(from.next, func(n *Node) bool { return !seen[n] && reaches(n, to, seen) })
	}
	names := strings.Split("ABCDEFG", "")
	for seed := range 200 {
		d := &model.Distribution{}
		for i, name := range names {
			needs := rapid.SliceOfN(rapid.SampledFrom(names), 0, 2).Example(seed*len(names) + i)
			d.Packages = append(d.Packages, pack(name, name, module("M", "", nil, needs...)))
		}
		g, _ := New(d, nil, "")
		for _, e := range g.Edges {
			if e.InCycle != reaches(e.To, e.From, map[*Node]bool{}) {
				dot, _ := g.DOT()
				t.Fatalf("%s -> %s is marked wrongly in\n%s", e.From.ID, e.To.ID, dot)
			}
		}
	}
}
