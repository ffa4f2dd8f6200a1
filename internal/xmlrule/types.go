package xmlrule

import (
	"encoding/xml"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// Type is the form of an attribute's value or an element's text.
type Type struct {
	// Want completes the sentence "It must be …".
	Want string
	// Valid is given the value as it is written, with its white space.
	Valid func(value string) bool
}

// The types that XML Schema has built in. Where libxml2 is stricter than the
// standard, on the spaces around a DateTime and the length of a Decimal, so are
// they, since what it refuses is of no use to a publisher.
var (
	Text     = Type{"text", func(string) bool { return true }}
	Boolean  = Enum("true false 1 0")
	Decimal  = Type{"a decimal number such as 1.0", isDecimal}.Trimmed()
	Language = Pattern("a language tag such as en-US, in parts of up to eight characters", `[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*`).Trimmed()
	DateTime = Type{"a date and a time such as 2026-01-31T12:00:00Z, with no space around it", isDateTime}
	URI      = Type{"a path or a URI, with % [ ] and a colon in its first part written as %25 %5B %5D %3A", isURI}.Trimmed()
	NCName   = Type{"a name of letters, digits and _ - . that starts with a letter or _", func(s string) bool {
		return !strings.Contains(s, ":") && isName(s)
	}}.Trimmed()
	NMToken = Type{"one word of letters, digits and _ - . :", func(s string) bool {
		return s != "" && isName("_"+strings.ReplaceAll(s, ":", "_"))
	}}.Trimmed()
)

const space = " \t\r\n"

// Pattern takes the values that a regular expression matches whole.
func Pattern(want, expression string) Type {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + expression + `)$`) })
	return Type{want, func(s string) bool { return compiled().MatchString(s) }}
}

// Enum takes one of the words, which spaces separate. It ignores outer white space.
func Enum(words string) Type {
	all := strings.Fields(words)
	return Type{"one of " + strings.Join(all, ", "), func(s string) bool { return slices.Contains(all, s) }}.Trimmed()
}

// Trimmed returns the type that ignores outer white space.
func (t Type) Trimmed() Type {
	return Type{t.Want, func(s string) bool { return t.Valid(strings.Trim(s, space)) }}
}

// Exact returns the type that refuses outer white space.
func (t Type) Exact() Type {
	return Type{t.Want + ", with no space around it", func(s string) bool { return s == strings.Trim(s, space) && t.Valid(s) }}
}

// List returns the type of any number of such values, with white space between them.
func (t Type) List() Type {
	return Type{"a list with spaces between its items, each " + t.Want, func(s string) bool {
		for item := range strings.FieldsFuncSeq(s, func(r rune) bool { return strings.ContainsRune(space, r) }) {
			if !t.Valid(item) {
				return false
			}
		}
		return true
	}}
}

func isDecimal(s string) bool {
	const maxDigits = 24
	if s != "" && (s[0] == '+' || s[0] == '-') {
		s = s[1:]
	}
	whole, fraction, _ := strings.Cut(s, ".")
	digits := whole + fraction
	return digits != "" && strings.Trim(digits, "0123456789") == "" && len(strings.TrimLeft(whole, "0")+fraction) <= maxDigits
}

func isName(s string) bool {
	for i := range len(s) {
		switch c := s[i]; {
		case c >= 0x80:
			// encoding/xml has the standard's tables of letters, and shows them only here.
			token, _ := xml.NewDecoder(strings.NewReader("<" + s + "/>")).RawToken()
			start, ok := token.(xml.StartElement)
			return ok && start.Name.Local == s
		case c == '_', 'a' <= c|0x20 && c|0x20 <= 'z':
		case i == 0 || c != '-' && c != '.' && (c < '0' || c > '9'):
			return false
		}
	}
	return s != ""
}

var dateTimeForm = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^-?(\d{4}|[1-9]\d{4,17})-(0[1-9]|1[0-2])-(\d\d)` +
		`T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)` +
		// libxml2 passes over white space only after a time zone.
		`(?:(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))[ \t\r\n]*)?$`)
})

func isDateTime(s string) bool {
	m := dateTimeForm().FindStringSubmatch(s)
	if m == nil {
		return false
	}
	year, _ := strconv.ParseInt(m[1], 10, 64)
	month, _ := strconv.Atoi(m[2])
	day, _ := strconv.Atoi(m[3])
	// The calendar repeats every 400 years, and a day past the month's end wraps.
	return year != 0 && time.Date(2000+int(year%400), time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() == day
}

// uriReference is RFC 3986's, except that a character which a URI never holds,
// such as a space, counts as escaped.
var uriReference = func() Type {
	const (
		escape    = `|%[0-9a-fA-F]{2})`
		authority = `//(?:(?:[^%/?#\[\]@]` + escape + `*@)?(?:\[[^\]]*\]|(?:[^%/?#\[\]@:]` + escape + `*)(?::\d+)?`
		char      = `(?:[^%/?#\[\]]` + escape
		segments  = `(?:/` + char + `*)*`
		rooted    = authority + segments + `|/(?:` + char + `+` + segments + `)?`
		absolute  = `[a-zA-Z][a-zA-Z0-9+.-]*:(?:` + rooted + `|` + char + `+` + segments + `)?`
		relative  = rooted + `|(?:[^%/?#\[\]:]` + escape + `+` + segments
		tail      = `(?:\?(?:[^%#\[\]]` + escape + `*)?(?:#(?:[^%#]` + escape + `*)?`
	)
	return Pattern("", `(?:`+absolute+`|`+relative+`)?`+tail)
}()

func isURI(s string) bool { return !strings.ContainsAny(s, "%#[]:@") || uriReference.Valid(s) }
