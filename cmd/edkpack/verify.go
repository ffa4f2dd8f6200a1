package main

import (
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/workspace"
)

type verifyCmd struct {
	JSON bool `help:"Print the findings as JSON."`
	rootFlags
}

func (*verifyCmd) Help() string {
	return `Compares each installed file with its digest, and looks for the packages that every
module in the workspace needs. It exits with 1 if anything is wrong.

Examples:

  edkpack verify -w ~/ws
  edkpack verify --json | jq -r '.edited[].path'`
}

func (c *verifyCmd) Run(a *app) error {
	w, err := a.openWorkspace(c.rootFlags, false)
	if err != nil {
		return err
	}
	defer w.Close()
	r := w.Verify(a.ctx)
	if err := a.ctx.Err(); err != nil {
		return err
	}
	if c.JSON {
		err = a.printJSON(r)
	} else {
		printFindings(a, r)
		err = a.report(r.Errors)
	}
	if err == nil && !r.Sound() {
		return errReported
	}
	return err
}

func printFindings(a *app, r *workspace.Report) {
	if r.MovedFrom != "" {
		a.notef("The workspace was moved from %s; the next change will record that.", r.MovedFrom)
	}
	for _, f := range r.Edited {
		a.printf("edited   %s (%s)", f.Path, f.Distribution)
	}
	for _, f := range r.Missing {
		a.printf("missing  %s (%s)", f.Path, f.Distribution)
	}
	unmet := 0
	for _, u := range r.Unmet {
		if u.Platforms {
			a.printf("warning  %s is not there, and is wanted by", u)
		} else {
			a.printf("unmet    %s is needed by", u)
			unmet++
		}
		for _, name := range u.NeededBy {
			a.printf("           %s", name)
		}
	}
	a.notef("Verified %s of %s: %d edited, %d missing, %d unmet.", report.Count(r.Files, "file"),
		report.Count(r.Distributions, "distribution"), len(r.Edited), len(r.Missing), unmet)
}
