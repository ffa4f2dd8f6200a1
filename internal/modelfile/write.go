package modelfile

import (
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/model"
)

// JSON returns the model as JSON, laid out as jq lays it out.
func JSON(d *model.Distribution) ([]byte, error) { return write(d, (*writer).json) }

// YAML returns the model as YAML that means the same under versions 1.1 and 1.2.
func YAML(d *model.Distribution) ([]byte, error) { return write(d, (*writer).yaml) }

// syntax writes one value at a depth of nesting.
type syntax func(w *writer, s *shape, v reflect.Value, depth int)

func write(d *model.Distribution, value syntax) ([]byte, error) {
	var w writer
	value(&w, fileShape(), reflect.ValueOf(&file{formatVersion, *d}), 0)
	w.put("\n")
	return join(append(w.full, w.buf)), w.err
}

// join copies on all cores, as most of its time goes on first touching the memory.
func join(blocks [][]byte) []byte {
	starts := make([]int, len(blocks)+1)
	for i, block := range blocks {
		starts[i+1] = starts[i] + len(block)
	}
	all := make([]byte, starts[len(blocks)])
	parallel.Map(indexes(len(blocks)), func(i int) int { return copy(all[starts[i]:], blocks[i]) })
	return all
}

func indexes(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// writer collects text in blocks, so that none is copied until the end. It
// stands in for the libraries' encoders, which indent in a second pass or hold
// an event for each value, and take several times as long.
type writer struct {
	full [][]byte
	buf  []byte
	err  error
}

const (
	// blockSize is the most that blocks grow to. Small items get small ones.
	blockSize = 64 << 10
	// lineRoom is the space that a block must have left for a line to start in it.
	lineRoom = 512
)

func (w *writer) put(s string) { w.buf = append(w.buf, s...) }

func (w *writer) line(depth int) {
	if cap(w.buf)-len(w.buf) < lineRoom {
		w.full, w.buf = append(w.full, w.buf), make([]byte, 0, min(2*(cap(w.buf)+lineRoom), blockSize))
	}
	w.put(margin[:1+2*depth])
}

// margin starts a line at any depth that the model's types reach.
var margin = "\n" + strings.Repeat("  ", maxDepth)

// items writes each item of a list, and those of the top level on all cores.
func (w *writer) items(list reflect.Value, depth int, item func(w *writer, i int)) {
	if depth > 1 {
		for i := range list.Len() {
			item(w, i)
		}
		return
	}
	parts := parallel.Map(indexes(list.Len()), func(i int) (part writer) {
		item(&part, i)
		return part
	})
	for _, part := range parts {
		w.full = append(append(w.full, w.buf), part.full...)
		w.buf, w.err = part.buf, errors.Join(w.err, part.err)
	}
}

// text returns what a value of kindString says.
func (w *writer) text(s *shape, v reflect.Value) string {
	if !s.textual {
		return v.String()
	}
	text, err := v.Addr().Interface().(encoding.TextMarshaler).MarshalText()
	w.err = errors.Join(w.err, err)
	return string(text)
}

// literal writes a value that JSON and YAML spell alike, and reports whether v is one.
func (w *writer) literal(s *shape, v reflect.Value) bool {
	switch {
	case !v.IsValid():
		w.put("null")
	case s.kind == kindBool:
		w.buf = strconv.AppendBool(w.buf, v.Bool())
	case s.kind == kindNumber:
		w.buf = strconv.AppendInt(w.buf, v.Int(), 10)
	case s.kind == kindList && v.Len() == 0:
		w.put("[]")
	default:
		return false
	}
	return true
}

// quote writes a string in double quotes, with escapes that JSON and YAML share.
func (w *writer) quote(s string) {
	w.put(`"`)
	done := 0
	for i := 0; i < len(s); {
		if c := s[i]; ' ' <= c && c <= '~' && c != '"' && c != '\\' {
			i++
			continue
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		if r < utf8.RuneSelf || !isVisible(r) {
			w.put(s[done:i])
			w.put(escape(r))
			done = i + size
		}
		i += size
	}
	w.put(s[done:])
	w.put(`"`)
}

func escape(r rune) string {
	switch r {
	case '"':
		return `\"`
	case '\\':
		return `\\`
	case '\n':
		return `\n`
	case '\r':
		return `\r`
	case '\t':
		return `\t`
	}
	return fmt.Sprintf(`\u%04x`, r)
}

// isVisible reports whether r can stand for itself: a terminal would not obey
// it, and YAML would not take it for a line break or refuse it.
func isVisible(r rune) bool {
	switch {
	case r < ' ', 0x7F <= r && r < 0xA0, 0x2028 <= r && r <= 0x202E, 0x2066 <= r && r <= 0x2069:
		return false
	}
	return r != 0xFEFF && (r < utf8.RuneError || r > 0xFFFF)
}
