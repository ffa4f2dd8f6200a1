package pdsc

import (
	"cmp"
	"path"
	"slices"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// apiVersion is the version of every library class, since EDK II gives them none.
const apiVersion model.Version = "1.0.0"

// publish adds the package and some of its modules to the catalogue, ahead of
// the components that it has already.
func (p *publication) publish(modules []*model.Module) {
	c := &p.catalog
	c.Conditions, c.Bundles = slices.Clone(c.Conditions), slices.Clone(c.Bundles)
	withPackage := p.pkg != nil && !c.Derived
	var mapped []model.Offering
	if withPackage {
		c.APIs = withEditedAPIs(p.apis(), c.APIs)
		mapped = append(mapped, p.withEdits(p.packageComponent()))
	}
	if !c.Derived {
		p.require(modules)
	}
	for i, place := range p.places(modules) {
		mapped = append(mapped, p.withEdits(p.moduleComponent(modules[i], place)))
	}
	for i := range c.Bundles {
		c.Bundles[i].After = max(c.Bundles[i].After, 0) + len(mapped)
	}
	c.Components = append(mapped, c.Components...)
	if len(p.edited) > 0 {
		dropUnusedConditions(c)
	}
	p.extend(withPackage, modules)
}

// extend gives each new component what a reader would not derive from it.
func (p *publication) extend(withPackage bool, modules []*model.Module) {
	const indent = "      "
	c := &p.catalog
	var l *layout
	if !c.Derived {
		l = &p.layout
		c.Foreign = withExtension(c.Foreign, &layout{}, l, "  ")
	}
	d, first := derive(c, l), 0
	if withPackage {
		full := *p.pkg
		_, full.Foreign = splitForeign(full.Foreign)
		full.Catalog, first = nil, 1
		disown(&d.pkg.Manifest)
		c.Components[0].Foreign = withExtension(c.Components[0].Foreign, d.pkg, &full, indent)
	}
	for i, m := range modules {
		full := *m
		if p.pkg == nil && i == 0 {
			_, full.Foreign = splitForeign(full.Foreign)
		}
		disown(&d.modules[first+i].Manifest)
		c.Components[first+i].Foreign = withExtension(c.Components[first+i].Foreign, d.modules[first+i], &full, indent)
	}
}

func (p *publication) apis() []model.API {
	var apis []model.API
	places := map[string]int{}
	for _, class := range p.pkg.LibraryClasses {
		f, ok := p.declaredFile(model.CategoryHeader, class.Header, class.Scope)
		if !ok {
			continue
		}
		if ext := tree.Ext(f.Path); ext != ".h" && ext != ".hpp" {
			f.Category = model.CategoryOther
		}
		at, known := places[class.Name]
		if !known {
			at, places[class.Name] = len(apis), len(apis)
			// EDK II picks an instance for each module, so several are in use at once.
			apis = append(apis, model.API{Exclusive: "false", Listing: model.Listing{
				Component:   model.Component{Class: classLibrary, Group: part(class.Name), APIVersion: apiVersion},
				Description: cmp.Or(summary(class.Help.String()), summary(class.Name)),
			}})
		}
		apis[at].Files = append(apis[at].Files, f)
	}
	for i := range apis {
		apis[i].Files = distinctFiles(apis[i].Files)
	}
	return apis
}

// declaredFile lists a header or a folder of the package.
func (p *publication) declaredFile(category model.FileCategory, name string, s model.Scope) (model.ComponentFile, bool) {
	f, ok := p.file(p.top, category, name, s.Archs, "")
	if category == model.CategoryInclude {
		f.Path += "/"
	}
	if s.Private {
		f.Visibility = private
	}
	return f, ok && name != ""
}

func (p *publication) file(m *model.Manifest, category model.FileCategory, name string, archs []model.Arch, family model.Family) (model.ComponentFile, bool) {
	name, ok := p.listed(m, name)
	if archs, known := expressible(archs); ok && known && isExpressible(family) {
		return model.ComponentFile{Category: category, Path: name, Condition: p.forTarget(archs, family)}, true
	}
	return model.ComponentFile{}, false
}

// manifestFile lists a DEC or INF file. That tells a reader where the manifest
// belongs, and gives every component a file, which CMSIS demands.
func (p *publication) manifestFile(m *model.Manifest, ext string) model.ComponentFile {
	source := tree.WithExt(m.Path, ext)
	name := inPack(p.layout.Folder, source)
	if !nameable(source) {
		name = cName(m.Stem()) + ext
	}
	p.pack.Manifests = append(p.pack.Manifests, File{name, source})
	return model.ComponentFile{Category: model.CategoryOther, Path: name}
}

func distinctFiles(files []model.ComponentFile) []model.ComponentFile {
	return uniqueBy(files, func(f model.ComponentFile) [2]string { return [2]string{f.Path, f.Condition} })
}

func (p *publication) packageComponent() model.Offering {
	c := &p.catalog
	version := semantic(c.Releases[0].Version)
	files := []model.ComponentFile{p.manifestFile(p.top, ".dec")}
	for _, include := range p.pkg.Includes {
		if f, ok := p.declaredFile(model.CategoryInclude, include.Path, include.Scope); ok {
			files = append(files, f)
		}
	}
	if len(p.pkg.PCDs) > 0 {
		header, err := wizardHeader(p.pkg, p.index)
		if err != nil {
			p.diags.Errorf(p.top.Pos, model.RuleIO, "cannot write the header of the PCDs: %v", err)
		}
		p.generate(headerFile(c.Name), header)
		files = append(files, model.ComponentFile{Category: model.CategoryHeader, Path: headerFile(c.Name), Role: "config", Version: version})
	}
	return model.Offering{Files: distinctFiles(files), Listing: model.Listing{
		Component: model.Component{Class: classPackage, Group: part(c.Name), Version: version}, Description: describe(p.top),
	}}
}

// places gives each module its place among the components. A library's variant
// is its pack, because other packs may have its class and its name.
func (p *publication) places(modules []*model.Module) []model.Component {
	places := make([]model.Component, len(modules))
	groups := map[model.Component][]int{}
	for i, m := range modules {
		place := model.Component{Class: classDriver, Group: part(p.catalog.Name)}
		named := slices.IndexFunc(m.Provides, func(class model.LibraryUse) bool { return class.Name != nullClass })
		switch {
		case named >= 0:
			class := m.Provides[named].Name
			place = model.Component{Class: classLibrary, Group: part(class), Variant: part(p.catalog.Name)}
			if len(p.index.Named(class, symbols.LibraryClass)) > 0 {
				place.APIVersion = apiVersion
			}
		case m.IsLibrary():
			place.Class = classNullLibrary
		case m.Type == model.UEFIApplication || m.Type == model.HostApplication:
			place.Class = classApplication
		}
		places[i], groups[place] = place, append(groups[place], i)
	}
	for _, members := range groups {
		var candidates [][]string
		for _, i := range members {
			m := modules[i]
			name := cmp.Or(m.Name, m.Stem())
			candidates = append(candidates, []string{
				part(name), part(m.Stem()), part(name + "-" + path.Base(m.Dir())), marked(name, inPack(p.layout.Folder, m.Path)),
			})
		}
		for j, name := range distinct(candidates) {
			places[members[j]].Sub, places[members[j]].Version = name, semantic(modules[members[j]].Version)
		}
	}
	return places
}

func (p *publication) moduleComponent(m *model.Module, place model.Component) model.Offering {
	files := []model.ComponentFile{p.manifestFile(&m.Manifest, ".inf")}
	for _, s := range m.Sources {
		category, family := sourceCategory(s.Path), s.Family
		if category == model.CategoryAsm {
			family = cmp.Or(family, gcc)
		}
		if f, ok := p.file(&m.Manifest, category, s.Path, s.Archs, family); ok {
			if category == model.CategoryHeader {
				f.Visibility = private
			}
			files = append(files, f)
		}
	}
	files = append(files, p.privateIncludes(m)...)
	for _, b := range m.Binaries {
		category, family := model.CategoryImage, b.Family
		if b.Type == "LIB" {
			category, family = model.CategoryLibrary, cmp.Or(family, anyFamily)
		}
		if f, ok := p.file(&m.Manifest, category, b.Path, b.Archs, family); ok {
			files = append(files, f)
		}
	}
	return model.Offering{
		Listing:   model.Listing{Component: place, Description: describe(&m.Manifest)},
		Condition: p.forModule(m, place), Files: distinctFiles(files),
	}
}

// privateIncludes repeats the package's private folders for a module that sees
// them, since what is private in CMSIS is so to one component.
func (p *publication) privateIncludes(m *model.Module) (files []model.ComponentFile) {
	if !p.isNeededBy(m) || slices.Contains(p.layout.Guests, guest{m.Path}) {
		return nil
	}
	for _, include := range p.pkg.Includes {
		if !include.Private {
			continue
		}
		if f, ok := p.declaredFile(model.CategoryInclude, include.Path, include.Scope); ok {
			files = append(files, f)
		}
	}
	return files
}

// sourceCategory goes by what the CMSIS tools can compile. They take .S for the
// GNU assembler's, and would give it Microsoft's .asm too.
func sourceCategory(name string) model.FileCategory {
	if path.Ext(name) == ".S" {
		return model.CategoryAsm
	}
	switch tree.Ext(name) {
	case ".c":
		return model.CategoryC
	case ".cpp", ".cc", ".cxx":
		return model.CategoryCpp
	case ".h", ".hpp":
		return model.CategoryHeader
	case ".nasm":
		return model.CategorySource
	}
	return model.CategoryOther
}
