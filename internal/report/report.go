// Package report prints diagnostics for people.
package report

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// Source is a file that a diagnostic points into.
type Source struct {
	// Name is the path to show.
	Name string
	// Text has lines that end in a line feed, and is empty if it is unknown.
	Text string
}

// Printer shows diagnostics with the lines that they point at.
type Printer struct {
	// Source looks a position's file up. It may be nil.
	Source func(file string) Source
	Color  bool
	// ShowRules ends each summary with the name of its rule.
	ShowRules bool
	// MaxWarnings bounds how many warnings of one rule are shown, and how many
	// errors are shown with their source line; 0 shows all.
	MaxWarnings int
}

// errorsPerWarning gives errors a bound that only a file of garbage reaches.
const errorsPerWarning = 50

// Print writes the diagnostics by file and line. The warnings go first and the
// errors that are about no file last, so that what sums up stays in sight.
func (p Printer) Print(w io.Writer, diags model.Diagnostics) error {
	out := bufio.NewWriter(w)
	var warnings, errors, general model.Diagnostics
	for _, d := range diags.Sorted() {
		switch {
		case d.Severity != model.Error:
			warnings.Add(d)
		case d.File == "":
			general.Add(d)
		default:
			errors.Add(d)
		}
	}
	for _, group := range []model.Diagnostics{warnings, errors, general} {
		p.all(out, group)
	}
	return out.Flush()
}

// all writes diagnostics of one severity, and counts those past their rule's limit.
func (p Printer) all(w io.Writer, diags model.Diagnostics) {
	seen, hidden := map[model.Rule]int{}, map[model.Rule]int{}
	var file cursor
	for _, d := range diags {
		seen[d.Rule]++
		if n := seen[d.Rule]; p.MaxWarnings == 0 || n <= p.limit(d) {
			p.one(w, d, &file, p.MaxWarnings == 0 || n <= p.MaxWarnings)
		} else {
			hidden[d.Rule]++
		}
	}
	for _, rule := range slices.Sorted(maps.Keys(hidden)) {
		fmt.Fprintf(w, "%s %d more of the kind %s; --verbose shows them all\n", p.label(diags[0].Severity), hidden[rule], rule)
	}
}

func (p Printer) limit(d model.Diagnostic) int {
	switch {
	case d.Severity != model.Error:
		return p.MaxWarnings
	case d.Rule == model.RuleMissingFile || d.Rule == model.RuleUnresolvedPackage:
		return math.MaxInt // a tree without its submodules has thousands, and a refusal names them all
	}
	return p.MaxWarnings * errorsPerWarning
}

func (p Printer) one(w io.Writer, d model.Diagnostic, c *cursor, withExcerpt bool) {
	if d.File != c.file {
		*c = cursor{file: d.File, name: d.File}
		if p.Source != nil && d.File != "" {
			s := p.Source(d.File)
			c.name, c.rest = s.Name, s.Text
		}
	}
	if d.File != "" {
		d.File = c.name
		fmt.Fprint(w, p.paint(bold, Safe(clip(d.String()))+":"), " ")
	}
	fmt.Fprint(w, p.label(d.Severity), " ", Safe(clip(d.Summary)))
	if p.ShowRules {
		fmt.Fprintf(w, " [%s]", d.Rule)
	}
	fmt.Fprintln(w)
	if text, column := c.excerpt(d.Line, d.Column); withExcerpt && text != "" {
		fmt.Fprintf(w, "%5d | %s\n", d.Line, Safe(text))
		if d.Column > 0 {
			fmt.Fprintf(w, "%*s | %*s%s\n", max(5, len(fmt.Sprint(d.Line))), "", column-1, "", p.paint(colorOf(d.Severity), "^"))
		}
		if hint := lookalike(text); hint != "" && d.Severity == model.Error {
			fmt.Fprintf(w, "  %s\n", hint)
		}
	}
	for line := range strings.Lines(d.Remedy) {
		fmt.Fprintf(w, "  %s\n", Safe(clip(strings.TrimSuffix(line, "\n"))))
	}
}

func (p Printer) label(s model.Severity) string { return p.paint(colorOf(s), string(s)+":") }

func colorOf(s model.Severity) style {
	if s == model.Error {
		return red
	}
	return yellow
}

type style string

const (
	bold   style = "1"
	red    style = "1;31"
	yellow style = "1;33"
)

func (p Printer) paint(s style, text string) string {
	if !p.Color {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}
