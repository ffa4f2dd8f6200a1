package main

import (
	"fmt"
	"strings"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/workspace"
)

func (a *app) printSummary(s workspace.Summary, dryRun bool) {
	removed, installed, discarded := "Removed", "Installed", "Discarded"
	if dryRun {
		removed, installed, discarded = "Would remove", "Would install", "Would discard"
	}
	for _, name := range s.Discarded {
		a.printf("%s the edits to %s", discarded, name)
	}
	for _, l := range s.Removed {
		a.printf("%s %s %s: %s", removed, l.Name, l.Version, contents(l))
	}
	for _, l := range s.Installed {
		a.printf("%s %s %s: %s", installed, l.Name, l.Version, contents(l))
		for _, p := range l.Packages {
			a.printf("  %s", p.Path)
		}
		for _, m := range l.Modules {
			a.printf("  %s", m.Path)
		}
	}
}

// printf writes one line of a result, which may quote files.
func (a *app) printf(format string, args ...any) {
	fmt.Fprintln(a.stdout, report.Safe(fmt.Sprintf(format, args...)))
}

func contents(l workspace.Listing) string {
	modules := len(l.Modules)
	for _, p := range l.Packages {
		modules += len(p.Modules)
	}
	return strings.Join([]string{report.Count(len(l.Packages), "package"), report.Count(modules, "module"), report.Count(l.Files, "file")}, ", ")
}
