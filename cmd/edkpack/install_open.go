package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/workspace"
	"github.com/edkpack/edkpack/model"
)

// workspaceDir returns the folder of the flags, or else the one that holds the current folder.
func (f rootFlags) workspaceDir() (string, error) {
	if f.Workspace != "" {
		return f.Workspace, nil
	}
	here, err := os.Getwd()
	return workspace.Infer(here), err
}

// openWorkspace locks the workspace, and first finishes any interrupted change.
func (a *app) openWorkspace(flags rootFlags, create bool) (*workspace.Workspace, error) {
	dir, err := flags.workspaceDir()
	if err != nil {
		return nil, err
	}
	a.sources.addRoot(dir)
	w, diags := workspace.Open(a.ctx, dir, workspace.Options{PackagesPath: flags.searchPath(), Create: create, Notify: a.tell, Progress: a.progress})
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
		if dir := workspace.Find(abs); err == nil && !a.recovered[dir] {
			a.recovered[dir] = true
			a.stay(func() { err = workspace.Recover(a.ctx, dir, a.tell) })
		}
		if err != nil {
			diags.Errorf(model.Position{}, model.RuleIO, "%v", err)
		}
	}
	return diags
}

// tell says what even a quiet command must, such as what became of an interrupted change.
func (a *app) tell(message string) { fmt.Fprintln(a.stderr, report.Safe(message)) }
