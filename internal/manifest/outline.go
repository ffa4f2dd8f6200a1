package manifest

import (
	"slices"

	"github.com/edkpack/edkpack/model"
)

// slot is a section of the file being written.
type slot struct {
	model.Section
	// name is set where a section has one of its own, as user extensions do.
	name  string
	items []Item
	// note marks a slot that is only its comments.
	note bool
}

// outline is the sections in order. It starts as the manifest's layout, and
// grows wherever an entry has no section that fits.
type outline struct {
	dialect *Dialect
	slots   []*slot
}

// place puts the items of one list into sections. Whatever the layout says, each
// architecture sees them in the order given.
func (o *outline) place(kind model.SectionKind, items []Item) {
	t, _ := o.dialect.typeOf(kind, "")
	var own []*slot
	for _, s := range o.slots {
		if s.Kind == kind {
			own = append(own, s)
		}
	}
	current := -1
	for i, item := range items {
		want := model.Section{Kind: kind, Scope: item.sectionScope(t), Access: item.Access}
		target := forward(own, current, want, item)
		if target < 0 && !item.Alone {
			target = backward(own[:current+1], want, t.Unordered)
		}
		if target < 0 {
			target = current + 1
			added := &slot{Section: want}
			o.slots = slices.Insert(o.slots, o.placeFor(own, current, kind), added)
			own = slices.Insert(own, target, added)
		}
		current = max(current, target)
		s := own[target]
		s.name = item.sectionName
		// Items are large, and most sections hold one run of them, which needs no copy.
		if n := len(s.items); n == 0 || i > 0 && &s.items[n-1] == &items[i-1] {
			s.items = items[i-n : i+1 : i+1]
		} else {
			s.items = append(s.items, item)
		}
	}
}

// forward finds the item's section at or after the current one.
func forward(own []*slot, current int, want model.Section, item Item) int {
	opens := func(s *slot) bool {
		return s.First != "" && s.First == nameOf(s.Kind, item.statement()) && sameSection(s.Section, want)
	}
	later := own[current+1:]
	later = later[:min(len(later), maxLookBack)]
	if current >= 0 && !item.Alone && sameSection(own[current].Section, want) && (len(later) == 0 || !opens(later[0])) {
		return current
	}
	i := slices.IndexFunc(later, func(s *slot) bool { return sameSection(s.Section, want) })
	if i < 0 {
		return -1
	}
	// An empty section may come right before its twin.
	if i+1 < len(later) && !opens(later[i]) && opens(later[i+1]) {
		i++
	}
	return current + 1 + i
}

// backward finds an earlier section that the item can join without overtaking
// anything that the same build sees.
func backward(earlier []*slot, want model.Section, unordered bool) int {
	for i := len(earlier) - 1; i >= max(len(earlier)-maxLookBack, 0); i-- {
		s := earlier[i]
		if sameSection(s.Section, want) {
			return i
		}
		if !unordered && len(s.items) > 0 && s.Overlaps(want.Scope) && slices.Equal(s.Access, want.Access) {
			break
		}
	}
	return -1
}

// placeFor returns where a new section goes: beside those of its kind, or else
// where custom has it.
func (o *outline) placeFor(own []*slot, current int, kind model.SectionKind) int {
	switch {
	case current >= 0 && own[current] == o.slots[len(o.slots)-1]:
		return len(o.slots)
	case current >= 0:
		return slices.Index(o.slots, own[current]) + 1
	case len(own) > 0:
		return slices.Index(o.slots, own[0])
	}
	for i, s := range slices.Backward(o.slots) {
		if o.dialect.rank(s.Kind) <= o.dialect.rank(kind) {
			return i + 1
		}
	}
	return 0
}
