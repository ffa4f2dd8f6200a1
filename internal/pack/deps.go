package pack

import (
	"io/fs"
	"os"
	"slices"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/model"
)

// open reads the request's sources. For WithDeps it adds what they need to the
// sources and reads again, until nothing more is needed.
func open(r *Request) (*convert.Input, model.Diagnostics) {
	r.Sources = slices.Clone(r.Sources)
	for {
		in, diags := convert.Open(r.Options, r.Sources...)
		if !r.WithDeps || diags.HasErrors() || !r.addSources(in.External) {
			return in, diags
		}
		in.Close()
	}
}

// addSources names each package in the root where resolving found it, and
// reports whether any was new.
func (r *Request) addSources(packages []*model.Package) (added bool) {
	roots := slices.Clone(r.Options.PackagesPath)
	for _, s := range r.Sources {
		roots = append(roots, s.Root)
	}
	for _, p := range packages {
		i := slices.IndexFunc(roots, func(root fs.FS) bool { _, err := fs.Stat(root, p.Path); return err == nil })
		if i < 0 {
			continue
		}
		at := slices.IndexFunc(r.Sources, func(s convert.Source) bool { return sameRoot(s.Root, roots[i]) })
		if at < 0 {
			at, r.Sources = len(r.Sources), append(r.Sources, convert.Source{Root: roots[i]})
		}
		if s := &r.Sources[at]; !slices.Contains(s.Names, p.Path) {
			s.Names, added = append(slices.Clip(s.Names), p.Path), true
		}
	}
	return added
}

// sameRoot compares the folders, since one may be named in several ways.
func sameRoot(a, b fs.FS) bool {
	x, errX := fs.Stat(a, ".")
	y, errY := fs.Stat(b, ".")
	return errX == nil && errY == nil && os.SameFile(x, y)
}
