package expr

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// guid holds a GUID in the order in which its registry form is written.
type guid [16]byte

const registryLength = len("00000000-0000-0000-0000-000000000000")

// startsWithGUID reports whether the first word of text is a registry-form GUID.
func startsWithGUID(text string) bool {
	if len(text) < registryLength || len(text) > registryLength && isWordByte(text[registryLength]) {
		return false
	}
	for i := range registryLength {
		if dash := i == 8 || i == 13 || i == 18 || i == 23; dash && text[i] != '-' || !dash && !isHexDigit(text[i]) {
			return false
		}
	}
	return true
}

func registryGUID(text string) (g guid, ok bool) {
	if len(text) != registryLength || !startsWithGUID(text) {
		return g, false
	}
	_, err := hex.Decode(g[:], []byte(strings.ReplaceAll(text, "-", "")))
	return g, err == nil
}

// swapped converts between registry order and the EFI layout, in which the
// first three fields are little-endian.
func (g guid) swapped() guid {
	slices.Reverse(g[0:4])
	slices.Reverse(g[4:6])
	slices.Reverse(g[6:8])
	return g
}

// bytes returns the GUID as an EFI_GUID lies in memory.
func (g guid) bytes() []byte {
	g = g.swapped()
	return g[:]
}

func (g guid) String() string {
	return fmt.Sprintf("%X-%X-%X-%X-%X", g[0:4], g[4:6], g[6:8], g[8:10], g[10:])
}

// cGUIDSyntax is a GUID in C form. Like the build, it also takes the eleven
// fields without inner braces, and sixteen bytes.
type cGUIDSyntax struct {
	Open   lexer.Token   `parser:"@'{'"`
	Fields []fieldSyntax `parser:"@@ ( ',' ( @@"`
	Last   []fieldSyntax `parser:"         | '{' @@ ( ',' @@ )* '}' ) )* '}'"`
}

type fieldSyntax struct {
	Number lexer.Token `parser:"@Number"`
}

func (s *cGUIDSyntax) guid() (guid, error) {
	var fields []lexer.Token
	for _, field := range slices.Concat(s.Fields, s.Last) {
		fields = append(fields, field.Number)
	}
	slices.SortFunc(fields, func(a, b lexer.Token) int { return a.Pos.Offset - b.Pos.Offset })
	return cGUID(s.Open.Pos.Offset, fields)
}

// cGUID packs the numbers of a GUID in C form, which starts at an offset.
func cGUID(offset int, fields []lexer.Token) (guid, error) {
	var widths []int
	switch len(fields) {
	case 11:
		widths = []int{4, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1}
	case 16:
		widths = slices.Repeat([]int{1}, 16)
	default:
		return guid{}, errorAt(offset, ErrSyntax, "a GUID in C form has 11 numbers, not %d", len(fields))
	}
	var layout []byte
	for i, field := range fields {
		n, err := parseUint(field, widths[i]*8)
		if err != nil {
			return guid{}, err
		}
		layout = append(layout, littleEndian(n, widths[i])...)
	}
	return guid(layout).swapped(), nil
}

// parseUint reads a number token that must fit in so many bits.
func parseUint(number lexer.Token, bits int) (uint64, error) {
	digits, base := radix(number.Value)
	n, err := strconv.ParseUint(digits, base, bits)
	if err != nil {
		return 0, errorAt(number.Pos.Offset, ErrOverflow, "%s does not fit in %d bits", quote(number.Value), bits)
	}
	return n, nil
}

func littleEndian(n uint64, size int) []byte {
	bytes := make([]byte, size)
	for i := range bytes {
		bytes[i] = byte(n >> (8 * i))
	}
	return bytes
}
