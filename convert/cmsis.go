package convert

import (
	"io/fs"
	"maps"
	"path"
	"slices"

	"github.com/edkpack/edkpack/internal/resolve"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

// readPDSC takes the description's folder for an unpacked pack if a source lies there.
func readPDSC(root fs.FS, doc model.Document) (*Part, model.Diagnostics) {
	part, description, diags := parsePDSC(doc)
	dir := path.Dir(doc.Path)
	top, err := fs.Sub(root, dir)
	if err != nil {
		return part, diags
	}
	part.packTop = top
	if description != nil && description.IsIn(top) {
		names, more := tree.Walk(top, []string{"."}, nil)
		diags.Add(more...)
		sources, more := description.Place(names)
		diags.Add(more...)
		part.Files, part.folders, part.walked = tree.Moved(top, sources), []string{"."}, slices.Sorted(maps.Keys(sources))
	}
	return part, diags
}

func parsePDSC(doc model.Document) (*Part, *pdsc.Description, model.Diagnostics) {
	part := &Part{Format: PDSC, Distribution: &model.Distribution{}, Descriptions: []model.Document{doc}}
	description, diags := pdsc.Parse(doc.Path, doc.Data)
	if description != nil {
		part.Distribution = description.Distribution
	}
	return part, description, diags
}

func writePDSC(in *Input, o RenderOptions) ([]model.Document, model.Diagnostics) {
	packs, diags := pdsc.Write(in.Distribution, pdsc.Options{Publisher: o.Publisher, External: in.External, Root: in.Files})
	var docs []model.Document
	for _, p := range packs {
		docs = append(append(docs, p.Description), p.Generated...)
	}
	return docs, diags
}

// warnUnexpressed names what the manifests that were derived from packs leave out.
func warnUnexpressed(d *model.Distribution) (diags model.Diagnostics) {
	for _, p := range d.Packages {
		diags.Add(pdsc.Unexpressed(p)...)
	}
	return diags
}

// CheckPacks returns the faults of the input's pdsc files and CMSIS packs that
// [Open] has not reported: see [pdsc.Check].
func (in *Input) CheckPacks() (diags model.Diagnostics) {
	for _, part := range in.Parts {
		if part.Format != PDSC || len(part.Descriptions) == 0 {
			continue
		}
		for _, p := range part.Distribution.Packages {
			if p.Catalog != nil && !p.Catalog.Derived {
				diags.Add(slices.DeleteFunc(pdsc.Unexpressed(p), func(d model.Diagnostic) bool { return d.Rule != pdsc.RuleCondition })...)
			}
		}
		s := pdsc.Surroundings{Files: part.packTop, Packages: in.Distribution.Packages}
		if part.Archive != "" {
			s.Archive = part.Names[0]
		}
		reported := map[model.Position]model.Rule{}
		if part.Files != nil {
			for _, d := range resolve.Files(part.Distribution, tree.NewFinder(part.Files), false) {
				reported[d.Position] = d.Rule
			}
		}
		diags.Add(slices.DeleteFunc(pdsc.Check(part.Descriptions[0], s), func(d model.Diagnostic) bool {
			return reported[d.Position] == d.Rule || reported[d.Position] == model.RuleMissingHeader && d.Rule == model.RuleMissingFile
		})...)
	}
	return diags
}
