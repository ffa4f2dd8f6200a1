package inf

import (
	"slices"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/internal/uni"
	"github.com/edkpack/edkpack/model"
)

func (w writer) defines() {
	m := w.module
	items := []manifest.Item{
		manifest.Define(uefiKey, manifest.RevisionText(m.UEFI)),
		manifest.Define(piKey, manifest.RevisionText(m.PI)),
		manifest.Define(pcdDriverKey, m.PCDDriver),
	}
	for _, s := range m.Specifications {
		items = append(items, manifest.Define(specPrefix+s.Name, string(s.Version)))
	}
	for _, c := range m.Provides {
		item := w.define(c.Entry, classKey, w.Fields(c.Pos, "|", c.Name, manifest.Words(c.ModuleTypes)))
		for _, u := range c.Usages {
			item.Doc = append(item.Doc, helpComment(u.Help)...)
		}
		items = append(items, item)
	}
	for _, e := range m.Externs {
		if !slices.Contains(externKinds, e.Kind) {
			w.Refuse(e.Pos, string(e.Kind), "it is no kind of extern")
		}
		item := w.define(e.Entry, string(e.Kind), e.Name)
		item.Doc = helpComment(e.Help)
		items = append(items, item)
	}
	w.Defines(uni.OfModule(m).Path(), []manifest.Item{manifest.Define(typeKey, string(m.Type))}, items)
	if len(m.Supports.Archs) > 0 {
		w.Note("VALID_ARCHITECTURES", manifest.Words(m.Supports.Archs))
	}
}

// define leaves out a scope that only repeats the module's own architectures.
func (w writer) define(e model.Entry, key, value string) manifest.Item {
	w.Drop(e.FeatureFlag != "", "feature flags on defines")
	if (model.Scope{Archs: e.Archs}).Same(model.Scope{Archs: w.module.Supports.Archs}) {
		e.Archs = nil
	}
	return manifest.Item{Entry: e, Key: key, Text: value}
}
