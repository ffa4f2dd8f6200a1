package pack

import (
	"cmp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/workspace"
	"github.com/edkpack/edkpack/model"
)

// ruleIncomplete sums up the absent files and unresolved packages.
const ruleIncomplete model.Rule = "incomplete"

// refuseMissing raises the warnings of absent files and unresolved packages to
// errors, and gives the likely cause once rather than under each.
func refuseMissing(in *convert.Input, diags model.Diagnostics) model.Diagnostics {
	binding := bindingDependencies(in)
	var files, packages int
	elsewhere := false
	for i := range diags {
		switch d := &diags[i]; {
		case d.Rule == model.RuleMissingFile:
			files, d.Severity = files+1, model.Error
			if strings.Contains(d.Remedy, "submodule") {
				d.Remedy = ""
			}
		case d.Rule == model.RuleUnresolvedPackage && binding[d.Position]:
			packages, d.Severity = packages+1, model.Error
			// One that is unreadable, or in a folder of another name, has said so itself.
			elsewhere = elsewhere || strings.Contains(d.Remedy, "--packages-path")
		}
	}
	var faults, remedies []string
	if files > 0 {
		faults = append(faults, report.Count(files, "missing file"))
		remedies = append(remedies, `Git submodules that are not checked out are the likely cause: run "git submodule update --init".`)
	}
	if packages > 0 {
		faults = append(faults, report.Count(packages, "unresolved package reference"))
	}
	if elsewhere {
		remedies = append(remedies, "Name the folders that hold the packages with --workspace or --packages-path; one may be a Git submodule that is not checked out.")
	}
	if len(faults) > 0 {
		diags.Errorf(model.Position{}, ruleIncomplete, "nothing was packed, because of %s", strings.Join(faults, " and ")).
			Remedy = strings.Join(append(remedies, "With --allow-missing the rest is packed, and these entries are kept as written."), "\n")
	}
	return diags
}

// bindingDependencies returns the places of the dependencies that must resolve.
// A platform's do not bind, and one that an archive or a description already
// names by its GUID is complete as it is.
func bindingDependencies(in *convert.Input) map[model.Position]bool {
	binding := map[model.Position]bool{}
	for _, part := range in.Parts {
		published := part.Archive != "" || len(part.Descriptions) > 0
		for _, m := range part.Distribution.AllModules() {
			for _, dep := range m.Dependencies {
				if !published || dep.GUID.IsZero() {
					binding[cmp.Or(dep.Pos, m.Pos)] = true
				}
			}
		}
	}
	return binding
}

// warnUninstallable tells the publisher now what users would find out later.
func (j *Job) warnUninstallable() (diags model.Diagnostics) {
	for _, b := range j.bundles {
		names := b.Files()
		if j.request.Archive == convert.Dist {
			for _, m := range j.Input.Distribution.Manifests() {
				names = append(names, m.Path)
			}
			slices.Sort(names)
		}
		diags.Add(workspace.CheckNames(slices.Compact(names))...)
	}
	if j.request.Program != nil && len(j.Input.External) > 0 {
		var names []string
		for _, p := range j.Input.External {
			names = append(names, p.Name)
		}
		diags.Warnf(model.Position{}, model.RuleUnresolvedPackage, "the workspace that this program makes will lack %s", strings.Join(names, ", ")).
			Remedy = "Add them with --with-deps."
	}
	return diags
}
