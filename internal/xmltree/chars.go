package xmltree

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// IsText reports whether XML can hold s: it cannot hold most control characters.
func IsText(s string) bool { return illegalAt(s) < 0 }

func illegalAt(s string) int {
	for i := 0; i < len(s); i++ {
		if s[i]-' ' < utf8.RuneSelf-' ' {
			continue
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		if !isChar(r) || r == utf8.RuneError && size == 1 {
			return i
		}
		i += size - 1
	}
	return -1
}

func isChar(r rune) bool {
	return r == '\t' || r == '\n' || r == '\r' || r >= ' ' && utf8.ValidRune(r) && r != 0xFFFE && r != 0xFFFF
}

// The characters beyond ASCII that may start a name, and the others that may continue it.
var (
	nameStart = [][2]rune{
		{0xC0, 0xD6}, {0xD8, 0xF6}, {0xF8, 0x2FF}, {0x370, 0x37D}, {0x37F, 0x1FFF}, {0x200C, 0x200D},
		{0x2070, 0x218F}, {0x2C00, 0x2FEF}, {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF},
	}
	nameRest = [][2]rune{{0xB7, 0xB7}, {0x300, 0x36F}, {0x203F, 0x2040}}
)

func within(ranges [][2]rune, r rune) bool {
	return slices.ContainsFunc(ranges, func(ends [2]rune) bool { return ends[0] <= r && r <= ends[1] })
}

// nameLength returns the length of the name, without a colon, that s starts with.
func nameLength(s string) int {
	for i, r := range s {
		switch {
		case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', r == '_':
		case i > 0 && ('0' <= r && r <= '9' || r == '-' || r == '.'):
		case r >= utf8.RuneSelf && (within(nameStart, r) || i > 0 && within(nameRest, r)):
		default:
			return i
		}
	}
	return len(s)
}

// longestReference bounds the search for the semicolon of a reference.
const longestReference = 32

// unescape replaces the references in s, which lies at the parser's offset. On
// an error the parser is left at the culprit.
func (p *parser) unescape(s string) (string, error) {
	before, rest, found := strings.Cut(s, "&")
	if !found {
		return s, nil
	}
	var b strings.Builder
	b.Grow(len(s))
	for ; found; before, rest, found = strings.Cut(rest, "&") {
		name, _, closed := strings.Cut(rest[:min(len(rest), longestReference)], ";")
		r, err := reference(name, closed)
		if err != nil {
			p.at += len(s) - len(rest) - 1
			return "", err
		}
		b.WriteString(before)
		b.WriteRune(r)
		rest = rest[len(name)+1:]
	}
	b.WriteString(before)
	return b.String(), nil
}

var predefined = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

func reference(name string, closed bool) (rune, error) {
	digits, numeric := strings.CutPrefix(name, "#")
	if !closed || !numeric && nameLength(name) < max(len(name), 1) {
		return 0, errors.New("& starts no reference (in text, write it as &amp;)")
	}
	if !numeric {
		if r, ok := predefined[name]; ok {
			return r, nil
		}
		return 0, fmt.Errorf("&%s; is an entity, and entities are not allowed", name)
	}
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	if err != nil || !isChar(rune(code)) {
		return 0, fmt.Errorf("&%s; is no character that XML allows", name)
	}
	return rune(code), nil
}
