package main

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// memoryBudget is how much the runtime may take before collecting is worth its time.
	memoryBudget = 108 << 20
	// runtimeOverhead is what it needs besides the heap's objects.
	runtimeOverhead = 16 << 20
	// maxRoom bounds the garbage that a large input may leave for speed's sake.
	maxRoom = 1 << 30
)

// paceCollector spends a fixed budget of memory on speed. Go's default collects
// some twenty times on the way to a model of edk2, and then lets that double.
// A larger input would thrash under a fixed limit, so the limit follows it.
func paceCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	watchHeap(func(live uint64) { debug.SetMemoryLimit(memoryFor(int64(live))) })
}

// memoryFor keeps close to the budget for as long as the data fits it. Past that
// it is generous, or collecting would make the time grow faster than the input.
func memoryFor(live int64) int64 {
	room := max(live*3/5+runtimeOverhead, min(8*(live-memoryBudget), maxRoom))
	return max(memoryBudget, live+room)
}

// watchHeap tells f the bytes in use: now, and soon after each collection. A
// cleanup would come only once the heap is swept, by when the next one is due.
func watchHeap(f func(live uint64)) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var told uint64
	f(told)
	go func() {
		for range time.Tick(10 * time.Millisecond) {
			if metrics.Read(live); live[0].Value.Uint64() != told {
				told = live[0].Value.Uint64()
				f(told)
			}
		}
	}()
}
