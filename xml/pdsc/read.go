package pdsc

import (
	"html"
	"path"
	"regexp"
	"slices"

	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// Parse reads any pack description. A pack that [Write] made from EDK II gives
// its manifests back. Any other gives a package with a library for each
// component, and with a Catalog that keeps all of the document.
//
// The result is nil when there are errors.
func Parse(name string, data []byte) (*Description, model.Diagnostics) {
	root, diags := xmltree.Parse(name, data)
	if diags.HasErrors() {
		return nil, diags
	}
	if diags.Add(checkSchema(root)...); diags.HasErrors() {
		return nil, diags
	}
	r := reader{diags: diags, extensions: map[model.Position]*xmltree.Node{}}
	description := r.read(root)
	if r.diags.HasErrors() {
		return nil, r.diags.Sorted()
	}
	return description, r.diags.Sorted()
}

type reader struct {
	// extensions holds each component's extension, by the component's position.
	extensions map[model.Position]*xmltree.Node
	diags      model.Diagnostics
}

func (r *reader) read(root *xmltree.Node) *Description {
	l := r.readLayout(root)
	for _, n := range root.All("components", "component") {
		if extension := takeExtension(n); extension != nil {
			r.extensions[n.Pos] = extension
		}
	}
	if r.diags.HasErrors() {
		return nil
	}
	c := decodeCatalog(root)
	c.Derived = l == nil
	d := derive(c, l)
	r.diags.Add(d.diags...)
	r.complete(d)
	p := d.pkg
	dist := &model.Distribution{
		Pos: c.Pos, Name: c.Name, Vendor: c.Vendor, ID: model.ID{Version: c.Releases[0].Version}, Packages: []*model.Package{p},
	}
	r.keepUnmapped(d)
	p.Catalog, p.Foreign, c.Foreign = c, append(p.Foreign, c.Foreign...), nil
	separate(dist, d.layout)
	for _, m := range dist.Manifests() {
		if clean, inside := cleanPath(m.Path); !inside || clean != m.Path || clean == "." {
			r.diags.Errorf(m.Pos, model.RuleUnsafePath, "the manifest %q would not be inside the root", m.Path)
		}
	}
	description := &Description{Distribution: dist, folder: d.layout.Folder}
	if l != nil {
		description.generated = []string{path.Base(c.Pos.File), headerFile(c.Name), noticeFile(c.Name)}
	}
	return description
}

func (r *reader) readLayout(root *xmltree.Node) *layout {
	extension := takeExtension(root)
	if extension == nil {
		return nil
	}
	var l layout
	r.diags.Add(xmlext.Apply(extension, &l)...)
	folder, inside := cleanPath(l.Folder)
	if !inside {
		r.diags.Errorf(extension.Pos, model.RuleUnsafePath, "the folder %q is not inside the root", l.Folder)
	}
	l.Folder = folder
	return &l
}

// complete applies the extensions. A manifest that has none is derived, and
// says in comments what it had to leave out.
func (r *reader) complete(d *derivation) {
	omissions := map[model.Position][]omission{}
	for _, o := range d.unexpressed {
		omissions[o.owner] = append(omissions[o.owner], o)
	}
	var ofAPIs []omission
	for _, api := range d.catalog.APIs {
		ofAPIs = append(ofAPIs, omissions[api.Pos]...)
	}
	annotate(&d.pkg.Manifest, ofAPIs)
	for i, o := range d.offerings {
		m, extension := d.modules[i], r.extensions[o.Pos]
		switch {
		case extension == nil && m != nil:
			m.Component = &o.Component
			annotate(&m.Manifest, omissions[o.Pos])
		case extension == nil:
		case m == nil:
			disown(&d.pkg.Manifest)
			r.diags.Add(xmlext.Apply(extension, d.pkg)...)
		default:
			disown(&m.Manifest)
			r.diags.Add(xmlext.Apply(extension, m)...)
		}
	}
}

var conditionReference = regexp.MustCompile(` condition="([^"]*)"`)

// keepUnmapped takes out of the catalogue what the writer makes from the
// manifests, so that the model says nothing twice.
func (r *reader) keepUnmapped(d *derivation) {
	c := d.catalog
	var kept []model.Offering
	for _, o := range c.Components {
		keep := c.Derived || o.Class != classPackage
		if r.extensions[o.Pos] != nil {
			o, keep = r.keepEdited(d, o)
		}
		if keep {
			kept = append(kept, o)
		}
	}
	if c.Components = kept; c.Derived {
		return
	}
	c.APIs = slices.DeleteFunc(c.APIs, func(api model.API) bool { return api.Class == classLibrary && !d.isEditedAPI(api) })
	dropUnusedConditions(c)
	if c.Description == describe(&d.pkg.Manifest) {
		c.Description = ""
	}
	if c.License == noticeFile(c.Name) {
		c.License = ""
	}
}

func dropUnusedConditions(c *model.Catalog) {
	used, e := map[string]bool{}, newEvaluator(c.Conditions)
	for _, id := range conditionsInUse(c) {
		used[id] = true
		e.walk(id, func(clause model.Clause) { used[clause.Condition] = true })
	}
	c.Conditions = slices.DeleteFunc(slices.Clone(c.Conditions), func(k model.Condition) bool { return !used[k.ID] })
}

// conditionsInUse returns the conditions that something other than a condition names.
func conditionsInUse(c *model.Catalog) []string {
	var ids []string
	for _, api := range c.APIs {
		ids = append(ids, api.Condition)
	}
	for _, o := range offerings(c) {
		ids = append(ids, o.Condition)
	}
	for _, f := range componentFiles(c) {
		ids = append(ids, f.Condition)
	}
	for _, f := range c.Foreign {
		for _, m := range conditionReference.FindAllStringSubmatch(f.Markup, -1) {
			ids = append(ids, html.UnescapeString(m[1]))
		}
	}
	return unique(ids)
}
