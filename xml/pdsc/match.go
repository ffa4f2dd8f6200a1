package pdsc

import (
	"cmp"
	"path"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// literal hides from path.Match the two characters that are special to it and
// not to CMSIS. XML cannot hold the characters that stand in for them.
var literal = strings.NewReplacer("/", "\x00", `\`, "\x01")

// matches reports whether name fits a pattern with the wildcards *, ? and [abc].
func matches(pattern, name string) bool {
	pattern, name = strings.TrimSpace(pattern), strings.TrimSpace(name)
	if pattern == name || !hasWildcard(pattern) {
		return pattern == name
	}
	ok, _ := path.Match(literal.Replace(pattern), literal.Replace(name))
	return ok
}

func hasWildcard(pattern string) bool { return strings.ContainsAny(pattern, "*?[") }

// selects reports whether a clause's filter takes a component. What the filter
// leaves out is free.
func selects(filter, c model.Component) bool {
	name := func(pattern, name string) bool { return pattern == "" || matches(pattern, name) }
	within := func(versions, v model.Version) bool { return versions == "" || meetsCondition(v, versions) }
	return name(filter.Group, c.Group) && name(filter.Class, c.Class) && name(filter.Sub, c.Sub) &&
		name(filter.Variant, c.Variant) && name(filter.Bundle, c.Bundle) && name(filter.Vendor, c.Vendor) &&
		within(filter.Version, c.Version) && within(filter.APIVersion, c.APIVersion)
}

// offerings returns every component of a catalogue in its order, each with what
// it takes from its bundle and from the catalogue.
func offerings(c *model.Catalog) []model.Offering {
	var all []model.Offering
	for _, item := range shelf(c) {
		if item.Bundle == nil {
			all = append(all, *item.Component)
			continue
		}
		for _, o := range item.Bundle.Components {
			o.Vendor, o.Bundle, o.Class = item.Bundle.Vendor, item.Bundle.Bundle, item.Bundle.Class
			o.Version = cmp.Or(o.Version, item.Bundle.Version)
			all = append(all, o)
		}
	}
	for i := range all {
		all[i].Vendor = cmp.Or(all[i].Vendor, c.Vendor)
	}
	return all
}

// shelved is a child of the components element. One of its fields is set.
type shelved struct {
	Component *model.Offering
	Bundle    *model.Bundle
}

// shelf merges a catalogue's components and bundles into the document's order.
func shelf(c *model.Catalog) []shelved {
	var items []shelved
	next := 0
	upTo := func(n int) {
		for ; next < min(n, len(c.Components)); next++ {
			items = append(items, shelved{Component: &c.Components[next]})
		}
	}
	for i := range c.Bundles {
		upTo(c.Bundles[i].After)
		items = append(items, shelved{Bundle: &c.Bundles[i]})
	}
	upTo(len(c.Components))
	return items
}

// label names a component as the CMSIS tools do: Class&Bundle:Group:Sub&Variant.
func label(c model.Component) string {
	part := func(separator, name string) string {
		if name = strings.TrimSpace(name); name == "" {
			return ""
		}
		return separator + name
	}
	return part("", c.Class) + part("&", c.Bundle) + part(":", c.Group) + part(":", c.Sub) + part("&", c.Variant)
}
