package pdsc_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

const sensors = "testdata/Example.Sensors.pdsc"

// outline lists every element, attribute and text. Order counts but for the
// children of the elements that the schema leaves unordered.
func outline(n *xmltree.Node, indent string) string {
	var attributes, children []string
	for _, a := range n.Attrs {
		attributes = append(attributes, fmt.Sprintf("%s:%s=%q", a.Name.Space, a.Name.Local, a.Value))
	}
	for _, c := range n.Children {
		children = append(children, outline(c, indent+" "))
	}
	if slices.Sort(attributes); n.Name == "package" || n.Name == "component" || n.Name == "requirements" {
		slices.Sort(children)
	}
	return fmt.Sprintf("%s%s:%s %v %q\n%s", indent, n.Space, n.Name, attributes, n.Value(), strings.Join(children, ""))
}

// expectKept passes a description through the model's JSON form, and returns it as written again.
func expectKept(t *testing.T, file string) []byte {
	t.Helper()
	data := load(t, file)
	text, err := json.Marshal(parse(t, file, data))
	var d model.Distribution
	if err != nil || json.Unmarshal(text, &d) != nil {
		t.Fatalf("%s does not pass through JSON: %v", file, err)
	}
	packs, diags := pdsc.Write(&d, pdsc.Options{})
	if len(diags) > 0 || packs[0].Description.Path != filepath.Base(file) {
		t.Fatalf("%s: %v", file, diags)
	}
	was, _ := xmltree.Parse(file, data)
	now, _ := xmltree.Parse(file, packs[0].Description.Data)
	if diff := modeltest.Diff(outline(was, ""), outline(now, "")); diff != "" {
		t.Errorf("%s: %s", file, diff)
	}
	return packs[0].Description.Data
}

func TestForeignGolden(t *testing.T) {
	testenv.Golden(t, sensors+".golden", expectKept(t, sensors))
	p := parse(t, sensors, load(t, sensors)).Packages[0]
	var b strings.Builder
	fmt.Fprintln(&b, p.Path, p.Name, p.GUID, p.Version, p.License)
	for _, include := range p.Includes {
		fmt.Fprintln(&b, "include", include.Path, include.Archs)
	}
	for _, class := range p.LibraryClasses {
		fmt.Fprintln(&b, "class", class.Name, class.Header)
	}
	for _, m := range p.Modules {
		fmt.Fprintf(&b, "\n%s\n%s", m.GUID, surface(m))
	}
	for _, d := range pdsc.Unexpressed(p) {
		fmt.Fprintf(&b, "\n%v\n  %s", d, d.Remedy)
	}
	testenv.Golden(t, "testdata/derived.golden", []byte(b.String()))
	testenv.Validate(t, "PACK.xsd", sensors, sensors+".golden")
}

func TestSamples(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "samples/pdsc"), "*.pdsc"))
	if len(files) != 13 {
		t.Fatalf("there are %d samples", len(files))
	}
	for _, file := range files {
		d, diags := pdsc.Parse(file, load(t, file))
		if !strings.Contains(file, "RteTestGenerator") {
			if expectKept(t, file); len(diags) > 0 {
				t.Errorf("a valid file gives %v", diags)
			}
			continue
		}
		for _, want := range []string{":71:7: warning: <command> cannot have the attribute key", ":184:5: error: <component> lacks <files>"} {
			if got := fmt.Sprint(diags); d != nil || !strings.Contains(got, want) {
				t.Errorf("no %q in %s", want, got)
			}
		}
	}
}

func TestFormalitiesMayBeAbsent(t *testing.T) {
	d := parse(t, "V.N.pdsc", edit(t, smallest, ` schemaVersion="1.7.60"`, "", "<url>https://example.com/</url>", "",
		"<description>Part</description>", ""))
	written := write(t, d, pdsc.Options{})[0].Description
	if got := findings(written.Path, "", written.Data); len(got) > 0 {
		t.Errorf("what is written has %v", got)
	}
}

