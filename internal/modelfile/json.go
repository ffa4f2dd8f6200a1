package modelfile

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/edkpack/edkpack/model"
)

func (w *writer) json(s *shape, v reflect.Value, depth int) {
	switch v = reflect.Indirect(v); {
	case w.literal(s, v):
	case s.kind == kindString:
		w.quote(w.text(s, v))
	case s.kind == kindList:
		w.put("[")
		w.items(v, depth, func(w *writer, i int) {
			if i > 0 {
				w.put(",")
			}
			w.line(depth + 1)
			w.json(s.item, v.Index(i), depth+1)
		})
		w.line(depth)
		w.put("]")
	default:
		w.jsonObject(s, v, depth)
	}
}

func (w *writer) jsonObject(s *shape, v reflect.Value, depth int) {
	opener := "{"
	for f, value := range s.written(v) {
		w.put(opener)
		w.line(depth + 1)
		w.put(`"`)
		w.put(f.key)
		w.put(`": `)
		w.json(f.shape, value, depth+1)
		opener = ","
	}
	if opener == "{" {
		w.put(opener)
	} else {
		w.line(depth)
	}
	w.put("}")
}

// jsonScanner splits JSON that encoding/json has found valid. That package's
// own tokens have no lines.
type jsonScanner struct {
	rest string
	pos  model.Position
}

func jsonTokens(name, text string) (tokens, model.Diagnostics) {
	s := &jsonScanner{text, model.Position{File: name, Line: 1, Column: 1}}
	data := []byte(text)
	if json.Valid(data) {
		return s, nil
	}
	err := json.Unmarshal(data, &struct{}{})
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		s.advance(max(int(syntax.Offset)-1, 0))
	}
	var diags model.Diagnostics
	diags.Errorf(s.pos, model.RuleSyntax, "the file is not JSON: %v", err)
	return nil, diags
}

func (s *jsonScanner) advance(n int) string {
	text := s.rest[:n]
	s.rest = s.rest[n:]
	for i := range len(text) {
		if text[i] == '\n' {
			s.pos.Line, s.pos.Column = s.pos.Line+1, 1
		} else if utf8.RuneStart(text[i]) {
			s.pos.Column++
		}
	}
	return text
}

func isSeparator(c byte) bool { return c <= ' ' || c == ',' || c == ':' }

func (s *jsonScanner) next() (token, error) {
	n := 0
	for isSeparator(s.rest[n]) {
		n++
	}
	s.advance(n)
	t := token{pos: s.pos}
	switch n = 1; s.rest[0] {
	case '"':
		return s.quoted()
	case '{':
		t.kind = kindObject
	case '[':
		t.kind = kindList
	case '}', ']':
		t.kind = kindEnd
	case 't':
		t.kind, n = kindBool, len("true")
	case 'f':
		t.kind, n = kindBool, len("false")
	case 'n':
		t.kind, n = kindNull, len("null")
	default:
		t.kind, n = kindNumber, len(s.rest)-len(strings.TrimLeft(s.rest, "+-.0123456789eE"))
	}
	t.text = s.advance(n)
	return t, nil
}

func (s *jsonScanner) quoted() (token, error) {
	t := token{kind: kindString, pos: s.pos}
	end, escaped := 1, false
	for ; s.rest[end] != '"'; end++ {
		if s.rest[end] == '\\' {
			end, escaped = end+1, true
		}
	}
	quoted := s.advance(end + 1)
	if t.text = quoted[1:end]; !escaped {
		return t, nil
	}
	var text string
	err := json.Unmarshal([]byte(quoted), &text)
	t.text = text
	return t, err
}
