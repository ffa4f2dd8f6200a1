package templates

import (
	"fmt"
	"reflect"
	"strings"
	"text/template"
	"unicode/utf8"
)

// Funcs returns the functions that every template may call. They take any
// value that prints, such as a GUID or an Arch.
func Funcs() template.FuncMap {
	return template.FuncMap{
		"xml":  func(v any) string { return XMLText(text(v)) },
		"attr": attr,
		"join": join,
		"pad":  pad,

		"csv":      csvRecord,
		"json":     jsonText,
		"lower":    func(v any) string { return strings.ToLower(text(v)) },
		"upper":    func(v any) string { return strings.ToUpper(text(v)) },
		"oneline":  func(v any) string { return strings.Join(strings.Fields(text(v)), " ") },
		"replace":  func(old, with string, v any) string { return strings.ReplaceAll(text(v), old, with) },
		"contains": func(part string, v any) bool { return strings.Contains(text(v), part) },
		"has":      has,
	}
}

func text(v any) string {
	if s, ok := v.(string); ok {
		return s
	}
	return fmt.Sprint(v)
}

// attr returns ` name="value"`, or nothing for an empty value. A list's items
// are separated by spaces.
func attr(name string, value any) string {
	s := join(" ", value)
	if s == "" {
		return ""
	}
	return " " + name + `="` + XMLAttr(s) + `"`
}

// join puts sep between the items of a list. Any other value stands alone.
func join(sep string, list any) string {
	v := reflect.ValueOf(list)
	if _, prints := list.(fmt.Stringer); prints || v.Kind() != reflect.Slice {
		return text(list)
	}
	items := make([]string, v.Len())
	for i := range items {
		items[i] = text(v.Index(i).Interface())
	}
	return strings.Join(items, sep)
}

// pad fills a value with spaces up to width characters, or a million.
func pad(width int, v any) string {
	s := text(v)
	return s + strings.Repeat(" ", max(min(width, 1<<20)-utf8.RuneCountInString(s), 0))
}
