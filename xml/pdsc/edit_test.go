package pdsc_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

// surface lists what a module builds from, one item a line.
func surface(m *model.Module) string {
	lines := []string{fmt.Sprintf("%s %s %s %s", m.Path, m.Name, m.Version, m.Type)}
	add := func(kind, name string, e model.Entry, more ...any) {
		lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s %s %v %s", kind, name, e.Archs, fmt.Sprint(more...))))
	}
	for _, c := range m.Provides {
		add("provides", c.Name, model.Entry{Scope: m.Supports})
	}
	for _, s := range m.Sources {
		add("source", s.Path, s.Entry, s.Family, s.FeatureFlag)
	}
	for _, b := range m.Binaries {
		add("binary", b.Path, b.Entry, b.Family)
	}
	for _, d := range m.Dependencies {
		add("package", d.Path+d.Help.String(), d.Entry)
	}
	for _, c := range m.LibraryClasses {
		add("library", c.Name, c.Entry)
	}
	return strings.Join(append(lines, m.Layout.Tail...), "\n") + "\n"
}

// Standard elements are the truth: an edit to one outranks the extension.
func TestEdits(t *testing.T) {
	const (
		flagged     = `<file category="sourceC" name="Dxe/Flagged.c"/>`
		requirement = `<package vendor="EDK2" name="BasePkg"/>`
		demoLib     = `<require Cclass="EDK2 Library" Cgroup="DemoLib"/>`
	)
	original := string(load(t, demoGolden))
	for _, c := range []struct {
		name, old, now string
		has, lacks     string
		warning        model.Rule
	}{
		{name: "delete a file", old: flagged, lacks: "Flagged.c", warning: model.RuleNotCarried},
		{name: "rename a file", old: `"Dxe/Dxe.c"`, now: `"Dxe/Main.c"`, has: "source Main.c []\n", lacks: "Dxe.c", warning: model.RuleNotCarried},
		{name: "add a file", old: flagged, now: `<file category="source" name="New.c" condition="X64"/>` + flagged, has: "source ../New.c [X64]\nsource Flagged.c [] gDemo.PcdOn\n"},
		{name: "change a file's condition", old: `Cpu.nasm" condition="X64 or IA32"`, now: `Cpu.nasm" condition="GCC"`, has: "source Cpu.nasm [] GCC\n"},
		{name: "delete a requirement", old: requirement, lacks: "package BasePkg"},
		{name: "rename a requirement", old: requirement, now: `<package vendor="EDK2" name="NewPkg"/>`, has: "package NewPkg/NewPkg.dec", lacks: "package BasePkg"},
		{name: "require a package", old: demoLib, now: `<require Cclass="EDK2 Package" Cgroup="NewPkg"/>`, has: "package NewPkg/NewPkg.dec", lacks: "library DemoLib"},
		{name: "require a class", old: demoLib, now: demoLib + `<require Cclass="EDK2 Library" Cgroup="NewLib"/>`, has: "library DemoLib []\nlibrary NewLib []\nlibrary AVeryLongLibraryClassNameForTheDemoLib [X64]"},
		{name: "rename a component", old: `Csub="DemoDxe"`, now: `Csub="NewDxe"`, has: "Dxe.inf NewDxe 2.0-beta"},
		{name: "put a space in a name", old: `Csub="DemoDxe"`, now: `Csub="Dxe Two"`, has: "Dxe.inf Dxe_Two 2.0-beta"},
		{name: "change the version", old: `Cversion="2.0.0-beta"`, now: `Cversion="3.1.0"`, has: "DemoDxe 3.1 DXE_DRIVER"},
		{name: "name a device", old: `<accept Dcore="AARCH64"/>`, now: `<accept Dcore="Cortex-M4"/>`, lacks: "Cpu.S", warning: pdsc.RuleCondition},
		{name: "add what no INF holds", old: flagged, now: flagged + `<file category="doc" name="Guide.pdf"/>`, lacks: "Guide", warning: model.RuleNotCarried},
	} {
		t.Run(c.name, func(t *testing.T) {
			d, diags := pdsc.Parse("edited.pdsc", edit(t, original, c.old, c.now))
			if d != nil && c.warning != "" {
				diags.Add(pdsc.Unexpressed(d.Distribution.Packages[0])...)
			}
			if d == nil || (len(diags) > 0) != (c.warning != "") || len(diags) > 0 && diags[len(diags)-1].Rule != c.warning {
				t.Fatalf("the diagnostics are %v", diags)
			}
			m := d.Distribution.Packages[0].Modules[0]
			if m.GUID != demo().Packages[0].Modules[0].GUID {
				t.Errorf("the GUID is now %s", m.GUID)
			}
			got := surface(m)
			if !strings.Contains(got, c.has) || c.lacks != "" && strings.Contains(got, c.lacks) {
				t.Errorf("want %q and no %q in\n%s", c.has, c.lacks, got)
			}
		})
	}
}

