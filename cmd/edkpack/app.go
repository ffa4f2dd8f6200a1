package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/model"
)

// app is what every command runs with.
type app struct {
	globalFlags
	// ctx ends at Ctrl-C.
	ctx              context.Context
	program, command string
	stdin            *bufio.Reader
	stdout, stderr   *os.File
	// sources finds the files that diagnostics point into.
	sources sources
	// spool is the temporary folder that holds standard input.
	spool string
	// idle is a workspace that is locked, and perhaps newly made, while archives are read.
	idle io.Closer
	// staying holds off an exit, and guards spool and idle against one.
	staying sync.Mutex
	// recovered holds the workspaces that were searched for an interrupted change.
	recovered map[string]bool
	// reword, if not nil, fits a remedy to another command line than edkpack's.
	reword func(remedy string) string
}

func newApp(ctx context.Context) *app {
	return &app{ctx: ctx, program: "edkpack", stdin: bufio.NewReader(os.Stdin), stdout: os.Stdout, stderr: os.Stderr, recovered: map[string]bool{}}
}

// errReported ends a command whose findings or refusal are already printed.
var errReported = errors.New("reported")

// usageError is a command line that makes no sense.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// finish prints a command's error, and returns the exit status.
func (a *app) finish(err error) int {
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errReported):
		return exitRefused
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	}
	for line := range strings.Lines("edkpack: " + err.Error()) {
		fmt.Fprintln(a.stderr, report.Safe(strings.TrimSuffix(line, "\n")))
	}
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprintf(a.stderr, "Run \"%s --help\" for usage.\n", strings.TrimSpace(a.program+" "+a.command))
		return exitUsage
	}
	return exitRefused
}

// printer returns the printer of diagnostics for a stream.
func (a *app) printer(to *os.File) report.Printer {
	return report.Printer{Source: a.sources.lookUp, Color: wantsColor(to)}
}

// maxWarnings keeps a tree without its submodules from burying all else.
const maxWarnings = 20

// report prints diagnostics to standard error, and returns errReported if any is an error.
func (a *app) report(diags model.Diagnostics) error {
	p := a.printer(a.stderr)
	if !a.Verbose {
		p.MaxWarnings = maxWarnings
	}
	var shown model.Diagnostics
	for _, d := range diags {
		if a.reword != nil {
			d.Remedy = a.reword(d.Remedy)
		}
		if !a.Quiet || d.Severity == model.Error {
			shown.Add(d)
		}
	}
	if err := p.Print(a.stderr, shown); err != nil {
		return err
	}
	if diags.HasErrors() {
		return errReported
	}
	return a.ctx.Err()
}

// notef tells on standard error what was done.
func (a *app) notef(format string, args ...any) {
	if !a.Quiet {
		fmt.Fprintln(a.stderr, report.Safe(fmt.Sprintf(format, args...)))
	}
}

// printJSON writes the result of a command that was given --json.
func (a *app) printJSON(result any) error {
	var text strings.Builder
	enc := json.NewEncoder(&text)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	if err := enc.Encode(result); err != nil {
		return err
	}
	_, err := a.stdout.WriteString(report.SafeJSON(text.String()))
	return err
}

// printDocument writes a document exactly, unless a terminal would obey what it holds.
func (a *app) printDocument(data []byte) error {
	if isTerminal(a.stdout) {
		data = []byte(report.SafeLines(string(data)))
	}
	_, err := a.stdout.Write(data)
	return err
}

// now returns the date to stamp on an output: SOURCE_DATE_EPOCH, where it is set.
func now() (time.Time, error) {
	epoch := os.Getenv("SOURCE_DATE_EPOCH")
	if epoch == "" {
		return time.Now().UTC().Truncate(time.Second), nil
	}
	seconds, err := strconv.ParseUint(epoch, 10, 37)
	if err != nil {
		return time.Time{}, usagef("SOURCE_DATE_EPOCH is %q, which is not a number of seconds since 1970", epoch)
	}
	return time.Unix(int64(seconds), 0).UTC(), nil
}
