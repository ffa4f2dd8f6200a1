package modelfile

import (
	"encoding"
	"io/fs"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/edkpack/edkpack/model"
)

func (d *decoder) scalar(s *shape, v reflect.Value, t token, key string) {
	switch {
	case s.kind == kindBool:
		v.SetBool(strings.EqualFold(t.text, "true"))
	case s.kind == kindNumber:
		n, err := strconv.ParseInt(t.text, 10, s.typ.Bits())
		if v.SetInt(n); err != nil {
			d.errorf(t.pos, model.RuleSchema, "expected a whole number for %s, and found %.80s", key, t.text)
		}
	case s.textual:
		d.unmarshal(v.Addr().Interface().(encoding.TextUnmarshaler), t, key)
	default:
		v.SetString(t.text)
		if want := s.refuses(t.text); want != "" {
			d.errorf(t.pos, model.RuleSchema, "expected %s for %s, and found %.80q", want, key, t.text)
		}
	}
}

func (d *decoder) unmarshal(into encoding.TextUnmarshaler, t token, key string) {
	err := into.UnmarshalText([]byte(t.text))
	if err == nil {
		return
	}
	switch into.(type) {
	case *time.Time:
		d.errorf(t.pos, model.RuleSchema, "expected a time such as 2026-01-31T12:00:00Z for %s, and found %.80q", key, t.text)
	case *model.GUID:
		d.errorf(t.pos, model.RuleBadGUID, "%.200v", err)
	default:
		d.errorf(t.pos, model.RuleSchema, "%.200v", err)
	}
}

// refuses returns what a string of this shape should be, if text is not that.
func (s *shape) refuses(text string) string {
	switch {
	case s.choices != nil && !slices.Contains(s.choices, text):
		return "one of " + strings.Join(s.choices, ", ")
	case strings.Contains(text, "\x00"):
		return "text without a NUL"
	case s.typ == reflect.TypeFor[model.Arch]() && (text == "" || text != strings.ToUpper(text)):
		return "an architecture in upper case"
	case s.typ == reflect.TypeFor[model.Number]() && text != "":
		if _, ok := model.Number(text).Uint(); !ok {
			return "a decimal or 0x number of 64 bits"
		}
	}
	return ""
}

// path returns a path with forward slashes. A manifest's own path says where a
// file will be written, so it must stay inside the root.
func (d *decoder) path(owner *shape, t token) string {
	text := strings.ReplaceAll(t.text, `\`, "/")
	isManifest := owner.typ == reflect.TypeFor[model.Package]() || owner.typ == reflect.TypeFor[model.Module]()
	if !isManifest || t.kind != kindString {
		return text
	}
	if text = path.Clean(text); text == "." || !fs.ValidPath(text) || strings.Index(text, ":") == 1 {
		d.errorf(t.pos, model.RuleUnsafePath, "%.200q is not the path of a file inside the root", t.text).
			Remedy = "Give the manifest's path from the root, such as DemoPkg/DemoPkg.dec."
	}
	return text
}
