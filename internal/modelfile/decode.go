package modelfile

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// token is a scalar, or the start or the end of a list or an object. An
// object's keys and values alternate.
type token struct {
	kind kind
	text string
	// untyped marks a YAML scalar, which is a string wherever one is wanted.
	untyped bool
	pos     model.Position
}

// tokens is a well-formed document. The decoder never reads past its end.
type tokens interface {
	next() (token, error)
}

// limitError is input past a limit.
type limitError string

func (e limitError) Error() string { return string(e) }

var errTooDeep = limitError(fmt.Sprintf("lists and objects nest more than %d deep", maxDepth))

// decoder fills the model from tokens. A wrong value is reported and skipped;
// only a failure of the source or a limit stops it.
type decoder struct {
	source  tokens
	diags   model.Diagnostics
	errors  int
	stopped bool
	depth   int
	size    int
	version token
}

func decode(source tokens) (*model.Distribution, model.Diagnostics) {
	var f file
	d := decoder{source: source}
	first := d.next()
	d.value(fileShape(), reflect.ValueOf(&f).Elem(), first, "the file")
	// Under another version, or none, the other errors would only mislead.
	var diags model.Diagnostics
	switch {
	case f.FormatVersion > formatVersion:
		diags.Errorf(d.version.pos, model.RuleSchema, "the file has format version %d, and this edkpack reads up to %d", f.FormatVersion, formatVersion).
			Remedy = "Use a newer edkpack."
	case d.version.kind == kindEnd && !d.stopped:
		diags.Errorf(first.pos, model.RuleSchema, "the file is not an edkpack model: it has no %q at its top level", versionKey).
			Remedy = "Start from the output of edkpack convert, and keep its top level when you edit it."
	case f.FormatVersion < 1 && d.errors == 0:
		diags.Errorf(d.version.pos, model.RuleSchema, "%q must be %d", versionKey, formatVersion)
	case d.errors > maxErrors:
		diags = d.diags
		diags.Errorf(model.Position{File: first.pos.File}, model.RuleLimit, "%d more errors are not shown", d.errors-maxErrors)
	case d.errors > 0:
		diags = d.diags
	default:
		return &f.Distribution, nil
	}
	return nil, diags
}

func (d *decoder) errorf(pos model.Position, rule model.Rule, format string, args ...any) *model.Diagnostic {
	if d.stopped {
		return &model.Diagnostic{}
	}
	if d.errors++; d.errors > maxErrors {
		return &model.Diagnostic{}
	}
	return d.diags.Errorf(pos, rule, format, args...)
}

func (d *decoder) stop(pos model.Position, err error) {
	rule := model.RuleSyntax
	if _, ok := errors.AsType[limitError](err); ok {
		rule = model.RuleLimit
	}
	d.errorf(pos, rule, "%v", err)
	d.stopped = true
}

// next returns nothing but ends once the decoder has stopped, which unwinds it.
func (d *decoder) next() token {
	if d.stopped {
		return token{}
	}
	t, err := d.source.next()
	switch t.kind {
	case kindEnd:
		d.depth--
	case kindList, kindObject:
		d.depth++
	}
	switch d.size += len(t.text); {
	case err != nil:
	case d.depth > maxDepth:
		err = errTooDeep
	case d.size > maxModel:
		err = limitError(fmt.Sprintf("the model is larger than %d MiB", maxModel>>20))
	default:
		return t
	}
	d.stop(t.pos, err)
	return token{}
}

// skip passes over the rest of the value that t starts.
func (d *decoder) skip(t token) {
	if t.kind == kindList || t.kind == kindObject {
		for t := d.next(); t.kind != kindEnd; t = d.next() {
			d.skip(t)
		}
	}
}

// value fills v from the value that t starts. Messages call it by its key.
func (d *decoder) value(s *shape, v reflect.Value, t token, key string) {
	if s.kind == kindString && t.untyped && t.kind != kindNull {
		t.kind = kindString
	}
	if t.kind != s.kind {
		diag := d.errorf(t.pos, model.RuleSchema, "expected %s for %s, and found %s", s.kind, key, t.kind)
		if s.kind == kindString && (t.kind == kindNumber || t.kind == kindBool) {
			diag.Remedy = fmt.Sprintf("Write it in quotes: %.80q.", t.text)
		}
		d.skip(t)
		return
	}
	if v.Kind() == reflect.Pointer {
		d.size += int(s.typ.Size())
		v.Set(reflect.New(s.typ))
		v = v.Elem()
	}
	switch s.kind {
	case kindList:
		d.list(s, v, key)
	case kindObject:
		d.object(s, v, t.pos)
	default:
		d.scalar(s, v, t, key)
	}
}

func (d *decoder) list(s *shape, v reflect.Value, key string) {
	key = "an item of " + key
	for t := d.next(); t.kind != kindEnd; t = d.next() {
		d.size += int(s.typ.Elem().Size())
		// A file with errors gives no model, so one item's room serves for all.
		if d.errors > 0 {
			v.SetLen(0)
		}
		v.Grow(1)
		v.SetLen(v.Len() + 1)
		d.value(s.item, v.Index(v.Len()-1), t, key)
	}
}

func (d *decoder) object(s *shape, v reflect.Value, pos model.Position) {
	setPosition(v, s.pos, pos)
	seen := make([]kind, len(s.fields))
	for key := d.next(); key.kind != kindEnd; key = d.next() {
		d.skip(key)
		t := d.next()
		i := slices.IndexFunc(s.fields, func(f field) bool { return f.key == key.text })
		switch {
		case i < 0:
			d.errorf(key.pos, model.RuleSchema, "%s has no field %.80q", s.noun(), key.text).Remedy = s.suggest(key.text)
			d.skip(t)
		case seen[i] != kindEnd:
			d.errorf(key.pos, model.RuleSchema, "%q is given twice", key.text).Remedy = "Remove one of the two."
			d.skip(t)
		default:
			seen[i] = t.kind
			d.field(s, v, &s.fields[i], t)
		}
	}
	for i, f := range s.fields {
		if seen[i] == kindEnd && !f.optional {
			d.errorf(pos, model.RuleSchema, "%s needs the field %q", s.noun(), f.key)
		}
	}
}

func (d *decoder) field(owner *shape, object reflect.Value, f *field, t token) {
	if f.optional && (t.kind == kindNull || t.kind == kindString && t.text == "" && f.kind == kindString) {
		return
	}
	switch {
	case f.key == versionKey && d.depth <= 2:
		d.version = t
	case f.key == "path" || f.key == "header":
		t.text = d.path(owner, t)
	}
	setPosition(object, f.valuePos, t.pos)
	d.value(f.shape, object.FieldByIndex(f.index), t, f.key)
}

func setPosition(object reflect.Value, index []int, pos model.Position) {
	if index != nil {
		*object.FieldByIndex(index).Addr().Interface().(*model.Position) = pos
	}
}

// noun names an object's type in a message, as the schema does.
func (s *shape) noun() string {
	if s == fileShape() {
		return "the top level"
	}
	return s.typ.Name()
}

// suggest returns the remedy for an unknown key.
func (s *shape) suggest(key string) string {
	key = strings.ReplaceAll(strings.ToLower(key), "_", "")
	keys := make([]string, len(s.fields))
	for i, f := range s.fields {
		if keys[i] = f.key; strings.TrimSuffix(strings.ToLower(f.key), "s") == strings.TrimSuffix(key, "s") {
			return fmt.Sprintf("Did you mean %q?", f.key)
		}
	}
	slices.Sort(keys)
	return "Its fields are " + strings.Join(keys, ", ") + "."
}
