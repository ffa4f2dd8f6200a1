package pdsc

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// The oldest revisions of the DEC and INF formats that have all that is derived.
const derivedSyntax model.Revision = 0x0001001B

// derivation is what a catalogue's standard elements mean to EDK II.
type derivation struct {
	catalog   *model.Catalog
	offerings []model.Offering
	layout    layout
	*evaluator

	pkg *model.Package
	// modules has one item for each offering, which is nil for the package's own.
	modules []*model.Module
	// classes holds the library class of each offering, and declared those of the package.
	classes  []string
	declared map[string]bool
	included map[string]bool
	apis     map[model.Component]bool
	// namesakes holds the class names that different components would come to.
	namesakes map[string]bool
	// unexpressed holds what EDK II cannot say, in the order that it was met.
	unexpressed []omission
	diags       model.Diagnostics
}

// omission is something that a condition keeps out of the manifests.
type omission struct {
	// owner is the place of the API or the component.
	owner     model.Position
	condition string
	fault     string
	// file is empty where the condition is the component's own.
	file string
}

// derive maps a catalogue onto a package. The layout is nil for a pack that
// edkpack did not write.
func derive(c *model.Catalog, l *layout) *derivation {
	d := &derivation{
		catalog: c, offerings: offerings(c), evaluator: newEvaluator(c.Conditions),
		declared: map[string]bool{}, included: map[string]bool{},
	}
	own := slices.IndexFunc(d.offerings, func(o model.Offering) bool { return o.Class == classPackage })
	switch {
	case l != nil:
		d.layout = *l
	case own >= 0:
		d.layout.Folder = c.Name
	default:
		d.layout.Folder = path.Join(c.Vendor, c.Name)
	}
	d.findNamesakes()
	d.derivePackage(own)
	d.deriveModules(own)
	return d
}

func packGUID(vendor, name string) model.GUID { return model.DeriveGUID("cmsis", vendor, name) }

func (d *derivation) derivePackage(own int) {
	c := d.catalog
	d.pkg = &model.Package{Manifest: model.Manifest{
		Pos: c.Pos, Path: path.Join(d.layout.Folder, c.Name+".dec"), Name: cName(c.Name), Syntax: derivedSyntax,
		ID:    model.ID{GUID: packGUID(c.Vendor, c.Name), Version: customary(c.Releases[0].Version)},
		About: model.About{Abstract: model.Plain(textenc.OneLine(c.Description))},
	}}
	if own >= 0 {
		o := d.offerings[own]
		d.pkg.Path = cmp.Or(d.manifestPath(o, ".dec"), d.pkg.Path)
		for _, f := range o.Files {
			if f.Category == model.CategoryInclude {
				d.include(o.Listing, f)
			}
		}
	} else {
		d.pkg.License = defaultLicense(c, "")
	}
	for _, api := range c.APIs {
		if api.Class != classLibrary {
			d.offer(api.Listing, d.className(api.Component), api.Files)
			continue
		}
		for _, header := range api.Files {
			if isClassHeader(header) {
				d.declare(api.Listing, api.Group, header)
			}
		}
	}
}

// defaultLicense states the licence set with the ID, or else the default one.
func defaultLicense(c *model.Catalog, id string) model.Texts {
	var identifiers []string
	for _, set := range c.LicenseSets {
		if set.ID == id || id == "" && set.Default.True() {
			for _, license := range set.Licenses {
				identifiers = append(identifiers, textenc.OneLine(license.SPDX))
			}
		}
	}
	if len(identifiers) == 0 || slices.Contains(identifiers, "") {
		return nil
	}
	return model.Plain("SPDX-License-Identifier: " + strings.Join(unique(identifiers), " AND "))
}

// manifestPath returns the manifest that a component made from EDK II lists, if any.
func (d *derivation) manifestPath(o model.Offering, ext string) string {
	for _, f := range o.Files {
		if isEDK2Class(o.Class) && tree.Ext(f.Path) == ext {
			name, _ := d.resolve(f.Pos, f.Path)
			return name
		}
	}
	return ""
}

