// Package sbom writes a software bill of materials in CycloneDX 1.6.
package sbom

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io/fs"
	"slices"
	"strings"
	"time"

	cdx "github.com/CycloneDX/cyclonedx-go"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

// Options is what a bill holds besides the distribution.
type Options struct {
	// External holds the packages outside the distribution that it depends on.
	External []*model.Package
	// Files holds the content to hash, and Names its files from the root.
	Files fs.FS
	Names []string
}

// Write returns the bill as JSON. It depends on nothing but its arguments.
func Write(d *model.Distribution, o Options) ([]byte, model.Diagnostics) {
	files, diags := hashFiles(d, o.Files, o.Names)
	b := builder{index: symbols.New(d.Packages, o.External), files: files, listed: map[string]bool{}}
	bom := b.build(d)
	if !d.Date.IsZero() {
		bom.Metadata.Timestamp = d.Date.UTC().Format(time.RFC3339)
	}
	data, err := encode(bom)
	if err != nil {
		diags.Errorf(d.Pos, model.RuleIO, "cannot write the bill of materials: %v", err)
	}
	return data, diags
}

// encode gives the bill a serial number that changes whenever its content does.
func encode(bom *cdx.BOM) ([]byte, error) {
	content, err := json.Marshal(bom)
	if err != nil {
		return nil, err
	}
	bom.SerialNumber = "urn:uuid:" + strings.ToLower(model.DeriveGUID("sbom", string(content)).String())
	var out bytes.Buffer
	err = cdx.NewBOMEncoder(&out, cdx.BOMFileFormatJSON).SetPretty(true).SetEscapeHTML(false).EncodeVersion(bom, cdx.SpecVersion1_6)
	return out.Bytes(), err
}

type builder struct {
	index *symbols.Index
	files contents
	// listed holds the references that have a component.
	listed       map[string]bool
	external     []cdx.Component
	dependencies []cdx.Dependency
}

// rootRef cannot be the path of a manifest, as every other reference is.
const rootRef = "edkpack:distribution"

func (b *builder) build(d *model.Distribution) *cdx.BOM {
	for _, m := range d.Manifests() {
		b.listed[ref(m)] = true
	}
	var components []cdx.Component
	for _, p := range d.Packages {
		components = append(components, b.pack(p))
	}
	for _, m := range d.Modules {
		components = append(components, b.module(m))
	}
	var members []string
	for _, c := range components {
		members = append(members, c.BOMRef)
	}
	b.dependencies = slices.Insert(b.dependencies, 0, cdx.Dependency{Ref: rootRef, Dependencies: list(members)})

	bom := cdx.NewBOM()
	bom.Metadata = &cdx.Metadata{
		Tools:     &cdx.ToolsChoice{Components: &[]cdx.Component{{Type: cdx.ComponentTypeApplication, Name: "edkpack"}}},
		Component: subject(*d, b.files.owned[nil]),
	}
	bom.Components, bom.Dependencies = list(append(components, b.external...)), &b.dependencies
	return bom
}

func subject(d model.Distribution, files []cdx.Component) *cdx.Component {
	d.Identify()
	c := component(cdx.ComponentTypeFirmware, &model.Manifest{Name: d.Name, ID: d.ID, About: d.About})
	c.BOMRef, c.Supplier, c.Components = rootRef, supplier(d.Vendor), list(files)
	return &c
}

func supplier(name string) *cdx.OrganizationalEntity {
	if name == "" {
		return nil
	}
	return &cdx.OrganizationalEntity{Name: name}
}

func (b *builder) pack(p *model.Package) cdx.Component {
	c := component(cdx.ComponentTypeFramework, &p.Manifest)
	if p.Catalog != nil {
		c.Supplier, c.Licenses = supplier(p.Catalog.Vendor), cmp.Or(catalogLicenses(p.Catalog), c.Licenses)
	}
	b.depend(c.BOMRef, symbols.Needs(p), nil)
	var parts []cdx.Component
	for _, m := range p.Modules {
		parts = append(parts, b.module(m))
	}
	c.Hashes, c.Components = b.files.hashes[p.Path], list(append(parts, b.files.owned[&p.Manifest]...))
	return c
}

func (b *builder) module(m *model.Module) cdx.Component {
	kind := cdx.ComponentTypeFirmware
	switch {
	case m.IsLibrary():
		kind = cdx.ComponentTypeLibrary
	case m.Type == model.UEFIApplication || m.Type == model.HostApplication:
		kind = cdx.ComponentTypeApplication
	}
	c := component(kind, &m.Manifest, cdx.Property{Name: "edkpack:moduleType", Value: string(m.Type)})
	c.Hashes, c.Components = b.files.hashes[m.Path], list(b.files.owned[&m.Manifest])
	b.depend(c.BOMRef, m.Dependencies, m.Instances)
	return c
}

// depend records the packages that a component needs, and the libraries that
// an as-built one was linked with.
func (b *builder) depend(from string, packages, instances []model.Dependency) {
	var refs []string
	need := func(kind cdx.ComponentType, m *model.Manifest) {
		if refs = append(refs, ref(m)); !b.listed[ref(m)] {
			b.listed[ref(m)] = true
			b.external = append(b.external, component(kind, m, cdx.Property{Name: "edkpack:external", Value: "true"}))
		}
	}
	for _, d := range packages {
		p, _ := b.index.PackageOrStandIn(d)
		need(cdx.ComponentTypeFramework, &p.Manifest)
	}
	for _, d := range instances {
		need(cdx.ComponentTypeLibrary, &model.Manifest{Path: d.Path, ID: d.ID})
	}
	slices.Sort(refs)
	refs = slices.DeleteFunc(slices.Compact(refs), func(to string) bool { return to == from })
	b.dependencies = append(b.dependencies, cdx.Dependency{Ref: from, Dependencies: list(refs)})
}

// ref is the manifest's path, since real trees repeat names and GUIDs.
func ref(m *model.Manifest) string { return cmp.Or(m.Path, m.GUID.String()) }

func component(kind cdx.ComponentType, m *model.Manifest, more ...cdx.Property) cdx.Component {
	properties := append([]cdx.Property{{Name: "edkpack:guid"}, {Name: "edkpack:path", Value: m.Path}}, more...)
	if !m.GUID.IsZero() {
		properties[0].Value = m.GUID.String()
	}
	about := m.About
	if about.IsZero() {
		about = m.BinaryAbout
	}
	return cdx.Component{
		BOMRef:      ref(m),
		Type:        kind,
		Name:        cmp.Or(m.Name, ref(m)),
		Version:     string(m.Version),
		Description: cmp.Or(about.Abstract.String(), about.Description.String()),
		Copyright:   strings.TrimSpace(strings.NewReplacer("<BR>", "", "<br>", "").Replace(about.Copyright.String())),
		Licenses:    licenses(licenseText(about)),
		Properties:  list(slices.DeleteFunc(properties, func(p cdx.Property) bool { return p.Value == "" })),
	}
}

// list returns a slice as the library wants it: nil to leave it out.
func list[T any](items []T) *[]T {
	if len(items) == 0 {
		return nil
	}
	return &items
}
