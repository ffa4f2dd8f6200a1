package xmlext

import (
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// records amends a list: its standard items first, then their order, and last
// the items that have no standard element.
func (r *reader) records(nodes []*xmltree.Node, s *shape, list reflect.Value) {
	x := s.index(list)
	var order *xmltree.Node
	var references []*xmltree.Node
	additions := make([]*xmltree.Node, 0, len(nodes))
	for _, n := range nodes {
		switch {
		case has(n, attrKey):
			references = append(references, n)
		case has(n, attrOrder):
			order = n
		default:
			additions = append(additions, n)
		}
	}
	kept := make([]int, 0, list.Len())
	for i, n := range r.attach(references, x) {
		if n != nil && has(n, attrDrop) {
			continue
		}
		if kept = append(kept, i); n != nil {
			r.record(n, s, list.Index(i))
		}
	}
	if order != nil && exact(order, attrWas) == x.fingerprint() {
		kept = r.reorder(order, kept)
	}
	if len(additions) > 0 || len(kept) < list.Len() || order != nil {
		r.rebuild(list, s, x, kept, additions)
	}
}

// rebuild makes a list of the kept standard items and the additions among them.
func (r *reader) rebuild(list reflect.Value, s *shape, x index, kept []int, additions []*xmltree.Node) {
	standard := list.Slice(0, list.Len())
	list.SetZero()
	list.Grow(len(kept) + len(additions))
	next := func() reflect.Value {
		list.SetLen(list.Len() + 1)
		return list.Index(list.Len() - 1)
	}
	for _, n := range additions {
		for at := r.number(n, attrAt, 0); len(kept) > 0 && (at == 0 || list.Len()+1 < at); kept = kept[1:] {
			next().Set(standard.Index(kept[0]))
		}
		item := next()
		r.fill(n, s, item)
		// A namesake that came or went since is an edit, and the edit wins.
		if x.count(s, item) != r.number(n, attrOf, 0) {
			item.SetZero()
			list.SetLen(list.Len() - 1)
		}
	}
	for _, i := range kept {
		next().Set(standard.Index(i))
	}
}

// count returns how many standard items have the name of item.
func (x index) count(s *shape, item reflect.Value) int {
	if len(x.labels) == 0 {
		return 0
	}
	return len(x.named[guard(s.key(item))])
}

// attach returns the reference to each standard item, or nil. A reference finds
// its item unchanged, else moved among its namesakes, else with another scope.
// One that finds nothing lapses: its item was deleted or renamed.
func (r *reader) attach(references []*xmltree.Node, x index) []*xmltree.Node {
	attached := make([]*xmltree.Node, len(x.labels))
	labelOf := func(n *xmltree.Node) label { return label{exact(n, attrKey), exact(n, attrFor)} }
	inPlace := func(n *xmltree.Node) int {
		namesakes, nth := x.named[exact(n, attrKey)], r.number(n, attrNth, 1)
		if len(namesakes) != r.number(n, attrOf, 1) || nth < 1 || nth > len(namesakes) {
			return none
		}
		return namesakes[nth-1]
	}
	claim := func(n *xmltree.Node, i int) bool {
		if i == none || attached[i] != nil {
			return false
		}
		attached[i] = n
		return true
	}

	references = slices.DeleteFunc(references, func(n *xmltree.Node) bool {
		i := inPlace(n)
		// Only the very item that was written may be dropped.
		return i != none && x.labels[i] == labelOf(n) && claim(n, i) || has(n, attrDrop)
	})
	if len(references) == 0 {
		return attached
	}
	free := map[label][]int{}
	for i, l := range x.labels {
		if attached[i] == nil {
			free[l] = append(free[l], i)
		}
	}
	references = slices.DeleteFunc(references, func(n *xmltree.Node) bool {
		alike := free[labelOf(n)]
		if len(alike) == 0 {
			return false
		}
		free[labelOf(n)] = alike[1:]
		return claim(n, alike[0])
	})
	for _, n := range references {
		if !claim(n, inPlace(n)) {
			r.lapse(n)
		}
	}
	return attached
}

// lapse names what goes with a reference that finds no item, since a renamed
// item should not turn public or lose its type unnoticed. The item's old name,
// and the macros that spelled it, are no loss.
func (r *reader) lapse(n *xmltree.Node) {
	var lost []string
	for _, a := range n.Attrs {
		lost = append(lost, a.Name.Local)
	}
	for _, c := range n.Children {
		lost = append(lost, c.Name)
	}
	lost = slices.DeleteFunc(slices.Compact(lost), func(name string) bool {
		return !isField(name) || name == "macros" || slices.Contains(keyFields, name)
	})
	if key := exact(n, attrKey); key != "" && len(lost) > 0 {
		r.diags.Warnf(n.Pos, model.RuleNotCarried, "no standard element is %s any more, so what the edkpack extension adds to it is ignored: %s",
			key, strings.Join(lost, ", ")).Remedy = "If you renamed it, change this Key too. If you deleted it, delete this element."
	}
}

// reorder returns the kept items in the order that n gives.
func (r *reader) reorder(n *xmltree.Node, kept []int) []int {
	var order []int
	for word := range strings.FieldsSeq(n.Attr(attrOrder)) {
		place, err := strconv.Atoi(word)
		r.malformed(n, attrOrder, err)
		order = append(order, place-1)
	}
	if !slices.Equal(slices.Sorted(slices.Values(order)), kept) {
		r.malformed(n, attrOrder, errors.New("it does not list each item once"))
		return kept
	}
	return order
}
