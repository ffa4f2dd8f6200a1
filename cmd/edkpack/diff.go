package main

import (
	"fmt"
	"slices"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/diff"
	"github.com/edkpack/edkpack/model"
)

type diffCmd struct {
	Old           string   `arg:"" help:"The earlier release: a folder, a manifest, a description or an archive."`
	New           string   `arg:"" help:"The later release, in any of those forms."`
	All           bool     `help:"List every change, where the note would only count them."`
	Strict        bool     `help:"Hold each module to the rule, and its package and distribution too."`
	ManifestsOnly bool     `help:"Leave the content of sources, headers and other files out."`
	Exclude       []string `sep:"none" placeholder:"GLOB" help:"Leave out the files and folders that match."`
	JSON          bool     `help:"Print the changes as JSON."`
	rootFlags
}

func (*diffCmd) Help() string {
	return `Sorts the changes into breaking, compatible and cosmetic, and prints them as a
release note in Markdown. Exits 1 if a breaking change keeps its GUID, or a
compatible one has no higher version.

Examples:

  edkpack diff DemoPkg-1.0.dist DemoPkg
  edkpack diff old/MdePkg new/MdePkg --json | jq -r '.changes[].summary'`
}

func (c *diffCmd) Run(a *app) error {
	var sides []diff.Side
	for _, input := range []string{c.Old, c.New} {
		// Both sides have files of the same names, and only the newer is at fault later.
		a.sources = sources{}
		in, diags := a.open(c.rootFlags, []string{input}, convert.Options{Exclude: c.Exclude})
		defer in.Close()
		side := diff.Side{Distribution: in.Distribution, Files: in.Files}
		if !c.ManifestsOnly {
			names, more := in.FileNames()
			side.Names, diags = names, append(diags, more...)
		}
		if err := a.reportErrors(diags); err != nil {
			return err
		}
		sides = append(sides, side)
	}
	changes, diags := diff.Compare(sides[0], sides[1])
	if err := a.report(diags); err != nil {
		return err
	}
	violations := changes.Violations(c.Strict)
	if err := c.print(a, changes, violations); err != nil {
		return err
	}
	return a.report(violations)
}

func (c *diffCmd) print(a *app, changes *diff.Report, violations model.Diagnostics) error {
	if c.JSON {
		return a.printJSON(changes.Summary(violations))
	}
	_, err := fmt.Fprint(a.stdout, changes.Text(c.All))
	if changes.Impact != diff.None {
		a.notef("Changes: %d breaking, %d compatible, %d cosmetic.",
			changes.Count(diff.Breaking), changes.Count(diff.Compatible), changes.Count(diff.Cosmetic))
	}
	return err
}

// reportErrors is report for a command whose result an input's warnings do not
// bear on, unless --verbose asks for them.
func (a *app) reportErrors(diags model.Diagnostics) error {
	return a.report(slices.DeleteFunc(diags, func(d model.Diagnostic) bool { return d.Severity != model.Error && !a.Verbose }))
}
