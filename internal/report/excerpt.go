package report

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// cursor is a place in the file of the previous diagnostic. It only moves on, as
// sorted diagnostics do, so a huge file of one line is still walked only once.
type cursor struct {
	file, name string
	// line is the text of the line with the number, and rest is what follows it.
	number     int
	line, rest string
	// offset is where in line the character of the column starts.
	column, offset int
}

const excerptWidth = 160

// excerpt returns a line, cut down to the part around a column, and the column within that.
func (c *cursor) excerpt(number, column int) (string, int) {
	for ; c.number < number; c.number++ {
		c.line, c.rest, _ = strings.Cut(c.rest, "\n")
		c.column, c.offset = 1, 0
		if c.line == "" && c.rest == "" {
			return "", 0
		}
	}
	for ; c.column < column && c.offset < len(c.line); c.column++ {
		_, size := utf8.DecodeRuneInString(c.line[c.offset:])
		c.offset += size
	}
	const reach = excerptWidth * utf8.UTFMax
	before := []rune(c.line[max(0, c.offset-reach):c.offset])
	after := []rune(c.line[c.offset:min(len(c.line), c.offset+reach)])
	before = before[max(0, len(before)-max(excerptWidth/2, excerptWidth-len(after))):]
	after = after[:min(len(after), excerptWidth-len(before))]
	return string(before) + string(after), len(before) + 1
}

// lookalike names a character that passes for ASCII on the screen, as text that
// was copied from a web page or a word processor has them. It is "" for none.
func lookalike(line string) string {
	for _, r := range line {
		var kind string
		switch {
		case r < utf8.RuneSelf:
			continue
		case unicode.Is(unicode.Zs, r):
			kind = "a special space"
		case unicode.Is(unicode.Cf, r):
			kind = "an invisible character"
		case strings.ContainsRune("‘’“”", r):
			kind = "a curly quote"
		case unicode.Is(unicode.Pd, r):
			kind = "a typographic dash"
		default:
			continue
		}
		return fmt.Sprintf("The line holds %s (%U), which may be the cause.", kind, r)
	}
	return ""
}

// maxMessage bounds the bytes of a message, which may quote a whole line of the input.
const maxMessage = 2000

// clip drops the middle of a long message, since the cause is at one of its ends.
func clip(s string) string {
	if len(s) <= maxMessage {
		return s
	}
	return strings.ToValidUTF8(s[:maxMessage/4]+" ... "+s[len(s)-maxMessage/4:], "")
}
