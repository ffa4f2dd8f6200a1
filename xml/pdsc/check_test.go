package pdsc_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

const smallest = `<package schemaVersion="1.7.60">
<vendor>V</vendor><name>N</name><description>About</description><url>https://example.com/</url>
<releases><release version="1.2.0" date="2026-02-01">New</release>
<release version="1.2.0-rc.10" date="2026-01-01">Old</release></releases>
<requirements><packages><package vendor="V" name="N" version="1.0.0:1.2.0"/></packages></requirements>
<conditions><condition id="a"><require condition="b"/></condition>
<condition id="b"><require Cclass="C*" Cgroup="Gr" Cversion="2.0.0"/></condition></conditions>
<components><component Cclass="Cl" Cgroup="Gr" Cversion="2.1.0" condition="a"><description>Part</description>
<files><file category="source" name="Src/a.c"/><file category="include" name="Src/"/></files></component></components>
<examples><example name="e" folder="Src" doc="index.html#top"><description>e</description></example></examples>
</package>`

func findings(name, archive string, data []byte) model.Diagnostics {
	d, diags := pdsc.Parse(name, data)
	s := pdsc.Surroundings{Archive: archive, Files: fstest.MapFS{"Src/a.c": {}, "Src/index.html": {}}}
	if d != nil {
		s.Packages = d.Distribution.Packages
	}
	return append(diags, pdsc.Check(model.Document{Path: name, Data: data}, s)...).Sorted()
}

// Each fixture is the one that passes, with one fault.
func TestRules(t *testing.T) {
	if got := findings("dir/V.N.pdsc", "dir/V.N.1.2.0.pack", []byte(smallest)); len(got) > 0 {
		t.Fatalf("the sound fixture gives %v", got)
	}
	const second = `<component Cclass="Cl" Cgroup="Gr" Cversion="2.1.0" condition="a"><description/><files><file category="doc" name="Src/a.c"/></files></component>`
	for _, c := range []struct {
		rule     model.Rule
		line     int
		old, now string
	}{
		{pdsc.RuleRequired, 1, "<url>https://example.com/</url>", ""},
		{pdsc.RuleRequired, 1, ` schemaVersion="1.7.60"`, ""},
		{pdsc.RuleRequired, 1, "<description>About</description>", ""},
		{pdsc.RuleRequired, 8, "<description>Part</description>", ""},
		{pdsc.RuleRequired, 2, "About", " "},
		{pdsc.RuleRequired, 3, "New", ""},
		{pdsc.RuleRequired, 9, `category="source" `, ""},
		{pdsc.RuleRequired, 9, `<file category="source" name="Src/a.c"/><file category="include" name="Src/"/>`, ""},
		{pdsc.RuleRepeated, 2, "<name>N</name>", "<name>N</name><name>N</name>"},
		{pdsc.RuleName, 2, "<vendor>V", "<vendor>V V"},
		{model.RuleSchema, 9, `category="source"`, `category="code"`},
		{model.RuleSchema, 3, "2026-02-01", "2026-02-30"},
		{pdsc.RuleVersion, 4, "1.2.0-rc.10", "1.1"},
		{pdsc.RuleVersion, 5, "1.0.0:1.2.0", "1.0:2"},
		{pdsc.RuleVersion, 5, "1.0.0:1.2.0", "1.2.0:1.0.0"},
		{pdsc.RuleLength, 2, "About", strings.Repeat("x", 257)},
		{pdsc.RuleLength, 8, `Cclass="Cl"`, `Cclass="` + strings.Repeat("C", 33) + `"`},
		{pdsc.RuleReleaseOrder, 4, "1.2.0-rc.10", "1.10.0"},
		{pdsc.RuleReleaseOrder, 4, "1.2.0-rc.10", "1.02.0+build"},
		{pdsc.RuleUndefined, 9, `name="Src/a.c"`, `name="Src/a.c" condition="A"`},
		{pdsc.RuleUndefined, 8, `Cclass="Cl"`, `Cclass="Cl" licenseSet="all"`},
		{pdsc.RuleUndefined, 8, `Cclass="Cl"`, `Cclass="Cl" changelog="all"`},
		{pdsc.RuleDuplicate, 7, "</conditions>", `<condition id="a"/></conditions>`},
		{pdsc.RuleDuplicate, 9, "</components>", second + "</components>"},
		{pdsc.RuleCycle, 7, `<condition id="b">`, `<condition id="b"><deny condition="a"/>`},
		{pdsc.RuleUnused, 7, "</conditions>", `<condition id="c"/></conditions>`},
		{pdsc.RuleUnmet, 5, "1.0.0:1.2.0", "1.0.0:1.1.9"},
		{pdsc.RuleUnmet, 7, `Cversion="2.0.0"`, `Cversion="1.0.0"`},
		{pdsc.RuleStyle, 2, "example.com/", "example.com"},
		{pdsc.RuleStyle, 2, "About", strings.Repeat("x", 129)},
		{pdsc.RuleStyle, 9, "Src/a.c", `Src\a.c`},
		{pdsc.RuleStyle, 9, `"Src/"`, `"Src"`},
		{model.RuleMissingFile, 9, "Src/a.c", "Src/b.c"},
		{model.RuleMissingFile, 2, "</url>", "</url><license>MIT</license>"},
		{model.RuleMissingFile, 10, "index.html", "guide.html"},
		{model.RuleFileCase, 9, "Src/a.c", "src/a.c"},
		{model.RuleUnsafePath, 9, "Src/a.c", "../a.c"},
	} {
		got := findings("V.N.pdsc", "", edit(t, smallest, c.old, c.now))
		if len(got) != 1 || got[0].Rule != c.rule || got[0].Line != c.line {
			t.Errorf("%.40s: want %s in line %d, got %v", c.now, c.rule, c.line, got)
		}
	}
}

func TestFileNames(t *testing.T) {
	for _, c := range [][3]string{
		{"N.pdsc", "", "does not follow"}, {"v.N.pdsc", "", "letter case"}, {"V.N.PDSC", "", "letter case"},
		{"V.N.pdsc", "V.N.1.0.0.pack", "does not follow"}, {"V.N.pdsc", "V.N.1.2.0.Pack", "letter case"},
	} {
		got := findings(c[0], c[1], []byte(smallest))
		if len(got) != 1 || got[0].Rule != pdsc.RuleFileName || !strings.Contains(got[0].Summary, c[2]) {
			t.Errorf("%s in %q gives %v", c[0], c[1], got)
		}
	}
}

func TestAMaintenanceReleaseMayBeDatedLater(t *testing.T) {
	if got := findings("V.N.pdsc", "", edit(t, smallest, "2026-01-01", "2026-03-01")); len(got) > 0 {
		t.Errorf("got %v", got)
	}
}