func TestARepeatedSourceIsListedOnce(t *testing.T) {
	d := parse(t, "V.N.pdsc", edit(t, smallest, "</files>", `<file category="sourceC" name="Src/a.c"/></files>`))
	if got := d.Packages[0].Modules[0].Sources; len(got) != 1 {
		t.Errorf("got %v", got)
	}
}

func TestAnotherRootIsRefused(t *testing.T) {
	for _, text := range []string{"<description/>", `<package xmlns="urn:other"/>`} {
		if d, diags := pdsc.Parse("x.pdsc", []byte(text)); d != nil || !diags.HasErrors() {
			t.Errorf("%s gives %v", text, diags)
		}
	}
}

func TestChangedModuleIsReported(t *testing.T) {
	d := parse(t, sensors, load(t, sensors))
	d.Packages[0].Modules[0].Sources = nil
	if _, diags := pdsc.Write(d, pdsc.Options{}); len(diags) != 1 || !strings.Contains(diags[0].Summary, "Sensor:Bus:I2C") {
		t.Errorf("got %v", diags)
	}
}

func TestUnsafePaths(t *testing.T) {
	foreign, ours := string(load(t, sensors)), string(load(t, demoGolden))
	for name, data := range map[string][]byte{
		"parent":   edit(t, foreign, "Source/gnu.c", "Source/../../gnu.c"),
		"absolute": edit(t, foreign, "Source/gnu.c", "/tmp/gnu.c"),
		"drive":    edit(t, foreign, "Source/gnu.c", `C:\gnu.c`),
		"include":  edit(t, foreign, `path="Include/"`, `path="..\"`),
		"folder":   edit(t, ours, `folder="Vendor/DemoPkg"`, `folder="../DemoPkg"`),
		"manifest": edit(t, ours, "<version ", `<path Was="Vendor/DemoPkg/DemoPkg.dec">../Demo.dec</path><version `),
	} {
		if d, diags := pdsc.Parse("x.pdsc", data); d != nil || !slices.ContainsFunc(diags, func(d model.Diagnostic) bool { return d.Rule == model.RuleUnsafePath }) {
			t.Errorf("%s: got %v", name, diags)
		}
	}
}

// Whatever reads can be checked and written, and what is written reads again.
func FuzzParse(f *testing.F) {
	for _, file := range []string{sensors, demoGolden} {
		f.Add(load(f, file))
	}
	f.Add([]byte(smallest))
	f.Fuzz(func(t *testing.T, data []byte) {
		pdsc.Check(model.Document{Path: "fuzz.pdsc", Data: data}, pdsc.Surroundings{Files: fstest.MapFS{}})
		d, _ := pdsc.Parse("fuzz.pdsc", data)
		if d == nil {
			return
		}
		for _, p := range d.Distribution.Packages {
			pdsc.Unexpressed(p)
		}
		packs, _ := pdsc.Write(d.Distribution, pdsc.Options{})
		for _, pack := range packs {
			parse(t, pack.Description.Path, pack.Description.Data)
		}
	})
}

func TestNamesakesAndToolchainConditions(t *testing.T) {
	component := func(group string) string {
		return `<component Cclass="Util" Cgroup="` + group + `" Cversion="1.0.0" condition="Both"><description>d</description>` +
			`<files><file category="header" name="` + group + `.h"/></files></component>`
	}
	p := parse(t, "V.N.pdsc", []byte(`<package><vendor>V</vendor><name>N</name><releases><release version="1.0.0">r</release></releases>`+
		`<conditions><condition id="Both"><require Dcore="X64"/><require Tcompiler="GCC"/></condition></conditions>`+
		`<components>`+component("A-B")+component("A B")+`</components></package>`)).Packages[0]
	if len(p.LibraryClasses) != 2 || p.Modules[0].Provides[0].Name == p.Modules[1].Provides[0].Name {
		t.Errorf("the classes are %v", p.LibraryClasses)
	}
	if got := fmt.Sprint(p.Modules[0].Supports.Archs); got != "[X64]" {
		t.Errorf("the architectures are %s", got)
	}
}
