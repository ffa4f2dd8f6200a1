//go:build unix

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// TestASignalEndsReading holds each command in its reading, by a pipe that never ends.
func TestASignalEndsReading(t *testing.T) {
	t.Parallel()
	for _, line := range []string{"convert -", "pack - -o a.dist", "check -", "diff - -", "install - -w new"} {
		dir := t.TempDir()
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // It only ends a hang.
		defer cancel()
		var stderr strings.Builder
		cmd := exec.CommandContext(ctx, "edkpack", strings.Fields(line)...)
		cmd.Dir, cmd.Stderr, cmd.Env = dir, &stderr, append(os.Environ(), "TMPDIR="+dir, "WORKSPACE=")
		if _, err := cmd.StdinPipe(); err != nil {
			t.Fatal(err)
		}
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for spools := []string(nil); len(spools) == 0 && ctx.Err() == nil; time.Sleep(time.Millisecond) {
			spools, _ = filepath.Glob(filepath.Join(dir, "*", stdinName))
		}
		_ = cmd.Process.Signal(syscall.SIGTERM)
		_ = cmd.Wait() // The state tells how it ended.
		left, _ := os.ReadDir(dir)
		if cmd.ProcessState.ExitCode() != exitRefused || stderr.String() != "edkpack: interrupted\n" || len(left) > 0 {
			t.Errorf("%s: %v, leaving %v:\n%s", line, cmd.ProcessState, left, &stderr)
		}
	}
}
