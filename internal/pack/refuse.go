package pack

import (
	"cmp"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/model"
)

// The rules of the refusals.
const (
	// RuleIncomplete sums up the absent files and unresolved packages.
	RuleIncomplete model.Rule = "incomplete"
	// RuleRePackage is content that its publisher does not allow to be packed again.
	RuleRePackage model.Rule = "repackage"
)

// refuseMissing raises the warnings of absent files and unresolved packages to
// errors, and gives the likely cause once rather than under each.
func refuseMissing(in *convert.Input, diags model.Diagnostics) model.Diagnostics {
	binding := bindingDependencies(in)
	var files, packages int
	for i := range diags {
		switch d := &diags[i]; {
		case d.Rule == model.RuleMissingFile:
			files, d.Severity = files+1, model.Error
			if strings.Contains(d.Remedy, "submodule") {
				d.Remedy = ""
			}
		case d.Rule == model.RuleUnresolvedPackage && binding[d.Position]:
			packages, d.Severity = packages+1, model.Error
		}
	}
	var faults, remedies []string
	if files > 0 {
		faults = append(faults, report.Count(files, "missing file"))
		remedies = append(remedies, `Git submodules that are not checked out are the likely cause: run "git submodule update --init".`)
	}
	if packages > 0 {
		faults = append(faults, report.Count(packages, "unresolved package reference"))
		remedies = append(remedies, "Name the folders that hold the packages with --workspace or --packages-path; one may be a Git submodule that is not checked out.")
	}
	if len(faults) > 0 {
		diags.Errorf(model.Position{}, RuleIncomplete, "nothing was packed, because of %s", strings.Join(faults, " and ")).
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

const forceRemedy = "Pass --force if its licence or its publisher allows you to."

func forbids(t model.Terms) bool { return t.RePackage != nil && !*t.RePackage }

// checkRePackage refuses what was published with RePackage false.
func checkRePackage(in *convert.Input) (diags model.Diagnostics) {
	for _, part := range in.Parts {
		d := part.Distribution
		if forbids(d.Terms) {
			diags.Errorf(model.Position{File: part.Names[0]}, RuleRePackage,
				"%s was published with RePackage false, which forbids packing it again", cmp.Or(d.Name, "this")).Remedy = forceRemedy
			continue
		}
		for _, p := range d.Packages {
			if !forbids(p.Terms) {
				continue
			}
			remedy := forceRemedy
			if part.Format == convert.Framework {
				remedy = "Most SPD files say so, even under an open licence, as false is the schema's default.\n" +
					"If the package is yours, set <RePackage>true</RePackage> in its <PackageDefinitions>.\n" + remedy
			}
			diags.Errorf(p.Pos, RuleRePackage, "%s has RePackage false, which forbids packing it", p.Name).Remedy = remedy
		}
	}
	return diags
}
