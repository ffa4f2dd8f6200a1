package xmlext

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/templates"
)

// deepestLine is the deepest element that starts a line; deeper ones run on.
const deepestLine = 2

type writer struct {
	strings.Builder
	indent string
	depth  int
}

func (w *writer) newline() {
	w.WriteByte('\n')
	w.WriteString(w.indent)
	w.WriteString("\t\t"[:w.depth])
}

func (w *writer) open(name string) {
	if w.depth > 0 && w.depth <= deepestLine {
		w.newline()
	}
	w.WriteByte('<')
	w.WriteString(name)
}

func (w *writer) close(name string) {
	w.WriteString("</")
	w.WriteString(name)
	w.WriteByte('>')
}

func (w *writer) attr(name, value string) {
	w.WriteByte(' ')
	w.WriteString(name)
	w.WriteString(`="`)
	w.WriteString(templates.XMLAttr(value))
	w.WriteByte('"')
}

func (w *writer) number(name string, n, usual int) {
	if n != usual {
		w.attr(name, strconv.Itoa(n))
	}
}

func (w *writer) drop() {
	w.attr(attrDrop, "true")
	w.WriteString("/>")
}

// record finishes an open tag with the fields that differ.
func (w *writer) record(name string, s *shape, standard, full reflect.Value) {
	children := make([]int, 0, 16)
	for i, f := range s.fields {
		was, now := f.of(standard), f.of(full)
		switch {
		case f.equal(was, now):
		case fitsAttribute(f.shape, was, now):
			w.attr(f.name, text(now))
		default:
			children = append(children, i)
		}
	}
	if len(children) == 0 {
		w.WriteString("/>")
		return
	}
	w.WriteByte('>')
	w.depth++
	for _, i := range children {
		f := s.fields[i]
		w.field(f, f.of(standard), f.of(full))
	}
	if w.depth--; w.depth < deepestLine {
		w.newline()
	}
	w.close(name)
}

// fitsAttribute reports whether a value replaces nothing, and is one line or a
// list of words of the model's own types.
func fitsAttribute(s *shape, was, now reflect.Value) bool {
	switch s.form {
	case scalar:
		value := text(now)
		return text(was) == "" && !strings.ContainsAny(value, "\t\n\r") && xmltree.IsText(value)
	case scalars:
		if was.Len() > 0 || now.Type().Elem() == reflect.TypeFor[string]() {
			return false
		}
		return xmltree.IsText(text(now)) && slices.Equal(strings.Fields(text(now)), texts(now))
	}
	return false
}

func (w *writer) field(f field, standard, full reflect.Value) {
	if f.form == records {
		w.records(f, standard, full)
		return
	}
	w.open(f.name)
	switch {
	case f.form == record:
		w.record(f.name, f.shape, standard, full)
	case f.form != optional:
		w.replacement(f, standard, full)
	case full.IsNil():
		w.drop()
	case standard.IsNil():
		w.record(f.name, f.elem, f.elem.zero, full.Elem())
	default:
		w.attr(attrKey, "")
		w.record(f.name, f.elem, standard.Elem(), full.Elem())
	}
}

// replacement finishes an open tag with a scalar, or with each item of a list of them.
func (w *writer) replacement(f field, standard, full reflect.Value) {
	if was := text(standard); was != "" {
		w.attr(attrWas, guard(was))
	}
	switch {
	case f.form == scalar:
		w.content(f.name, text(full))
	case full.Len() == 0:
		w.drop()
	default:
		for i := range full.Len() {
			if i > 0 {
				w.open(f.name)
			}
			w.content(f.name, text(full.Index(i)))
		}
	}
}

func (w *writer) content(name, value string) {
	if value == "" {
		w.WriteString("/>")
		return
	}
	if !xmltree.IsText(value) {
		w.attr(attrQuoted, "true")
		value = strconv.Quote(value)
	}
	w.WriteByte('>')
	w.WriteString(templates.XMLText(value))
	w.close(name)
}

func (w *writer) records(f field, standard, full reflect.Value) {
	if standard.Len() == 0 {
		for j := range full.Len() {
			w.open(f.name)
			w.record(f.name, f.elem, f.elem.zero, full.Index(j))
		}
		return
	}
	p := f.elem.pair(standard, full)
	var order []int
	for j, i := range p.partner {
		if i == none {
			w.open(f.name)
			w.number(attrAt, j+1, 0)
			w.number(attrOf, len(p.was.named[p.now.labels[j].key]), 0)
			w.record(f.name, f.elem, f.elem.zero, full.Index(j))
			continue
		}
		if order = append(order, i+1); !f.elem.equal(standard.Index(i), full.Index(j)) {
			w.reference(f.name, p.was, i)
			w.record(f.name, f.elem, standard.Index(i), full.Index(j))
		}
	}
	for i, taken := range p.taken {
		if !taken {
			w.reference(f.name, p.was, i)
			w.drop()
		}
	}
	if !slices.IsSorted(order) {
		w.open(f.name)
		w.attr(attrWas, p.was.fingerprint())
		w.attr(attrOrder, text(reflect.ValueOf(order)))
		w.WriteString("/>")
	}
}

// reference opens a tag that refers to a standard item.
func (w *writer) reference(name string, x index, i int) {
	l := x.labels[i]
	w.open(name)
	w.attr(attrKey, l.key)
	if l.hint != "" {
		w.attr(attrFor, l.hint)
	}
	nth, _ := slices.BinarySearch(x.named[l.key], i)
	w.number(attrNth, nth+1, 1)
	w.number(attrOf, len(x.named[l.key]), 1)
}
