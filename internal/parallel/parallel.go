// Package parallel spreads independent work over the processor's cores.
package parallel

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/edkpack/edkpack/model"
)

// Map returns f of each item, in the items' order. A panic in f is raised
// again in the caller, where the program can still recover from it.
func Map[T, R any](items []T, f func(T) R) []R {
	results := make([]R, len(items))
	var (
		next    atomic.Int64
		failure atomic.Pointer[any]
		workers sync.WaitGroup
	)
	for range min(runtime.GOMAXPROCS(0), len(items)) {
		workers.Go(func() {
			defer func() {
				if p := recover(); p != nil {
					failure.Store(&p)
				}
			}()
			for i := next.Add(1) - 1; i < int64(len(items)); i = next.Add(1) - 1 {
				results[i] = f(items[i])
			}
		})
	}
	workers.Wait()
	if p := failure.Load(); p != nil {
		panic(*p)
	}
	return results
}

// Collect is [Map] for work that also reports diagnostics.
func Collect[T, R any](items []T, f func(T) (R, model.Diagnostics)) ([]R, model.Diagnostics) {
	type outcome struct {
		result R
		diags  model.Diagnostics
	}
	results := make([]R, len(items))
	var diags model.Diagnostics
	for i, o := range Map(items, func(item T) (o outcome) {
		o.result, o.diags = f(item)
		return o
	}) {
		results[i] = o.result
		diags.Add(o.diags...)
	}
	return results, diags
}

// Check is [Map] for work that only reports diagnostics.
func Check[T any](items []T, f func(T) model.Diagnostics) model.Diagnostics {
	return slices.Concat(Map(items, f)...)
}
