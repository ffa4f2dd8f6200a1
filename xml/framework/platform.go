package framework

import (
	"io/fs"
	"slices"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// ReadPlatform reads the identity of an FPD file, and the packages that hold its
// modules and their libraries. It is nil when the file is no FPD at all.
func ReadPlatform(fsys fs.FS, name string) (*model.Platform, model.Diagnostics) {
	var r reader
	root := r.load(fsys, name, "PlatformSurfaceArea")
	if root == nil {
		return nil, r.diags
	}
	header := r.required(root, "PlatformHeader")
	p := &model.Platform{
		Pos: root.Pos, Path: name,
		Name: textenc.OneLine(header.Child("PlatformName").Value()), ID: r.childID(header, "GuidValue", "Version"),
	}
	type key struct {
		model.GUID
		model.Version
	}
	seen, pinned := map[key]bool{}, map[model.GUID]bool{}
	for _, module := range root.All("FrameworkModules", "ModuleSA") {
		for _, n := range append([]*xmltree.Node{module}, module.All("Libraries", "Instance")...) {
			id := r.attrID(n, "Package")
			if k := (key{id.GUID, id.Version}); !seen[k] {
				seen[k], pinned[id.GUID] = true, pinned[id.GUID] || id.Version != ""
				p.Dependencies = append(p.Dependencies, model.Dependency{Entry: model.Entry{Pos: n.Pos}, ID: id})
			}
		}
	}
	// Whatever meets a need for one version also meets a need for any.
	p.Dependencies = slices.DeleteFunc(p.Dependencies, func(d model.Dependency) bool { return d.Version == "" && pinned[d.GUID] })
	return p, r.diags
}
