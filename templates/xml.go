package templates

import (
	"strings"
	"unicode/utf8"
)

var (
	textEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;")
	attrEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#13;",
		`"`, "&quot;", "\n", "&#10;", "\t", "&#9;")
)

// XMLText escapes s for an element's content. A character that XML cannot hold
// becomes U+FFFD.
func XMLText(s string) string { return textEscaper.Replace(strings.Map(xmlChar, s)) }

// XMLAttr escapes s for an attribute in double quotes, as [XMLText] does for content.
func XMLAttr(s string) string { return attrEscaper.Replace(strings.Map(xmlChar, s)) }

func xmlChar(r rune) rune {
	if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF {
		return utf8.RuneError
	}
	return r
}
