package syntax

import (
	"iter"
	"strings"
)

// unquoted yields the offset of each byte outside quotes. A quote that nothing
// closes on its line is an ordinary character, as in a file named "it's.c".
func unquoted(s string) iter.Seq[int] {
	return func(yield func(int) bool) {
		// Once a kind of quote is found unclosed, so are the rest, which keeps this linear.
		// The lowest bit tells the two kinds apart.
		var unclosed [2]bool
		for i := 0; i < len(s); i++ {
			if kind := s[i] & 1; (s[i] == '"' || s[i] == '\'') && !unclosed[kind] {
				if n := quotedLength(s[i:]); n > 0 {
					i += n - 1
					continue
				}
				unclosed[kind] = true
			}
			if s[i] == '\n' {
				unclosed = [2]bool{}
			}
			if !yield(i) {
				return
			}
		}
	}
}

// quotedLength measures the string that s starts with, and is 0 if it is not closed.
func quotedLength(s string) int {
	for i := 1; i < len(s) && s[i] != '\n'; i++ {
		switch s[i] {
		case '\\':
			i++
		case s[0]:
			return i + 1
		}
	}
	return 0
}

// CutComment splits a line into its statement and its comment, which starts with "#".
func CutComment(line string, style Style) (text, comment string) {
	for i := range unquoted(line) {
		switch {
		case line[i] == '#':
			return strings.TrimSpace(line[:i]), line[i:]
		case line[i] == '/' && style == HashAndC && strings.HasPrefix(line[i:], "//"):
			return strings.TrimSpace(line[:i]), "#" + line[i+2:]
		}
	}
	return strings.TrimSpace(line), ""
}

// Separators returns the offset of each sep outside quotes and parentheses.
func Separators(s string, sep byte) []int {
	var offsets []int
	depth := 0
	for i := range unquoted(s) {
		switch s[i] {
		case '(':
			depth++
		case ')':
			depth = max(depth-1, 0)
		case sep:
			if depth == 0 {
				offsets = append(offsets, i)
			}
		}
	}
	return offsets
}

// Split returns the trimmed parts of s between its [Separators].
func Split(s string, sep byte) []string { return splitAt(s, Separators(s, sep)) }

// Fields returns exactly n fields of a statement. Those that are absent are
// empty, and the last takes the rest of the line, where a bar is an operator.
func Fields(s string, n int) []string {
	fields := make([]string, n)
	if fields[0] = strings.TrimSpace(s); strings.Contains(s, "|") {
		bars := Separators(s, '|')
		copy(fields, splitAt(s, bars[:min(len(bars), n-1)]))
	}
	return fields
}

func splitAt(s string, offsets []int) []string {
	parts := make([]string, 0, len(offsets)+1)
	start := 0
	for _, end := range offsets {
		parts = append(parts, strings.TrimSpace(s[start:end]))
		start = end + 1
	}
	return append(parts, strings.TrimSpace(s[start:]))
}

// Braces counts the braces that s opens, less those that it closes, outside
// quotes. first is the offset of the first that it opens, or -1.
func Braces(s string) (open, first int) {
	first = -1
	for i := range unquoted(s) {
		switch s[i] {
		case '{':
			if open++; first < 0 {
				first = i
			}
		case '}':
			open--
		}
	}
	return open, first
}
