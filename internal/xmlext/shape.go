package xmlext

import (
	"encoding"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/edkpack/edkpack/model"
)

// form is how a type of the model is compared and written.
type form int

const (
	scalar   form = iota // one text, which is empty for the zero value
	scalars              // a list of those, replaced as a whole
	record               // a struct
	optional             // a pointer to a struct
	records              // a list of structs, amended item by item
)

// shape is what reflection tells of a type, worked out once.
type shape struct {
	form form
	zero reflect.Value
	elem *shape // of a list or a pointer

	fields []field
	byName map[string]field
	pos    []int // the index of a record's position, if it has one
	// keys name an item of a list, and hints tell items of one name apart.
	keys, hints []field
}

type field struct {
	*shape
	name  string
	index []int
}

func (f field) of(v reflect.Value) reflect.Value { return v.FieldByIndex(f.index) }

// shapes caches the shape of each root type.
var shapes sync.Map

func shapeOf(t reflect.Type) *shape {
	s, ok := shapes.Load(t)
	if !ok {
		s, _ = shapes.LoadOrStore(t, builder{}.shape(t))
	}
	return s.(*shape)
}

// builder holds the shapes under way, so that a type may contain itself.
type builder map[reflect.Type]*shape

func (b builder) shape(t reflect.Type) *shape {
	if s := b[t]; s != nil {
		return s
	}
	s := &shape{zero: reflect.Zero(t)}
	b[t] = s
	switch kind := t.Kind(); {
	case t.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
	case kind == reflect.Struct:
		s.form, s.byName = record, map[string]field{}
		b.addFields(s, t, nil)
		s.keys, s.hints = s.pick(keyFields), s.pick(hintFields)
	case kind == reflect.Pointer:
		if s.elem = b.shape(t.Elem()); s.elem.form == record {
			s.form = optional
		}
	case kind == reflect.Slice:
		s.form = scalars
		if s.elem = b.shape(t.Elem()); s.elem.form == record {
			s.form = records
		}
	}
	return s
}

func (b builder) addFields(s *shape, t reflect.Type, parent []int) {
	for f := range t.Fields() {
		index := slices.Concat(parent, f.Index)
		name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		switch {
		case f.Name == "Pos" && f.Type == reflect.TypeFor[model.Position]():
			s.pos = index
		case f.Anonymous && name == "":
			b.addFields(s, f.Type, index)
		case name == "" || name == "-":
		case f.Type == reflect.TypeFor[[]*model.Module]() || f.Type == reflect.TypeFor[[]*model.Package]():
		default:
			s.byName[name] = field{b.shape(f.Type), name, index}
			s.fields = append(s.fields, s.byName[name])
		}
	}
}

// pick returns those of the named fields that are there and print as text.
func (s *shape) pick(names []string) []field {
	var found []field
	for _, name := range names {
		if f, ok := s.byName[name]; ok && (f.form == scalar || f.form == scalars) {
			found = append(found, f)
		}
	}
	return found
}

// equal compares all that the extension can carry. An empty list equals a nil one.
func (s *shape) equal(a, b reflect.Value) bool {
	switch s.form {
	case scalar:
		if a.Kind() == reflect.String {
			return a.String() == b.String()
		}
		return a.Equal(b) || text(a) == text(b)
	case optional:
		if a.IsNil() || b.IsNil() {
			return a.IsNil() == b.IsNil()
		}
		return s.elem.equal(a.Elem(), b.Elem())
	case record:
		for _, f := range s.fields {
			if !f.equal(f.of(a), f.of(b)) {
				return false
			}
		}
		return true
	}
	if a.Len() != b.Len() {
		return false
	}
	for i := range a.Len() {
		if !s.elem.equal(a.Index(i), b.Index(i)) {
			return false
		}
	}
	return true
}
