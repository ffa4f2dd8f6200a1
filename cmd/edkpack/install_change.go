package main

import (
	"errors"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/workspace"
	"github.com/edkpack/edkpack/model"
)

// changeFlags are those of every command that changes a workspace.
type changeFlags struct {
	NoDeps bool `help:"Go on though a dependency is, or would be, unmet."`
	Force  bool `short:"f" help:"Answer yes, as to discarding edited files. It never overrides a dependency."`
	DryRun bool `help:"Check everything and tell what would be done, but change nothing."`
	JSON   bool `help:"Print what was done as JSON."`
	rootFlags
}

// placeFlags tell where and how archives are installed.
type placeFlags struct {
	Relocate      []string `sep:"none" placeholder:"NAME=DIR" help:"Put a package, or a module that stands alone, in another folder of the workspace."`
	GuidedPaths   bool     `help:"Put each package in a folder named Name_GUID_Version."`
	ToolsDir      string   `placeholder:"DIR" help:"Put the tools here instead of in the workspace."`
	ApplyToolsDef bool     `help:"Add the lines of a ToolsDef extension to Conf/tools_def.txt."`
	Migrate       bool     `help:"Also generate DEC and INF files for a FAR."`

	// askPaths is UPT's -n.
	askPaths bool
}

// change installs archives, removes distributions, or does both as one.
func (a *app) change(flags changeFlags, place placeFlags, archives, remove []string) error {
	request, err := a.newRequest(flags, place)
	if err != nil {
		return err
	}
	w, err := a.openWorkspace(flags.rootFlags, len(remove) == 0)
	if err != nil {
		return err
	}
	defer w.Close()
	if flags.Workspace == "" && !sameFile(w.Dir(), ".") {
		a.notef("The workspace is %s", w.Dir())
	}
	request.Remove, flags.Workspace = remove, w.Dir()
	if len(archives) > 0 {
		a.stay(func() { a.idle = w })
		in, diags := a.open(flags.rootFlags, archives, convert.Options{})
		a.stay(func() { a.idle = nil })
		defer in.Close()
		if err := a.report(a.forInstaller(diags)); err != nil {
			return err
		}
		if len(remove) > 0 && len(in.Parts) != 1 {
			return usagef("one archive replaces one distribution, and %s is %d", archives[0], len(in.Parts))
		}
		request.Install = in
	}
	return a.carryOut(w, request, flags)
}

// forInstaller drops what the reader says to a publisher. The plan judges the
// dependencies, and only the publisher could bring an absent file.
func (a *app) forInstaller(diags model.Diagnostics) (kept model.Diagnostics) {
	absent := 0
	for _, d := range diags {
		listing := d.Rule == model.RuleMissingFile || d.Rule == model.RuleMissingHeader || d.Rule == model.RuleFileCase
		if listing && d.Severity != model.Error {
			if absent, d.Remedy = absent+1, ""; !a.Verbose {
				continue
			}
		}
		if d.Rule != model.RuleUnresolvedPackage {
			kept.Add(d)
		}
	}
	if absent > 0 && !a.Verbose {
		kept.Warnf(model.Position{}, model.RuleMissingFile, "the manifests list %s that the publisher left out or misspelled; --verbose tells which", report.Count(absent, "file"))
	}
	return kept
}

func (a *app) newRequest(flags changeFlags, place placeFlags) (r workspace.Request, err error) {
	r = workspace.Request{
		Relocate: map[string]string{}, GuidedPaths: place.GuidedPaths, AskPaths: place.askPaths, ToolsDir: place.ToolsDir,
		ApplyToolsDef: place.ApplyToolsDef, Migrate: place.Migrate, NoDeps: flags.NoDeps, Force: flags.Force, Verbose: a.Verbose,
	}
	for _, pair := range place.Relocate {
		name, dir, _ := strings.Cut(pair, "=")
		if name == "" || dir == "" || r.Relocate[name] != "" {
			return r, usagef("--relocate takes NAME=DIR, once for each name, and was given %q", pair)
		}
		r.Relocate[name] = dir
	}
	switch {
	case a.interactive() && (!flags.DryRun || place.askPaths):
		r.Ask = asker{a}
	case place.askPaths:
		r.Ask = newPipedAsker(a)
	}
	r.Now, err = now()
	return r, err
}

func (a *app) carryOut(w *workspace.Workspace, request workspace.Request, flags changeFlags) error {
	plan, diags := w.Plan(a.ctx, request)
	if plan != nil {
		defer plan.Close()
	}
	if a.ctx.Err() != nil {
		return errors.New("interrupted; nothing was changed")
	}
	if err := a.report(diags); err != nil {
		return err
	}
	if !flags.DryRun {
		warnings, err := plan.Commit(a.ctx)
		if err != nil {
			return err
		}
		// Ctrl-C comes too late for a change that is committed.
		_ = a.report(warnings)
	}
	if flags.JSON {
		return a.printJSON(struct {
			DryRun bool `json:"dryRun"`
			workspace.Summary
		}{flags.DryRun, plan.Summary()})
	}
	if !a.Quiet || flags.DryRun {
		a.printSummary(plan.Summary(), flags.DryRun)
	}
	return nil
}

// asker puts the engine's questions on the terminal.
type asker struct{ *app }

func (a asker) Confirm(lines []string, question string) bool {
	for _, line := range lines {
		a.tell(line)
	}
	return a.confirm(question)
}

func (a asker) Folder(question string) string { return a.ask(question) }
