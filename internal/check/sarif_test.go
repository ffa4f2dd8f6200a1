package check

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

func TestSARIF(t *testing.T) {
	var findings model.Diagnostics
	findings.Errorf(model.Position{File: filepath.Join("My Pkg", "é#1.inf"), Line: 3, Column: 5}, rulePCDValue, "{0x100} is too large").Remedy = "Correct it."
	findings.Warnf(model.Position{File: "Setup.inf"}, model.RuleNotManifest, "a whole file")
	findings.Errorf(model.Position{}, model.RuleIO, "no file at all")
	log := SARIF(findings, "1.2.3")
	run := &log.Runs[0]
	for i, r := range run.Results {
		if got := run.Tool.Driver.Rules[r.RuleIndex].ID; got != r.RuleID {
			t.Errorf("the index of %s is that of %s", r.RuleID, got)
		}
		// The golden file should not change with each new rule.
		run.Results[i].RuleIndex = 0
	}
	run.Tool.Driver.Rules = run.Tool.Driver.Rules[:1]
	data, err := json.MarshalIndent(log, "", "  ")
	if err != nil {
		t.Fatal(err)
	}
	testenv.Golden(t, "testdata/sarif.golden", append(data, '\n'))
}

func TestAbsolutePathIsAFileURI(t *testing.T) {
	if uri := fileURI(filepath.Join(t.TempDir(), "a b.inf")); !strings.HasPrefix(uri, "file:///") || !strings.HasSuffix(uri, "/a%20b.inf") {
		t.Errorf("got %s", uri)
	}
}
