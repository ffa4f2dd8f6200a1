// Package textenc turns files into text, however people saved them. Every
// reader starts here, so that they all accept the same forms.
package textenc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/edkpack/edkpack/model"
)

// The limits on one file's size.
const (
	// MaxManifest bounds a file that describes one package or module, or configures the tool.
	MaxManifest = 16 << 20
	// MaxDescription bounds a file that describes a whole distribution.
	MaxDescription = 256 << 20
)

// ErrTooLarge marks a file past the limit that [ReadFile] was given.
var ErrTooLarge = errors.New("file is too large")

// ReadFile returns a file's bytes, unless there are more than limit.
func ReadFile(fsys fs.FS, name string, limit int64) ([]byte, error) {
	f, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() <= limit {
		buf := bytes.NewBuffer(make([]byte, 0, max(info.Size(), 0)+bytes.MinRead))
		if n, err := buf.ReadFrom(io.LimitReader(f, limit+1)); n <= limit {
			return buf.Bytes(), err
		}
	}
	return nil, fmt.Errorf("%w: the limit is %d MiB", ErrTooLarge, limit>>20)
}

// Load is [ReadFile] with its failure as a diagnostic.
func Load(fsys fs.FS, name string, limit int64) ([]byte, model.Diagnostics) {
	data, err := ReadFile(fsys, name, limit)
	if err == nil {
		return data, nil
	}
	rule := model.RuleIO
	if errors.Is(err, ErrTooLarge) {
		rule = model.RuleLimit
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	var diags model.Diagnostics
	diags.Errorf(model.Position{File: name}, rule, "cannot read the file: %v", err)
	return nil, diags
}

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

// IsUnicodeMarked reports whether the bytes themselves tell their encoding.
func IsUnicodeMarked(data []byte) bool {
	order, _ := utf16Order(data)
	return order != nil || bytes.HasPrefix(data, []byte(utf8Mark))
}

const utf8Mark = "\xEF\xBB\xBF"

func fromUnicode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")) {
		return "", errors.New("the file is UTF-32, which no firmware tool reads")
	}
	order, mark := utf16Order(data)
	if order == nil {
		return strings.TrimPrefix(string(data), utf8Mark), nil
	}
	units := make([]uint16, (len(data)-mark)/2)
	for i := range units {
		units[i] = order.Uint16(data[mark+2*i:])
	}
	s := string(utf16.Decode(units))
	if len(data)%2 != 0 {
		return s, errors.New("the file is UTF-16, but ends in half a character")
	}
	return s, nil
}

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
	// A CRLF file that was converted to CRLF again has two returns on each line.
	s = strings.ReplaceAll(strings.ReplaceAll(s, "\r\r\n", "\n"), "\r\n", "\n")
	return Text{strings.ReplaceAll(s, "\r", "\n"), newline}
}
