package dist

import (
	"path"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// pkg reads a package, without its modules.
func (r *reader) pkg(n *xmltree.Node) *model.Package {
	p := &model.Package{
		Manifest:       r.manifest(n, r.need(n.Child("Header"), "PackagePath"), ".", ".dec"),
		LibraryClasses: each(n.All("LibraryClassDeclarations", "LibraryClass"), r.libraryClass),
		GUIDs:          each(n.All("GuidDeclarations", "Entry"), r.declaration),
		Protocols:      each(n.All("ProtocolDeclarations", "Entry"), r.declaration),
		PPIs:           each(n.All("PpiDeclarations", "Entry"), r.declaration),
		Relations: each(n.All("PcdRelationshipChecks", "PcdCheck"), func(c *xmltree.Node) model.Expression {
			return model.Expression(c.Value())
		}),
	}
	p.Includes, p.Headers = r.includes(n)
	p.PCDs, p.Errors = r.pcds(n.All("PcdDeclarations", "PcdEntry"))
	p.Extensions = r.extensions(n, func(e *xmltree.Node) bool {
		return r.manifestModifiers(e, &p.Manifest) || r.private(e, p)
	})
	r.nameStrings(&p.Manifest, nil)
	return p
}

func (r *reader) libraryClass(n *xmltree.Node) model.LibraryClass {
	class := model.LibraryClass{
		Entry:       entry(n),
		Name:        n.Attr("Keyword"),
		Header:      fromURI(n.Child("HeaderFile").Value()),
		Recommended: r.recommended(n),
		Help:        r.help(n),
	}
	if class.Name == "" {
		r.diags.Errorf(n.Pos, model.RuleSchema, "<LibraryClass> has no Keyword").Remedy = "Add it: it is the name of the class."
	}
	return class
}

func (r *reader) recommended(n *xmltree.Node) model.ID {
	return r.id(n.Child("RecommendedInstance").Child("GUID"))
}

func (r *reader) declaration(n *xmltree.Node) model.Declaration {
	return model.Declaration{
		Entry:  entry(n),
		Name:   r.word(n, "CName"),
		Value:  r.id(r.need(n, "GuidValue")).GUID,
		UIName: n.Attr("UiName"),
		Types:  guidTypes(n.Attr("GuidTypes")),
		Help:   r.help(n),
	}
}

func guidTypes(list string) []model.GUIDType {
	return words[model.GUIDType](strings.ReplaceAll(list, "Hii", string(model.HIIGUID)))
}

// includes tells folders from headers, which share one element. A folder ends in
// a slash, has no extension, or holds a listed header.
func (r *reader) includes(n *xmltree.Node) (folders []model.Include, headers []model.Header) {
	header := func(h *xmltree.Node) model.Header {
		file := r.need(h, "HeaderFile")
		return model.Header{Entry: entry(file), Path: r.path(file), Help: r.help(h)}
	}
	for _, h := range each(n.All("IndustryStandardIncludes", "IndustryStandardHeader"), header) {
		h.Standard = true
		headers = append(headers, h)
	}
	listed := each(n.All("PackageIncludes", "PackageHeader"), header)
	parents := map[string]bool{}
	for _, h := range listed {
		for dir := path.Dir(h.Path); !parents[dir]; dir = path.Dir(dir) {
			parents[dir] = true
		}
	}
	for _, h := range listed {
		if hasExtension(h.Path) && !parents[h.Path] {
			headers = append(headers, h)
			continue
		}
		if name := strings.TrimSuffix(h.Path, "/"); hasExtension(name) {
			h.Path = name
		}
		folders = append(folders, model.Include{Entry: h.Entry, Path: h.Path, Help: h.Help})
	}
	return folders, headers
}

func hasExtension(name string) bool { return len(path.Ext(name)) > 1 }
