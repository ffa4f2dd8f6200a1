package diff

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

func (c *comparison) modules(p pair[model.Module]) *Unit {
	old, now := p.old, p.now
	u := manifests("module", &old.Manifest, &now.Manifest)
	f := u.whole()
	f.changed(Breaking, "module type", string(old.Type), string(now.Type))
	f.changed(Compatible, "UEFI revision", revision(old.UEFI), revision(now.UEFI))
	f.changed(Compatible, "PI revision", revision(old.PI), revision(now.PI))
	f.changed(Compatible, "PCD driver", old.PCDDriver, now.PCDDriver)
	f.changed(Compatible, "specifications", specifications(old), specifications(now))
	f.changed(Cosmetic, "supported architectures", setOf(old.Supports.Archs), setOf(now.Supports.Archs))
	f.changed(Cosmetic, "supported module types", setOf(old.Supports.ModuleTypes), setOf(now.Supports.ModuleTypes))

	libraries("provided class", Breaking, false).compare(u, old.Provides, now.Provides)
	externs().compare(u, old.Externs, now.Externs)
	sources().compare(u, old.Sources, now.Sources)
	binaries().compare(u, old.Binaries, now.Binaries)
	c.dependencies("package dependency").compare(u, old.Dependencies, now.Dependencies)
	libraries("used library class", Compatible, true).compare(u, old.LibraryClasses, now.LibraryClasses)
	uses("used "+symbols.GUID, Compatible).compare(u, old.GUIDs, now.GUIDs)
	uses("used "+symbols.Protocol, Compatible).compare(u, old.Protocols, now.Protocols)
	uses("used "+symbols.PPI, Compatible).compare(u, old.PPIs, now.PPIs)
	pcdUses().compare(u, old.PCDs, now.PCDs)
	depexes().compare(u, old.Depexes, now.Depexes)
	buildOptions().compare(u, old.BuildOptions, now.BuildOptions)
	uses("boot mode", Cosmetic).compare(u, old.BootModes, now.BootModes)
	uses("event", Cosmetic).compare(u, old.Events, now.Events)
	uses("HOB", Cosmetic).compare(u, old.HOBs, now.HOBs)
	c.dependencies("linked library").compare(u, old.Instances, now.Instances)
	list[model.BuildFlag]{
		kind: "recorded build flag", removal: Cosmetic,
		name: func(b *model.BuildFlag) (string, *model.Entry) { return textenc.OneLine(b.Text), &b.Entry },
	}.compare(u, old.BuildFlags, now.BuildFlags)
	return u
}

func revision(r model.Revision) string {
	if r == 0 {
		return ""
	}
	return r.Dotted()
}

func specifications(m *model.Module) string {
	return setOf(each(m.Specifications, func(s model.Specification) string { return s.Name + " " + string(s.Version) }))
}

func libraries(kind string, removal Impact, ordered bool) list[model.LibraryUse] {
	return list[model.LibraryUse]{
		kind: kind, removal: removal, ordered: ordered,
		name: func(l *model.LibraryUse) (string, *model.Entry) { return l.Name, &l.Entry },
		fields: func(f fields, old, now []*model.LibraryUse) {
			usages(f, old, now, func(l *model.LibraryUse) []model.Usage { return l.Usages })
			f.changed(Cosmetic, "recommended instance", idText(last(old).Recommended), idText(last(now).Recommended))
		},
	}
}

func usages[T any](f fields, old, now []*T, of func(*T) []model.Usage) {
	describe := func(u model.Usage) model.Text {
		return model.Text{Text: fmt.Sprint(u.Kind, u.Notify, u.Type, u.Variable, prose(u.Help))}
	}
	f.texts("usage", each(gather(old, of), describe), each(gather(now, of), describe))
}

func externs() list[model.Extern] {
	return list[model.Extern]{
		kind: "function", removal: Compatible, ordered: true,
		name: func(e *model.Extern) (string, *model.Entry) { return e.Name + " (" + string(e.Kind) + ")", &e.Entry },
		fields: func(f fields, old, now []*model.Extern) {
			f.texts("help", last(old).Help, last(now).Help)
		},
	}
}

func sources() list[model.Source] {
	tools := func(s *model.Source) string {
		return textenc.OneLine(string(s.Family) + " " + s.Tag + " " + s.ToolCode)
	}
	return list[model.Source]{
		kind: "source", removal: Compatible, ordered: true,
		name: func(s *model.Source) (string, *model.Entry) { return path.Clean(s.Path), &s.Entry },
		fields: func(f fields, old, now []*model.Source) {
			f.changed(Compatible, "toolchain", setOf(each(old, tools)), setOf(each(now, tools)))
		},
	}
}

func binaries() list[model.Binary] {
	kind := func(b *model.Binary) string {
		return textenc.OneLine(strings.Join([]string{string(b.Type), b.Subtype, b.Target, string(b.Family), b.Tag}, " "))
	}
	return list[model.Binary]{
		kind: "binary", removal: Compatible, ordered: true,
		name: func(b *model.Binary) (string, *model.Entry) { return path.Clean(b.Path), &b.Entry },
		fields: func(f fields, old, now []*model.Binary) {
			f.changed(Compatible, "type or target", setOf(each(old, kind)), setOf(each(now, kind)))
			f.texts("help", last(old).Help, last(now).Help)
		},
	}
}

