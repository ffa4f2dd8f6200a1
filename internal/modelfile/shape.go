package modelfile

import (
	"encoding"
	"iter"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/edkpack/edkpack/model"
)

// kind is a kind of value in a file, named as a message names it.
type kind uint8

const (
	kindEnd kind = iota // closes a list or an object
	kindNull
	kindString
	kindNumber
	kindBool
	kindList
	kindObject
)

func (k kind) String() string {
	return [...]string{"the end", "null", "a string", "a number", "true or false", "a list", "an object"}[k]
}

// shape is how one type of the model looks in a file. The readers, the writers
// and the JSON Schema all follow it.
type shape struct {
	kind kind
	// typ is never a pointer; a value may still be one.
	typ reflect.Type
	// textual marks a string that its type marshals, such as a GUID.
	textual bool
	// choices holds the values of a string that allows no others.
	choices []string
	item    *shape
	fields  []field
	// pos leads to an object's Pos, if it has one.
	pos []int
}

type field struct {
	*shape
	key      string
	index    []int
	optional bool
	// sibling marks a field of the same embedded struct as the field before it.
	sibling bool
	// valuePos leads to the field that keeps this value's place, if one does.
	valuePos []int
}

var fileShape = sync.OnceValue(func() *shape { return shapes{}.of(reflect.TypeFor[file]()) })

type shapes map[reflect.Type]*shape

func (known shapes) of(t reflect.Type) *shape {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if s, ok := known[t]; ok {
		return s
	}
	s := &shape{typ: t, textual: t.Implements(reflect.TypeFor[encoding.TextMarshaler]())}
	known[t] = s
	switch zero := reflect.Zero(t); {
	case s.textual || t.Kind() == reflect.String:
		s.kind, s.choices = kindString, choices(zero.Interface())
	case t.Kind() == reflect.Bool:
		s.kind = kindBool
	case zero.CanInt():
		s.kind = kindNumber
	case t.Kind() == reflect.Slice:
		s.kind, s.item = kindList, known.of(t.Elem())
	case t.Kind() == reflect.Struct:
		s.kind, s.pos = kindObject, positionIndex(t, "Pos")
		s.fields = known.fields(t)
	default:
		// Every test of this package stops here, so no build with such a field ships.
		panic("a model file cannot hold a " + t.String())
	}
	return s
}

func (known shapes) fields(t reflect.Type) []field {
	var fields []field
	var holder []int
	for _, f := range reflect.VisibleFields(t) {
		key, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		if key == "" || key == "-" {
			continue
		}
		fields = append(fields, field{
			shape: known.of(f.Type), key: key, index: f.Index, optional: options != "",
			sibling: slices.Equal(holder, f.Index[:len(f.Index)-1]), valuePos: positionIndex(t, f.Name+"Pos"),
		})
		holder = f.Index[:len(f.Index)-1]
	}
	return fields
}

func positionIndex(t reflect.Type, name string) []int {
	if f, ok := t.FieldByName(name); ok && f.Type == reflect.TypeFor[model.Position]() {
		return f.Index
	}
	return nil
}

// choices lists the values of the types whose set is closed. Architectures,
// module types and the like are open: EDK II adds to them.
func choices(zero any) []string {
	switch zero.(type) {
	case model.Access:
		return texts(model.FeatureFlag, model.Fixed, model.Patchable, model.Dynamic, model.DynamicEx)
	case model.CheckKind:
		return texts(model.ValidRange, model.ValidList, model.ValidExpression)
	case model.ExternKind:
		return texts(model.EntryPoint, model.UnloadImage, model.Constructor, model.Destructor)
	case model.Newline:
		return texts(model.CRLF, model.LF, model.CR)
	case model.UsageKind:
		return texts(model.Consumes, model.SometimesConsumes, model.Produces, model.SometimesProduces,
			model.ToStart, model.ByStart, model.Undefined)
	case model.GUIDType:
		return texts(model.EventGUID, model.FileGUID, model.VolumeGUID, model.PlainGUID, model.HIIGUID, model.HOBGUID,
			model.SystemTableGUID, model.TokenSpaceGUID, model.VariableGUID, model.UndefinedGUID)
	case model.SectionKind:
		return texts(model.SectionDefines, model.SectionIncludes, model.SectionSources, model.SectionBinaries,
			model.SectionPackages, model.SectionLibraryClasses, model.SectionGUIDs, model.SectionProtocols,
			model.SectionPPIs, model.SectionPCDs, model.SectionDepex, model.SectionBuildOptions,
			model.SectionBootModes, model.SectionEvents, model.SectionHOBs, model.SectionErrors,
			model.SectionExtensions, model.SectionUnknown)
	}
	return nil
}

func texts[T ~string](values ...T) []string {
	list := make([]string, len(values))
	for i, v := range values {
		list[i] = string(v)
	}
	return list
}

// written yields the fields of an object that a writer does not leave out.
func (s *shape) written(object reflect.Value) iter.Seq2[*field, reflect.Value] {
	return func(yield func(*field, reflect.Value) bool) {
		holder := object
		for i := range s.fields {
			f := &s.fields[i]
			last := len(f.index) - 1
			if !f.sibling {
				holder = object.FieldByIndex(f.index[:last])
			}
			if v := holder.Field(f.index[last]); (!f.optional || !f.isEmpty(v)) && !yield(f, v) {
				return
			}
		}
	}
}

func (s *shape) isEmpty(v reflect.Value) bool {
	switch {
	case v.Kind() == reflect.Pointer:
		return v.IsNil()
	case s.kind == kindList || v.Kind() == reflect.String:
		return v.Len() == 0
	case s.kind == kindObject:
		for i := range s.fields {
			if f := &s.fields[i]; !f.isEmpty(v.FieldByIndex(f.index)) {
				return false
			}
		}
		return true
	}
	return v.IsZero()
}
