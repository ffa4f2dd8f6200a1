package main

import (
	"fmt"
	"io"

	"github.com/edkpack/edkpack/internal/report"
)

// The targets. A ratio is edkpack's figure over the baseline's.
const (
	maxPackTime    = 0.45
	maxPackSize    = 1.05
	maxInstallTime = 1.0
	maxConvertTime = 1.0 / 3
	maxMemory      = 150_000_000
	// maxGrowth bounds the time of each copy of the tree, over that of one alone.
	maxGrowth = 1.2
)

// table prints figures as they come, in Markdown.
type table struct {
	out    io.Writer
	missed bool
}

func newTable(out io.Writer) table {
	fmt.Fprint(out, "| Measure | edkpack | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|\n")
	return table{out: out}
}

func (t *table) row(measure, ours, baseline, ratio, target, met string) {
	fmt.Fprintf(t.out, "| %s | %s | %s | %s | %s | %s |\n", measure, ours, baseline, ratio, target, met)
}

func (t *table) verdict(met bool) string {
	if met {
		return "yes"
	}
	t.missed = true
	return "NO"
}

func (t *table) ratio(measure, ours, baseline string, ratio, limit float64) {
	t.row(measure, ours, baseline, fmt.Sprintf("%.3f", ratio), fmt.Sprintf("at most %.3g", limit), t.verdict(ratio <= limit))
}

func (t *table) time(work string, ours result, name string, baseline result, limit float64) {
	t.ratio(work+", time", ours.times(), name+": "+baseline.times(), ours.wall.Seconds()/baseline.wall.Seconds(), limit)
}

// memory holds the peak to maxMemory if bounded, and else only shows it.
func (t *table) memory(work string, r result, bounded bool) {
	switch work += ", peak memory"; {
	case r.memory == 0:
		t.row(work, "not known on this system", "", "", "", "")
	case bounded:
		t.row(work, report.Size(r.memory), "", "", "under "+report.Size(maxMemory), t.verdict(r.memory < maxMemory))
	default:
		t.row(work, report.Size(r.memory), "", "", "", "")
	}
}

func (r result) times() string {
	return fmt.Sprintf("%.3f s (CPU %.3f s)", r.wall.Seconds(), r.cpu.Seconds())
}