const pathRemedy = `Give a path from the folder of the pdsc file, without "..".`

// resolve returns a path of the pack as one from the root.
func (d *derivation) resolve(pos model.Position, name string) (string, bool) {
	clean, inside := cleanPath(name)
	if !inside {
		d.diags.Errorf(pos, model.RuleUnsafePath, "the path %q leads out of the pack", name).Remedy = pathRemedy
		return "", false
	}
	if d.catalog.Derived {
		return path.Join(d.layout.Folder, clean), true
	}
	return inRoot(d.layout.Folder, clean), true
}

// targets returns the builds that take a file, and notes a file that none can.
func (d *derivation) targets(owner model.Listing, f model.ComponentFile) []target {
	r := d.reach(f.Condition, false)
	if r.fault != "" {
		d.unexpressed = append(d.unexpressed, omission{owner.Pos, f.Condition, r.fault, f.Path})
	}
	return r.targets
}

// scope is targets for an entry of a DEC file, which cannot name a toolchain.
func (d *derivation) scope(owner model.Listing, f model.ComponentFile) (model.Scope, bool) {
	targets := d.targets(owner, f)
	if len(targets) == 0 {
		return model.Scope{}, false
	}
	if len(targets) > 1 || targets[0].family != "" {
		d.unexpressed = append(d.unexpressed, omission{owner.Pos, f.Condition, "ties a header or an include folder to a toolchain", f.Path})
		return model.Scope{}, false
	}
	return model.Scope{Archs: slices.Clone(targets[0].archs), Private: f.Visibility == private}, true
}

// include puts an include folder, or a header's folder, on the package's search path.
func (d *derivation) include(owner model.Listing, f model.ComponentFile) {
	name, ok := d.resolve(f.Pos, cmp.Or(f.IncludePath, f.Path))
	if f.Category == model.CategoryHeader && f.IncludePath == "" {
		name = path.Dir(name)
	}
	scope, expressible := d.scope(owner, f)
	key := name + " " + archList(scope.Archs, " ")
	if !ok || !expressible || d.included[key] || d.included[name+" "] && owner.Class != classPackage {
		return
	}
	d.included[key] = true
	d.pkg.Includes = append(d.pkg.Includes, model.Include{
		Entry: model.Entry{Pos: f.Pos, Scope: scope}, Path: tree.Relative(d.pkg.Dir(), name),
	})
}

// offer puts the headers of an API or a component on the search path, and makes
// the first public one that of its library class. It declares none for no class.
func (d *derivation) offer(owner model.Listing, class string, files []model.ComponentFile) {
	for _, f := range files {
		if isIncluded(f) {
			d.include(owner, f)
		}
		if f.Category == model.CategoryHeader && f.Role == "" && f.Visibility != private && class != "" && !d.declared[class] {
			d.declare(owner, class, f)
		}
	}
}

func (d *derivation) declare(owner model.Listing, class string, header model.ComponentFile) {
	name, ok := d.resolve(header.Pos, header.Path)
	if scope, expressible := d.scope(owner, header); ok && expressible {
		d.declared[class] = true
		d.pkg.LibraryClasses = append(d.pkg.LibraryClasses, model.LibraryClass{
			Entry: model.Entry{Pos: header.Pos, Scope: scope}, Name: class, Header: tree.Relative(d.pkg.Dir(), name), Help: abstract(owner),
		})
	}
}

// abstract returns a description, unless it only repeats a name because CMSIS demands one.
func abstract(l model.Listing) model.Texts {
	if text := textenc.OneLine(l.Description); !isEDK2Class(l.Class) || text != cmp.Or(l.Sub, l.Group) {
		return model.Plain(text)
	}
	return nil
}

// private is the visibility of a header that only its own component sees.
const private = "private"

// isStartingPoint reports whether a file is for a project to copy, and not part of the component.
func isStartingPoint(f model.ComponentFile) bool {
	return f.Role == "template" || f.Role == "interface"
}

func isIncluded(f model.ComponentFile) bool {
	return (f.Category == model.CategoryInclude || f.Category == model.CategoryHeader) && !isStartingPoint(f)
}
