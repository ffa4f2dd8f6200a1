package convert

import (
	"io/fs"
	"slices"
	"strings"
	"unicode"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// RenderOptions adjusts [Input.Render].
type RenderOptions struct {
	// Focus names the package whose modules and library classes a graph shows.
	Focus string
	// OnlyNew leaves out the UNI files that the input's Files already hold.
	OnlyNew bool
	// Publisher gives CMSIS packs their vendor, releases and the like. A
	// catalogue without a Name applies to all, and one with a Name to that pack.
	Publisher []model.Catalog
}

// Render returns the input in a format: as one document, as one for each
// package (PDSC), or as one for each manifest and UNI file (EDK2). What the
// format cannot say is named in a warning.
func (in *Input) Render(f Format, o RenderOptions) ([]model.Document, model.Diagnostics) {
	var diags model.Diagnostics
	c, ok := findCodec(func(c codec) bool { return c.format == f && c.write != nil })
	if !ok {
		diags.Errorf(model.Position{}, model.RuleNotCarried, "%q is not one of the formats %v", f, Formats())
		return nil, diags
	}
	whole := *in
	if whole.Files == nil {
		whole.Files = tree.Union()
	}
	docs, diags := c.write(&whole, o)
	if f == EDK2 || f == PKG {
		diags.Add(warnUnexpressed(in.Distribution)...)
	}
	for _, p := range in.Parts {
		if p.Format != f {
			diags.Add(p.conversionNotes...)
		}
	}
	if diags.Add(checkPaths(docs)...); diags.HasErrors() {
		return nil, diags.Sorted()
	}
	return docs, diags.Sorted()
}

// checkPaths makes sure that the documents can be written under one folder.
func checkPaths(docs []model.Document) (diags model.Diagnostics) {
	seen := map[string]bool{}
	for _, doc := range docs {
		pos := model.Position{File: doc.Path}
		switch {
		case !fs.ValidPath(doc.Path) || strings.ContainsAny(doc.Path, `\:`):
			diags.Errorf(pos, model.RuleUnsafePath, "this path would lead out of the output folder")
		case strings.ContainsFunc(doc.Path, unicode.IsControl):
			diags.Errorf(pos, model.RuleUnsafePath, "this path holds a control character")
		case seen[doc.Path]:
			diags.Errorf(pos, model.RuleUnsafePath, "two parts of the input would both be written to this file")
		}
		seen[doc.Path] = true
	}
	return diags
}

// warnForeign names, in one warning for each manifest, what only another format can say.
func warnForeign(d *model.Distribution, target Format) (diags model.Diagnostics) {
	for _, m := range d.Manifests() {
		var names []string
		for _, part := range m.Foreign {
			if part.Format != string(target) && !slices.Contains(names, part.Name) {
				names = append(names, part.Name)
			}
		}
		if len(names) > 0 {
			diags.Warnf(m.Pos, model.RuleNotCarried, "the format %s has no place for these parts of %s: %s",
				target, m.Name, strings.Join(names, ", "))
		}
	}
	return diags
}
