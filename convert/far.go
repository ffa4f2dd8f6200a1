package convert

import (
	"crypto/md5"
	"io/fs"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/framework"
)

// A FAR is a piece of a workspace, manifests and all, and a list of its files.
func openFAR(z *archive.Reader, description string) (*Part, model.Diagnostics) {
	data, diags := textenc.Load(z, description, textenc.MaxDescription)
	if diags.HasErrors() {
		diags[0].File = z.Label(description)
		return nil, diags
	}
	doc := model.Document{Path: z.Label(description), Data: data}
	part := &Part{Format: Framework, Distribution: &model.Distribution{}, Descriptions: []model.Document{doc}, Files: z}
	manifest, diags := framework.ParseArchive(doc.Path, data)
	if diags.HasErrors() {
		return part, diags
	}
	members, more := checkFARFiles(z, manifest.Files)
	if diags.Add(more...); diags.HasErrors() {
		return part, diags
	}
	diags.Add(hideUnlisted(z, members, description)...)
	part.Distribution = manifest.Distribution
	diags.Add(readFARContent(z, part, members)...)
	return part, diags
}

// checkFARFiles checks each listed file's sum, and returns its member's name by its listed path.
func checkFARFiles(z *archive.Reader, files []framework.File) (map[string]string, model.Diagnostics) {
	const remedy = "The archive was changed or damaged after packing. Get it again, or pack it again."
	finder := tree.NewFinder(z)
	names, diags := parallel.Collect(files, func(f framework.File) (name string, diags model.Diagnostics) {
		name, found := finder.Find(f.Path)
		if !found {
			diags.Errorf(f.Pos, archive.RuleArchive, "the archive lacks %s", f.Path).Remedy = remedy
			return "", diags
		}
		if name != f.Path {
			diags.Warnf(f.Pos, model.RuleFileCase, "%s is spelled %s in the archive", f.Path, name)
		}
		switch sum, err := fileMD5(z, name); {
		case err != nil:
			diags.Errorf(f.Pos, archive.RuleArchive, "cannot read %s: %v", name, tree.Cause(err)).Remedy = remedy
		case f.MD5 != sum && f.MD5 != [md5.Size]byte{}:
			diags.Errorf(f.Pos, archive.RuleArchive, "the Md5sum of %s is wrong: the file has %x", name, sum).Remedy = remedy
		}
		return name, diags
	})
	members := make(map[string]string, len(files))
	for i, f := range files {
		members[f.Path] = names[i]
	}
	return members, diags
}

func fileMD5(fsys fs.FS, name string) (sum [md5.Size]byte, err error) {
	hash := md5.New()
	_, err = tree.Copy(hash, fsys, name)
	return [md5.Size]byte(hash.Sum(nil)), err
}

// hideUnlisted leaves in z only what the manifest lists.
func hideUnlisted(z *archive.Reader, members map[string]string, description string) (diags model.Diagnostics) {
	listed := make(map[string]bool, len(members))
	for _, name := range members {
		listed[name] = true
	}
	z.Keep(func(name string) bool {
		if !listed[name] && name != description && !strings.HasPrefix(name, "META-INF/") {
			diags.Warnf(model.Position{File: z.Label(".")}, archive.RuleArchive, "%s is left out, since the manifest does not list it", name)
		}
		return listed[name]
	})
	return diags
}

// readFARContent replaces the packages and platforms that the manifest names
// with what their own files say, and finds the modules and files outside them.
func readFARContent(z *archive.Reader, part *Part, members map[string]string) model.Diagnostics {
	d := part.Distribution
	for _, p := range d.Packages {
		p.Path = members[p.Path]
	}
	for i := range d.Platforms {
		d.Platforms[i].Path = members[d.Platforms[i].Path]
	}
	d.Tools, d.Files = heldSets(d.Tools, members), heldSets(d.Files, members)
	old, modern := selectFARManifests(z.Names(), d)
	oldPart, diags := readFramework(z, old)
	content := []*Part{oldPart}
	part.link = func(packages []*model.Package) model.Diagnostics {
		diags := oldPart.link(packages)
		part.conversionNotes = oldPart.conversionNotes
		return diags
	}
	if len(modern.found) > 0 {
		modernPart, more := readEDK2(z, modern)
		diags.Add(more...)
		content = append(content, modernPart)
		if len(oldPart.Distribution.Manifests()) == 0 {
			part.Format = EDK2
		}
	}
	read := merge(content)
	diags.Add(adoptPackages(d, read.Packages)...)
	d.Modules, d.Platforms = read.Modules, read.Platforms
	listExtraFiles(z, d)
	return diags
}

