package check

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

// The errors below were confirmed against the files, and against BaseTools' own
// parser where it looks. A change in a count is a new error to confirm, or a lost one.
func TestRealTreesHaveOnlyTheirTrueErrors(t *testing.T) {
	edk2 := testenv.Corpus(t, "edk2")
	for root, want := range map[string]map[model.Rule]int{
		edk2: {ruleEmptySubmodule: 6863, model.RuleMissingFile: 3, model.RuleMissingHeader: 10},
		testenv.Corpus(t, "edk2-platforms"): {
			model.RuleFileCase: 2, model.RuleMissingFile: 2, model.RuleMissingHeader: 31,
			ruleUndeclaredName: 11, model.RuleUnresolvedPackage: 5,
		},
		testenv.Corpus(t, "framework"): {ruleDuplicateToken: 1, model.RuleFileCase: 10, model.RuleMissingFile: 142},
	} {
		roots := []fs.FS{os.DirFS(edk2)}
		in, diags := convert.Open(convert.Options{PackagesPath: roots}, convert.Source{Root: os.DirFS(root), Names: []string{"."}})
		text := func(file string) string {
			data, _ := os.ReadFile(filepath.Join(root, file))
			return string(data)
		}
		got := map[model.Rule]int{}
		for _, f := range Run(t.Context(), in, diags, Options{Text: text, Roots: roots}) {
			if ValidateRule(f.Rule) != nil || f.Remedy == "" || f.File == "" || f.Line > 0 && f.Column == 0 {
				t.Errorf("%v lacks a registered rule, a place or a remedy", f)
			}
			if f.Severity == model.Error {
				got[f.Rule]++
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("the errors in %s (-want +got):\n%s", filepath.Base(root), diff)
		}
	}
}

// A JSON file can hold any model at all, so no rule may count on a sound one.
func TestAnyModelGivesCompleteFindings(t *testing.T) {
	total := 0
	for seed := range uint64(200) {
		in := &convert.Input{Distribution: modeltest.Wild(seed), Files: os.DirFS(t.TempDir())}
		for _, f := range Run(t.Context(), in, nil, Options{Text: func(string) string { return "é [a,b]\n" }}) {
			if total++; ValidateRule(f.Rule) != nil || f.Remedy == "" {
				t.Fatalf("seed %d: %v lacks a registered rule or a remedy", seed, f)
			}
		}
	}
	if total == 0 {
		t.Error("the models broke no rule")
	}
}
