package convert

import (
	"errors"
	"io"
	"io/fs"
	"slices"

	"github.com/edkpack/edkpack/internal/resolve"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Source is some inputs that share a root.
type Source struct {
	Root fs.FS
	// Names are folders, manifests, descriptions or archives in Root.
	Names []string
}

// Options adjusts [Open].
type Options struct {
	// PackagesPath holds the roots in which dependencies are looked for first:
	// the workspace, then each folder of PACKAGES_PATH.
	PackagesPath []fs.FS
	// Exclude holds globs of files and folders to leave out of a tree. One
	// without a slash matches a name at any depth, and ** matches any folders.
	Exclude []string
	// Pin gives each dependency the version of the package that meets it.
	Pin bool
}

// Input is what [Open] read. An Input that has only a Distribution can be
// rendered too.
type Input struct {
	// Distribution is all the parts as one.
	Distribution *model.Distribution
	Parts        []*Part
	// Files is the content of all the parts, by paths from the root.
	Files fs.FS
	// External holds the packages that the input depends on and does not hold.
	External []*model.Package

	options Options
	search  resolve.Options
}

// Part is one description, one archive, or the manifests of one format in one root.
type Part struct {
	Names  []string
	Format Format
	// Archive is empty unless the part is one.
	Archive      Archive
	Distribution *model.Distribution
	// Descriptions holds the documents as they were read, under the names that
	// positions use. A tree has none.
	Descriptions []model.Document
	// Files is the content by paths from the root. It is nil for a description alone.
	Files fs.FS

	// link finishes the part's model once all references are resolved. It may be nil.
	link func(packages []*model.Package) model.Diagnostics
	// conversionNotes apply only when the part is rendered in another format.
	conversionNotes model.Diagnostics
	closers         []io.Closer
	// root is where the part was read from. A tree was asked for some folders of it, and walked is all their files.
	root            fs.FS
	folders, walked []string
	// packTop is the folder that the paths of a CMSIS pack's description start from.
	packTop fs.FS
}

// isTree reports whether the part is manifests among their files in a folder.
func (p *Part) isTree() bool { return p.Archive == "" && len(p.Descriptions) == 0 }

// Open reads the sources and resolves the references in them. A package that
// cannot be found, or a listed file that is absent, is a warning.
//
// The result is never nil, but is incomplete when the diagnostics hold errors.
// The caller must close it.
func Open(o Options, sources ...Source) (*Input, model.Diagnostics) {
	in := &Input{options: o}
	var diags model.Diagnostics
	var contents, trees []fs.FS
	for _, s := range sources {
		parts, more := readSource(s, o)
		diags.Add(more...)
		in.Parts = append(in.Parts, parts...)
		if slices.ContainsFunc(parts, (*Part).isTree) {
			trees = append(trees, s.Root)
		}
	}
	in.Distribution = merge(in.Parts)
	in.search = resolve.Options{Roots: o.PackagesPath, Implied: trees, Pin: o.Pin, Package: loadPackage, Module: loadModule}
	external, more := resolve.References(in.Distribution, in.search)
	in.External = external
	diags.Add(more...)
	for _, p := range in.Parts {
		if p.link != nil {
			diags.Add(p.link(slices.Concat(in.Distribution.Packages, external))...)
		}
		if p.Files != nil {
			contents = append(contents, p.Files)
			diags.Add(resolve.Files(p.Distribution, tree.NewFinder(p.Files, p.walked...), p.isTree())...)
		}
	}
	in.Files = tree.Union(contents...)
	in.Distribution.Identify()
	return in, diags.Sorted()
}

// Nearby reads the other packages of the roots: those that the input neither
// holds nor depends on.
func (in *Input) Nearby() []*model.Package {
	return resolve.Nearby(slices.Concat(in.Distribution.Packages, in.External), in.search)
}

// Close releases the archives that the input reads its files from.
func (in *Input) Close() error {
	var errs []error
	for _, p := range in.Parts {
		for _, c := range p.closers {
			errs = append(errs, c.Close())
		}
		p.closers = nil
	}
	return errors.Join(errs...)
}

// merge joins the parts. The whole is a new distribution, so their headers go,
// but the terms under which each package was published stay with it.
func merge(parts []*Part) *model.Distribution {
	if len(parts) == 1 {
		return parts[0].Distribution
	}
	all := &model.Distribution{}
	for _, part := range parts {
		d := part.Distribution
		for _, p := range d.Packages {
			p.Terms = p.Or(d.Terms)
		}
		all.Packages = append(all.Packages, d.Packages...)
		all.Modules = append(all.Modules, d.Modules...)
		all.Platforms = append(all.Platforms, d.Platforms...)
		all.Tools = append(all.Tools, d.Tools...)
		all.Files = append(all.Files, d.Files...)
		all.Extensions = append(all.Extensions, d.Extensions...)
	}
	return all
}
