package model

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"time"
)

// Distribution is a set of packages and modules that travel together.
type Distribution struct {
	Pos      Position `json:"-"`
	Name     string   `json:"name,omitempty"`
	BaseName string   `json:"baseName,omitempty"`
	ID
	Vendor string    `json:"vendor,omitempty"`
	Date   time.Time `json:"date,omitzero"`
	About
	Terms
	// Signature is the MD5 of the archive's content, in lower-case hexadecimal.
	Signature string `json:"signature,omitempty"`

	Packages []*Package `json:"packages,omitempty"`
	// Modules holds the modules that belong to no package.
	Modules   []*Module  `json:"modules,omitempty"`
	Platforms []Platform `json:"platforms,omitempty"`
	// Tools and Files list paths from the root.
	Tools      []FileSet   `json:"tools,omitempty"`
	Files      []FileSet   `json:"files,omitempty"`
	Extensions []Extension `json:"extensions,omitempty"`
}

// Terms is what a publisher allows. A nil field was not stated.
type Terms struct {
	ReadOnly  *bool `json:"readOnly,omitempty"`
	RePackage *bool `json:"rePackage,omitempty"`
}

// Or returns t, with the defaults wherever it states nothing.
func (t Terms) Or(defaults Terms) Terms {
	return Terms{ReadOnly: cmp.Or(t.ReadOnly, defaults.ReadOnly), RePackage: cmp.Or(t.RePackage, defaults.RePackage)}
}

// Platform is a platform description. It travels as a file.
type Platform struct {
	Pos  Position `json:"-"`
	Path string   `json:"path"`
	Name string   `json:"name,omitempty"`
	ID
	Dependencies []Dependency `json:"dependencies,omitempty"`
}

// FileSet is a group of files that share a description.
type FileSet struct {
	Name string `json:"name,omitempty"`
	About
	Files []File `json:"files,omitempty"`
}

// OS is the operating system that a tool runs on, such as GenericNix or Win64.
type OS string

// File is a file that the build does not read as a source.
type File struct {
	Pos        Position `json:"-"`
	Path       string   `json:"path"`
	Executable bool     `json:"executable,omitempty"`
	OS         OS       `json:"os,omitempty"`
	// Plain asks packing to drop the run bit, if the file has one.
	Plain bool `json:"-"`
}

// IsEmpty reports whether there is no package, module or platform.
func (d *Distribution) IsEmpty() bool { return len(d.Packages)+len(d.Modules)+len(d.Platforms) == 0 }

// AllModules yields each module with its package, which is nil for one that
// stands alone.
func (d *Distribution) AllModules() iter.Seq2[*Package, *Module] {
	return func(yield func(*Package, *Module) bool) {
		for _, p := range d.Packages {
			for _, m := range p.Modules {
				if !yield(p, m) {
					return
				}
			}
		}
		for _, m := range d.Modules {
			if !yield(nil, m) {
				return
			}
		}
	}
}

// Manifests returns the common part of every package, then of every module.
func (d *Distribution) Manifests() []*Manifest {
	var all []*Manifest
	for _, p := range d.Packages {
		all = append(all, &p.Manifest)
	}
	for _, m := range d.AllModules() {
		all = append(all, &m.Manifest)
	}
	return all
}

// Identify gives the distribution whichever of a name, a GUID and a version it
// lacks. The GUID depends only on the packages' GUIDs (on the modules' where
// there is no package), so that later releases keep it.
func (d *Distribution) Identify() {
	members := d.Manifests()
	if len(d.Packages) > 0 {
		members = members[:len(d.Packages)]
	}
	if d.GUID.IsZero() {
		var guids []string
		for _, m := range members {
			guids = append(guids, m.GUID.String())
		}
		slices.Sort(guids)
		d.GUID = DeriveGUID(append([]string{"distribution"}, slices.Compact(guids)...)...)
	}
	if d.Name == "" && len(members) > 0 {
		d.Name = jointName(members)
	}
	if d.Version == "" && len(members) == 1 {
		d.Version = members[0].Version
	}
	if d.Version == "" {
		d.Version = "1.0"
	}
}

// jointName comes from the content alone, so that it is the same on every machine.
func jointName(members []*Manifest) string {
	switch first := members[0].Name; len(members) {
	case 1:
		return first
	case 2:
		return first + "-and-" + members[1].Name
	default:
		return fmt.Sprintf("%s-and-%d-more", first, len(members)-1)
	}
}
