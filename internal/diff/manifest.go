package diff

import (
	"cmp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// manifests starts the unit of a package or a module, with what the two have in common.
func manifests(kind string, old, now *model.Manifest) *Unit {
	u := &Unit{Kind: kind, Name: now.Name, Path: now.Path, pos: cmp.Or(now.Pos, model.Position{File: now.Path})}
	for _, section := range now.Layout.Sections {
		u.keys = append(u.keys, section.Keys...)
	}
	u.identities(old.ID, now.ID)
	f := u.whole()
	f.changed(Compatible, "name", old.Name, now.Name)
	// Most formats do not say which revision of the DEC or INF syntax a manifest had.
	if old.Syntax != 0 && now.Syntax != 0 {
		f.changed(Cosmetic, "syntax revision", old.Syntax.Dotted(), now.Syntax.Dotted())
	}
	f.about(old.About, now.About)
	fields{Change{Kind: "binary header"}, u.add}.about(old.BinaryAbout, now.BinaryAbout)
	f.changed(Cosmetic, "origin", idText(old.ClonedFrom), idText(now.ClonedFrom))
	f.texts("UNI strings", namedStrings(old.Strings), namedStrings(now.Strings))
	defines(u, old.Defines, now.Defines)
	extensions(u, old.Extensions, now.Extensions)
	list[model.UnknownSection]{
		kind: "section", removal: Cosmetic,
		name: func(s *model.UnknownSection) (string, *model.Entry) { return s.Name, &s.Entry },
		fields: func(f fields, old, now []*model.UnknownSection) {
			text := func(s *model.UnknownSection) model.Texts { return model.Plain(s.Text) }
			f.texts("text", gather(old, text), gather(now, text))
		},
	}.compare(u, old.Unknown, now.Unknown)
	u.countLayout(-1, old.Layout)
	u.countLayout(+1, now.Layout)
	return u
}

// identities reports a new GUID as breaking, since what refers to the old one
// no longer finds it, and a new version as compatible. Each then meets the rule
// by itself, unless the version went down.
func (u *Unit) identities(old, now model.ID) {
	u.Old, u.New = model.ID{GUID: old.GUID, Version: old.Version}, model.ID{GUID: now.GUID, Version: now.Version}
	u.whole().changed(Breaking, "GUID", old.GUID.String(), now.GUID.String())
	if compareVersions(old.Version, now.Version) != 0 {
		u.whole().report(Compatible, "version", string(old.Version), string(now.Version))
	}
}

func idText(id model.ID) string {
	if id.GUID.IsZero() {
		return ""
	}
	return strings.TrimSpace(id.GUID.String() + " " + string(id.Version))
}

func namedStrings(s model.Strings) model.Texts {
	var all model.Texts
	for _, named := range s.Others {
		all = append(all, model.Text{Text: named.Name + " " + prose(named.Texts)})
	}
	return all
}

func (u *Unit) countLayout(side int, l model.Layout) {
	u.countComments(side, model.Comments{Above: l.Tail})
	for _, section := range l.Sections {
		u.countComments(side, section.Comments)
		for _, key := range section.Keys {
			u.countComments(side, key.Comments)
		}
	}
}

// defines leaves macros out: every other field holds their expansion.
func defines(u *Unit, old, now []model.Define) {
	isMacro := func(d model.Define) bool { return d.Macro }
	list[model.Define]{
		kind: "define", removal: Compatible,
		name: func(d *model.Define) (string, *model.Entry) { return d.Name, &d.Entry },
		fields: func(f fields, old, now []*model.Define) {
			value := func(d *model.Define) string { return d.Value }
			f.changed(Compatible, "value", setOf(each(old, value)), setOf(each(now, value)))
		},
	}.compare(u, slices.DeleteFunc(slices.Clone(old), isMacro), slices.DeleteFunc(slices.Clone(now), isMacro))
}

func extensions(u *Unit, old, now []model.Extension) {
	list[model.Extension]{
		kind: "user extension", removal: Cosmetic,
		name: func(e *model.Extension) (string, *model.Entry) {
			return strings.TrimSuffix(e.UserID+"."+e.Identifier, "."), &e.Entry
		},
		fields: func(f fields, old, now []*model.Extension) {
			text := func(e *model.Extension) model.Texts { return model.Plain(e.Text) }
			f.texts("text", gather(old, text), gather(now, text))
			f.data(Cosmetic, "attributes", last(old).Attributes, last(now).Attributes)
		},
	}.compare(u, old, now)
}
