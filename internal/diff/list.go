package diff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// list tells how to compare one list of a manifest. Entries are compared by
// name and for each architecture, so the grouping of sections does not matter.
type list[T any] struct {
	kind string
	name func(*T) (string, *model.Entry)
	// removal is the impact of losing an entry that is not private.
	removal Impact
	// ordered marks a list whose order the build keeps.
	ordered bool
	// fields compares the entries of one name that one architecture sees. Each
	// side has at least one, and ends with the one that the build takes.
	fields func(f fields, old, now []*T)
	// removed may add to what is said of a removed entry.
	removed func(c *Change, old *T)
}

// otherArchs stands for every architecture that the entries do not name.
const otherArchs model.Arch = ""

func (l list[T]) compare(u *Unit, old, now []T) {
	olds, nows := l.collect(u, old, -1), l.collect(u, now, +1)
	before, after := groupBy(olds, l.nameOf), groupBy(nows, l.nameOf)
	for _, name := range unique(each(slices.Concat(olds, nows), l.nameOf)) {
		l.compareName(u, name, before[name], after[name])
	}
	if l.ordered && slices.ContainsFunc(l.archs(olds, nows), func(a model.Arch) bool { return l.reordered(olds, nows, a) }) {
		u.add(Change{Impact: Compatible, Action: Reordered, Kind: l.kind})
	}
}

func (l list[T]) collect(u *Unit, entries []T, side int) []*T {
	pointers := make([]*T, len(entries))
	for i := range entries {
		pointers[i] = &entries[i]
		u.countComments(side, l.entry(pointers[i]).Comments)
	}
	return pointers
}

func (l list[T]) nameOf(v *T) string {
	name, _ := l.name(v)
	return name
}

func (l list[T]) entry(v *T) *model.Entry {
	_, entry := l.name(v)
	return entry
}

// archs returns those that the entries name, and then otherArchs.
func (l list[T]) archs(old, now []*T) []model.Arch {
	var archs []model.Arch
	for _, v := range slices.Concat(old, now) {
		archs = append(archs, l.entry(v).Archs...)
	}
	slices.Sort(archs)
	return append(slices.Compact(archs), otherArchs)
}

// seenBy returns the entries for one architecture: the common ones, then its own.
func (l list[T]) seenBy(entries []*T, arch model.Arch) []*T {
	var common, own []*T
	for _, v := range entries {
		if archs := l.entry(v).Archs; len(archs) == 0 {
			common = append(common, v)
		} else if slices.Contains(archs, arch) {
			own = append(own, v)
		}
	}
	return append(common, own...)
}

func (l list[T]) reordered(old, now []*T, arch model.Arch) bool {
	a, b := unique(each(l.seenBy(old, arch), l.nameOf)), unique(each(l.seenBy(now, arch), l.nameOf))
	return !slices.Equal(a, b) && !slices.Equal(missing(a, missing(a, b)), missing(b, missing(b, a)))
}

// compareName reports each change once, with the architectures that it is for.
func (l list[T]) compareName(u *Unit, name string, old, now []*T) {
	var changes []Change
	archs, present := l.archs(old, now), 0
	for _, arch := range archs {
		before, after := l.seenBy(old, arch), l.seenBy(now, arch)
		if len(before)+len(after) > 0 {
			present++
		}
		for _, c := range l.compareSeen(name, before, after) {
			i := slices.IndexFunc(changes, c.same)
			if i < 0 {
				i, changes = len(changes), append(changes, c)
			}
			changes[i].Archs = append(changes[i].Archs, arch)
		}
	}
	for _, c := range changes {
		if len(now) > 0 {
			// The item is still there for other architectures, so it went nowhere.
			c.Note = ""
		}
		switch {
		case slices.Contains(c.Archs, otherArchs):
			for _, arch := range archs {
				if !slices.Contains(c.Archs, arch) {
					c.ExceptArchs = append(c.ExceptArchs, arch)
				}
			}
			c.Archs = nil
		case len(c.Archs) == present && c.Action != Added:
			c.Archs = nil
		}
		u.add(c)
	}
}

func (c Change) same(d Change) bool {
	return c.Impact == d.Impact && c.Action == d.Action && c.Field == d.Field && c.Old == d.Old && c.New == d.New
}

func (l list[T]) compareSeen(name string, old, now []*T) (changes []Change) {
	if len(old)+len(now) == 0 {
		return nil
	}
	c := Change{Kind: l.kind, Name: name, Pos: l.entry(last(slices.Concat(old, now))).Pos}
	public := func(v *T) bool { return !l.entry(v).Private }
	// Nothing outside the package can depend on what was private.
	most := Compatible
	if slices.ContainsFunc(old, public) {
		most = Breaking
	}
	switch {
	case len(old) == 0:
		c.Impact, c.Action = min(l.removal, Compatible), Added
		return []Change{c}
	case len(now) == 0:
		c.Impact, c.Action = min(l.removal, most), Removed
		if l.removed != nil {
			l.removed(&c, last(old))
		}
		return []Change{c}
	}
	f := fields{c, func(c Change) {
		c.Impact = min(c.Impact, most)
		changes = append(changes, c)
	}}
	visibility := map[bool]string{true: "public", false: "private"}
	f.changed(Breaking, "visibility", visibility[most == Breaking], visibility[slices.ContainsFunc(now, public)])
	f.entries(l.removal, each(old, l.entry), each(now, l.entry))
	if l.fields != nil {
		l.fields(f, old, now)
	}
	return changes
}

// entries compares the conditions under which an item applies.
func (f fields) entries(removal Impact, old, now []*model.Entry) {
	a, b := moduleTypes(old), moduleTypes(now)
	impact := min(removal, Compatible)
	if len(b) > 0 && (len(a) == 0 || len(missing(a, b)) > 0) {
		impact = removal
	}
	f.item.delta = delta(a, b)
	f.changed(impact, "module types", cmp.Or(strings.Join(a, " "), "any"), cmp.Or(strings.Join(b, " "), "any"))
	f.item.delta = ""
	flag := func(e *model.Entry) model.Expression { return e.FeatureFlag }
	if a, b := unique(each(old, flag)), unique(each(now, flag)); !slices.EqualFunc(a, b, sameCondition) {
		f.changed(Compatible, "feature flag", setOf(a), setOf(b))
	}
}

// delta says how two sets differ, unless one is empty and so stands for all.
func delta(old, now []string) string {
	var parts []string
	if lost := missing(old, now); len(lost) > 0 && len(now) > 0 {
		parts = append(parts, "no longer "+code(setOf(lost)))
	}
	if gained := missing(now, old); len(gained) > 0 && len(old) > 0 {
		parts = append(parts, "now also "+code(setOf(gained)))
	}
	return strings.Join(parts, "; ")
}

// moduleTypes returns the sorted types that some entry is for, or none for all.
func moduleTypes(entries []*model.Entry) []string {
	var types []string
	for _, e := range entries {
		if len(e.ModuleTypes) == 0 {
			return nil
		}
		for _, t := range e.ModuleTypes {
			types = append(types, string(t))
		}
	}
	slices.Sort(types)
	return slices.Compact(types)
}

func last[T any](items []T) T { return items[len(items)-1] }

// unique keeps the first of each value.
func unique[T comparable](items []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(items, func(v T) bool {
		again := seen[v]
		seen[v] = true
		return again
	})
}
