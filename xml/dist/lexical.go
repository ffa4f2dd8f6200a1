package dist

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/templates"
)

// These functions bend a value of the model into the schema's type for it. What
// they change comes back from our extension.

func escape[T ~string](s T) string { return templates.XMLText(string(s)) }

// attr returns ` name="value"`, or nothing for an empty value.
func attr[T ~string](name string, value T) string {
	if value == "" {
		return ""
	}
	return " " + name + `="` + templates.XMLAttr(string(value)) + `"`
}

func trueAttr(name string, value bool) string {
	if !value {
		return ""
	}
	return attr(name, "true")
}

func join[T ~string](items []T) string {
	return strings.Join(each(items, func(item T) string { return string(item) }), " ")
}

func isBlank[T ~string](s T) bool { return strings.TrimSpace(string(s)) == "" }

func isASCIILetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// nmtoken keeps to Latin-1, as validators disagree on the letters beyond it.
func nmtoken(s string) string {
	if s == "" {
		return "_"
	}
	return strings.Map(func(r rune) rune {
		if isASCIILetter(r) || isDigit(r) || r == '-' || r == '.' || 'À' <= r && r <= 'ÿ' && r != '×' && r != '÷' {
			return r
		}
		return '_'
	}, s)
}

func ncName(s string) string {
	if s = nmtoken(s); s[0] < 'A' {
		return "_" + s
	}
	return s
}

// capitalised fits the pattern of architectures, families, module types and
// systems. filler replaces what it does not allow, so that two names stay two.
func capitalised[T ~string](name T, filler rune) string {
	s := strings.Map(func(r rune) rune {
		if isASCIILetter(r) || isDigit(r) {
			return r
		}
		return filler
	}, string(name))
	if s == "" || !isASCIILetter(rune(s[0])) {
		return "X" + s
	}
	if s[0] >= 'a' {
		return strings.ToUpper(s[:1]) + s[1:]
	}
	return s
}

func archList(archs []model.Arch) string {
	return join(each(archs, func(a model.Arch) string { return capitalised(a, 'x') }))
}

func moduleType(t model.ModuleType) string {
	if t == "" {
		return undefined
	}
	return capitalised(t, '_')
}

func archAttr(archs []model.Arch) string { return attr("SupArchList", archList(archs)) }

// scopeAttrs is for the elements that take architectures and module types.
func scopeAttrs(s model.Scope) string {
	return archAttr(s.Archs) + attr("SupModList", join(each(s.ModuleTypes, moduleType)))
}

// entryAttrs is for those that take a feature flag too.
func entryAttrs(e model.Entry) string {
	return scopeAttrs(e.Scope) + attr("FeatureFlag", e.FeatureFlag)
}

// longestDecimal is what every validator must accept.
const longestDecimal = 18

func decimal(v model.Version) string {
	if d := v.Decimal(); len(d) <= longestDecimal {
		return string(d)
	}
	return "0"
}

// hexNumber keeps the author's spelling where the schema allows it.
func hexNumber(n model.Number) model.Number {
	value, ok := n.Uint()
	switch {
	case !ok:
		return "0x0"
	case strings.HasPrefix(string(n), "0x"):
		return n
	}
	return model.Number(fmt.Sprintf("0x%X", value))
}

// token is a hexNumber of at most eight digits.
func token(n model.Number) model.Number {
	if n = hexNumber(n); len(n) <= len("0x00000000") {
		return n
	}
	value, _ := n.Uint()
	return model.Number(fmt.Sprintf("0x%08X", uint32(value)))
}

func optionalNumber(n model.Number) model.Number {
	if _, ok := n.Uint(); !ok {
		return ""
	}
	return hexNumber(n)
}

var languageTag = regexp.MustCompile(`^[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*$`)

func language(lang model.Lang) string {
	if tag := strings.ReplaceAll(string(lang), "_", "-"); tag == "" || tag == "en-US" || languageTag.MatchString(tag) {
		return tag
	}
	return "und"
}

// datumType gives a structured PCD the type of its bytes.
func datumType(t model.DatumType) model.DatumType {
	if t.Builtin() {
		return t
	}
	return model.Pointer
}

// fileType returns the nearest of the schema's types of binary.
func fileType(t model.BinaryType) string {
	switch t {
	case model.SubtypeGUID:
		return "FREEFORM"
	case "UEFI_APP":
		return "PE32"
	case "MM_DEPEX":
		return "SMM_DEPEX"
	case "SEC_VER", "UNI_VER":
		return "VER"
	case "SEC_UI", "UNI_UI":
		return "UI"
	}
	return or(t, fileTypes, "BIN")
}
