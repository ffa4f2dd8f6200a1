package pdsc

import (
	"cmp"
	"slices"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// A component or an API made from EDK II is not in the catalogue, since the
// writer makes it again from the manifests. One that has gained what no manifest
// holds stays there, and the writer merges the two.

// isHeld reports whether a manifest has a place for a file of its component.
func isHeld(o model.Offering, f model.ComponentFile) bool {
	if o.Class == classPackage {
		return f.Category == model.CategoryInclude || f.Role == "config" || tree.Ext(f.Path) == ".dec"
	}
	return !isStartingPoint(f) && (f.Category == model.CategoryInclude || isSource(f, true) || binaryType(f, true) != "")
}

// isClassHeader reports whether a file of a library class's API is its header.
func isClassHeader(f model.ComponentFile) bool {
	return f.Category == model.CategoryHeader || f.Category == model.CategoryOther
}

// additions names what a component has, and its manifest has no place for.
func additions(o model.Offering) []string {
	var names []string
	for _, f := range o.Foreign {
		names = append(names, "<"+f.Name+">")
	}
	for _, a := range o.Attributes {
		names = append(names, a.Name)
	}
	for _, f := range o.Files {
		if !isHeld(o, f) || len(f.Attributes) > 0 {
			names = append(names, f.Path)
		}
	}
	return names
}

func (d *derivation) omissionsOf(owner model.Position) []omission {
	return slices.DeleteFunc(slices.Clone(d.unexpressed), func(o omission) bool { return o.owner != owner })
}

func (d *derivation) isEditedAPI(api model.API) bool {
	return len(api.Foreign)+len(api.Attributes)+len(d.omissionsOf(api.Pos)) > 0 ||
		slices.ContainsFunc(api.Files, func(f model.ComponentFile) bool { return !isClassHeader(f) })
}

// keepEdited returns a component that has an extension, if the catalogue must keep it.
func (r *reader) keepEdited(d *derivation, o model.Offering) (model.Offering, bool) {
	added, omitted := additions(o), d.omissionsOf(o.Pos)
	// Modules that stand alone have no package to hold a catalogue.
	if d.catalog.Derived || d.layout.StandAlone || !isEDK2Class(o.Class) {
		if r.diags.Add(d.report(omitted)...); len(added) > 0 {
			r.diags.Warnf(o.Pos, model.RuleNotCarried, "the manifest of %s has no place for %s", cmp.Or(o.Sub, o.Group), some(added, ", "))
		}
		return o, false
	}
	if o.Class != classPackage && !slices.ContainsFunc(omitted, func(o omission) bool { return o.file == "" }) {
		o.Condition = ""
	}
	return o, len(added)+len(omitted) > 0
}

// takeEdited removes from the catalogue the components that [reader.keepEdited] left there.
func (p *publication) takeEdited() {
	c := &p.catalog
	c.Components = slices.DeleteFunc(slices.Clone(c.Components), func(o model.Offering) bool {
		derivedFrom := func(m *model.Module) bool { return m.Component != nil && label(*m.Component) == label(o.Component) }
		if c.Derived || !isEDK2Class(o.Class) || slices.ContainsFunc(p.modules, derivedFrom) {
			return false
		}
		p.edited = append(p.edited, o)
		return true
	})
}

// withEdits gives a component that was made from a manifest what was added to it
// before. The manifest still decides which of its own files there are.
func (p *publication) withEdits(made model.Offering) model.Offering {
	lists := func(files []model.ComponentFile, name string) bool {
		return slices.ContainsFunc(files, func(f model.ComponentFile) bool { return f.Path == name })
	}
	at := slices.IndexFunc(p.edited, func(o model.Offering) bool {
		return lists(o.Files, made.Files[0].Path) || label(o.Component) == label(made.Component)
	})
	if at < 0 {
		return made
	}
	o, e := p.edited[at], newEvaluator(p.catalog.Conditions)
	o.Component, o.Description, o.Condition = made.Component, made.Description, cmp.Or(o.Condition, made.Condition)
	kept := slices.DeleteFunc(slices.Clone(o.Files), func(f model.ComponentFile) bool {
		// A module's include folder is its package's in EDK II, so it is not among those made.
		own := isHeld(o, f) && (f.Category == model.CategoryInclude) == (o.Class == classPackage)
		return f.Path == headerFile(p.catalog.Name) || own && e.reach(f.Condition, false).fault == "" && !lists(made.Files, f.Path)
	})
	o.Files = slices.Concat(kept, slices.DeleteFunc(made.Files, func(f model.ComponentFile) bool { return lists(kept, f.Path) }))
	return o
}

// withEditedAPIs puts the APIs that were made ahead of the catalogue's, but for those that it has.
func withEditedAPIs(made, given []model.API) []model.API {
	return append(slices.DeleteFunc(made, func(api model.API) bool {
		return slices.ContainsFunc(given, func(other model.API) bool { return label(other.Component) == label(api.Component) })
	}), given...)
}
