package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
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

// workspaceDir returns the folder of the flags, or else the one that holds the current folder.
func (f rootFlags) workspaceDir() (string, error) {
	if f.Workspace != "" {
		return f.Workspace, nil
	}
	here, err := os.Getwd()
	return workspace.Find(here), err
}

// openWorkspace locks the workspace, and first finishes any interrupted change.
func (a *app) openWorkspace(flags rootFlags, create bool) (*workspace.Workspace, error) {
	dir, err := flags.workspaceDir()
	if err != nil {
		return nil, err
	}
	a.sources.addRoot(dir)
	w, diags := workspace.Open(a.ctx, dir, workspace.Options{PackagesPath: flags.searchPath(), Create: create, Notify: a.tell})
	if err := a.report(diags); err != nil {
		if w != nil {
			w.Close()
		}
		return nil, err
	}
	return w, nil
}

// recoverWorkspaces finishes any interrupted change in the workspaces that hold
// some paths or the current folder, so that no command reads half of one.
func (a *app) recoverWorkspaces(paths []string) (diags model.Diagnostics) {
	for _, name := range append([]string{"."}, paths...) {
		abs, err := filepath.Abs(name)
		if err == nil {
			err = workspace.Recover(a.ctx, workspace.Find(abs), a.tell)
		}
		if err != nil {
			diags.Errorf(model.Position{}, model.RuleIO, "%v", err)
		}
	}
	return diags
}

// tell says what even a quiet command must, such as what became of an interrupted change.
func (a *app) tell(message string) { fmt.Fprintln(a.stderr, report.Safe(message)) }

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
	request.Remove, flags.Workspace = remove, w.Dir()
	if len(archives) > 0 {
		in, diags := a.open(flags.rootFlags, archives, convert.Options{})
		defer in.Close()
		// The plan judges the dependencies, and says more of them.
		diags = slices.DeleteFunc(diags, func(d model.Diagnostic) bool { return d.Rule == model.RuleUnresolvedPackage })
		if err := a.report(diags); err != nil {
			return err
		}
		if len(remove) > 0 && len(in.Parts) != 1 {
			return usagef("one archive replaces one distribution, and %s is %d", archives[0], len(in.Parts))
		}
		request.Install = in
	}
	return a.carryOut(w, request, flags)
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
	plan, diags := w.Plan(request)
	if plan != nil {
		defer plan.Close()
	}
	if err := a.report(diags); err != nil {
		return err
	}
	if !flags.DryRun {
		update, clear := a.progress("Installing")
		warnings, err := plan.Commit(a.ctx, update)
		clear()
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

// asker puts the engine's questions on the terminal.
type asker struct{ *app }

func (a asker) Confirm(lines []string, question string) bool {
	for _, line := range lines {
		a.tell(line)
	}
	return a.confirm(question)
}

func (a asker) Folder(question string) string {
	answer, _ := a.ask(question)
	return answer
}
