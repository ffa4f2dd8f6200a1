package pack

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/workspace"
	"github.com/edkpack/edkpack/model"
)

// ruleRePackage is content that its publisher does not allow to be packed again.
const ruleRePackage model.Rule = "repackage"

const forceRemedy = "Pass --force if its licence or its publisher allows you to."

func forbids(t model.Terms) bool { return t.RePackage != nil && !*t.RePackage }

// restrictions returns an error for each input that may not be packed again.
func (r Request) restrictions(in *convert.Input) (diags model.Diagnostics) {
	for _, part := range in.Parts {
		diags.Add(published(part)...)
		if part.Archive == "" && part.Files != nil {
			diags.Add(r.installed(part)...)
		}
	}
	return diags
}

// published goes by the terms that the part itself states.
func published(part *convert.Part) (diags model.Diagnostics) {
	d, whole := part.Distribution, model.Position{File: part.Names[0]}
	switch {
	case forbids(d.Terms):
		diags.Errorf(whole, ruleRePackage, "%s was published with RePackage false, which forbids packing it again", cmp.Or(d.Name, "this")).
			Remedy = forceRemedy
	case part.Archive == convert.Dist && d.RePackage == nil:
		diags.Errorf(whole, ruleRePackage, "%s does not state RePackage, and the schema's default, false, forbids packing it again", d.Name).
			Remedy = forceRemedy
	default:
		remedy := forceRemedy
		if part.Format == convert.Framework {
			remedy = "Most SPD files say so, even under an open licence, as false is their schema's default.\n" +
				"If the package is yours, set <RePackage>true</RePackage> in its <PackageDefinitions>.\n" + remedy
		}
		for _, p := range d.Packages {
			if forbids(p.Terms) {
				diags.Errorf(p.Pos, ruleRePackage, "%s has RePackage false, which forbids packing it", p.Name).Remedy = remedy
			}
		}
	}
	return diags
}

// installed goes by the ledger of each workspace that holds a tree. That may be
// above the tree's root, as it is for a relocated package.
func (r Request) installed(part *convert.Part) (diags model.Diagnostics) {
	i := slices.IndexFunc(r.Folders, func(dir string) bool { return sameRoot(os.DirFS(dir), part.Files) })
	if i < 0 {
		return nil
	}
	dir, err := filepath.Abs(r.Folders[i])
	for prefix := "."; err == nil; prefix, dir = path.Join(filepath.Base(dir), prefix), filepath.Dir(dir) {
		var files, owners []string
		for _, m := range part.Distribution.Manifests() {
			files = append(files, path.Join(prefix, m.Path))
		}
		owners, err = workspace.Restricted(dir, files)
		for _, name := range owners {
			diags.Errorf(model.Position{}, ruleRePackage, "%s was installed into %s with RePackage false, which forbids packing it again", name, dir).
				Remedy = forceRemedy
		}
		if filepath.Dir(dir) == dir {
			break
		}
	}
	if err != nil {
		diags.Errorf(model.Position{}, ruleRePackage, "cannot tell from the workspace's ledger whether this may be packed again: %v", err).
			Remedy = forceRemedy
	}
	return diags
}
