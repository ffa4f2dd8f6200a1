package main

import (
	"cmp"
	"fmt"
	"os"
	"strconv"
)

const (
	memoryVariable = "EDKPACK_MAX_MEMORY"
	// defaultMemory is in MiB, as the variable is.
	defaultMemory = "2048"
)

// limitMemory ends the program once its data passes a limit. Each file has limits
// of its own, but a small archive can hold many files that are just inside them.
// Memory peaks while the input is read, before anything is written.
func (a *app) limitMemory() error {
	text := cmp.Or(os.Getenv(memoryVariable), defaultMemory)
	limit, err := strconv.ParseUint(text, 10, 32)
	if err != nil || limit == 0 {
		return usagef("%s is %q, which is not a number of MiB", memoryVariable, text)
	}
	watchHeap(func(live uint64) {
		if live > limit<<20 {
			a.exit(fmt.Errorf("the input needs more than %d MiB of memory; if you trust it, set %s higher", limit, memoryVariable))
		}
	})
	return nil
}
