package convert

import (
	"cmp"
	"context"
	"crypto/md5"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/framework"
)

func bundleFAR(in *Input, files []archive.Member, o PackOptions) ([]*Bundle, model.Diagnostics) {
	if !o.FixedGUID {
		in.Distribution.GUID, in.Distribution.Spelling = model.GUID(uuid.New()), ""
	}
	content := farContent{members: map[string]archive.Member{}}
	for _, f := range files {
		content.members[f.Name] = f
	}
	d := *in.Distribution
	d.Packages = nil
	parts := in.Parts
	if len(parts) == 0 {
		parts = []*Part{{Distribution: in.Distribution}}
	}
	for _, part := range parts {
		d.Packages = append(d.Packages, content.addManifests(part, in.Files)...)
	}
	members := content.sorted()
	manifest := &framework.Archive{Distribution: &d}
	for _, m := range members {
		manifest.Files = append(manifest.Files, framework.File{Path: m.Name})
	}
	// The sums come later, so that a fault refuses the archive before any work is done.
	_, diags := framework.WriteArchive(manifest)
	if diags.Add(content.diags...); diags.HasErrors() {
		return nil, diags
	}
	write := func(ctx context.Context, w io.Writer, o archive.Options) error {
		return writeFAR(ctx, w, o, manifest, members)
	}
	return []*Bundle{{Name: bundleName(&d) + "." + string(FAR), members: members, write: write}}, diags
}

// farContent collects a FAR's files. Unlike a .dist, it holds the manifests themselves.
type farContent struct {
	members map[string]archive.Member
	diags   model.Diagnostics
}

// addManifests adds a part's manifests as they are, or DEC and INF files for a
// part that has none. It returns the packages, with the paths that they then have.
func (c *farContent) addManifests(part *Part, files fs.FS) []*model.Package {
	if part.Format != EDK2 && part.Format != Framework {
		return c.addRendered(part.Distribution, files)
	}
	for _, m := range part.Distribution.Manifests() {
		info, err := fs.Stat(part.Files, m.Path)
		if err != nil {
			c.diags.Errorf(m.Pos, model.RuleIO, "cannot read it: %v", tree.Cause(err))
			continue
		}
		c.members[m.Path] = archive.File(part.Files, m.Path, info)
	}
	return part.Distribution.Packages
}

func (c *farContent) addRendered(d *model.Distribution, files fs.FS) []*model.Package {
	docs, diags := (&Input{Distribution: d, Files: files}).Render(EDK2, RenderOptions{OnlyNew: true})
	c.diags.Add(diags...)
	for _, doc := range docs {
		c.members[doc.Path] = archive.Bytes(doc.Path, doc.Data)
	}
	var packages []*model.Package
	for _, p := range d.Packages {
		rendered := *p
		rendered.Path = tree.WithExt(p.Path, ".dec")
		packages = append(packages, &rendered)
	}
	return packages
}

// sorted returns the files, but for a manifest that an unpacked FAR left behind.
func (c *farContent) sorted() []archive.Member {
	var members []archive.Member
	for _, name := range slices.Sorted(maps.Keys(c.members)) {
		if strings.EqualFold(name, framework.ArchiveManifest) {
			c.diags.Warnf(model.Position{File: name}, model.RuleNotCarried, "the archive's own manifest takes this file's place")
		} else {
			members = append(members, c.members[name])
		}
	}
	return members
}

// writeFAR gives the manifest the sums of the members, which it lists in their order.
func writeFAR(ctx context.Context, w io.Writer, o archive.Options, manifest *framework.Archive, members []archive.Member) error {
	type result struct {
		sum [md5.Size]byte
		err error
	}
	results := parallel.Map(members, func(m archive.Member) (r result) {
		if r.err = ctx.Err(); r.err != nil || m.FS == nil {
			return result{md5.Sum(m.Data), r.err}
		}
		r.sum, r.err = fileMD5(m.FS, m.Source)
		return r
	})
	for i, r := range results {
		if r.err != nil {
			return cmp.Or(ctx.Err(), fmt.Errorf("cannot read %s: %w", members[i].Name, tree.Cause(r.err)))
		}
		manifest.Files[i].MD5 = r.sum
	}
	data, diags := framework.WriteArchive(manifest)
	if diags.HasErrors() {
		return diags.Err()
	}
	return writeZip(ctx, w, o, slices.Concat([]archive.Member{archive.Bytes(framework.ArchiveManifest, data)}, members))
}
