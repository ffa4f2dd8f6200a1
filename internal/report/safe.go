package report

import (
	"fmt"
	"strings"
	"unicode"
)

func isUnsafe(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

// Safe makes text from a file harmless to a terminal: a tab becomes a space, and
// any other control character U+FFFD. The number of characters stays.
func Safe(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case isUnsafe(r):
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

// SafeLines is [Safe] for a whole document, which keeps its tabs and its lines.
func SafeLines(s string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && r != '\n' && isUnsafe(r) {
			return unicode.ReplacementChar
		}
		return r
	}, strings.ReplaceAll(s, "\r\n", "\n"))
}

// SafeJSON escapes the control characters that JSON allows in a string, and that
// some terminals obey. The value stays the same.
func SafeJSON(s string) string {
	var b strings.Builder
	b.Grow(len(s))
	for _, r := range s {
		if r > '~' && isUnsafe(r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
