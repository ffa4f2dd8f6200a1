// Package textenc turns files into text, however people saved them. Every
// reader starts here, so that they all accept the same forms.
package textenc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/edkpack/edkpack/model"
)

// Text is a decoded file.
type Text struct {
	// Content is valid UTF-8 whose lines end in a line feed alone.
	Content string
	// Newline is the ending that most lines had.
	Newline model.Newline
}

// Decode reads UTF-8 or UTF-16, with or without a byte-order mark, and takes
// other bytes for Windows-1252 with a warning, since nothing marks a code page.
func Decode(name string, data []byte) (Text, model.Diagnostics) {
	var diags model.Diagnostics
	at := func(before string) model.Position {
		return model.Position{File: name, Line: strings.Count(normalise(before).Content, "\n") + 1}
	}
	s, err := fromUnicode(data)
	if err != nil {
		diags.Errorf(at(s), model.RuleEncoding, "%v", err).Remedy = "Save the file as UTF-8."
		return Text{}, diags
	}
	if i := strings.IndexByte(s, 0); i >= 0 {
		diags.Errorf(at(s[:i]), model.RuleEncoding, "the file is not text: it holds a NUL byte").Remedy = "Save the file as UTF-8."
		return Text{}, diags
	}
	if !utf8.ValidString(s) {
		var first int
		s, first = fromWindows1252(s)
		diags.Warnf(at(s[:first]), model.RuleEncoding, "the file is not UTF-8, and is read as Windows-1252").
			Remedy = "Save the file as UTF-8 if it uses another code page."
	}
	return normalise(s), diags
}

// utf8Mark may come twice, from a tool that took the first for text.
const utf8Mark = "\uFEFF"

func fromUnicode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")) {
		return "", errors.New("the file is UTF-32, which no firmware tool reads")
	}
	order, mark := utf16Order(data)
	if order == nil {
		s := string(data)
		for strings.HasPrefix(s, utf8Mark) {
			s = s[len(utf8Mark):]
		}
		return s, nil
	}
	var b strings.Builder
	b.Grow(len(data) / 2)
	for data = data[mark:]; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) && len(data) >= 4 {
			data = data[2:]
			if r = utf16.DecodeRune(r, rune(order.Uint16(data))); r == utf8.RuneError {
				return b.String(), errHalfCharacter
			}
		} else if utf16.IsSurrogate(r) {
			break
		}
		b.WriteRune(r)
	}
	if len(data) > 0 {
		return b.String(), errHalfCharacter
	}
	return strings.TrimLeft(b.String(), utf8Mark), nil
}

var errHalfCharacter = errors.New("the file is UTF-16, but holds half a character")

// utf16Order recognises UTF-16 by its mark or, since every format here starts
// with ASCII, by the zero half of its first characters.
func utf16Order(data []byte) (order binary.ByteOrder, mark int) {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return binary.LittleEndian, 2
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return binary.BigEndian, 2
	case len(data) < 4:
		return nil, 0
	case data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return binary.LittleEndian, 0
	case data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return binary.BigEndian, 0
	}
	return nil, 0
}

// fromWindows1252 decodes the bytes that are not UTF-8, since files that several
// editors have touched hold both. It also returns the offset of the first.
func fromWindows1252(s string) (decoded string, first int) {
	var b strings.Builder
	first = -1
	for i := 0; i < len(s); {
		r, size := utf8.DecodeRuneInString(s[i:])
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(s[i])
			if first < 0 {
				first = i
			}
		}
		b.WriteRune(r)
		i += size
	}
	return b.String(), first
}

func normalise(s string) Text {
	// DOS editors end a file with Ctrl-Z.
	s = strings.TrimSuffix(s, "\x1A")
	lf, cr := strings.Count(s, "\n"), strings.Count(s, "\r")
	switch {
	case cr == 0 && lf == 0:
		return Text{Content: s}
	case cr == 0:
		return Text{s, model.LF}
	case lf == 0:
		return Text{strings.ReplaceAll(s, "\r", "\n"), model.CR}
	}
	newline := model.CRLF
	if 2*cr < lf {
		newline = model.LF
	}
	var b strings.Builder
	b.Grow(len(s))
	for {
		line, rest, found := strings.Cut(s, "\r")
		if b.WriteString(line); !found {
			return Text{b.String(), newline}
		}
		// A CRLF file that was converted to CRLF again has two returns on each line.
		if s = rest; !strings.HasPrefix(s, "\n") && !strings.HasPrefix(s, "\r\n") {
			b.WriteByte('\n')
		}
	}
}

// OneLine turns each run of white space into one space, and drops it at the ends.
func OneLine(s string) string { return strings.Join(strings.Fields(s), " ") }