// heldSets drops the files that edkpack's extension describes and the manifest does not list.
func heldSets(sets []model.FileSet, members map[string]string) []model.FileSet {
	for i := range sets {
		sets[i].Files = slices.DeleteFunc(sets[i].Files, func(f model.File) bool { return members[f.Path] != f.Path })
	}
	return slices.DeleteFunc(sets, func(set model.FileSet) bool { return len(set.Files) == 0 })
}

// inSets returns the paths of the distribution's own tools and files.
func inSets(d *model.Distribution) map[string]bool {
	paths := map[string]bool{}
	for _, set := range slices.Concat(d.Tools, d.Files) {
		for _, f := range set.Files {
			paths[f.Path] = true
		}
	}
	return paths
}

// selectFARManifests returns the Framework manifests to read, and the EDK II
// ones. A package has the modules of its own format, since a migrated one holds both.
func selectFARManifests(names []string, d *model.Distribution) (old, modern selection) {
	isModern := func(p *model.Package) bool { return tree.Ext(p.Path) == ".dec" }
	for _, p := range d.Packages {
		if isModern(p) {
			modern.found = append(modern.found, p.Path)
		} else {
			old.named = append(old.named, p.Path)
		}
	}
	for _, p := range d.Platforms {
		old.named = append(old.named, p.Path)
	}
	extra := inSets(d)
	for _, name := range names {
		ext := tree.Ext(name)
		if extra[name] || ext != ".msa" && ext != ".inf" && ext != ".fpd" {
			continue
		}
		p := tree.Owner(d.Packages, name)
		_, migrated := slices.BinarySearch(names, tree.WithExt(name, ".inf"))
		switch {
		case ext == ".inf" && (p == nil || isModern(p)):
			modern.found = append(modern.found, name)
		case ext == ".fpd", ext == ".msa" && (!migrated || p != nil && !isModern(p)):
			old.found = append(old.found, name)
		}
	}
	slices.Sort(modern.found)
	return old, modern
}

// adoptPackages puts the packages as read in the place of the manifest's outlines.
func adoptPackages(d *model.Distribution, read []*model.Package) (diags model.Diagnostics) {
	outlines := d.Packages
	d.Packages = nil
	for _, outline := range outlines {
		i := slices.IndexFunc(read, func(p *model.Package) bool { return p.Path == outline.Path })
		if i < 0 || slices.Contains(d.Packages, read[i]) {
			diags.Errorf(outline.Pos, archive.RuleArchive, "%s is not a package, or is listed as two", outline.Path)
			continue
		}
		p := read[i]
		sameVersion := outline.Accepts(p.ID) || outline.Version == p.Version.Decimal()
		if p.GUID != outline.GUID || !sameVersion {
			diags.Warnf(outline.Pos, archive.RuleArchive, "the manifest says %s %s, and %s, which counts, says %s %s",
				outline.GUID, outline.Version, p.Path, p.GUID, p.Version)
		}
		p.Terms, p.Catalog, p.Foreign = p.Or(outline.Terms), outline.Catalog, append(p.Foreign, outline.Foreign...)
		d.Packages = append(d.Packages, p)
	}
	return diags
}

// listExtraFiles lists the files that belong to nothing else in the distribution.
func listExtraFiles(z *archive.Reader, d *model.Distribution) {
	known := inSets(d)
	for _, p := range d.Platforms {
		known[p.Path] = true
	}
	extra := model.FileSet{Name: "Contents"}
	for _, name := range z.Names() {
		inModule := slices.ContainsFunc(d.Modules, func(m *model.Module) bool { return tree.Within(m.Dir(), name) })
		if !known[name] && !inModule && tree.Owner(d.Packages, name) == nil {
			extra.Files = append(extra.Files, model.File{Path: name})
		}
	}
	if len(extra.Files) > 0 {
		d.Files = append(d.Files, extra)
	}
}
