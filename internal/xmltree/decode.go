package xmltree

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

var (
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)
	// A declaration that can be read as ASCII is in none of the wider forms of Unicode.
	unicodeLabel = regexp.MustCompile(`(?i)^(utf-?(8|16|32)|ucs-?[24]|unicode|(us-)?ascii)`)
)

// decode returns a document as UTF-8. What the bytes show outranks the declared
// encoding, which editors leave stale.
func decode(name string, data []byte) (string, model.Diagnostics) {
	var diags model.Diagnostics
	m := declaredEncoding.FindSubmatch(data[:min(len(data), 256)])
	if m != nil && !unicodeLabel.Match(m[1]) {
		if data, diags = fromDeclared(name, string(m[1]), data); diags.HasErrors() {
			return "", diags
		}
	}
	text, more := textenc.Decode(name, data)
	return text.Content, append(diags, more...)
}

func fromDeclared(name, label string, data []byte) (decoded []byte, diags model.Diagnostics) {
	const remedy = `Save the file as UTF-8, and declare encoding="UTF-8".`
	pos := model.Position{File: name, Line: 1}
	enc := encodingNamed(label)
	if enc == nil {
		diags.Errorf(pos, model.RuleEncoding, "cannot read the declared encoding %q", label).Remedy = remedy
		return nil, diags
	}
	// Text in a code page is all but never valid UTF-8 by chance.
	if utf8.Valid(data) && utf8.RuneCount(data) < len(data) {
		diags.Warnf(pos, model.RuleEncoding, "the file declares the encoding %q, and is read as the UTF-8 that it holds", label).Remedy = remedy
		return data, diags
	}
	decoded, err := enc.NewDecoder().Bytes(data)
	if before, _, found := bytes.Cut(decoded, []byte(string(utf8.RuneError))); found || err != nil {
		pos.Line += bytes.Count(before, []byte("\n"))
		diags.Errorf(pos, model.RuleEncoding, "this line is not text in the declared encoding %q", label).Remedy = remedy
	}
	return decoded, diags
}

// encodingNamed prefers the names of the web, where ISO-8859-1 means Windows-1252
// as it does to most editors. IANA's add the code pages of DOS.
func encodingNamed(label string) encoding.Encoding {
	enc, err := htmlindex.Get(label)
	if err != nil {
		enc, _ = ianaindex.IANA.Encoding(strings.TrimSpace(label))
	}
	return enc
}
