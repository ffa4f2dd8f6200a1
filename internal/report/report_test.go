package report_test

import (
	"strings"
	"testing"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/model"
)

func TestPrint(t *testing.T) {
	var diags model.Diagnostics
	diags.Errorf(model.Position{File: "a.inf", Line: 2, Column: 2}, "undeclared", "g\x1b[2J is not declared").Remedy = "Declare it."
	for line := range 3 {
		diags.Warnf(model.Position{File: "b.inf", Line: 7 + line}, "absent", "a file is absent")
	}
	p := report.Printer{MaxWarnings: 1, Source: func(file string) report.Source {
		return report.Source{Name: "ws/" + file, Text: "[Guids]\n\tg\x1b[2J\n"}
	}}
	const want = `ws/b.inf:7: warning: a file is absent
warning: 2 more of the kind absent; --verbose shows them all
ws/a.inf:2:2: error: g�[2J is not declared
    2 |  g�[2J
      |  ^
  Declare it.
`
	var out strings.Builder
	if err := p.Print(&out, diags); err != nil || out.String() != want {
		t.Errorf("got %v\n%s", err, &out)
	}
}

func TestLongLinesAreCutAroundTheColumn(t *testing.T) {
	line := strings.Repeat("a", 5000) + "X" + strings.Repeat("b", 5000)
	p := report.Printer{Source: func(string) report.Source { return report.Source{Text: line} }}
	var out strings.Builder
	_ = p.Print(&out, model.Diagnostics{{Position: model.Position{File: "a", Line: 1, Column: 5001}}})
	lines := strings.Split(out.String(), "\n")
	if len(lines[1]) > 200 || strings.Index(lines[1], "X") != strings.Index(lines[2], "^") {
		t.Errorf("got\n%s", &out)
	}
}

func TestGarbageDoesNotFloodTheScreen(t *testing.T) {
	var diags model.Diagnostics
	for line := range 80 {
		diags.Errorf(model.Position{File: "a", Line: line + 1}, "syntax", "%q is wrong", strings.Repeat("é", 5000))
	}
	var out strings.Builder
	_ = report.Printer{MaxWarnings: 1}.Print(&out, diags)
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")
	if len(lines) != 51 || len(lines[0]) > 1100 || !strings.HasSuffix(lines[0], "is wrong") || !strings.HasPrefix(lines[50], "error: 30 more") {
		t.Errorf("got %d lines: %s", len(lines), lines[0])
	}
}

func TestAnErrorNamesWhatCannotBeSeen(t *testing.T) {
	p := report.Printer{Source: func(string) report.Source { return report.Source{Text: "name =\u00A0'é'"} }}
	var out strings.Builder
	_ = p.Print(&out, model.Diagnostics{{Position: model.Position{File: "a", Line: 1}, Severity: model.Error}})
	if !strings.Contains(out.String(), "a special space (U+00A0)") {
		t.Errorf("got\n%s", &out)
	}
}

func TestSafeDocuments(t *testing.T) {
	if got := report.SafeLines("a\t\x1b[2J\r\nb\r\u009b"); got != "a\t\uFFFD[2J\nb\uFFFD\uFFFD" {
		t.Errorf("got %q", got)
	}
	if got := report.SafeJSON("[\n\"é\u009b\u202e\"]"); got != "[\n"+`"é\u009b\u202e"]` {
		t.Errorf("got %q", got)
	}
}

func TestEveryMissingFileIsNamedBeforeTheSummary(t *testing.T) {
	var diags model.Diagnostics
	diags.Errorf(model.Position{}, "incomplete", "nothing was packed")
	for line := range 200 {
		diags.Errorf(model.Position{File: "a.inf", Line: line + 1}, model.RuleMissingFile, "absent")
	}
	var out strings.Builder
	if err := (report.Printer{MaxWarnings: 1}).Print(&out, diags); err != nil {
		t.Fatal(err)
	}
	if got := out.String(); strings.Count(got, "absent") != 200 || !strings.HasSuffix(got, "error: nothing was packed\n") {
		t.Errorf("got:\n%s", got)
	}
}
