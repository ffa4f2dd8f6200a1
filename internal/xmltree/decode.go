package xmltree

import (
	"regexp"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// Decode returns a document as UTF-8. A byte-order mark outranks the declared
// encoding, which editors leave stale.
func Decode(name string, data []byte) (string, model.Diagnostics) {
	m := declaredEncoding.FindSubmatch(data[:min(len(data), 256)])
	if m != nil && !textenc.IsUnicodeMarked(data) && !strings.HasPrefix(strings.ToLower(string(m[1])), "utf") {
		enc, err := htmlindex.Get(string(m[1]))
		if err == nil {
			data, err = enc.NewDecoder().Bytes(data)
		}
		if err != nil {
			var diags model.Diagnostics
			diags.Errorf(model.Position{File: name, Line: 1}, model.RuleEncoding, "cannot read the declared encoding %q", m[1]).
				Remedy = "Save the file as UTF-8, and declare that."
			return "", diags
		}
	}
	text, diags := textenc.Decode(name, data)
	return text.Content, diags
}
