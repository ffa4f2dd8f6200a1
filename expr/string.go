package expr

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// stringOperand decodes "text", L"text", 'text' or L'text'. The L forms are
// UCS-2, and those in double quotes end in a NUL.
func stringOperand(token lexer.Token) (operand, error) {
	if macros := macrosIn(token); len(macros) > 0 {
		return operand{}, notEvaluated(macros[0].Offset, "$("+macros[0].Text+")")
	}
	result := operand{kind: kindString, offset: token.Pos.Offset}
	text, start, unit := token.Value, 1, 1
	if text[0] == 'L' {
		result.kind, start, unit = kindWideString, 2, 2
	}
	end := len(text) - 1
	if text[end] == '"' {
		result.terminator = unit
	} else if start == end {
		return operand{}, errorAt(result.offset, ErrType, "a string in single quotes needs at least one character")
	}
	data := make([]byte, 0, (end-start)*unit)
	for at := start; at < end; {
		char, size := nextCharacter(text[at:end])
		written := text[at : at+size]
		switch {
		case unit == 1 && (char > 0xFF || written[0] >= utf8.RuneSelf):
			return operand{}, errorAt(result.offset+at, ErrType, `%s is not ASCII; use an L"..." string`, quote(written))
		case char > 0xFFFF || char == utf8.RuneError && size == 1:
			return operand{}, errorAt(result.offset+at, ErrType, "%s is not a UCS-2 character", quote(written))
		}
		data = append(data, littleEndian(uint64(char), unit)...)
		at += size
	}
	result.data = string(data)
	return result, nil
}

// nextCharacter decodes the character or escape that starts text. Beyond the
// specification's escapes, the build knows \a, \v, \xHH, \uHHHH and octal, and
// it keeps the backslash of any other.
func nextCharacter(text string) (char rune, size int) {
	if text[0] != '\\' || len(text) == 1 {
		return utf8.DecodeRuneInString(text)
	}
	if i := strings.IndexByte(`nrtfbav\"'`, text[1]); i >= 0 {
		return rune("\n\r\t\f\b\a\v\\\"'"[i]), 2
	}
	start, end, base := 1, 1, 8
	switch text[1] {
	case 'x':
		start, end, base = 2, 4, 16
	case 'u':
		start, end, base = 2, 6, 16
	default:
		for end < min(4, len(text)) && '0' <= text[end] && text[end] <= '7' {
			end++
		}
	}
	if end <= len(text) {
		if n, err := strconv.ParseUint(text[start:end], base, 16); err == nil {
			return rune(n), end
		}
	}
	return '\\', 1
}
