package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// heapBudget is how far the heap may grow before collecting is worth its time.
	heapBudget = 80 << 20
	// minGrowth is the percentage by which a heap near or past the budget still grows.
	minGrowth = 50
	// smallestHeap is what the runtime takes the live heap to be at the least.
	smallestHeap = 4 << 20
)

// paceCollector spends a fixed budget of memory on speed. Go's default collects
// some twenty times on the way to a model of edk2, and then lets that double.
// GOMEMLIMIT cannot do this job: it would make a larger tree thrash.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(growthPercent(liveHeap()))
	// The next collection frees this object, and so calls here again.
	runtime.AddCleanup(new(*int), func(struct{}) { paceCollector() }, struct{}{})
}

func growthPercent(live uint64) int {
	return max(int(100*heapBudget/max(live, smallestHeap))-100, minGrowth)
}

// liveHeap returns the bytes that the last collection found in use.
func liveHeap() uint64 {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return live[0].Value.Uint64()
}
