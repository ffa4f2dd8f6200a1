package model

import "testing"

func TestAnErrorPastTheLimitStillCounts(t *testing.T) {
	var diags Diagnostics
	for range maxDiagnostics + 10 {
		diags.Warnf(Position{}, RuleSyntax, "odd").Remedy = "Mend it."
	}
	if len(diags) != maxDiagnostics+1 || diags.HasErrors() || diags[maxDiagnostics].Rule != RuleLimit {
		t.Fatalf("got %d findings, ending in %v", len(diags), diags[len(diags)-1])
	}
	if diags.Errorf(Position{}, RuleSyntax, "wrong"); !diags.HasErrors() {
		t.Error("the error was lost")
	}
}
