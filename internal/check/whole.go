package check

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

// checkWhole finds the numbers that should be unique in all of the input.
func (w *world) checkWhole(d *model.Distribution) model.Diagnostics {
	return slices.Concat(sharedIdentities(d), w.sharedValues(d), w.sharedTokens(d))
}

// volumeTopFile is the GUID that PI prescribes for whichever module holds the reset vector.
const volumeTopFile = "1BA0062E-C779-4582-8566-336AE8F78F09"

func sharedIdentities(d *model.Distribution) (findings model.Diagnostics) {
	type identity struct {
		guid model.GUID
		key  string
	}
	first := map[identity]*model.Manifest{}
	for i, m := range d.Manifests() {
		id := identity{m.GUID, "FILE_GUID"}
		if i < len(d.Packages) {
			id.key = "PACKAGE_GUID"
		}
		switch other := first[id]; {
		case other == nil:
			first[id] = m
		case !m.GUID.IsZero() && m.GUID.String() != volumeTopFile && other.Path != m.Path:
			findings.Warnf(definePos(m, id.key), ruleDuplicateID, "%s %s is also that of %s", id.key, m.GUID, other.Path)
		}
	}
	return findings
}

// sharedValues blames the later of two declarations, and never one outside the input.
func (w *world) sharedValues(d *model.Distribution) (findings model.Diagnostics) {
	precedes := func(a, b symbols.Symbol) bool {
		return cmp.Or(slices.Index(d.Packages, a.Package)-slices.Index(d.Packages, b.Package), a.Pos.Line-b.Pos.Line, cmp.Compare(a.Name, b.Name)) < 0
	}
	for _, p := range d.Packages {
		for _, s := range symbols.Declared(p) {
			if s.Value.IsZero() {
				continue
			}
			same := w.index.Valued(s.Value)
			if i := slices.IndexFunc(same, func(other symbols.Symbol) bool { return other.Name != s.Name && precedes(other, s) }); i >= 0 {
				findings.Warnf(s.Pos, ruleDuplicateGUID, "%s has the same value as %s at %s", s.Name, same[i].Name, elsewhere(same[i].Pos, s.Pos))
			}
		}
	}
	return findings
}

// sharedTokens finds the PCDs that the database could not tell apart. It is an
// error where the build refuses it: in one package, for one architecture.
func (w *world) sharedTokens(d *model.Distribution) (findings model.Diagnostics) {
	type token struct {
		space  string
		value  model.GUID
		number uint64
	}
	earlier := map[token][]symbols.Symbol{}
	for _, p := range slices.Concat(w.external, d.Packages) {
		view := w.index.All("", p)
		for _, s := range symbols.Declared(p) {
			if s.Kind != symbols.PCD {
				continue
			}
			number, ok := s.PCD.Token.Uint()
			if !ok {
				continue
			}
			space, _ := view.Find(s.PCD.TokenSpace, symbols.GUID)
			t := token{s.PCD.TokenSpace, space.Value, number}
			if slices.Contains(d.Packages, p) {
				findings.Add(w.tokenClash(s, earlier[t])...)
			}
			earlier[t] = append(earlier[t], s)
		}
	}
	return findings
}

func (w *world) tokenClash(s symbols.Symbol, earlier []symbols.Symbol) (findings model.Diagnostics) {
	for _, other := range slices.Backward(earlier) {
		if other.Name == s.Name || !other.Overlaps(s.Scope) {
			continue
		}
		d := findings.Errorf(w.source.token(s.PCD), ruleDuplicateToken, "%s has the token %s, as does %s at %s", s.Name, s.PCD.Token, other.PCD.Name, elsewhere(other.Pos, s.Pos))
		d.Remedy = fmt.Sprintf("Give it a token of its own, such as 0x%08X.", freeToken(s))
		if other.Package != s.Package {
			d.Severity, d.Rule = model.Warning, ruleSharedToken
			d.Remedy = ""
		}
		break
	}
	return findings
}

// freeToken returns the first number after a PCD's own that its package does not use.
func freeToken(s symbols.Symbol) uint32 {
	used := map[uint32]bool{}
	for _, pcd := range s.Package.PCDs {
		if n, ok := pcd.Token.Uint(); ok && pcd.TokenSpace == s.PCD.TokenSpace {
			used[uint32(n)] = true
		}
	}
	own, _ := s.PCD.Token.Uint()
	free := uint32(own)
	for used[free] {
		free++
	}
	return free
}
