package workspace

import (
	"context"
	"slices"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

// Report is the state of a workspace.
type Report struct {
	Workspace string `json:"workspace"`
	// MovedFrom is where the workspace was at its last change, if not here.
	MovedFrom     string    `json:"movedFrom,omitempty"`
	Distributions int       `json:"distributions"`
	Files         int       `json:"files"`
	Edited        []Finding `json:"edited"`
	Missing       []Finding `json:"missing"`
	Unmet         []Unmet   `json:"unmet"`
	// Errors holds the records and the files that could not be read.
	Errors model.Diagnostics `json:"errors,omitempty"`
}

// Finding is an installed file that is not as it was.
type Finding struct {
	Path         string `json:"path"`
	Distribution string `json:"distribution"`
}

// Sound reports whether nothing is wrong. A platform's need does not count.
func (r *Report) Sound() bool {
	return len(r.Edited)+len(r.Missing)+len(r.Errors) == 0 && !slices.ContainsFunc(r.Unmet, func(u Unmet) bool { return !u.Platforms })
}

// Verify compares each installed file with its digest, and looks for the
// dependencies of every module in the workspace, the user's own included.
func (w *Workspace) Verify(ctx context.Context) *Report {
	r := w.verifyFiles(ctx)
	known := &w.surveyed().catalog
	needs := w.needs(func(string) bool { return false })
	r.Unmet = append(r.Unmet, groupUnmet(slices.DeleteFunc(needs, func(n need) bool { return known.meet(n, true) != nil }))...)
	return r
}

func (w *Workspace) verifyFiles(ctx context.Context) *Report {
	r := &Report{
		Workspace: w.dir, MovedFrom: w.movedFrom(), Distributions: len(w.installed),
		Edited: []Finding{}, Missing: []Finding{}, Unmet: []Unmet{},
	}
	for _, d := range w.installed {
		r.Errors.Add(d.damage...)
		w.weighUPT(d)
		r.add(d, "", w.inspect(ctx, w.home, d.Files))
		if description := d.records()[0]; !w.home.isFile(description) {
			r.Missing = append(r.Missing, Finding{description, d.Name})
		}
		if d.Tools.outside() {
			w.verifyTools(ctx, d, r)
		}
		if d.ToolsDef != nil {
			data, _ := textenc.ReadFile(w.home.fsys, toolsDefFile, textenc.MaxManifest)
			if lines, _ := (&toolsDef{text: string(data)}).cut(d.GUID); !slices.Equal(lines, d.ToolsDef.Lines) {
				r.Edited = append(r.Edited, Finding{toolsDefFile, d.Name})
			}
		}
	}
	return r
}

func (w *Workspace) verifyTools(ctx context.Context, d *Distribution, r *Report) {
	v, err := openTools(d.Tools.Dir)
	if err != nil {
		r.Errors.Errorf(model.Position{}, model.RuleIO, "cannot read the tools of %s: %v", d.Name, err)
		return
	}
	defer v.close()
	r.add(d, d.Tools.Dir, w.inspect(ctx, v, d.Tools.Files))
}

func (r *Report) add(d *Distribution, toolsDir string, conditions []condition) {
	r.Files += len(conditions)
	for _, c := range conditions {
		f := Finding{c.Path, d.Name}
		if toolsDir != "" {
			f.Path = toolsPath(toolsDir, c.Path)
		}
		switch {
		case c.err != nil:
			r.Errors.Errorf(model.Position{}, model.RuleIO, "cannot read %s: %v", f.Path, c.err)
		case c.missing:
			r.Missing = append(r.Missing, f)
		case c.edited:
			r.Edited = append(r.Edited, f)
		}
	}
}
