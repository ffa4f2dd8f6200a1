package pdsc

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

const nullClass = "NULL"

func (d *derivation) deriveModules(own int) {
	var names [][]string
	for _, o := range d.offerings {
		d.classes = append(d.classes, d.className(o.Component))
		name := joinNames(o.Class, o.Bundle, o.Group, o.Sub, o.Variant)
		names = append(names, []string{name, joinNames(name, o.Condition), joinNames(name, o.Condition, o.Vendor, string(o.Version))})
	}
	d.modules = make([]*model.Module, len(d.offerings))
	for i, name := range distinct(names) {
		if i != own {
			d.modules[i] = d.deriveModule(i, name)
			d.pkg.Modules = append(d.pkg.Modules, d.modules[i])
		}
	}
	d.deriveNeeds()
	d.dropIdleClasses()
}

// dropIdleClasses makes a NULL library of each component that has no header, no
// API and no user, since a DEC file cannot declare a class without a header.
func (d *derivation) dropIdleClasses() {
	used := maps.Clone(d.declared)
	for _, m := range d.pkg.Modules {
		for _, class := range m.LibraryClasses {
			used[class.Name] = true
		}
	}
	for i, o := range d.offerings {
		if !isEDK2Class(o.Class) && o.APIVersion == "" && !d.apis[apiOf(o.Component)] && !used[d.classes[i]] {
			d.modules[i].Provides[0].Name = nullClass
		}
	}
}

func (d *derivation) deriveModule(i int, name string) *model.Module {
	o := d.offerings[i]
	m := &model.Module{Type: model.Base, Manifest: model.Manifest{
		Pos: o.Pos, Name: name, Syntax: derivedSyntax,
		Path:  cmp.Or(d.manifestPath(o, ".inf"), path.Join(d.layout.Folder, name+".inf")),
		ID:    model.ID{GUID: model.DeriveGUID("cmsis", d.catalog.Vendor, d.catalog.Name, name), Version: customary(o.Version)},
		About: model.About{Abstract: abstract(o.Listing)},
	}}
	class := d.classes[i]
	switch o.Class {
	case classNullLibrary:
		class = nullClass
	case classDriver:
		class, m.Type = "", model.UserDefined
	case classApplication:
		class, m.Type = "", model.UEFIApplication
	}
	if class != "" {
		m.Provides = []model.LibraryUse{{Entry: model.Entry{Pos: o.Pos}, Name: class}}
	}
	if isEDK2Class(o.Class) {
		m.Name = cmp.Or(packName(cmp.Or(o.Sub, o.Variant, o.Group)), name)
	} else {
		m.License = defaultLicense(d.catalog, o.LicenseSet)
		if o.APIVersion != "" {
			class = "" // it is the API's to declare, which may be in another pack
		}
		d.offer(o.Listing, class, o.Files)
	}
	for _, f := range o.Files {
		d.deriveFile(m, o, f)
	}
	if !isEDK2Class(o.Class) {
		// Two categories or two conditions may come to the same entry.
		m.Sources = uniqueBy(m.Sources, func(s model.Source) [3]string {
			return [3]string{s.Path, string(s.Family), archList(s.Archs, " ")}
		})
	}
	return m
}

func (d *derivation) deriveFile(m *model.Module, o model.Offering, f model.ComponentFile) {
	if f.Category == model.CategoryInclude && isEDK2Class(o.Class) && f.Visibility != private {
		d.include(o.Listing, f)
	}
	binary := binaryType(f, isEDK2Class(o.Class))
	if isStartingPoint(f) || binary == "" && !isSource(f, isEDK2Class(o.Class)) {
		return
	}
	name, ok := d.resolve(f.Pos, f.Path)
	if !ok || name == m.Path {
		return
	}
	name = tree.Relative(m.Dir(), name)
	for _, t := range d.targets(o.Listing, f) {
		entry := model.Entry{Pos: f.Pos, Scope: model.Scope{Archs: slices.Clone(t.archs)}}
		if binary != "" {
			m.Binaries = append(m.Binaries, model.Binary{Entry: entry, Type: binary, Path: name, Family: t.family})
		} else {
			m.Sources = append(m.Sources, model.Source{Entry: entry, Path: name, Family: t.family})
		}
	}
}

func isSource(f model.ComponentFile, fromEDK2 bool) bool {
	switch f.Category {
	case model.CategoryHeader, model.CategorySource, model.CategoryC, model.CategoryCpp, model.CategoryAsm:
		return true
	}
	return fromEDK2 && f.Category == model.CategoryOther
}

