package sbom

import (
	"crypto/sha256"
	"encoding/hex"
	"io/fs"
	"path"
	"slices"
	"strings"

	cdx "github.com/CycloneDX/cyclonedx-go"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// contents holds the hash of each file, and the files of each manifest. Those
// of no manifest are under nil.
type contents struct {
	hashes map[string]*[]cdx.Hash
	owned  map[*model.Manifest][]cdx.Component
}

func hashFiles(d *model.Distribution, fsys fs.FS, names []string) (contents, model.Diagnostics) {
	sums, diags := parallel.Collect(names, func(name string) (*[]cdx.Hash, model.Diagnostics) {
		var diags model.Diagnostics
		sum, err := hashFile(fsys, name)
		if err != nil {
			diags.Errorf(model.Position{File: name}, model.RuleIO, "cannot read the file: %v", tree.Cause(err))
		}
		return &[]cdx.Hash{{Algorithm: cdx.HashAlgoSHA256, Value: sum}}, diags
	})
	c := contents{map[string]*[]cdx.Hash{}, map[*model.Manifest][]cdx.Component{}}
	owners := newOwners(d)
	for i, name := range names {
		c.hashes[name] = sums[i]
		for _, m := range owners.of(name) {
			c.owned[m] = append(c.owned[m], cdx.Component{Type: cdx.ComponentTypeFile, Name: name, Hashes: sums[i]})
		}
	}
	return c, diags
}

func hashFile(fsys fs.FS, name string) (string, error) {
	sum := sha256.New()
	_, err := tree.Copy(sum, fsys, name)
	return hex.EncodeToString(sum.Sum(nil)), err
}

// owners tells which manifests a file belongs to.
type owners struct {
	// listing is keyed in lower case, as a manifest may list a file in another.
	listing map[string][]*model.Manifest
	folders map[string]*model.Manifest
}

func newOwners(d *model.Distribution) owners {
	o := owners{map[string][]*model.Manifest{}, map[string]*model.Manifest{}}
	for _, m := range d.Modules {
		o.folders[m.Dir()] = &m.Manifest
	}
	for _, p := range slices.Backward(d.Packages) {
		o.folders[p.Dir()] = &p.Manifest
	}
	for _, m := range d.Manifests() {
		o.add(m, path.Base(m.Path))
		o.add(m, m.Strings.Path)
		for _, set := range m.Files {
			for _, f := range set.Files {
				o.add(m, f.Path)
			}
		}
	}
	for _, m := range d.AllModules() {
		for _, s := range m.Sources {
			o.add(&m.Manifest, s.Path)
		}
		for _, b := range m.Binaries {
			o.add(&m.Manifest, b.Path)
		}
	}
	return o
}

func (o owners) add(m *model.Manifest, listed string) {
	if key := strings.ToLower(m.Resolve(listed)); !slices.Contains(o.listing[key], m) {
		o.listing[key] = append(o.listing[key], m)
	}
}

// of returns the manifests that list a file, or else the package above it.
func (o owners) of(name string) []*model.Manifest {
	if found := o.listing[strings.ToLower(name)]; found != nil {
		return found
	}
	dir := path.Dir(name)
	for o.folders[dir] == nil && dir != "." {
		dir = path.Dir(dir)
	}
	return []*model.Manifest{o.folders[dir]}
}
