package templates

import (
	"encoding/csv"
	"encoding/json"
	"reflect"
	"strings"
)

// csvRecord returns one line of CSV, without its ending. A list is one field,
// with spaces between its items.
func csvRecord(values ...any) (string, error) {
	fields := make([]string, len(values))
	for i, v := range values {
		fields[i] = join(" ", v)
	}
	var b strings.Builder
	err := csv.NewWriter(&b).WriteAll([][]string{fields})
	return strings.TrimSuffix(b.String(), "\n"), err
}

// jsonText returns any part of the model as JSON on one line.
func jsonText(v any) (string, error) {
	data, err := json.Marshal(v)
	return string(data), err
}

// has reports whether a list holds an item that prints as the given one does.
func has(item, list any) bool {
	v := reflect.ValueOf(list)
	for i := 0; v.Kind() == reflect.Slice && i < v.Len(); i++ {
		if text(v.Index(i).Interface()) == text(item) {
			return true
		}
	}
	return false
}
