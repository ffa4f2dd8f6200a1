package pdsc

import (
	"slices"
	"testing"

	"github.com/edkpack/edkpack/model"
)

func TestCompareVersions(t *testing.T) {
	for _, c := range []struct {
		a, b model.Version
		want int
	}{
		{"0.9.0", "1.0.0", -1}, {"1.02.0", "1.2.0", 0}, {"1.1", "1.1.0", 0}, {"6.5.0-a", "6.5.0", -1}, {"1.2.3b", "1.2.3", -1},
		{"6.5.0+b", "6.5.0+A", 0}, {"1.0.0-alpha.2", "1.0.0-alpha.10", -1}, {"0.90.0", "0.9.0", 1}, {"1.0.0-rc10", "1.0.0-rc2", -1},
		{"1.0.0-alpha", "1.0.0-alpha.1", -1}, {"1.0.0-9", "1.0.0-1a", -1}, {"1.0.99999999999999999999", "1.0.9", 1}, {"x", "0.0.0", -1},
	} {
		if got, back := compareVersions(c.a, c.b), compareVersions(c.b, c.a); got != c.want || back != -c.want {
			t.Errorf("%s against %s is %d, and %d the other way; want %d", c.a, c.b, got, back, c.want)
		}
	}
}

func TestRanges(t *testing.T) {
	for _, c := range []struct {
		version, versions      model.Version
		requirement, condition bool
	}{
		{"1.2.0", "1.2.0", true, true}, {"1.9.0", "1.2.0", true, true}, {"2.0.0", "1.2.0", true, false}, {"1.1.9", "1.2.0", false, false},
		{"2.0.0", "1.2.0:2.0.0", true, true}, {"2.0.1", "1.2.0:2.0.0", false, false}, {"1.2.0-rc.1", "1.2.0", false, false},
		{"6.1.0", "6.0.0-0:7.0.0-0", true, true}, {"7.0.0", "6.0.0-0:7.0.0-0", false, false},
	} {
		if got := meetsRequirement(c.version, string(c.versions)); got != c.requirement {
			t.Errorf("%s meets the requirement %s: %v", c.version, c.versions, got)
		}
		if got := meetsCondition(c.version, c.versions); got != c.condition {
			t.Errorf("%s meets the condition %s: %v", c.version, c.versions, got)
		}
	}
}

func TestSemantic(t *testing.T) {
	for from, want := range map[model.Version]model.Version{
		"1.08": "1.8.0", "0.90": "0.90.0", "2": "2.0.0", "0x10": "16.0.0", "1.2.3": "1.2.3", "2.0-beta": "2.0.0-beta",
		"v1.4": "1.4.0", "1.2.3.4": "1.2.3", "1.0.0-01": "1.0.0", "1.0.0+b": "1.0.0", "": "0.0.0", "$(VER)": "0.0.0",
	} {
		if got := semantic(from); got != want {
			t.Errorf("%q gives %s, not %s", from, got, want)
		}
	}
}

func TestWildcards(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		want          bool
	}{
		{"STM32*", "STM32F407", true}, {"STM32*", "stm32f407", false}, {"*", "", true}, {"I*O", "I/O", true}, {"I?O", "I/O", true},
		{"M?", "M33", false}, {"M[034]", "M3", true}, {"M[034]", "M7", false}, {"M[", "M[", true}, {"M[", "M", false},
		{`a\*`, `a\b`, true}, {"*a*b", "xaybb", true},
	} {
		if got := matches(c.pattern, c.name); got != c.want {
			t.Errorf("%q matches %q: %v", c.pattern, c.name, got)
		}
	}
}

func TestShortForms(t *testing.T) {
	if got := part("PeiDxeDebugLibReportStatusCodeExtended"); got != "PeiDxeDebugLibRe-deExtended-cd58" {
		t.Errorf("the short form, which packs in use rely on, is now %s", got)
	}
	for _, name := range []string{"", "A", "_Lead", "a <b> & \"c\"\n*/", "Café", "日本語"} {
		if got := part(name); !partType.Valid(got) || !subType.Valid(got) {
			t.Errorf("%q gives %q, which the schema refuses", name, got)
		}
	}
	got := distinct([][]string{{"Lib", "Pei"}, {"lib", "Dxe"}, {"Dxe", "Other"}, {"Same", "Same"}, {"Same", "Same"}})
	if want := []string{"Pei", "lib_1", "Dxe", "Same_2", "Same_3"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
