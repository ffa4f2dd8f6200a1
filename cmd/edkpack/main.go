// Edkpack converts between firmware manifest formats, packs EDK II sources into
// distribution archives, and installs those into a workspace.
//
// Run "edkpack --help" for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
)

// The exit statuses.
const (
	exitDone    = 0
	exitRefused = 1
	exitUsage   = 2
)

func main() {
	paceCollector()
	os.Exit(run(os.Args))
}

func run(args []string) (status int) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first Ctrl-C asks the command to clean up, and a second one ends it.
	context.AfterFunc(ctx, stop)
	a := newApp(ctx)
	defer a.removeSpool()
	defer func() {
		if p := recover(); p != nil {
			status = a.finish(fmt.Errorf("internal error: %v; this is a fault of edkpack, so please report it with the input", p))
			if a.Verbose {
				debug.PrintStack()
			}
		}
	}()
	if err := a.limitMemory(); err != nil {
		return a.finish(err)
	}
	if handled, err := selfExtract(a, args[1:]); handled {
		return a.finish(err)
	}
	if strings.EqualFold(strings.TrimSuffix(strings.ToLower(filepath.Base(args[0])), ".exe"), "upt") {
		return a.finish(a.dispatch(append([]string{"upt"}, args[1:]...)))
	}
	return a.finish(a.dispatch(args[1:]))
}

// dispatch parses a command line and runs its command.
func (a *app) dispatch(args []string) error {
	var line commandLine
	parser, err := newParser(&line, kong.Writers(a.stdout, a.stderr))
	if err != nil {
		return err
	}
	if len(args) == 0 {
		args = []string{"--help"}
		parser.Stdout, parser.Exit = a.stderr, func(int) { os.Exit(exitUsage) }
	}
	parsed, err := parser.Parse(args)
	if parseErr, ok := errors.AsType[*kong.ParseError](err); ok {
		if command := parseErr.Context.Selected(); command != nil {
			a.command = command.Name
		}
	}
	if err != nil {
		return usageError{err}
	}
	a.globalFlags, a.command = line.globalFlags, parsed.Selected().Name
	switch a.command {
	case "check", "diff", "eval":
		defer a.interruptible()()
	}
	// kong joins the command's error with that of its hooks, and errors.Is sees through that.
	return parsed.Run(a)
}
