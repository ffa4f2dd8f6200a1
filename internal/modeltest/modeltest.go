// Package modeltest generates models for round-trip tests, and compares them.
// The same seed always gives the same model.
package modeltest

import (
	"math/rand/v2"
	"reflect"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/edkpack/edkpack/model"
)

// Diff returns "" when two models differ in no more than positions, and empty
// lists for nil ones. Otherwise it describes the difference (-want +got).
func Diff[T any](want, got T, more ...cmp.Option) string {
	if len(more) == 0 && same(reflect.ValueOf(want), reflect.ValueOf(got)) {
		return ""
	}
	return cmp.Diff(want, got, cmp.Options(more), cmpopts.IgnoreTypes(model.Position{}), cmpopts.EquateEmpty())
}

// same spares the usual case the cost of cmp, which takes seconds on a real tree.
func same(a, b reflect.Value) bool {
	switch a.Kind() {
	case reflect.Pointer:
		return a.IsNil() == b.IsNil() && (a.IsNil() || same(a.Elem(), b.Elem()))
	case reflect.Slice:
		return a.Len() == b.Len() && all(a.Len(), func(i int) bool { return same(a.Index(i), b.Index(i)) })
	case reflect.Struct:
		return a.Type() == reflect.TypeFor[model.Position]() ||
			all(a.NumField(), func(i int) bool { return same(a.Field(i), b.Field(i)) })
	default:
		return a.Comparable() && a.Equal(b)
	}
}

func all(n int, holds func(int) bool) bool {
	for i := range n {
		if !holds(i) {
			return false
		}
	}
	return true
}

type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 0))} }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) guid() (g model.GUID) {
	for i := range g {
		g[i] = byte(d.UintN(256))
	}
	return g
}

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// some returns up to most items.
func some[T any](d dice, most int, item func() T) []T {
	var items []T
	for range d.IntN(most + 1) {
		items = append(items, item())
	}
	return items
}