func TestWithoutExtensions(t *testing.T) {
	bare := regexp.MustCompile(`(?s)<environments>.*?</environments>`).ReplaceAll(load(t, demoGolden), nil)
	p := parse(t, "bare.pdsc", bare).Packages[0]
	got := surface(p.Modules[0])
	for _, want := range []string{
		"DemoPkg/Dxe/Dxe.inf DemoDxe", "source Cpu.nasm [X64 IA32]", "source Msft.c [] MSFT", "source ../Shared/Shared.c",
		"binary Dxe.efi", "package BasePkg/BasePkg.dec []\npackage DemoPkg/DemoPkg.dec", "library DemoLib",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
	if len(p.Modules) != 5 || len(p.Includes) != 2 || !p.Includes[1].Private || len(p.LibraryClasses) != 2 {
		t.Errorf("the package has %d modules, the includes %v and the classes %v", len(p.Modules), p.Includes, p.LibraryClasses)
	}
}

func TestAddedPartsSurviveRewriting(t *testing.T) {
	additions := []string{
		`<environment name="tool"/>`,
		`<taxonomy><description Cclass="Extra" condition="Board">More</description></taxonomy>`,
		`<condition id="Board">`,
		`<component Cclass="Extra" Cgroup="Glue" Cversion="1.0.0">`,
	}
	data := edit(t, string(load(t, demoGolden)),
		"\n  </environments>", additions[0]+"</environments>"+additions[1],
		"</conditions>", additions[2]+`<require Bname="Demo"/></condition></conditions>`,
		"</components>", additions[3]+`<description>Glue</description><files><file category="source" name="Glue.c"/></files></component></components>`)
	again := write(t, parse(t, "edited.pdsc", data), pdsc.Options{})[0].Description
	for _, want := range additions {
		if strings.Count(string(again.Data), want) != 1 {
			t.Errorf("want %s once in\n%s", want, again.Data)
		}
	}
	if modules := parse(t, again.Path, again.Data).Packages[0].Modules; len(modules) != 6 {
		t.Errorf("there are %d modules", len(modules))
	}
}

func TestWhatNoManifestHoldsSurvivesRewriting(t *testing.T) {
	const flagged = `<file category="sourceC" name="Dxe/Flagged.c"/>`
	for _, c := range []struct{ before, added string }{
		{flagged, `<file category="linkerScript" name="Dxe/Dxe.ld"/>`},
		{`<file category="include" name="Include/"/>`, `<file category="doc" name="Guide.md"/>`},
		{`<file category="header" name="Include/Library/DemoLib.h"/>`, `<file category="doc" name="DemoLib.md"/>`},
		{`<require Cclass="EDK2 Library" Cgroup="DemoLib"/>`, `<require Cclass="CMSIS" Cgroup="CORE"/>`},
		{`<accept Dcore="IA32"/>`, `<accept Dcore="Cortex-M4"/>`},
		{"<files>\n        " + `<file category="other" name="Dxe/Dxe.inf"/>`, `<RTE_Components_h>#define X 1</RTE_Components_h>`},
	} {
		data := edit(t, string(load(t, demoGolden)), c.before, c.added+c.before)
		first, diags := pdsc.Parse("edited.pdsc", data)
		if len(diags) > 0 {
			t.Fatalf("%s: %v", c.added, diags)
		}
		again := write(t, first.Distribution, pdsc.Options{})[0].Description
		for _, part := range []string{c.added, "<file ", "<component ", "<api ", "<condition ", "<require "} {
			if got, want := strings.Count(string(again.Data), part), strings.Count(string(data), part); got != want {
				t.Errorf("with %s, %s is there %d times, and not %d", c.added, part, got, want)
			}
		}
		if got, want := surface(parse(t, again.Path, again.Data).Packages[0].Modules[0]), surface(first.Distribution.Packages[0].Modules[0]); got != want {
			t.Errorf("with %s, the module is\n%s\nand not\n%s", c.added, got, want)
		}
	}
}