// binaryType returns the type of a file that is already built, or "".
func binaryType(f model.ComponentFile, fromEDK2 bool) model.BinaryType {
	switch {
	case f.Category == model.CategoryLibrary || f.Category == model.CategoryObject:
		return "LIB"
	case f.Category != model.CategoryImage || !fromEDK2:
		return ""
	case tree.Ext(f.Path) == ".efi":
		return "PE32"
	}
	return "BIN"
}

// deriveNeeds turns each component's condition into packages and library
// classes. A required pack that no condition asks for is needed by all.
func (d *derivation) deriveNeeds() {
	asked := map[string]bool{}
	for i, m := range d.modules {
		if m == nil {
			continue
		}
		o := d.offerings[i]
		if !isEDK2Class(o.Class) {
			m.Dependencies = []model.Dependency{{Entry: model.Entry{Pos: o.Pos}, Path: d.pkg.Path}}
		}
		needs := d.needs(o.Condition)
		for _, n := range needs.list {
			if n.filter.Class == classPackage {
				asked[n.filter.Group] = true
				d.depend(m, n)
			} else if !d.link(m, n) {
				needs.faults = append(needs.faults, "requires "+label(n.filter)+", which is not one library class of this pack")
			}
		}
		r := d.reach(o.Condition, true)
		if m.Supports.Archs = r.archs(); r.fault != "" {
			needs.faults = append(needs.faults, r.fault)
		} else if len(r.targets) > 1 || r.targets[0].family != "" {
			needs.faults = append(needs.faults, "ties a whole module to a toolchain")
		}
		for _, fault := range needs.faults {
			d.unexpressed = append(d.unexpressed, omission{o.Pos, o.Condition, fault, ""})
		}
	}
	for _, r := range d.catalog.Requirements.Packages {
		if _, written := d.written(part(r.Name)); !written && !asked[part(r.Name)] {
			for _, m := range d.pkg.Modules {
				m.Dependencies = append(m.Dependencies, d.dependency(r, len(asked) > 0 || len(d.layout.Requires) > 0))
			}
		}
	}
}

// written finds a pack among those that were required when this one was written.
func (d *derivation) written(group string) (requiredPack, bool) {
	for _, r := range d.layout.Requires {
		if part(r.Name) == group {
			return r, true
		}
	}
	return requiredPack{}, false
}

// dependency refers to a required pack. One from EDK II has its customary path.
// Any other has only its GUID, so that the path appears once it has been found.
func (d *derivation) dependency(r model.Requirement, fromEDK2 bool) model.Dependency {
	if fromEDK2 {
		return model.Dependency{Entry: model.Entry{Pos: r.Pos}, Path: customaryPath(r.Name)}
	}
	return model.Dependency{
		Entry: model.Entry{Pos: r.Pos}, ID: model.ID{GUID: packGUID(r.Vendor, r.Name)},
		Help: model.Plain(textenc.OneLine("the pack " + r.Vendor + "." + r.Name + " " + r.Versions)),
	}
}

func customaryPath(pack string) string { return packName(pack) + "/" + packName(pack) + ".dec" }

// depend adds the package that a condition asks for, unless someone has since
// deleted its requirement.
func (d *derivation) depend(m *model.Module, n need) {
	name := customaryPath(n.filter.Group)
	if n.filter.Group == part(d.catalog.Name) {
		name = d.pkg.Path
	} else if r, written := d.written(n.filter.Group); written {
		if !slices.ContainsFunc(d.catalog.Requirements.Packages, func(now model.Requirement) bool { return now.Name == r.Name }) {
			return
		}
		name = r.Path
	}
	m.Dependencies = append(m.Dependencies, model.Dependency{Entry: n.entry(), Path: name})
}

func (n need) entry() model.Entry { return model.Entry{Pos: n.pos, Scope: model.Scope{Archs: n.archs}} }

// link adds the library class that a condition asks for, if there is just one.
func (d *derivation) link(m *model.Module, n need) bool {
	var classes []string
	if n.filter.Class == classLibrary && n.filter.Group != "" && !hasWildcard(n.filter.Group) {
		classes = []string{strings.TrimSpace(n.filter.Group)}
	} else {
		for i, o := range d.offerings {
			if selects(n.filter, o.Component) {
				classes = append(classes, d.classes[i])
			}
		}
		for _, api := range d.catalog.APIs {
			if selects(n.filter, api.Component) {
				classes = append(classes, d.className(api.Component))
			}
		}
	}
	if classes = unique(classes); len(classes) != 1 {
		return false
	}
	use := model.LibraryUse{Entry: n.entry(), Name: classes[0]}
	has := func(other model.LibraryUse) bool {
		return other.Name == use.Name && slices.Equal(other.Archs, use.Archs)
	}
	if !slices.ContainsFunc(m.Provides, has) && !slices.ContainsFunc(m.LibraryClasses, has) {
		m.LibraryClasses = append(m.LibraryClasses, use)
	}
	return true
}
