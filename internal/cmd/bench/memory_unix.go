//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

// peakMemory is never below this program's own, as Linux counts a child's
// pages from before its exec. So nothing here may hold much in memory.
func peakMemory(state *os.ProcessState) int64 {
	peak := int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // It has 32 bits on some systems.
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}
