package check

import (
	"cmp"
	"path"
	"slices"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

// item is an entry of any of a manifest's lists.
type item struct {
	*model.Entry
	identity
}

// identity is what two entries share when one repeats the other. The zero
// identity repeats nothing.
type identity struct{ list, name, variant string }

func collect[T any](items *[]item, list []T, describe func(*T) item) {
	for i := range list {
		*items = append(*items, describe(&list[i]))
	}
}

func moduleItems(m *model.Module) []item {
	var items []item
	named := func(e *model.Entry, list, name string) item { return item{e, identity{list: list, name: name}} }
	collect(&items, m.Sources, func(s *model.Source) item {
		return item{&s.Entry, identity{"source", path.Clean(s.Path), string(s.Family) + "|" + s.Tag + "|" + s.ToolCode}}
	})
	collect(&items, m.Binaries, func(b *model.Binary) item {
		return item{&b.Entry, identity{"binary", path.Clean(b.Path), string(b.Type) + "|" + b.Target + "|" + string(b.Family) + "|" + b.Tag}}
	})
	collect(&items, m.Dependencies, func(d *model.Dependency) item { return named(&d.Entry, "package", cmp.Or(d.Path, d.GUID.String())) })
	collect(&items, m.LibraryClasses, func(l *model.LibraryUse) item { return named(&l.Entry, "library class", l.Name) })
	collect(&items, m.GUIDs, func(u *model.Use) item { return named(&u.Entry, "GUID", u.Name) })
	collect(&items, m.Protocols, func(u *model.Use) item { return named(&u.Entry, "protocol", u.Name) })
	collect(&items, m.PPIs, func(u *model.Use) item { return named(&u.Entry, "PPI", u.Name) })
	collect(&items, m.PCDs, func(u *model.PCDUse) item {
		if u.Name == "" {
			return item{Entry: &u.Entry}
		}
		return item{&u.Entry, identity{"PCD", u.FullName(), string(u.Access)}}
	})
	collect(&items, m.Provides, func(l *model.LibraryUse) item { return item{Entry: &l.Entry} })
	collect(&items, m.Externs, func(e *model.Extern) item { return item{Entry: &e.Entry} })
	collect(&items, m.Depexes, func(d *model.Depex) item { return item{Entry: &d.Entry} })
	collect(&items, m.BuildOptions, func(o *model.BuildOption) item { return item{Entry: &o.Entry} })
	return items
}

// packageItems gives declarations no identity, as redeclared has more to say of them.
func packageItems(p *model.Package) []item {
	var items []item
	collect(&items, p.Includes, func(i *model.Include) item {
		return item{&i.Entry, identity{list: "include folder", name: path.Clean(i.Path)}}
	})
	collect(&items, symbols.Declared(p), func(s *symbols.Symbol) item { return item{Entry: s.Entry} })
	return items
}

// repeats reports each entry that some build sees twice.
func (c *manifestCheck) repeats(items []item) {
	earlier := map[identity][]*model.Entry{}
	for _, it := range items {
		if it.name == "" {
			continue
		}
		i := slices.IndexFunc(earlier[it.identity], func(e *model.Entry) bool {
			return e.Overlaps(it.Scope) && e.FeatureFlag == it.FeatureFlag && slices.Equal(e.ModuleTypes, it.ModuleTypes)
		})
		if i < 0 {
			earlier[it.identity] = append(earlier[it.identity], it.Entry)
			continue
		}
		c.warnf(it.Pos, ruleDuplicateEntry, "the %s %s is already listed at %s", it.list, it.name, elsewhere(earlier[it.identity][i].Pos, it.Pos))
	}
}
