package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Position is a place in a file. Lines and columns count from 1, columns in
// characters; 0 is unknown.
type Position struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

// String returns file:line:column, less what is unknown.
func (p Position) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Severity tells whether a diagnostic stops the work.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Rule is the stable name of a kind of diagnostic, such as "missing-file".
type Rule string

// Diagnostic is one finding: where, what, and how to mend it.
type Diagnostic struct {
	Position
	Severity Severity `json:"severity"`
	Rule     Rule     `json:"rule"`
	Summary  string   `json:"summary"`
	Remedy   string   `json:"remedy,omitempty"`
}

// Error returns the diagnostic on one line, without its remedy.
func (d Diagnostic) Error() string {
	if d.File == "" {
		return fmt.Sprintf("%s: %s", d.Severity, d.Summary)
	}
	return fmt.Sprintf("%s: %s: %s", d.Position, d.Severity, d.Summary)
}

// Diagnostics collects findings, so that one run reports them all.
type Diagnostics []Diagnostic

// Errorf adds an error. The result is valid until the next addition, which is
// long enough to set its Remedy.
func (ds *Diagnostics) Errorf(pos Position, rule Rule, format string, args ...any) *Diagnostic {
	return ds.add(Diagnostic{pos, Error, rule, fmt.Sprintf(format, args...), ""})
}

// Warnf adds a warning, as [Diagnostics.Errorf] adds an error.
func (ds *Diagnostics) Warnf(pos Position, rule Rule, format string, args ...any) *Diagnostic {
	return ds.add(Diagnostic{pos, Warning, rule, fmt.Sprintf(format, args...), ""})
}

// maxDiagnostics keeps a hostile input from filling the memory with its faults.
// One more finding stands for the rest, and is an error if any of them is.
const (
	maxDiagnostics = 200_000
	tooMany        = "there are too many findings, and the rest are not listed"
)

func (ds *Diagnostics) add(d Diagnostic) *Diagnostic {
	n := len(*ds)
	switch {
	case n < maxDiagnostics:
		*ds = append(*ds, d)
		return &(*ds)[n]
	case (*ds)[n-1].Summary != tooMany:
		*ds = append(*ds, Diagnostic{d.Position, d.Severity, RuleLimit, tooMany, ""})
	case d.Severity == Error:
		(*ds)[n-1].Severity = Error
	}
	return new(Diagnostic)
}

// Add appends the findings of another step.
func (ds *Diagnostics) Add(more ...Diagnostic) { *ds = append(*ds, more...) }

// HasErrors reports whether any finding is an error.
func (ds Diagnostics) HasErrors() bool {
	return slices.ContainsFunc(ds, func(d Diagnostic) bool { return d.Severity == Error })
}

// Err joins the errors into one, and is nil when there are only warnings.
func (ds Diagnostics) Err() error {
	var errs []error
	for _, d := range ds {
		if d.Severity == Error {
			errs = append(errs, d)
		}
	}
	return errors.Join(errs...)
}

// Sorted returns the findings by file and line, each once.
func (ds Diagnostics) Sorted() Diagnostics {
	sorted := slices.Clone(ds)
	slices.SortFunc(sorted, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column,
			cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Summary, b.Summary))
	})
	return slices.Compact(sorted)
}
