package testenv

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// SavedForms returns a text, whose lines end in a line feed, in each of the
// forms in which editors save it. The text must fit Windows-1252.
func SavedForms(text string) map[string][]byte {
	encode := func(e encoding.Encoding) []byte {
		data, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", "\r\n")))
		if err != nil {
			panic(err)
		}
		return data
	}
	return map[string][]byte{
		"CRLF":                 encode(unicode.UTF8),
		"CR":                   []byte(strings.ReplaceAll(text, "\n", "\r")),
		"CR CR LF":             []byte(strings.ReplaceAll(text, "\n", "\r\r\n")),
		"no final newline":     []byte(strings.TrimSuffix(text, "\n")),
		"Ctrl-Z":               []byte(text + "\x1A"),
		"byte-order mark":      encode(unicode.UTF8BOM),
		"two byte-order marks": []byte("\uFEFF\uFEFF" + text),
		"UTF-16LE":             encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":             encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE and no mark": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"Windows-1252":         encode(charmap.Windows1252),
	}
}
