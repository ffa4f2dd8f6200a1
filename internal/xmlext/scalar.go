package xmlext

import (
	"encoding"
	"fmt"
	"hash/crc32"
	"reflect"
	"strconv"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
)

// text prints a scalar, or a list of them with spaces between.
func text(v reflect.Value) string {
	switch {
	case v.Kind() == reflect.String:
		return v.String()
	case v.Kind() == reflect.Slice:
		return strings.Join(texts(v), " ")
	case v.IsZero():
		return ""
	}
	if m, ok := reflect.TypeAssert[encoding.TextMarshaler](v); ok {
		// Only a date past the year 9999 fails, and it is then absent.
		b, _ := m.MarshalText()
		return string(b)
	}
	return fmt.Sprint(reflect.Indirect(v))
}

func texts(list reflect.Value) []string {
	items := make([]string, list.Len())
	for i := range items {
		items[i] = text(list.Index(i))
	}
	return items
}

// setText is the inverse of text, for a scalar.
func setText(v reflect.Value, s string) error {
	if v.Kind() == reflect.String {
		v.SetString(s)
		return nil
	}
	if v.SetZero(); s == "" {
		return nil
	}
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
		v = v.Elem()
	}
	if u, ok := reflect.TypeAssert[encoding.TextUnmarshaler](v.Addr()); ok {
		return u.UnmarshalText([]byte(s))
	}
	if v.Kind() == reflect.Bool {
		b, err := strconv.ParseBool(s)
		v.SetBool(b)
		return err
	}
	_, err := fmt.Sscan(s, v.Addr().Interface())
	return err
}

// longestGuard is the longest standard value that the extension repeats.
const longestGuard = 120

// guard returns what stands for a standard value in a condition: the value
// itself, or a checksum where that would be a long or an inexact copy.
func guard(s string) string {
	if len(s) > longestGuard || strings.ContainsAny(s, "\t\n\r") || !xmltree.IsText(s) {
		return checksum(s)
	}
	return s
}

func checksum(s string) string { return fmt.Sprintf("crc32:%08x", crc32.ChecksumIEEE([]byte(s))) }
