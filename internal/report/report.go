// Package report prints diagnostics for people.
package report

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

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
	// MaxWarnings bounds how many warnings of one rule are shown; 0 shows all.
	// Errors are always shown.
	MaxWarnings int
}

// Print writes the diagnostics by file and line, with the warnings first so
// that the errors stay in sight.
func (p Printer) Print(w io.Writer, diags model.Diagnostics) error {
	out := bufio.NewWriter(w)
	diags = diags.Sorted()
	counts := map[model.Rule]int{}
	var file cursor
	for _, d := range diags {
		if d.Severity != model.Error {
			if counts[d.Rule]++; p.MaxWarnings == 0 || counts[d.Rule] <= p.MaxWarnings {
				p.one(out, d, &file)
			}
		}
	}
	for _, rule := range slices.Sorted(maps.Keys(counts)) {
		if more := counts[rule] - p.MaxWarnings; p.MaxWarnings > 0 && more > 0 {
			fmt.Fprintf(out, "%s %d more of the kind %s; --verbose shows them all\n", p.paint(yellow, "warning:"), more, rule)
		}
	}
	for _, d := range diags {
		if d.Severity == model.Error {
			p.one(out, d, &file)
		}
	}
	return out.Flush()
}

// cursor is the file of the previous diagnostic, which is likely the next one's too.
type cursor struct {
	file, name string
	lines      []string
}

func (p Printer) one(w io.Writer, d model.Diagnostic, c *cursor) {
	if d.File != c.file {
		*c = cursor{file: d.File, name: d.File}
		if p.Source != nil && d.File != "" {
			s := p.Source(d.File)
			c.name, c.lines = s.Name, strings.Split(s.Text, "\n")
		}
	}
	if d.File != "" {
		d.File = c.name
		fmt.Fprint(w, p.paint(bold, Safe(d.Position.String())+":"), " ")
	}
	color := yellow
	if d.Severity == model.Error {
		color = red
	}
	fmt.Fprint(w, p.paint(color, string(d.Severity)+":"), " ", Safe(d.Summary))
	if p.ShowRules {
		fmt.Fprintf(w, " [%s]", d.Rule)
	}
	fmt.Fprintln(w)
	if d.Line > 0 && d.Line <= len(c.lines) && c.lines[d.Line-1] != "" {
		text, column := excerpt(c.lines[d.Line-1], d.Column)
		fmt.Fprintf(w, "%5d | %s\n", d.Line, text)
		if d.Column > 0 {
			fmt.Fprintf(w, "%*s | %*s%s\n", max(5, len(fmt.Sprint(d.Line))), "", column-1, "", p.paint(color, "^"))
		}
	}
	for line := range strings.Lines(d.Remedy) {
		fmt.Fprintf(w, "  %s\n", Safe(strings.TrimSuffix(line, "\n")))
	}
}

const excerptWidth = 160

// excerpt cuts a long line down to the part around a column, and returns the column within that.
func excerpt(line string, column int) (string, int) {
	runes := []rune(line)
	column = min(max(column, 1), len(runes)+1)
	start := max(0, min(column-1-excerptWidth/2, len(runes)-excerptWidth))
	shown := runes[start:min(len(runes), start+excerptWidth)]
	return Safe(string(shown)), column - start
}

// Safe makes text from a file harmless to a terminal: a tab becomes a space, and
// any other control character U+FFFD. The number of characters stays.
func Safe(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, s)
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
