package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

func makePipe(t *testing.T, name string) {
	t.Helper()
	_ = os.Remove(name)
	if err := syscall.Mkfifo(name, 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestNothingWaitsForAPipe(t *testing.T) {
	t.Parallel()
	dir := demoTree(t).write(t)
	for _, name := range []string{"a.dist", "DemoPkg/DemoPkg.uni"} {
		makePipe(t, filepath.Join(dir, name))
	}
	refusedByAll(t, dir, "a.dist", "a pipe or a device")
	mentions(t, runIn(t, dir, "depex a.dist").stderr, "a pipe or a device")
	mentions(t, runIn(t, dir, "convert DemoPkg").stderr, "a pipe or a device")
	makePipe(t, filepath.Join(dir, "DemoPkg/DemoPkg.dec"))
	mentions(t, runIn(t, dir, "check DemoPkg/FanDxe/FanDxe.inf").stderr, "DemoPkg/DemoPkg.dec")
}

func TestAConfigurationMayComeThroughAPipe(t *testing.T) {
	t.Parallel()
	dir := demoTree(t).write(t)
	pipe := filepath.Join(dir, "settings")
	makePipe(t, pipe)
	go func() { _ = os.WriteFile(pipe, []byte("vendor = 'Piped'"), 0) }()
	mentions(t, mustRunIn(t, dir, "convert DemoPkg -c settings").stdout, "<Vendor>Piped<")
}

func TestAFullDiskIsReported(t *testing.T) {
	t.Parallel()
	dir := demoTree(t).write(t)
	for _, line := range []string{"convert DemoPkg --to json -o /dev/full", "pack DemoPkg --to dist -o /dev/full"} {
		if o := runIn(t, dir, line); o.status != exitRefused {
			t.Errorf("%s exits with %d", line, o.status)
		} else {
			mentions(t, o.stderr, "no space left")
		}
	}
}

func TestUPTReportsAListThatItCannotWrite(t *testing.T) {
	t.Parallel()
	printed, err := exec.CommandContext(t.Context(), "sh", "-c", `edkpack upt -l -w "$0" >/dev/full`, t.TempDir()).CombinedOutput()
	if err == nil {
		t.Error("it succeeds")
	}
	mentions(t, string(printed), "no space left")
}
