package xmlext

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

type reader struct {
	diags model.Diagnostics
}

func (r *reader) malformed(n *xmltree.Node, name string, err error) {
	if err != nil {
		r.diags.Errorf(n.Pos, model.RuleSchema, "%s in the edkpack extension is malformed: %v", name, err).Remedy = remedy
	}
}

func (r *reader) unknown(n *xmltree.Node, name string) {
	r.diags.Warnf(n.Pos, model.RuleNotCarried, "%q has no meaning at this place in the edkpack extension, and is ignored", name).
		Remedy = "Check its spelling, or use a newer edkpack."
}

func (r *reader) number(n *xmltree.Node, name string, usual int) int {
	s, ok := n.Lookup(name)
	if !ok {
		return usual
	}
	value, err := strconv.Atoi(s)
	r.malformed(n, name, err)
	return value
}

// isField tells the names of the model's fields from the extension's own, which are capitalised.
func isField(name string) bool { return name[0] > 'Z' }

func has(n *xmltree.Node, attr string) bool {
	_, ok := n.Lookup(attr)
	return ok
}

func exact(n *xmltree.Node, attr string) string {
	value, _ := n.Lookup(attr)
	return value
}

// record amends the fields of v.
func (r *reader) record(n *xmltree.Node, s *shape, v reflect.Value) {
	for _, a := range n.Attrs {
		name := a.Name.Local
		if !isField(name) {
			continue
		}
		switch f, ok := s.byName[name]; {
		case !ok || f.form != scalar && f.form != scalars:
			r.unknown(n, name)
		case text(f.of(v)) != "":
		case f.form == scalar:
			r.malformed(n, name, setText(f.of(v), a.Value))
		default:
			r.setAll(n, f.of(v), strings.Fields(a.Value))
		}
	}
	for rest := grouped(n.Children); len(rest) > 0; {
		end := 1
		for end < len(rest) && rest[end].Name == rest[0].Name {
			end++
		}
		if f, ok := s.byName[rest[0].Name]; ok {
			r.field(rest[:end], f, f.of(v))
		} else {
			r.unknown(rest[0], rest[0].Name)
		}
		rest = rest[end:]
	}
}

// grouped brings the elements of each name together, in case an editor parted them.
func grouped(nodes []*xmltree.Node) []*xmltree.Node {
	byName := func(a, b *xmltree.Node) int { return strings.Compare(a.Name, b.Name) }
	if !slices.IsSortedFunc(nodes, byName) {
		nodes = slices.Clone(nodes)
		slices.SortStableFunc(nodes, byName)
	}
	return nodes
}

func (r *reader) field(nodes []*xmltree.Node, f field, v reflect.Value) {
	switch f.form {
	case records:
		r.records(nodes, f.elem, v)
	case record:
		for _, n := range nodes {
			r.record(n, f.shape, v)
		}
	case optional:
		for _, n := range nodes {
			r.optional(n, f.elem, v)
		}
	default:
		r.replacement(nodes, f, v)
	}
}

func (r *reader) optional(n *xmltree.Node, s *shape, v reflect.Value) {
	switch {
	case has(n, attrDrop):
		v.SetZero()
	case !v.IsNil():
		r.record(n, s, v.Elem())
	case !has(n, attrKey):
		v.Set(reflect.New(v.Type().Elem()))
		r.fill(n, s, v.Elem())
	}
}

// fill reads a record that has no standard element, and so takes its position here.
func (r *reader) fill(n *xmltree.Node, s *shape, v reflect.Value) {
	if s.pos != nil {
		*v.FieldByIndex(s.pos).Addr().Interface().(*model.Position) = n.Pos
	}
	r.record(n, s, v)
}

// replacement sets a scalar or a list of them, unless the standard value has changed.
func (r *reader) replacement(nodes []*xmltree.Node, f field, v reflect.Value) {
	first := nodes[0]
	switch {
	case guard(text(v)) != exact(first, attrWas):
	case has(first, attrDrop):
		v.SetZero()
	case f.form == scalar:
		r.malformed(first, f.name, setText(v, r.content(first)))
	default:
		items := make([]string, len(nodes))
		for i, n := range nodes {
			items[i] = r.content(n)
		}
		r.setAll(first, v, items)
	}
}

func (r *reader) content(n *xmltree.Node) string {
	if !has(n, attrQuoted) {
		return n.Content()
	}
	s, err := strconv.Unquote(n.Value())
	r.malformed(n, n.Name, err)
	return s
}

func (r *reader) setAll(n *xmltree.Node, list reflect.Value, items []string) {
	list.SetZero()
	list.Grow(len(items))
	list.SetLen(len(items))
	for i, item := range items {
		r.malformed(n, n.Name, setText(list.Index(i), item))
	}
}
