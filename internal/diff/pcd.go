package diff

import (
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

func (c *comparison) pcds() list[model.PCD] {
	return list[model.PCD]{
		kind: string(symbols.PCD), removal: Breaking,
		name:   func(p *model.PCD) (string, *model.Entry) { return p.FullName(), &p.Entry },
		fields: pcdFields,
		removed: func(change *Change, old *model.PCD) {
			change.Note = whereNow(*change, c.declared.Named(old.FullName(), symbols.PCD))
		},
	}
}

func pcdFields(f fields, olds, nows []*model.PCD) {
	old, now := last(olds), last(nows)
	f.changed(Breaking, "type", string(old.Type), string(now.Type))
	f.number(Breaking, "token", old.Token, now.Token)
	// Even one more method can change which the build picks for a module's [Pcd].
	access := func(p *model.PCD) []model.Access { return p.Access }
	f.changed(Breaking, "access", setOf(gather(olds, access)), setOf(gather(nows, access)))
	size := Compatible
	if a, b := sizeLimit(old.MaxSize), sizeLimit(now.MaxSize); b < a {
		size = Breaking
	}
	f.number(size, "maximum size", old.MaxSize, now.MaxSize)
	defaults(f, olds, nows)
	checks := func(p *model.PCD) []model.Check { return p.Checks }
	f.checks(gather(olds, checks), gather(nows, checks), now.Type)
	f.changed(Compatible, "type's headers", structure(olds), structure(nows))
	members(f, olds, nows)
	prompt, help := func(p *model.PCD) model.Texts { return p.Prompt }, func(p *model.PCD) model.Texts { return p.Help }
	f.texts("prompt", gather(olds, prompt), gather(nows, prompt))
	f.texts("help", gather(olds, help), gather(nows, help))
}

func sizeLimit(n model.Number) uint64 {
	if size, ok := n.Uint(); ok {
		return size
	}
	return math.MaxUint64
}

// defaults compares the default under each access method that both sides have,
// since a package may give each its own.
func defaults(f fields, olds, nows []*model.PCD) {
	byAccess := func(pcds []*model.PCD) map[model.Access]*model.PCD {
		found := map[model.Access]*model.PCD{}
		for _, p := range pcds {
			for _, access := range p.Access {
				found[access] = p
			}
		}
		return found
	}
	before, after := byAccess(olds), byAccess(nows)
	var pairs []pair[model.PCD]
	for _, access := range gather(nows, func(p *model.PCD) []model.Access { return p.Access }) {
		if before[access] != nil {
			pairs = append(pairs, pair[model.PCD]{before[access], after[access]})
		}
	}
	if len(pairs) == 0 {
		pairs = append(pairs, pair[model.PCD]{last(olds), last(nows)})
	}
	for _, p := range pairs {
		if t, _ := expr.ParseType(string(p.now.Type)); !sameValue(p.old.Default, p.now.Default, t) {
			f.report(Compatible, "default", string(p.old.Default), string(p.now.Default))
			return
		}
	}
}

func structure(pcds []*model.PCD) string {
	return setOf(gather(pcds, func(p *model.PCD) []string {
		if p.Structure == nil {
			return nil
		}
		// As with a module's packages, the folders depend on the root.
		return slices.Concat(p.Structure.Headers, each(p.Structure.Packages, path.Base))
	}))
}

func members(f fields, olds, nows []*model.PCD) {
	var selectors []string
	values := func(pcds []*model.PCD) map[string]model.Expression {
		found := map[string]model.Expression{}
		for _, m := range gather(pcds, func(p *model.PCD) []model.Member { return p.Members }) {
			found[m.Selector], selectors = m.Value, append(selectors, m.Selector)
		}
		return found
	}
	old, now := values(olds), values(nows)
	for _, selector := range unique(selectors) {
		if !sameValue(old[selector], now[selector], expr.Auto) {
			f.report(Compatible, "default of "+selector, string(old[selector]), string(now[selector]))
		}
	}
}

// sameValue compares by value where that needs no other declaration, and else
// by the expressions' trees.
func sameValue(a, b model.Expression, t expr.Type) bool {
	if textenc.OneLine(string(a)) == textenc.OneLine(string(b)) && !strings.ContainsAny(string(a), `"'`) || a == b {
		return true
	}
	x, errX := expr.Parse(string(a))
	y, errY := expr.Parse(string(b))
	if errX != nil || errY != nil {
		return false
	}
	v, errX := x.Eval(t, expr.Env{})
	w, errY := y.Eval(t, expr.Env{})
	return errX == nil && errY == nil && v == w || x.Equal(y)
}

func sameCondition(a, b model.Expression) bool { return sameValue(a, b, expr.Boolean) }

func canonical(e model.Expression) string {
	if parsed, err := expr.Parse(string(e)); err == nil {
		return parsed.String()
	}
	return textenc.OneLine(string(e))
}

func canonicalNumber(n model.Number) string {
	if value, ok := n.Uint(); ok {
		return fmt.Sprintf("0x%X", value)
	}
	return string(n)
}

// checks reports a range or a list by the values that it allows: a
// platform may have set one that is no longer among them.
func (f fields) checks(old, now []model.Check, t model.DatumType) {
	a, b := newDomain(old), newDomain(now)
	most := map[model.DatumType]uint64{model.Boolean: 1, model.Uint8: math.MaxUint8, model.Uint16: math.MaxUint16, model.Uint32: math.MaxUint32}[t]
	impact := None
	// Membership can only change next to a number that a rule names.
	for _, n := range slices.Concat(a.numbers, b.numbers, []uint64{0}) {
		for _, probe := range []uint64{n - 1, n, n + 1} {
			switch was, is := a.allows(probe), b.allows(probe); {
			case most > 0 && probe > most:
			case was && !is:
				impact = Breaking
			case is && !was:
				impact = max(impact, Compatible)
			}
		}
	}
	if impact != None {
		f.report(impact, "valid values", a.String(), b.String())
	}
	if !slices.EqualFunc(a.conditions, b.conditions, sameCondition) {
		f.changed(Compatible, "conditions", setOf(a.conditions), setOf(b.conditions))
	}
	f.changed(Cosmetic, "error numbers", setOf(a.errors), setOf(b.errors))
}

// domain is the values that a PCD's checks allow.
type domain struct {
	sets    []symbols.Set
	texts   []string
	numbers []uint64
	// conditions holds the expressions, and whatever rules do not parse.
	conditions []model.Expression
	errors     []string
}

var numberPattern = regexp.MustCompile(`\w+`)

func newDomain(checks []model.Check) domain {
	var d domain
	for _, c := range checks {
		d.errors = append(d.errors, canonicalNumber(c.Error))
		set, err := symbols.ParseSet(c)
		if c.Kind == model.ValidExpression || err != nil {
			d.conditions = append(d.conditions, c.Rule)
			continue
		}
		d.sets, d.texts = append(d.sets, set), append(d.texts, textenc.OneLine(string(c.Rule)))
		for _, word := range numberPattern.FindAllString(string(c.Rule), -1) {
			if n, ok := model.Number(word).Uint(); ok {
				d.numbers = append(d.numbers, n)
			}
		}
	}
	d.conditions = unique(d.conditions)
	return d
}

// allows takes several ranges as alternatives.
func (d domain) allows(n uint64) bool {
	return len(d.sets) == 0 || slices.ContainsFunc(d.sets, func(set symbols.Set) bool { return set.Contains(n) })
}

func (d domain) String() string {
	if len(d.sets) == 0 {
		return "any"
	}
	return strings.Join(unique(d.texts), " or ")
}
