package diff

import (
	"cmp"
	"slices"

	"github.com/edkpack/edkpack/model"
)

// Impact is what a change means to those who use what changed.
type Impact uint8

// The impacts, from the least to the greatest.
const (
	None Impact = iota
	// Cosmetic changes nothing that the build reads.
	Cosmetic
	// Compatible changes the build, but what used the old release still builds.
	Compatible
	// Breaking may stop what used the old release from building or working.
	Breaking
)

func (i Impact) String() string { return [...]string{"none", "cosmetic", "compatible", "breaking"}[i] }

// MarshalText returns the impact's name.
func (i Impact) MarshalText() ([]byte, error) { return []byte(i.String()), nil }

// Action is what happened to an item.
type Action string

// The actions.
const (
	Removed   Action = "removed"
	Changed   Action = "changed"
	Added     Action = "added"
	Reordered Action = "reordered"
)

// Change is one difference.
type Change struct {
	Impact Impact `json:"impact"`
	Action Action `json:"action"`
	// Kind and Name tell the item, such as a protocol. Without them, Field is
	// one of the manifest's own.
	Kind  string `json:"kind,omitempty"`
	Name  string `json:"name,omitempty"`
	Field string `json:"field,omitempty"`
	Old   string `json:"old,omitempty"`
	New   string `json:"new,omitempty"`
	// Archs or ExceptArchs is set if the change is not for every architecture.
	Archs       []model.Arch `json:"archs,omitempty"`
	ExceptArchs []model.Arch `json:"exceptArchs,omitempty"`
	// Note tells what became of something removed.
	Note string `json:"note,omitempty"`
	// Pos is in the newer side, except for what was removed.
	Pos model.Position `json:"position,omitzero"`

	// delta is a shorter way to say Old and New.
	delta string
}

// Unit is something that has a GUID and a version, with its changes: a
// distribution, a package or a module.
type Unit struct {
	Kind string
	Name string
	Path string
	// Old and New are zero for a distribution that one side does not identify.
	Old, New model.ID
	// Impact is the greatest of its own changes and its parts'.
	Impact  Impact
	Changes []Change
	// Parts holds the packages and modules that are on both sides, and differ.
	Parts []*Unit

	// pos is the manifest, and keys the places of its defines.
	pos  model.Position
	keys []model.Key
	// comments counts each loose comment: up for the newer side, down for the older.
	comments map[string]int
}

func (u *Unit) add(c Change) {
	c.Pos = cmp.Or(c.Pos, u.pos)
	u.Changes = append(u.Changes, c)
}

func (u *Unit) removedAndAdded(removal Impact, kind string, old, now []string) {
	for _, name := range missing(old, now) {
		u.add(Change{Impact: removal, Action: Removed, Kind: kind, Name: name})
	}
	for _, name := range missing(now, old) {
		u.add(Change{Impact: min(removal, Compatible), Action: Added, Kind: kind, Name: name})
	}
}

// missing returns the items of some that all lacks.
func missing(some, all []string) []string {
	has := groupBy(all, func(s string) string { return s })
	return slices.DeleteFunc(slices.Clone(some), func(s string) bool { return has[s] != nil })
}

// settle works out the impacts, and drops the parts that are the same.
func (u *Unit) settle() {
	for _, count := range u.comments {
		if count != 0 {
			u.whole().note(Cosmetic, "comments")
			break
		}
	}
	for _, c := range u.Changes {
		u.Impact = max(u.Impact, c.Impact)
	}
	for _, part := range u.Parts {
		part.settle()
		u.Impact = max(u.Impact, part.Impact)
	}
	u.Parts = slices.DeleteFunc(u.Parts, func(part *Unit) bool { return part.Impact == None })
	order := []Action{Removed, Changed, Added, Reordered}
	slices.SortStableFunc(u.Changes, func(a, b Change) int { return slices.Index(order, a.Action) - slices.Index(order, b.Action) })
}

// all returns u and all that is under it.
func (u *Unit) all() []*Unit {
	units := []*Unit{u}
	for _, part := range u.Parts {
		units = append(units, part.all()...)
	}
	return units
}
