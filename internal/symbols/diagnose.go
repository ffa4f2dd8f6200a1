package symbols

import (
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/model"
)

// Diagnose turns an error of package expr into a diagnostic, and also returns
// its offset in text. starts tells where the text's lines start; those past the
// last are taken to follow it at the left margin.
func Diagnose(text string, err error, starts ...model.Position) (d model.Diagnostic, offset int) {
	d = model.Diagnostic{Position: starts[0], Severity: model.Error, Rule: model.RuleBadExpression, Summary: err.Error()}
	fault, ok := errors.AsType[*expr.Error](err)
	if !ok {
		return d, 0
	}
	if d.Summary = fault.Message; errors.Is(err, expr.ErrLimit) {
		d.Rule = model.RuleLimit
	}
	before := strings.Split(text[:min(fault.Offset, len(text))], "\n")
	known := min(len(before), len(starts))
	if d.Position = starts[known-1]; known < len(before) && d.Line > 0 {
		d.Line, d.Column = d.Line+len(before)-known, 1
	}
	if d.Column > 0 {
		d.Column += utf8.RuneCountInString(before[len(before)-1])
	}
	return d, fault.Offset
}
