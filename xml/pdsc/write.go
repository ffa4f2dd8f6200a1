package pdsc

import (
	"cmp"
	"io/fs"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// Options adjusts [Write]. The zero value works.
type Options struct {
	// Publisher gives the vendor, the releases and the like. A catalogue without
	// a Name applies to every pack, and one with a Name outranks it for that
	// pack, be it one that is written or one that is required.
	Publisher []model.Catalog
	// External holds the packages that the distribution depends on.
	External []*model.Package
	// Root is where licence files and changelogs are looked for.
	Root fs.FS
	// Content lists the files that are to be packed, from the root. If it is not
	// nil, a description lists no source that it lacks, and [Pack.Files] is set.
	Content []string
}

// Pack is one package as a CMSIS pack.
type Pack struct {
	// Archive is the file name that the pack must have.
	Archive     string
	Description model.Document
	// Generated holds the files that the description names and that no tree has.
	Generated []model.Document
	// Files is the pack's share of [Options.Content], with its licences and changelogs.
	Files []File
	// Manifests holds the DEC and INF files that the description names.
	Manifests []File
}

// File is a file of a pack.
type File struct {
	// Name is its path in the pack, and Source its path from the root.
	Name, Source string
}

// Write describes each package as a pack. A stand-alone module joins the nearest
// package, or the other such modules. The result is nil when there are errors.
func Write(d *model.Distribution, o Options) ([]*Pack, model.Diagnostics) {
	w := &writer{Options: o, vendor: d.Vendor, index: symbols.New(d.Packages, o.External), content: newContent(o.Content)}
	w.finder = tree.NewFinder(cmp.Or(o.Root, tree.Union()))
	publications, diags := w.plan(d)
	w.nameAll(publications)
	w.provided = providedClasses(d)
	packs, more := parallel.Collect(publications, (*publication).write)
	diags.Add(more...)
	diags.Add(w.checkPublisher()...)
	if diags.HasErrors() {
		return nil, diags.Sorted()
	}
	diags.Add(w.share(publications, packs)...)
	if len(d.Tools)+len(d.Files)+len(d.Platforms)+len(d.Extensions) > 0 {
		diags.Warnf(d.Pos, model.RuleNotCarried, "a pack has no place for the tools, files, platforms and extensions of a whole distribution")
	}
	return packs, diags.Sorted()
}

// writer holds what the packs of one distribution share. They only read it.
type writer struct {
	Options
	vendor  string
	index   *symbols.Index
	finder  *tree.Finder
	content content
	// names holds the pack name of each manifest that is written or required, by its path.
	names map[string]string
	// provided holds the library classes that have an instance in the distribution.
	provided map[string]bool
}

// publication is one pack in the making.
type publication struct {
	*writer
	// pkg is nil for a pack of stand-alone modules, and top then stands in for its manifest.
	pkg     *model.Package
	top     *model.Manifest
	modules []*model.Module
	given   *model.Catalog

	catalog model.Catalog
	layout  layout
	// defined holds the IDs of the catalogue's conditions.
	defined map[string]bool
	// edited holds the components of manifests that the catalogue came with.
	edited []model.Offering
	pack   Pack
	diags  model.Diagnostics
}

func (p *publication) write() (*Pack, model.Diagnostics) {
	p.layout.Folder, p.layout.StandAlone = p.top.Dir(), p.pkg == nil
	if p.introduce(); p.diags.HasErrors() {
		return nil, p.diags
	}
	c := &p.catalog
	p.defined = map[string]bool{}
	for _, condition := range c.Conditions {
		p.defined[condition.ID] = true
	}
	p.takeEdited()
	mapped := p.unlisted()
	if !c.Derived || len(mapped) > 0 {
		p.publish(mapped)
	}
	data, err := encodeCatalog(c)
	if err != nil {
		p.diags.Errorf(p.top.Pos, model.RuleIO, "cannot write the pack description: %v", err)
	}
	p.pack.Description = model.Document{Path: descriptionName(c), Data: data}
	p.pack.Archive = archiveName(c)
	return &p.pack, p.diags
}

func descriptionName(c *model.Catalog) string { return c.Vendor + "." + c.Name + ".pdsc" }

func archiveName(c *model.Catalog) string {
	version, _, _ := strings.Cut(string(c.Releases[0].Version), "+")
	return c.Vendor + "." + c.Name + "." + version + ".pack"
}

// vet refuses a catalogue that would not pass the schema, as a configuration or
// a model file may make it. A pack from elsewhere keeps the lesser faults that
// it came with.
func (p *publication) vet() {
	c := &p.catalog
	if p.diags.Add(checkVerbatim(c)...); p.diags.HasErrors() {
		return
	}
	data, _ := encodeCatalog(c)
	root, faults := xmltree.Parse(descriptionName(c), data)
	if root != nil {
		faults = checkSchema(root)
	}
	// A release is blamed where it was stated, and all else on the catalogue.
	origins := map[model.Position]model.Position{}
	for i, n := range root.All("releases", "release") {
		origins[n.Pos] = c.Releases[min(i, len(c.Releases)-1)].Pos
	}
	for _, f := range faults {
		if f.Severity == model.Error || !c.Derived {
			p.diags.Errorf(cmp.Or(origins[f.Position], c.Pos), f.Rule, "in %s, %s", descriptionName(c), f.Summary).Remedy = f.Remedy
		}
	}
}

// unlisted returns the modules that the catalogue has no component for. It warns
// where a module no longer agrees with the component that is written for it.
func (p *publication) unlisted() []*model.Module {
	d := derive(&p.catalog, &p.layout)
	p.diags.Add(d.diags...)
	rest := slices.Clone(p.modules)
	for i, o := range d.offerings {
		derived := d.modules[i]
		if derived == nil {
			continue
		}
		from := func(m *model.Module) bool {
			return m.Component != nil && label(*m.Component) == label(o.Component) && m.Component.Version == o.Version
		}
		at := slices.IndexFunc(rest, func(m *model.Module) bool { return from(m) && m.Name == derived.Name })
		if at < 0 {
			at = slices.IndexFunc(rest, from)
		}
		if at < 0 || !slices.EqualFunc(rest[at].Sources, derived.Sources, func(a, b model.Source) bool { return a.Path == b.Path }) {
			p.diags.Warnf(cmp.Or(o.Pos, p.top.Pos), model.RuleNotCarried, "the component %s is written as the catalogue has it, though its module was changed or removed", label(o.Component)).
				Remedy = "Change the component in the package's catalog instead."
		}
		if at >= 0 {
			rest = slices.Delete(rest, at, at+1)
		}
	}
	return rest
}
