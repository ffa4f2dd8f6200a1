package main

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// command is a program to run in a folder.
type command struct {
	dir  string
	args []string
	// flush counts the time of a sync after the program.
	flush bool
}

// job returns the command whose output is to go into the empty folder out.
type job func(out string) command

// result is a job's median times, and its highest peak of memory.
type result struct {
	wall, cpu time.Duration
	// memory is 0 where the system does not tell it.
	memory int64
	// out holds the output of the last round.
	out string
}

// race runs jobs in turn, in alternating order, after a round that warms the caches.
func (b *bench) race(jobs ...job) ([]result, error) {
	runs := make([][]result, len(jobs))
	for round := range b.Rounds + 1 {
		for i := range jobs {
			if round%2 == 1 {
				i = len(jobs) - 1 - i
			}
			r, err := b.once(jobs[i])
			if err != nil {
				return nil, err
			}
			// Only the last output is needed, and all of them could fill the disk.
			if round < b.Rounds {
				if err := os.RemoveAll(r.out); err != nil {
					return nil, err
				}
			}
			runs[i] = append(runs[i], r)
		}
	}
	var results []result
	for _, all := range runs {
		results = append(results, summarise(all[1:]))
	}
	return results, nil
}

func summarise(runs []result) result {
	var walls, cpus []time.Duration
	for _, r := range runs {
		walls, cpus = append(walls, r.wall), append(cpus, r.cpu)
	}
	peak := slices.MaxFunc(runs, func(a, b result) int { return cmp.Compare(a.memory, b.memory) })
	return result{median(walls), median(cpus), peak.memory, runs[len(runs)-1].out}
}

func median(times []time.Duration) time.Duration {
	slices.Sort(times)
	return (times[(len(times)-1)/2] + times[len(times)/2]) / 2
}

// once starts with a sync, so that no job pays for what another wrote.
func (b *bench) once(j job) (r result, err error) {
	if r.out, err = os.MkdirTemp(b.Scratch, "out"); err != nil {
		return r, err
	}
	c, sync := j(r.out), command{args: []string{"sync"}}
	if _, err := b.execute(sync); err != nil {
		return r, err
	}
	start := time.Now()
	state, err := b.execute(c)
	if err == nil && c.flush {
		_, err = b.execute(sync)
	}
	if err != nil {
		return r, err
	}
	r.wall, r.cpu, r.memory = time.Since(start), state.UserTime()+state.SystemTime(), peakMemory(state)
	return r, nil
}

func (b *bench) execute(c command) (*os.ProcessState, error) {
	var printed bytes.Buffer
	cmd := exec.CommandContext(b.ctx, c.args[0], c.args[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = c.dir, &printed, &printed
	// Python gets its compiled modules without writing beside their sources.
	cmd.Env = append(os.Environ(), "WORKSPACE=", "PACKAGES_PATH=", "PYTHONDONTWRITEBYTECODE=",
		"PYTHONPYCACHEPREFIX="+filepath.Join(b.Scratch, "pycache"))
	if err := cmd.Run(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%.4000s", c.args[0], cmp.Or(b.ctx.Err(), err), &printed)
	}
	return cmd.ProcessState, nil
}
