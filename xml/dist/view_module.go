package dist

import (
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

type moduleView struct {
	Attrs                  string
	Header                 headerView
	Properties             propertiesView
	ClonedFrom             *idView
	Libraries              []libraryView
	Sources                []itemView
	Binaries               []binaryView
	Dependencies           []dependencyView
	GUIDs, Protocols, PPIs []useView
	Externs                []elementView
	PCDs                   []pcdView
	Depexes                []elementView
	Files                  *fileSetView
	Modifiers              modifiersView
	Extensions             extensionsView
}

type propertiesView struct {
	Attrs, Type, Path, PCDDriver, UEFI, PI  string
	Specifications, BootModes, Events, HOBs []itemView
}

type dependencyView struct {
	Attrs string
	ID    idView
	Help  []textView
}

type useView struct {
	Attrs, Name, Value, Variable string
	Help                         []textView
}

// elementView is an item whose element depends on its kind.
type elementView struct {
	Element, Attrs, Value string
	Help                  []textView
}

// newModuleView shows a module whose Path starts at dir.
func newModuleView(m *model.Module, dir string) *moduleView {
	return &moduleView{
		Attrs:        trueAttr("BinaryModule", m.IsBinary()),
		Header:       newHeaderView(&m.Manifest),
		Properties:   newPropertiesView(m, dir),
		ClonedFrom:   optionalID(m.ClonedFrom, identity),
		Libraries:    libraryViews(m),
		Sources:      sourceViews(m.Sources),
		Binaries:     binaryViews(m),
		Dependencies: dependencyViews(m.Dependencies),
		GUIDs:        useViews(m.GUIDs, guidUsage),
		Protocols:    useViews(m.Protocols, func(u model.Usage) useView { return notifyUsage(u, protocolUsages) }),
		PPIs:         useViews(m.PPIs, func(u model.Usage) useView { return notifyUsage(u, usageKinds) }),
		Externs:      externViews(m),
		PCDs:         pcdUseViews(m),
		Depexes:      depexViews(m),
		Files:        moduleFiles(m.Files),
		Modifiers:    newModifiersView(m),
		Extensions:   newExtensionsView(m.Extensions, false),
	}
}

// dependencyViews gives a package that was never found the nil GUID, and its
// path as the first description.
func dependencyViews(dependencies []model.Dependency) (views []dependencyView) {
	for _, d := range dependencies {
		if d.GUID.IsZero() {
			if !isDECPath(d.Path) {
				continue
			}
			d.Help = append(model.Plain(d.Path), d.Help...)
		}
		views = append(views, dependencyView{entryAttrs(d.Entry), reference(d.ID), textViews(d.Help)})
	}
	return views
}

func newPropertiesView(m *model.Module, dir string) propertiesView {
	dotted := func(r model.Revision) string {
		if r == 0 {
			return ""
		}
		return r.Dotted()
	}
	return propertiesView{
		Attrs: scopeAttrs(m.Supports), Type: moduleType(m.Type), Path: uri(tree.Relative(dir, m.Dir())),
		PCDDriver: or(m.PCDDriver, pcdDrivers, ""), UEFI: dotted(m.UEFI), PI: dotted(m.PI),
		Specifications: each(m.Specifications, func(s model.Specification) itemView {
			return itemView{Attrs: attr("Version", decimal(s.Version)), Value: ncName(s.Name)}
		}),
		BootModes: kindViews(m.BootModes, bootModes),
		Events:    kindViews(m.Events, eventTypes),
		HOBs:      kindViews(m.HOBs, hobTypes),
	}
}

// kindViews shows boot modes, events or HOBs.
func kindViews(uses []model.Use, names enum) []itemView {
	return each(uses, func(use model.Use) itemView {
		u := atLeastOne(use.Usages)[0]
		attrs := usageAttr(u, usageKinds) + archAttr(use.Archs) + attr("FeatureFlag", use.FeatureFlag)
		return itemView{attrs, or(use.Name, names, undefined), textViews(u.Help)}
	})
}

// atLeastOne returns the usages that get an element each.
func atLeastOne(usages []model.Usage) []model.Usage {
	if len(usages) == 0 {
		return []model.Usage{{}}
	}
	return usages
}

func usageAttr(u model.Usage, allowed enum) string {
	return attr("Usage", or(u.Kind, allowed, undefined))
}

func useViews(uses []model.Use, show func(model.Usage) useView) []useView {
	views := make([]useView, 0, len(uses))
	silent := show(model.Usage{}).Attrs
	for _, use := range uses {
		first := len(views)
		for _, u := range use.Usages {
			// An element that states nothing would read back as an entry of its own.
			if view := show(u); view.Attrs != silent || len(u.Help) > 0 {
				view.Help = textViews(u.Help)
				views = append(views, view)
			}
		}
		if len(views) == first {
			views = append(views, useView{Attrs: silent})
		}
		for i := range views[first:] {
			view := &views[first+i]
			view.Attrs, view.Name = view.Attrs+entryAttrs(use.Entry), ncName(use.Name)
			if !use.Value.IsZero() {
				view.Value = use.Value.String()
			}
		}
	}
	return views
}

func guidUsage(u model.Usage) useView {
	view := useView{Attrs: usageAttr(u, usageKinds) + attr("GuidType", or(u.Type, guidTypeNames, undefined))}
	// UPT refuses a C name here.
	if strings.HasPrefix(u.Variable, `L"`) && strings.HasSuffix(u.Variable, `"`) {
		view.Variable = escape(u.Variable)
	}
	return view
}

func notifyUsage(u model.Usage, allowed enum) useView {
	return useView{Attrs: usageAttr(u, allowed) + trueAttr("Notify", u.Notify)}
}

func libraryViews(m *model.Module) []libraryView {
	views := make([]libraryView, 0, len(m.Provides)+len(m.LibraryClasses))
	add := func(uses []model.LibraryUse, allowed enum, usual model.UsageKind) {
		for _, use := range uses {
			for i, u := range atLeastOne(use.Usages) {
				if kind := or(u.Kind, allowed, string(usual)); i == 0 || kind != string(usual) || len(u.Help) > 0 {
					views = append(views, libraryView{attr("Usage", kind) + entryAttrs(use.Entry), ncName(use.Name),
						optionalID(use.Recommended, reference), textViews(u.Help)})
				}
			}
		}
	}
	add(m.Provides, "", model.Produces)
	add(m.LibraryClasses, enum(model.SometimesConsumes), model.Consumes)
	return views
}

func sourceViews(sources []model.Source) []itemView {
	views := make([]itemView, 0, len(sources))
	for _, s := range sources {
		view := itemView{Attrs: entryAttrs(s.Entry), Value: uri(s.Path)}
		if s.Family != "" && s.Family != "*" {
			view.Attrs = attr("Family", capitalised(s.Family, 'x')) + view.Attrs
		}
		if !isBlank(s.Path) {
			views = append(views, view)
		}
	}
	return views
}

// externViews states a scope only where UPT allows one: where it is the module's.
func externViews(m *model.Module) (views []elementView) {
	for _, e := range m.Externs {
		if !e.Same(m.Supports) {
			e.Scope = model.Scope{}
		}
		if element := externElements[e.Kind]; element != "" {
			views = append(views, elementView{element, entryAttrs(e.Entry), ncName(e.Name), firstText(e.Help)})
		}
	}
	return views
}

// firstText is for the elements that take one HelpText.
func firstText(texts model.Texts) []textView { return textViews(texts[:min(len(texts), 1)]) }

func pcdUseViews(m *model.Module) (views []pcdView) {
	for _, use := range m.PCDs {
		if isAsBuilt(m, use) {
			continue
		}
		for i, u := range atLeastOne(use.Usages) {
			if kind := or(u.Kind, usageKinds, undefined); i == 0 || kind != undefined || len(u.Help) > 0 {
				views = append(views, pcdView{
					Attrs:      attr("PcdItemType", or(use.Access, accessMethods, string(model.Dynamic))) + attr("PcdUsage", kind) + entryAttrs(use.Entry),
					TokenSpace: ncName(use.TokenSpace), Name: ncName(use.Name), Value: escape(use.Default), Help: textViews(u.Help),
				})
			}
		}
	}
	return views
}

func depexViews(m *model.Module) (views []elementView) {
	for _, p := range phases {
		for _, d := range m.Depexes {
			if phaseFor(m, d.ModuleTypes) == p && !isBlank(d.Expression) {
				views = append(views, elementView{p.element, entryAttrs(d.Entry), escape(d.Expression), firstText(d.Help)})
			}
		}
	}
	return views
}

// moduleFiles joins the sets, since a module may have only one.
func moduleFiles(sets []model.FileSet) *fileSetView {
	var view fileSetView
	for _, set := range sets {
		view.Files = append(view.Files, fileViews(set.Files, false)...)
	}
	if len(view.Files) == 0 {
		return nil
	}
	view.About.Description = textViews(sets[0].Description)
	return &view
}
