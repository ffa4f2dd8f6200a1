package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// memoryBudget is how much the runtime may take before collecting is worth its time.
	memoryBudget = 108 << 20
	// runtimeOverhead is what it needs besides the heap's objects.
	runtimeOverhead = 16 << 20
)

// paceCollector spends a fixed budget of memory on speed. Go's default collects
// some twenty times on the way to a model of edk2, and then lets that double.
// A larger input would thrash under a fixed limit, so the limit follows it.
func paceCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	watchHeap(func(live uint64) {
		debug.SetMemoryLimit(max(memoryBudget, int64(live+live*3/5)+runtimeOverhead))
	})
}

// watchHeap tells f the bytes in use: now, and after each collection.
func watchHeap(f func(live uint64)) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	f(live[0].Value.Uint64())
	// The next collection frees this object, and so calls here again.
	runtime.AddCleanup(new(*int), watchHeap, f)
}
