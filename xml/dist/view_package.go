package dist

import (
	"cmp"
	"slices"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/model"
)

type packageView struct {
	Header                   headerView
	Path                     string
	ClonedFrom               *idView
	LibraryClasses           []libraryView
	StandardHeaders, Headers []itemView
	Modules                  string
	GUIDs, Protocols, PPIs   []declarationView
	PCDs                     []pcdView
	Relations                []string
	Files                    []fileSetView
	Extensions               extensionsView
}

type libraryView struct {
	Attrs, Value string
	Recommended  *idView
	Help         []textView
}

type declarationView struct {
	Attrs, Name, Value string
	Help               []textView
}

func newPackageView(p *model.Package) *packageView {
	v := &packageView{
		Header:         newHeaderView(&p.Manifest),
		Path:           uri(p.Dir()),
		ClonedFrom:     optionalID(p.ClonedFrom, identity),
		LibraryClasses: each(p.LibraryClasses, libraryClassView),
		GUIDs:          declarationViews(p.GUIDs, true),
		Protocols:      declarationViews(p.Protocols, false),
		PPIs:           declarationViews(p.PPIs, false),
		PCDs:           pcdViews(p),
		Relations:      each(p.Relations, escape),
		Files:          fileSetViews(p.Files, false),
		Extensions:     newExtensionsView(p.Extensions, true),
	}
	if len(p.Modules) > 0 {
		v.Modules = membersMark
	}
	v.addHeaders(p)
	return v
}

func libraryClassView(c model.LibraryClass) libraryView {
	// The build ignores the PEIM of [LibraryClasses.X64.PEIM], but the schema has a place for it.
	if t := model.ModuleType(c.Qualifier); t.Known() && len(c.ModuleTypes) == 0 {
		c.ModuleTypes = []model.ModuleType{t}
	}
	return libraryView{attr("Keyword", ncName(c.Name)) + scopeAttrs(c.Scope), uri(c.Header), optionalID(c.Recommended, reference), textViews(c.Help)}
}

// addHeaders lists folders and files so that a reader can tell them apart by name.
func (v *packageView) addHeaders(p *model.Package) {
	for _, include := range p.Includes {
		if hasExtension(include.Path) {
			include.Path += "/"
		}
		if !isBlank(include.Path) {
			v.Headers = append(v.Headers, itemView{scopeAttrs(include.Scope), uri(include.Path), textViews(include.Help)})
		}
	}
	for _, h := range p.Headers {
		switch view := (itemView{scopeAttrs(h.Scope), uri(h.Path), textViews(h.Help)}); {
		case isBlank(h.Path):
		case h.Standard || !hasExtension(h.Path):
			v.StandardHeaders = append(v.StandardHeaders, view)
		default:
			v.Headers = append(v.Headers, view)
		}
	}
}

func declarationViews(declarations []model.Declaration, typed bool) []declarationView {
	return each(declarations, func(d model.Declaration) declarationView {
		attrs := attr("UiName", d.UIName)
		if typed {
			attrs += attr("GuidTypes", join(each(d.Types, func(t model.GUIDType) string { return or(t, guidTypeNames, undefined) })))
		}
		return declarationView{attrs + scopeAttrs(d.Scope), ncName(d.Name), d.Value.String(), textViews(d.Help)}
	})
}

type pcdView struct {
	Attrs, TokenSpace, Name, Access, Value string
	Type                                   model.DatumType
	Token, MaxSize, Offset                 model.Number
	Prompt, Help                           []textView
	Checks                                 []checkView
}

// pcdViews gives each access method an element, since UPT takes a list of them
// for the name of a section. Only the first has the prose.
func pcdViews(p *model.Package) (views []pcdView) {
	messages := map[errorKey]model.Texts{}
	for _, m := range slices.Backward(p.Errors) {
		messages[keyOf(m.TokenSpace, m.Number)] = m.Message
	}
	for _, pcd := range p.PCDs {
		view := pcdView{
			Attrs: scopeAttrs(pcd.Scope), TokenSpace: ncName(pcd.TokenSpace), Name: ncName(pcd.Name),
			Value: escape(pcd.Default), Type: datumType(pcd.Type), Token: token(pcd.Token), MaxSize: optionalNumber(pcd.MaxSize),
			Prompt: textViews(pcd.Prompt), Help: textViews(pcd.Help),
			Checks: checkViews(pcd.Checks, pcd.PCDName, func(n model.Number) model.Texts { return messages[keyOf(pcd.TokenSpace, n)] }),
		}
		for _, access := range pcd.Access {
			if accessMethods.has(string(access)) {
				view.Access = string(access)
				views = append(views, view)
				view.Prompt, view.Help = nil, nil
			}
		}
	}
	return views
}

type checkView struct {
	Element, Rule string
	Number        model.Number
	Message       []textView
}

func checkViews(checks []model.Check, pcd model.PCDName, message func(model.Number) model.Texts) (views []checkView) {
	for _, c := range checks {
		element, rule := checkElement(c, pcd)
		if element == "" || isBlank(rule) {
			continue
		}
		var texts model.Texts
		if c.Error != "" {
			texts = message(c.Error)
		}
		views = append(views, checkView{element, escape(rule), cmp.Or(optionalNumber(c.Error), noError), requiredTexts(texts)})
	}
	return views
}

// checkElement returns a rule in the schema's form: a list has spaces, and a
// range is a condition on the PCD.
func checkElement(c model.Check, pcd model.PCDName) (element, rule string) {
	switch rule = string(c.Rule); c.Kind {
	case model.ValidList:
		return "ValidValueList", join(listValues(rule))
	case model.ValidRange:
		if valid, err := expr.ParseRange(rule); err == nil && pcd.TokenSpace != "" {
			rule = valid.Condition(pcd.FullName())
		}
		return "ValidValueRange", rule
	case model.ValidExpression:
		return "Expression", rule
	}
	return "", ""
}