// dependencies knows each by its file's name. One format has only the path and
// another only the GUID, and the folders depend on the root.
func (c *comparison) dependencies(kind string) list[model.Dependency] {
	return list[model.Dependency]{
		kind: kind, removal: Compatible, ordered: true,
		name: func(d *model.Dependency) (string, *model.Entry) {
			return asEDK2(path.Base(cmp.Or(d.Path, c.paths[d.GUID], d.GUID.String()))), &d.Entry
		},
		fields: func(f fields, olds, nows []*model.Dependency) {
			old, now := last(olds), last(nows)
			switch identified := !old.GUID.IsZero() && !now.GUID.IsZero(); {
			case old.Path != "" && asEDK2(old.Path) == asEDK2(now.Path):
				// The module says the same, whatever has become of the other manifest.
			case identified:
				f.changed(Compatible, "GUID", old.GUID.String(), now.GUID.String())
			case old.Path != "" && now.Path != "":
				f.changed(Compatible, "path", old.Path, now.Path)
			}
			if old.Version != "" && now.Version != "" && old.Version.Compare(now.Version) != 0 {
				f.report(Compatible, "version", string(old.Version), string(now.Version))
			}
			f.texts("help", old.Help, now.Help)
		},
	}
}

// asEDK2 gives a Framework manifest the name that it has in every other format.
func asEDK2(name string) string {
	if ext, ok := map[string]string{".spd": ".dec", ".msa": ".inf"}[tree.Ext(name)]; ok {
		return strings.TrimSuffix(name, path.Ext(name)) + ext
	}
	return name
}

func uses(kind symbols.Kind, removal Impact) list[model.Use] {
	return list[model.Use]{
		kind: string(kind), removal: removal,
		name: func(u *model.Use) (string, *model.Entry) { return u.Name, &u.Entry },
		fields: func(f fields, old, now []*model.Use) {
			of := func(u *model.Use) []model.Usage { return u.Usages }
			if was, is := gather(old, of), gather(now, of); removal > Cosmetic && slices.ContainsFunc(was, produces) && onlyConsumes(is) {
				f.report(Breaking, "usage", usageKinds(was), usageKinds(is))
			} else {
				usages(f, old, now, of)
			}
		},
		removed: func(c *Change, old *model.Use) {
			if removal > Cosmetic && slices.ContainsFunc(old.Usages, produces) {
				c.Impact, c.Note = Breaking, "the module produced it"
			}
		},
	}
}

func produces(u model.Usage) bool { return u.Kind == model.Produces || u.Kind == model.ByStart }

// onlyConsumes is false where no usage is stated, which says nothing either way.
func onlyConsumes(usages []model.Usage) bool {
	return slices.ContainsFunc(usages, func(u model.Usage) bool {
		return u.Kind == model.Consumes || u.Kind == model.SometimesConsumes || u.Kind == model.ToStart
	}) && !slices.ContainsFunc(usages, func(u model.Usage) bool { return produces(u) || u.Kind == model.SometimesProduces })
}

func usageKinds(usages []model.Usage) string {
	return setOf(each(usages, func(u model.Usage) string { return string(u.Kind) }))
}

func pcdUses() list[model.PCDUse] {
	return list[model.PCDUse]{
		kind: "used PCD", removal: Compatible,
		name: func(p *model.PCDUse) (string, *model.Entry) {
			if p.TokenSpace == "" && p.Built != nil {
				return p.Built.TokenSpace.String() + "." + canonicalNumber(p.Built.Token), &p.Entry
			}
			return p.FullName(), &p.Entry
		},
		fields: func(f fields, olds, nows []*model.PCDUse) {
			old, now := last(olds), last(nows)
			access := func(p *model.PCDUse) model.Access { return p.Access }
			// [Pcd] takes whatever method a platform chose; any other may contradict it.
			impact := Breaking
			if now.Access == model.Dynamic {
				impact = Compatible
			}
			f.changed(impact, "access", setOf(each(olds, access)), setOf(each(nows, access)))
			if !sameValue(old.Default, now.Default, expr.Auto) {
				f.report(Compatible, "default", string(old.Default), string(now.Default))
			}
			f.number(Compatible, "offset", old.Offset, now.Offset)
			usages(f, olds, nows, func(p *model.PCDUse) []model.Usage { return p.Usages })
		},
	}
}

func depexes() list[model.Depex] {
	return list[model.Depex]{
		kind: "depex", removal: Compatible,
		name: func(d *model.Depex) (string, *model.Entry) { return "", &d.Entry },
		fields: func(f fields, old, now []*model.Depex) {
			f.changed(Compatible, "", depexText(old), depexText(now))
			f.texts("help", last(old).Help, last(now).Help)
		},
	}
}

// depexText tells which module types have which expression, where they differ.
func depexText(sections []*model.Depex) string {
	text := func(d *model.Depex) string {
		if parsed, err := expr.ParseDepex(d.Expression); err == nil {
			return parsed.String()
		}
		return textenc.OneLine(d.Expression)
	}
	texts, groups := unique(each(sections, text)), groupBy(sections, text)
	for i, t := range texts {
		if types := moduleTypes(each(groups[t], func(d *model.Depex) *model.Entry { return &d.Entry })); len(texts) > 1 && types != nil {
			texts[i] = setOf(types) + ": " + t
		}
	}
	return strings.Join(texts, "; ")
}

func buildOptions() list[model.BuildOption] {
	flags := func(o *model.BuildOption) string {
		if o.Replace {
			return "== " + textenc.OneLine(o.Flags)
		}
		return textenc.OneLine(o.Flags)
	}
	return list[model.BuildOption]{
		kind: "build option", removal: Compatible, ordered: true,
		name: func(o *model.BuildOption) (string, *model.Entry) {
			return strings.TrimPrefix(string(o.Family)+":"+o.Key, ":"), &o.Entry
		},
		fields: func(f fields, old, now []*model.BuildOption) {
			f.changed(Compatible, "flags", strings.Join(each(old, flags), " "), strings.Join(each(now, flags), " "))
		},
	}
}
