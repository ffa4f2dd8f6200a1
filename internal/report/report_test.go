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
