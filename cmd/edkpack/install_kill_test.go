//go:build unix

package main

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/internal/workspace/journal/journaltest"
)

var kills = flag.Int("kills", 12, "how many changes TestKills kills; it interrupts a quarter as many")

// landmarks tell that a change has begun to stage, to move files, and to tidy up.
// Timed from the start alone, hardly a kill would fall among the renames.
var landmarks = []string{".", ".edkpack-pending", ".edkpack-pending/plan.json", ".edkpack-done"}

// victim is a change, the tree before it, and how long it lasts from each landmark to the next.
type victim struct {
	args   []string
	before map[string]string
	phases [4]time.Duration
}

// run makes the change. With a signal, it sends that at a fraction of a phase,
// and without one it times the phases.
func (v *victim) run(t *testing.T, workspace string, signal os.Signal, phase int, fraction float64) *os.ProcessState {
	cmd := exec.Command("edkpack", slices.Concat(v.args, []string{"-w", workspace})...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan *os.ProcessState, 1)
	go func() {
		_ = cmd.Wait() // The state tells how it ended.
		ended <- cmd.ProcessState
	}()
	// reach waits for a landmark, or for any later one.
	reach := func(n int) {
		for ; len(ended) == 0; time.Sleep(500 * time.Microsecond) {
			for _, name := range landmarks[n:] {
				if _, err := os.Lstat(filepath.Join(workspace, name)); err == nil {
					return
				}
			}
		}
	}
	if signal != nil {
		reach(phase)
		time.Sleep(time.Duration(fraction * float64(v.phases[phase])))
		if cmd.Process.Signal(signal) != nil {
			// It had ended, so the machine is less busy than when it was timed.
			v.phases[phase] /= 2
		}
	}
	for n := 0; signal == nil && n < len(v.phases); n++ {
		start := time.Now()
		reach(n + 1)
		v.phases[n] = time.Since(start)
	}
	return <-ended
}

// newVictims returns an install, a replace and a remove of edk2, which end where they began.
func newVictims(t *testing.T, workspace string) []*victim {
	root, shelf := testenv.Corpus(t, "edk2"), t.TempDir()
	first, second := filepath.Join(shelf, "first.dist"), filepath.Join(shelf, "second.dist")
	testenv.Run(t, "edkpack", "pack", root, "--allow-missing", "-o", first)
	sources, _ := filepath.Glob(filepath.Join(root, "*", "Library", "*", "*.c"))
	for _, name := range sources {
		testenv.WriteFile(t, name, []byte("the second release"))
	}
	testenv.WriteFile(t, filepath.Join(root, "MdePkg", "New", "New.c"), []byte("new"))
	testenv.Run(t, "edkpack", "pack", root, "--allow-missing", "--exclude", "*.py", "-o", second)

	testenv.WriteFile(t, filepath.Join(workspace, "Conf", "target.txt"), []byte("mine"))
	victims := []*victim{{args: []string{"install", first}}, {args: []string{"replace", first, second}}, {args: []string{"remove", second}}}
	for _, v := range victims {
		v.before = journaltest.Snapshot(t, workspace)
		if !v.run(t, workspace, nil, 0, 0).Success() {
			t.Fatalf("%v failed", v.args)
		}
	}
	return victims
}

func TestKills(t *testing.T) {
	t.Setenv("SOURCE_DATE_EPOCH", "1700000000")
	workspace := t.TempDir()
	victims, random := newVictims(t, workspace), rand.New(rand.NewPCG(1, 2))
	for round, at, killed := 0, 0, 0; killed < *kills; round++ {
		v, next := victims[at%len(victims)], victims[(at+1)%len(victims)]
		signal, phase := os.Kill, random.IntN(len(landmarks))
		if round%5 == 4 {
			signal = os.Interrupt
		}
		state := v.run(t, workspace, signal, phase, random.Float64())
		unfinished := journal.Interrupted(workspace)
		said := testenv.Run(t, "edkpack", "list", "--short", "-w", workspace)
		now := journaltest.Snapshot(t, workspace)

		outcome, words := "before", "as before it"
		if maps.Equal(now, next.before) {
			outcome, words, at = "after", "as after it", at+1
		}
		what := fmt.Sprintf("%s, %v: as %s", v.args[0], state, outcome)
		switch {
		case outcome == "before" && !maps.Equal(now, v.before):
			t.Fatalf("%s, %v in phase %d: the tree is neither as before nor as after", v.args[0], state, phase)
		case unfinished != strings.Contains(said, words):
			t.Fatalf("%s, but the next command said:\n%s", what, said)
		case state.Exited() && (unfinished || state.Success() != (outcome == "after")):
			t.Fatalf("%s, and a journal was left: %v", what, unfinished)
		case signal == os.Kill && !state.Exited():
			killed++
		}
		t.Logf("%d killed; phase %d of %s, recovered: %v", killed, phase, what, unfinished)
	}
}
