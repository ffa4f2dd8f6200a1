package pdsc

import (
	"io/fs"
	"path"
	"slices"

	"github.com/edkpack/edkpack/model"
)

// Description is a pdsc file that has been read.
type Description struct {
	// Distribution holds one package, stand-alone modules, or both.
	Distribution *model.Distribution

	folder string
	// generated holds what [Write] adds to a tree to make a pack of it, and is
	// nil for a pack from elsewhere.
	generated []string
}

// Place maps the path from the root of each of the pack's files to its name in
// the pack. It leaves out what [Write] generated, and the DEC and INF files,
// which are to be made from the description.
func (d *Description) Place(names []string) (map[string]string, model.Diagnostics) {
	var diags model.Diagnostics
	sources := make(map[string]string, len(names))
	for _, name := range names {
		target := path.Join(d.folder, name)
		if d.generated != nil {
			target = inRoot(d.folder, name)
		}
		if other, taken := sources[target]; taken {
			diags.Errorf(d.Distribution.Pos, model.RuleUnsafePath, "the pack's files %s and %s are both %s", other, name, target)
		} else if !slices.Contains(d.generated, name) {
			sources[target] = name
		}
	}
	if d.generated != nil {
		for _, m := range d.Distribution.Manifests() {
			delete(sources, m.Path)
		}
	}
	return sources, diags
}

// IsIn reports whether a folder holds any source, binary or header of the pack.
func (d *Description) IsIn(top fs.FS) bool {
	has := func(m *model.Manifest, name string) bool {
		_, err := fs.Stat(top, inPack(d.folder, m.Resolve(name)))
		return err == nil
	}
	for _, p := range d.Distribution.Packages {
		if slices.ContainsFunc(p.LibraryClasses, func(c model.LibraryClass) bool { return has(&p.Manifest, c.Header) }) {
			return true
		}
	}
	for _, m := range d.Distribution.AllModules() {
		if slices.ContainsFunc(m.Sources, func(s model.Source) bool { return has(&m.Manifest, s.Path) }) ||
			slices.ContainsFunc(m.Binaries, func(b model.Binary) bool { return has(&m.Manifest, b.Path) }) {
			return true
		}
	}
	return false
}
