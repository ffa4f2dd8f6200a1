package diff

import (
	"path"
	"slices"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

func (c *comparison) packages(p pair[model.Package]) (*Unit, model.Diagnostics) {
	old, now := p.old, p.now
	u := manifests("package", &old.Manifest, &now.Manifest)
	// A package's folder is its user's choice, but modules name its file.
	u.whole().changed(Breaking, "file name", old.Stem(), now.Stem())
	u.whole().terms(old.Terms, now.Terms)
	includes().compare(u, old.Includes, now.Includes)
	c.libraryClasses().compare(u, old.LibraryClasses, now.LibraryClasses)
	c.declarations(symbols.GUID).compare(u, old.GUIDs, now.GUIDs)
	c.declarations(symbols.Protocol).compare(u, old.Protocols, now.Protocols)
	c.declarations(symbols.PPI).compare(u, old.PPIs, now.PPIs)
	c.pcds().compare(u, old.PCDs, now.PCDs)
	u.removedAndAdded(Compatible, "PCD relation", each(old.Relations, canonical), each(now.Relations, canonical))
	u.whole().texts("PCD error messages", errorMessages(old.Errors), errorMessages(now.Errors))
	catalogs(u.whole(), old, now)

	diags := c.packageFiles(u, p)
	modules := match(old.Modules, now.Modules, moduleManifest, old.Dir(), now.Dir())
	modules.report(u, "module", moduleManifest, old.Dir(), now.Dir())
	for _, m := range modules.pairs {
		part := c.modules(m)
		// Platforms name a module by its path.
		part.whole().changed(Breaking, "path", modulePath(old, m.old), modulePath(now, m.now))
		diags.Add(c.listedFiles(part, m)...)
		u.Parts = append(u.Parts, part)
	}
	return u, diags
}

// modulePath is the path that the module's INF file has, or would have.
func modulePath(p *model.Package, m *model.Module) string {
	return tree.Rel(p.Dir(), path.Join(m.Dir(), m.Stem())+".inf")
}

func includes() list[model.Include] {
	return list[model.Include]{
		kind: "include folder", removal: Breaking, ordered: true,
		name: func(i *model.Include) (string, *model.Entry) { return path.Clean(i.Path), &i.Entry },
		fields: func(f fields, old, now []*model.Include) {
			f.texts("help", last(old).Help, last(now).Help)
		},
	}
}

func (c *comparison) libraryClasses() list[model.LibraryClass] {
	return list[model.LibraryClass]{
		kind: string(symbols.LibraryClass), removal: Breaking,
		name: func(l *model.LibraryClass) (string, *model.Entry) { return l.Name, &l.Entry },
		fields: func(f fields, olds, nows []*model.LibraryClass) {
			old, now := last(olds), last(nows)
			f.changed(Breaking, "header", path.Clean(old.Header), path.Clean(now.Header))
			f.changed(Cosmetic, "recommended instance", idText(old.Recommended), idText(now.Recommended))
			f.texts("help", old.Help, now.Help)
		},
		removed: func(change *Change, old *model.LibraryClass) {
			change.Note = whereNow(*change, c.declared.Named(old.Name, symbols.LibraryClass))
		},
	}
}

func (c *comparison) declarations(kind symbols.Kind) list[model.Declaration] {
	return list[model.Declaration]{
		kind: string(kind), removal: Breaking,
		name: func(d *model.Declaration) (string, *model.Entry) { return d.Name, &d.Entry },
		fields: func(f fields, olds, nows []*model.Declaration) {
			old, now := last(olds), last(nows)
			f.changed(Breaking, "value", old.Value.String(), now.Value.String())
			f.changed(Cosmetic, "display name", old.UIName, now.UIName)
			f.changed(Cosmetic, "GUID types", setOf(old.Types), setOf(now.Types))
			f.texts("help", old.Help, now.Help)
		},
		removed: func(change *Change, old *model.Declaration) {
			change.Note = whereNow(*change, slices.Concat(c.declared.Named(old.Name), c.declared.Valued(old.Value)))
		},
	}
}

// whereNow tells which declaration has taken the name or the value of a removed one.
func whereNow(removed Change, found []symbols.Symbol) string {
	if len(found) == 0 {
		return ""
	}
	s := found[0]
	if s.Name == removed.Name {
		return s.Package.Name + " declares a " + string(s.Kind) + " of that name"
	}
	return s.Name + " in " + s.Package.Name + " has its value"
}

func errorMessages(list []model.ErrorMessage) model.Texts {
	return each(list, func(e model.ErrorMessage) model.Text {
		return model.Text{Text: e.TokenSpace + " " + canonicalNumber(e.Number) + " " + prose(e.Message)}
	})
}

// catalogs compares what only a CMSIS pack says, where both sides are packs.
func catalogs(f fields, oldPackage, nowPackage *model.Package) {
	if oldPackage.Catalog == nil || nowPackage.Catalog == nil {
		return
	}
	old, now := *oldPackage.Catalog, *nowPackage.Catalog
	// A catalogue that was not derived from only repeats the manifests.
	if old.Derived && now.Derived {
		f.data(Compatible, "requirements", old.Requirements, now.Requirements)
		f.data(Compatible, "APIs", old.APIs, now.APIs)
		f.data(Compatible, "conditions", old.Conditions, now.Conditions)
		f.data(Compatible, "components", []any{old.Components, old.Bundles}, []any{now.Components, now.Bundles})
		f.data(Compatible, "devices, boards or other elements", []any{old.Foreign, oldPackage.Foreign}, []any{now.Foreign, nowPackage.Foreign})
	}
	for _, c := range []*model.Catalog{&old, &now} {
		c.Requirements, c.APIs, c.Conditions, c.Components, c.Bundles, c.Rest = model.Requirements{}, nil, nil, nil, nil, model.Rest{}
	}
	f.data(Cosmetic, "publisher's details", old, now)
}
