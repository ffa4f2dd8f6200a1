package archive

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/charmap"
)

// CheckName tells why a path cannot be a member's name, if it cannot.
func CheckName(name string) error {
	switch {
	case len(name) > MaxName:
		return fmt.Errorf("is longer than %d bytes", MaxName)
	case strings.Count(name, "/") > maxFolders:
		return fmt.Errorf("is more than %d folders deep", maxFolders)
	case !utf8.ValidString(name):
		return errors.New("is not UTF-8")
	case strings.ContainsFunc(name, unicode.IsControl):
		return errors.New("holds a control character")
	case strings.Contains(name, `\`):
		return errors.New("holds a backslash, which divides folders on Windows")
	case strings.HasPrefix(name, "/") || hasDrive(name):
		return errors.New("is an absolute path")
	case strings.Contains("/"+name+"/", "/../"):
		return errors.New(`leads upwards through ".."`)
	case name == "." || path.Clean(name) != name:
		return errors.New("is not a plain path")
	}
	return nil
}

func hasDrive(name string) bool { return len(name) > 1 && name[1] == ':' }

// tidy drops the "./" and the doubled slashes that some tools write. It leaves
// ".." and a leading slash for CheckName to refuse.
func tidy(name string) string {
	name = strings.ReplaceAll(name, `\`, "/")
	if name == "" || strings.Contains("/"+name+"/", "/../") {
		return name
	}
	return path.Clean(name)
}

// isFinderLitter reports whether macOS added the member while zipping.
func isFinderLitter(name string) bool {
	base := path.Base(name)
	return base == ".DS_Store" || strings.HasPrefix(base, "._") || strings.Contains("/"+name+"/", "/__MACOSX/")
}

// decodeName returns a member's name in UTF-8, and the code page if one had to
// be guessed. Many tools write UTF-8 without setting its flag.
func decodeName(h *zip.FileHeader) (name string, guess *charmap.Charmap) {
	if name, ok := unicodePath(h); ok {
		return name, nil
	}
	if utf8.ValidString(h.Name) {
		return h.Name, nil
	}
	// Windows writes its console's code page, and a few tools the ANSI one. The
	// right page is the one that turns the odd bytes into accented letters.
	pages := []*charmap.Charmap{charmap.CodePage437, charmap.Windows1252, charmap.CodePage850}
	page := pages[max(0, slices.IndexFunc(pages, func(page *charmap.Charmap) bool {
		return !strings.ContainsFunc(decode(page, h.Name), func(r rune) bool {
			return r >= utf8.RuneSelf && !unicode.Is(unicode.Latin, r)
		})
	}))]
	return decode(page, h.Name), page
}

func decode(page *charmap.Charmap, raw string) string {
	runes := make([]rune, len(raw))
	for i := range runes {
		runes[i] = page.DecodeByte(raw[i])
	}
	return string(runes)
}

// unicodePath reads Info-ZIP's extra field, which holds a version, the sum of
// the name that it replaces, and the name in UTF-8.
func unicodePath(h *zip.FileHeader) (string, bool) {
	const tag, head = 0x7075, 5
	le := binary.LittleEndian
	for extra := h.Extra; len(extra) >= 4; {
		end := min(len(extra), 4+int(le.Uint16(extra[2:])))
		field := extra[4:end]
		if le.Uint16(extra) == tag && len(field) > head && le.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(h.Name)) {
			return string(field[head:]), utf8.Valid(field[head:])
		}
		extra = extra[end:]
	}
	return "", false
}
