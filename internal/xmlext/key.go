package xmlext

import (
	"reflect"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// The fields that make an item's name, and those that tell namesakes apart. A
// type with none of the first, such as a usage, is known by its place alone.
var (
	keyFields  = []string{"tokenSpace", "name", "number", "path", "key", "selector", "userId", "identifier"}
	hintFields = []string{"archs", "moduleTypes", "access", "family", "kind", "lang"}
)

// label is how the extension refers to an item of a list.
type label struct{ key, hint string }

func (s *shape) label(item reflect.Value) label {
	return label{guard(s.key(item)), guard(join(s.hints, item, " "))}
}

func (s *shape) key(item reflect.Value) string {
	// Standard elements know these two by number, and not by name.
	switch v := item.Addr().Interface().(type) {
	case *model.Dependency:
		if !v.GUID.IsZero() {
			return v.GUID.String()
		}
	case *model.PCDUse:
		if v.Built != nil {
			return v.Built.TokenSpace.String() + "." + string(v.Built.Token)
		}
	}
	return join(s.keys, item, ".")
}

func join(fields []field, item reflect.Value, separator string) (joined string) {
	for _, f := range fields {
		if part := text(f.of(item)); joined == "" {
			joined = part
		} else if part != "" {
			joined += separator + part
		}
	}
	return joined
}

// index finds the items of a list by name.
type index struct {
	labels []label
	named  map[string][]int
}

func (s *shape) index(list reflect.Value) index {
	if list.Len() == 0 {
		return index{}
	}
	x := index{make([]label, list.Len()), make(map[string][]int, list.Len())}
	for i := range x.labels {
		x.labels[i] = s.label(list.Index(i))
		x.named[x.labels[i].key] = append(x.named[x.labels[i].key], i)
	}
	return x
}

// fingerprint changes when an item is added, deleted, renamed or moved.
func (x index) fingerprint() string {
	var b strings.Builder
	for _, l := range x.labels {
		b.WriteString(l.key + "\n" + l.hint + "\n")
	}
	return checksum(b.String())
}

// none is the partner of an item that has none.
const none = -1

// pairing matches the items of a standard list with those of the full one.
type pairing struct {
	*shape
	standard, full reflect.Value
	was, now       index
	// partner maps each full item to its standard one, and taken marks those.
	partner []int
	taken   []bool
}

func (s *shape) pair(standard, full reflect.Value) pairing {
	p := pairing{s, standard, full, s.index(standard), s.index(full),
		slices.Repeat([]int{none}, full.Len()), make([]bool, standard.Len())}
	for key, namesakes := range p.was.named {
		p.match(namesakes, p.now.named[key])
	}
	// What is left had to change its name to pass the schema.
	var renamed, unpaired []int
	for i, taken := range p.taken {
		if !taken {
			renamed = append(renamed, i)
		}
	}
	for j, i := range p.partner {
		if i == none {
			unpaired = append(unpaired, j)
		}
	}
	p.match(renamed, unpaired)
	return p
}

// lookAhead bounds the search for a partner. Any pairing is correct; a good one
// only makes the extension shorter and more tolerant of edits.
const lookAhead = 64

// match gives each standard item the full item that is most like it. It
// leaves full in disorder.
func (p pairing) match(standard, full []int) {
	inStep := slices.EqualFunc(standard, full, func(i, j int) bool { return p.was.labels[i].hint == p.now.labels[j].hint })
	for _, i := range standard[:min(len(standard), len(full))] {
		best := 0
		if !inStep {
			best = p.closest(i, full[:min(len(full), lookAhead)])
		}
		p.partner[full[best]], p.taken[i] = i, true
		copy(full[1:], full[:best])
		full = full[1:]
	}
}

// closest returns the place of the candidate that agrees with most of what a
// standard item says.
func (p pairing) closest(i int, candidates []int) (best int) {
	item, most := p.standard.Index(i), 0
	for place, j := range candidates {
		score := 0
		if p.was.labels[i].hint == p.now.labels[j].hint {
			score++
		}
		for _, f := range p.fields {
			if said := f.of(item); !said.IsZero() && f.equal(said, f.of(p.full.Index(j))) {
				score++
			}
		}
		if score > most {
			best, most = place, score
		}
	}
	return best
}
