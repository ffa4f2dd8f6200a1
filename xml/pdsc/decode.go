package pdsc

import (
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// decodeCatalog returns all that a document says, in CMSIS's own terms.
func decodeCatalog(root *xmltree.Node) *model.Catalog {
	e := &element{Node: root}
	description, export := e.always("description"), e.take("ECCN")
	c := &model.Catalog{
		Pos:            e.Pos,
		Vendor:         e.always("vendor").Value(),
		Name:           e.always("name").Value(),
		Description:    description.Content(),
		Overview:       description.Attr("overview"),
		URL:            e.always("url").Value(),
		SupportContact: e.take("supportContact").Value(),
		License:        e.take("license").Value(),
		LicenseSets:    each(e.take("licenseSets").All("licenseSet"), decodeLicenseSet),
		ExportControl:  model.ExportControl{EU: export.Child("ECCN-EU").Value(), US: export.Child("ECCN-US").Value()},
		Releases:       each(e.take("releases").All("release"), decodeRelease),
		Changelogs:     each(e.take("changelogs").All("changelog"), decodeChangelog),
		Keywords:       each(e.take("keywords").All("keyword"), (*element).Value),
		APIs:           each(e.take("apis").All("api"), decodeAPI),
		Conditions:     each(e.take("conditions").All("condition"), decodeCondition),
	}
	if n := e.take("repository"); n.Value() != "" {
		c.Repository = model.Repository{URL: n.Value(), Type: n.Attr("type")}
	}
	if e.Child("dominate").Attr("info") != "" {
		c.Dominate, _ = e.always("dominate").Lookup("info")
	}
	if n := e.take("requirements"); n != nil {
		c.Requirements = decodeRequirements(&element{Node: n})
	}
	if n := e.take("components"); n != nil {
		decodeComponents(c, n)
	}
	c.Rest = e.rest()
	return c
}

func decodeLicenseSet(e *element) model.LicenseSet {
	e.always("license")
	return model.LicenseSet{
		ID: e.attribute("id"), Default: e.flag("default"), Gating: e.flag("gating"),
		Licenses: each(e.All("license"), decodeLicense), Rest: e.rest(),
	}
}

func decodeLicense(e *element) model.LicenseFile {
	return model.LicenseFile{
		Path: e.attribute("name"), Title: e.attribute("title"), SPDX: e.attribute("spdx"), URL: e.attribute("url"), Rest: e.rest(),
	}
}

func decodeRelease(e *element) model.Release {
	return model.Release{
		Pos: e.Pos, Version: model.Version(e.attribute("version")), Date: e.attribute("date"), Notes: e.Content(),
		Tag: e.attribute("tag"), URL: e.attribute("url"),
		Deprecated: e.attribute("deprecated"), Replacement: e.attribute("replacement"), Rest: e.rest(),
	}
}

func decodeChangelog(e *element) model.Changelog {
	return model.Changelog{
		ID: e.attribute("id"), Path: e.attribute("name"), Type: e.attribute("type"), Default: e.flag("default"), Rest: e.rest(),
	}
}

func decodeRequirements(e *element) model.Requirements {
	decode := func(e *element) model.Requirement {
		return model.Requirement{
			Pos: e.Pos, Vendor: e.attribute("vendor"), Name: e.attribute("name"), Versions: e.attribute("version"), Rest: e.rest(),
		}
	}
	return model.Requirements{
		Packages:  each(e.take("packages").All("package"), decode),
		Languages: each(e.take("languages").All("language"), decode),
		Compilers: each(e.take("compilers").All("compiler"), decode),
		Rest:      e.rest(),
	}
}

func decodeCondition(e *element) model.Condition {
	c := model.Condition{Pos: e.Pos, ID: e.attribute("id"), Description: e.prose("description")}
	for _, n := range e.Children {
		if isClause(model.ClauseKind(n.Name)) {
			c.Clauses = append(c.Clauses, decodeClause(&element{Node: n}))
		}
	}
	e.children = append(e.children, string(model.Require), string(model.Accept), string(model.Deny))
	c.Rest = e.rest()
	return c
}

func decodeClause(e *element) model.Clause {
	return model.Clause{
		Pos: e.Pos, Kind: model.ClauseKind(e.Name), Condition: e.attribute("condition"), Component: decodePlace(e),
		Core: e.attribute("Dcore"), Compiler: e.attribute("Tcompiler"), Rest: e.rest(),
	}
}

func decodePlace(e *element) model.Component {
	return model.Component{
		Vendor: e.attribute("Cvendor"), Bundle: e.attribute("Cbundle"), Class: e.attribute("Cclass"),
		Group: e.attribute("Cgroup"), Sub: e.attribute("Csub"), Variant: e.attribute("Cvariant"),
		Version: model.Version(e.attribute("Cversion")), APIVersion: model.Version(e.attribute("Capiversion")),
	}
}

// decodeListing keeps the rest, and so comes after all else that reads e.
func decodeListing(e *element, description string) model.Listing {
	return model.Listing{
		Pos: e.Pos, Component: decodePlace(e), Description: description,
		LicenseSet: e.attribute("licenseSet"), Changelog: e.attribute("changelog"), Rest: e.rest(),
	}
}

func decodeAPI(e *element) model.API {
	return model.API{
		Exclusive: e.flag("exclusive"), Condition: e.attribute("condition"),
		Files:   each(e.always("files").All("file"), decodeFile),
		Listing: decodeListing(e, e.prose("description")),
	}
}

func decodeComponents(c *model.Catalog, components *xmltree.Node) {
	c.Generator = components.Attr("generator")
	for _, n := range components.Children {
		switch e := (&element{Node: n}); n.Name {
		case "component":
			c.Components = append(c.Components, decodeOffering(e))
		case "bundle":
			e.always("component")
			c.Bundles = append(c.Bundles, model.Bundle{
				After: len(c.Components), Doc: e.always("doc").Value(), Components: each(e.All("component"), decodeOffering),
				Listing: decodeListing(e, e.always("description").Content()),
			})
		}
	}
}

func decodeOffering(e *element) model.Offering {
	return model.Offering{
		Condition: e.attribute("condition"), DefaultVariant: e.flag("isDefaultVariant"), Generator: e.attribute("generator"),
		Files:   each(e.always("files").All("file"), decodeFile),
		Listing: decodeListing(e, e.always("description").Content()),
	}
}

func decodeFile(e *element) model.ComponentFile {
	return model.ComponentFile{
		Pos: e.Pos, Category: model.FileCategory(e.attribute("category")), Path: e.attribute("name"),
		Role: e.attribute("attr"), Version: model.Version(e.attribute("version")), IncludePath: e.attribute("path"),
		Visibility: e.attribute("scope"), Condition: e.attribute("condition"), Rest: e.rest(),
	}
}
