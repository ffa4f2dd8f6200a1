package modelfile

import (
	"reflect"
	"slices"
	"strings"
)

// yaml writes a value that starts on the current line: after "- ", or after a
// key if it is no block.
func (w *writer) yaml(s *shape, v reflect.Value, depth int) {
	switch v = reflect.Indirect(v); {
	case w.literal(s, v):
	case s.kind == kindString:
		w.yamlString(w.text(s, v), depth)
	case s.kind == kindList:
		w.items(v, depth, func(w *writer, i int) {
			if i > 0 {
				w.line(depth)
			}
			w.put("- ")
			w.yaml(s.item, v.Index(i), depth+1)
		})
	default:
		w.yamlObject(s, v, depth)
	}
}

func (w *writer) yamlObject(s *shape, v reflect.Value, depth int) {
	empty := true
	for f, value := range s.written(v) {
		if !empty {
			w.line(depth)
		}
		w.put(f.key)
		w.put(":")
		if f.kind == kindObject || f.kind == kindList && value.Len() > 0 {
			w.line(depth + 1)
		} else {
			w.put(" ")
		}
		w.yaml(f.shape, value, depth+1)
		empty = false
	}
	if empty {
		w.put("{}")
	}
}

func (w *writer) yamlString(s string, depth int) {
	switch {
	case isPlain(s):
		w.put(s)
	case isBlock(s):
		w.put("|-")
		for line := range strings.SplitSeq(s, "\n") {
			if line == "" {
				w.put("\n")
				continue
			}
			w.line(depth)
			w.put(line)
		}
	default:
		w.quote(s)
	}
}

// isPlain reports whether every YAML parser takes s, unquoted, for that string.
func isPlain(s string) bool {
	isLetter := func(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
	needsQuotes := func(r rune) bool {
		return !isLetter(r) && (r < '0' || r > '9') && !strings.ContainsRune("_./-+*, ()", r)
	}
	if s == "" || !isLetter(rune(s[0])) || s[len(s)-1] == ' ' || strings.ContainsFunc(s, needsQuotes) {
		return false
	}
	words := []string{"y", "n", "yes", "no", "on", "off", "true", "false", "null"}
	return !slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(s, word) })
}

// isBlock reports whether s is lines that a literal block keeps as they are,
// even after an editor has trimmed the ends of lines.
func isBlock(s string) bool {
	return strings.Contains(s, "\n") && strings.TrimSpace(s) == s && !strings.Contains(s, " \n") &&
		!strings.ContainsFunc(s, func(r rune) bool { return r != '\n' && !isVisible(r) })
}
