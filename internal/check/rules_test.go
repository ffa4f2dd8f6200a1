package check

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

func ruleCases() []ruleCase {
	return slices.Concat(readingCases(), nameCases(), pcdCases(), moduleCases(), archiveCases(), packCases())
}

// TestRules also keeps every message, with its place and its remedy, in a golden file.
func TestRules(t *testing.T) {
	rules := Rules()
	var printed bytes.Buffer
	for _, c := range ruleCases() {
		t.Run(string(c.rule), func(t *testing.T) {
			if findings, _ := newFixture(t, c.pass).check(); len(findings) > 0 {
				t.Errorf("the passing case has findings: %v", findings)
			}
			findings, text := newFixture(t, c.fail).check()
			if len(findings) == 0 {
				t.Error("the failing case has no finding")
			}
			for _, f := range findings {
				i := slices.IndexFunc(rules, func(r Rule) bool { return r.Name == f.Rule })
				if f.Rule != c.rule || i < 0 || f.Severity != rules[i].Severity || f.Remedy == "" {
					t.Errorf("got %v [%s], with the remedy %q", f, f.Rule, f.Remedy)
				}
			}
			p := report.Printer{ShowRules: true, Source: func(file string) report.Source { return report.Source{Name: file, Text: text(file)} }}
			if err := p.Print(&printed, findings); err != nil {
				t.Fatal(err)
			}
			printed.WriteString("\n")
		})
	}
	testenv.Golden(t, "testdata/findings.golden", printed.Bytes())
}

func TestEveryRuleHasCasesAndALineInTheManual(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "check.md"))
	if err != nil {
		t.Fatal(err)
	}
	rules := Rules()
	for _, r := range rules {
		if !slices.ContainsFunc(ruleCases(), func(c ruleCase) bool { return c.rule == r.Name }) {
			t.Errorf("%s has no case", r.Name)
		}
		if row := fmt.Sprintf("\n| `%s` | %s | ", r.Name, r.Severity); bytes.Count(manual, []byte(row)) != 1 {
			t.Errorf("docs/check.md needs one row that starts with %q", row[1:])
		}
	}
	if rows := regexp.MustCompile("(?m)^\\| `[a-z-]+` \\| (error|warning) \\|").FindAll(manual, -1); len(rows) != len(rules) {
		t.Errorf("docs/check.md has %d rules, and there are %d", len(rows), len(rules))
	}
}

// A rule that a reader reports and that is not registered could not be turned off.
func TestTheReadersRulesAreRegistered(t *testing.T) {
	onlyWhenWriting := []model.Rule{"migration"}
	declaration := regexp.MustCompile(`\bRule += "([a-z-]+)"`)
	for _, dir := range []string{
		"model", "convert", "dec", "inf", "xml/dist", "xml/framework", "xml/pdsc", "internal/archive", "internal/check", "internal/manifest",
		"internal/modelfile", "internal/resolve", "internal/syntax", "internal/tree", "internal/uni", "internal/xmlext",
	} {
		files, _ := filepath.Glob(filepath.Join(testenv.Root(), dir, "*.go"))
		if len(files) == 0 {
			t.Errorf("there is no package %s", dir)
		}
		for _, file := range files {
			code, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			for _, m := range declaration.FindAllSubmatch(code, -1) {
				if rule := model.Rule(m[1]); ValidateRule(rule) != nil && !slices.Contains(onlyWhenWriting, rule) && !strings.HasSuffix(file, "_test.go") {
					t.Errorf("%s declares %s, which is not in Rules", file, rule)
				}
			}
		}
	}
}

func TestDisable(t *testing.T) {
	f := newFixture(t, inINF("[Sources]", "  Absent.c", "[Guids]", "  gOtherGuid"))
	if findings, _ := f.check(model.RuleMissingFile); len(findings) != 1 || findings[0].Rule != ruleUndeclaredName {
		t.Errorf("got %v, want only the undeclared name", findings)
	}
	if findings, _ := newFixture(t, input("AbsentPkg")).check(model.RuleIO); !findings.HasErrors() {
		t.Error("an input that cannot be read passes once its rule is off")
	}
}

func TestMacroInPackagePathIsNoError(t *testing.T) {
	findings, _ := newFixture(t, inINF("[Packages]", "  $(BOARD)/Board.dec", "[Guids]", "  gBoardGuid")).check()
	if findings.HasErrors() || len(findings) != 1 {
		t.Errorf("got %v, want one warning", findings)
	}
}

func TestEDK1ModuleNeedsNoModuleType(t *testing.T) {
	const component = "DemoPkg/Old/Old.inf"
	for head, isError := range map[string]bool{"": false, "INF_VERSION = 0x00010005": true} {
		findings, _ := newFixture(t, add(component, "[defines]", head, "BASE_NAME = Old", "COMPONENT_TYPE = LIBRARY")).check()
		if len(findings) == 0 || findings.HasErrors() != isError {
			t.Errorf("with %q, got %v", head, findings)
		}
	}
}

func TestFoldKeepsOneFindingForEachEmptyFolder(t *testing.T) {
	findings, _ := newFixture(t, all(inINF("[Sources]", "  zlib/a.c", "  Absent.c", "  zlib/src/b.c", "  lz4/c.c", "  zlib/d.c"),
		special("DemoPkg/Demo/zlib", fs.ModeDir), special("DemoPkg/Demo/lz4", fs.ModeDir))).check()
	if got := Fold(findings); len(got) != 3 || !strings.Contains(got[0].Summary, "like 2 more") || !slices.Equal(got[1:], model.Diagnostics{findings[1], findings[3]}) {
		t.Errorf("got %v from %v", got, findings)
	}
}

func TestNearest(t *testing.T) {
	names := []string{"gAsixTokenSpaceGuid", "gEfiBisProtocolGuid", "SecPlatformLib.h"}
	for word, want := range map[string]string{
		"gAsxiTokenSpaceGuid": names[0], "gasixTokenspaceGUID": names[0], "gEfiBisProtclGuid": names[1], "gEfBisProtocolGiud": names[1],
		"gHisiTokenSpaceGuid": "", "gEfiHiiProtocolGuid": "", "OcPlatformLib.h": "",
	} {
		if got := nearest(word, names); got != want {
			t.Errorf("nearest(%s) = %q, want %q", word, got, want)
		}
	}
}
