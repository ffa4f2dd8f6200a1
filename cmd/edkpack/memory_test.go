package main

import "testing"

func TestGrowthPercent(t *testing.T) {
	for live, want := range map[uint64]int{0: 1900, heapBudget / 4: 300, heapBudget / 2: 100, heapBudget: minGrowth, 1 << 34: minGrowth} {
		if got := growthPercent(live); got != want {
			t.Errorf("a live heap of %d bytes grows by %d%%, not %d%%", live, got, want)
		}
	}
}
