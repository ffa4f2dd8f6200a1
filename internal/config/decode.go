package config

import (
	"cmp"
	"encoding"
	"fmt"
	"iter"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/edkpack/edkpack/model"
)

// maxFindings keeps a file that is no configuration from filling the screen.
const maxFindings = 100

// decoder fills Go values from a tree, and reports all that does not fit. The
// libraries' own decoders stop at the first fault, and do not say where an
// unknown key is.
type decoder struct {
	file   string
	values int
	diags  model.Diagnostics
}

func (d *decoder) position(n *yaml.Node) model.Position {
	return model.Position{File: d.file, Line: n.Line, Column: n.Column}
}

func (d *decoder) errorf(at *yaml.Node, format string, args ...any) *model.Diagnostic {
	return d.diags.Errorf(d.position(at), Rule, format, args...)
}

func (d *decoder) exhausted() bool { return d.values > maxValues || len(d.diags) > maxFindings }

func (d *decoder) decodeInto(c *Config, root *yaml.Node) {
	d.decode(reflect.ValueOf(c).Elem(), root, "the configuration")
	if d.values > maxValues {
		d.diags.Errorf(model.Position{File: d.file}, model.RuleLimit, "the configuration has more than %d values", maxValues)
	}
}

// decode fills v from n, which messages call name.
func (d *decoder) decode(v reflect.Value, n *yaml.Node, name string) {
	n = cmp.Or(n.Alias, n)
	if d.values++; d.exhausted() || isEmpty(n) {
		return
	}
	if v.Kind() == reflect.Struct {
		if pos := v.FieldByName("Pos"); pos.IsValid() {
			pos.Set(reflect.ValueOf(d.position(n)))
		}
	}
	_, takesText := reflect.TypeAssert[encoding.TextUnmarshaler](v.Addr())
	switch {
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		d.decode(v.Elem(), n, name)
	case v.Kind() == reflect.Slice:
		d.list(v, n, name)
	case v.Kind() == reflect.Struct && n.Kind == yaml.MappingNode:
		d.table(v, n, name)
	case v.Kind() == reflect.Struct && !takesText:
		d.errorf(n, "%s must be a table of keys", name).Remedy = knownKeys(keysOf(v.Type()))
	case n.Kind != yaml.ScalarNode:
		d.errorf(n, "%s must be a single value", name)
	default:
		if err := setScalar(v, n.Value); err != nil {
			d.errorf(n, "bad value for %s: %v", name, err)
		}
	}
}

func isEmpty(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && (n.Value == "" || n.Tag == "!!null")
}

// setScalar takes a value as it was spelled, so that the version 1.10 is not 1.1.
func setScalar(v reflect.Value, text string) error {
	if u, ok := reflect.TypeAssert[encoding.TextUnmarshaler](v.Addr()); ok {
		return u.UnmarshalText([]byte(text))
	}
	switch v.Kind() {
	case reflect.Bool:
		b, err := parseBool(text)
		v.SetBool(b)
		return err
	case reflect.Int:
		n, err := strconv.Atoi(text)
		if err != nil {
			return fmt.Errorf("%q is not a whole number", text)
		}
		v.SetInt(int64(n))
	default:
		v.SetString(strings.TrimRight(text, "\n"))
	}
	return nil
}

// list takes a lone value for a list of one.
func (d *decoder) list(v reflect.Value, n *yaml.Node, name string) {
	items := n.Content
	if n.Kind != yaml.SequenceNode {
		items = []*yaml.Node{n}
	}
	for _, item := range items {
		if d.exhausted() {
			return
		}
		if isEmpty(cmp.Or(item.Alias, item)) {
			d.errorf(item, "%s has an empty item", name)
		}
		element := reflect.New(v.Type().Elem()).Elem()
		d.decode(element, item, name)
		v.Set(reflect.Append(v, element))
	}
}

func (d *decoder) table(v reflect.Value, n *yaml.Node, name string) {
	keys := keysOf(v.Type())
	given := make([]*yaml.Node, len(keys))
	for k, value := range pairs(n) {
		switch i := slices.IndexFunc(keys, func(known key) bool { return known.folded == fold(k.Value) }); {
		case d.exhausted():
			return
		case i < 0:
			d.errorf(k, "unknown key %q in %s", k.Value, name).Remedy = knownKeys(keys)
		case given[i] != nil:
			d.errorf(k, "the key %q is given twice", k.Value)
		default:
			given[i] = value
			d.decode(v.FieldByIndex(keys[i].index), value, k.Value)
		}
	}
	for i, k := range keys {
		if k.required && (given[i] == nil || isEmpty(given[i])) {
			d.errorf(n, "%s needs the key %q", name, k.name)
		}
	}
}

func pairs(n *yaml.Node) iter.Seq2[*yaml.Node, *yaml.Node] {
	return func(yield func(key, value *yaml.Node) bool) {
		for i := 0; n.Kind == yaml.MappingNode && i+1 < len(n.Content); i += 2 {
			if !yield(n.Content[i], n.Content[i+1]) {
				return
			}
		}
	}
}

// key is a field of a struct, as a configuration names it.
type key struct {
	name, folded string
	index        []int
	required     bool
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

// keysOf names each field by its json tag or its own name, in snake case. What
// a model type keeps for its own format's writer cannot be configured.
func keysOf(t reflect.Type) []key {
	var keys []key
	for _, f := range reflect.VisibleFields(t) {
		tag, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		internal := f.Name == "Pos" || t.Field(f.Index[0]).Type == reflect.TypeFor[model.Rest]()
		if f.IsExported() && !f.Anonymous && tag != "-" && !internal {
			name := strings.ToLower(wordStart.ReplaceAllString(cmp.Or(tag, f.Name), "${1}_$2"))
			keys = append(keys, key{name, fold(name), f.Index, f.Tag.Get("config") == "required"})
		}
	}
	return keys
}

func knownKeys(keys []key) string {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.name
	}
	return "The keys here are " + strings.Join(names, ", ") + "."
}

// fold makes read_only, read-only, readOnly and UPT's ReadOnly one key.
func fold(name string) string {
	return strings.ToLower(strings.ReplaceAll(strings.ReplaceAll(name, "_", ""), "-", ""))
}
