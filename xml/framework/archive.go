package framework

import (
	"cmp"
	"crypto/md5"
	"encoding/hex"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// ArchiveManifest is the name of the manifest at the top of a FAR.
const ArchiveManifest = "FrameworkArchiveManifest.xml"

// foreignFormat marks what a manifest says of a package and only a manifest can say.
const foreignFormat = "framework"

// Archive is the manifest of a FAR.
type Archive struct {
	// Distribution holds the header. A manifest gives little more than the path
	// and the identity of a package or a platform, whose own file has the rest.
	Distribution *model.Distribution
	// Files holds every file once, those of the packages and platforms included.
	Files []File
}

// File is one file of a FAR.
type File struct {
	Pos model.Position
	// Path starts at the root of the archive, which is that of a workspace.
	Path string
	// MD5 is zero where the manifest gives none.
	MD5 [md5.Size]byte
}

// ParseArchive reads a FAR's manifest, as the schema defines it or as MkFar
// wrote it. The result is nil when the document is no manifest at all.
func ParseArchive(name string, data []byte) (*Archive, model.Diagnostics) {
	r := archiveReader{seen: map[string]int{}}
	root := r.parse(name, data, "FrameworkArchiveManifest")
	if root == nil {
		return nil, r.diags
	}
	r.strays(root, "")
	header := r.required(root, "FarHeader")
	d := &model.Distribution{Pos: root.Pos, Name: textenc.OneLine(header.Child("FarName").Value()), Extensions: extensions(root)}
	d.ID, d.About = r.header(header)
	r.diags.Add(xmlext.Apply(ownExtension(root), d)...)
	r.Distribution, d.Platforms = d, nil
	for _, n := range root.All("FarPackageList", "FarPackage") {
		r.farPackage(n)
	}
	r.listing(root, ".")
	return &r.Archive, r.diags
}

type archiveReader struct {
	reader
	Archive
	// seen holds the place of each path in Files.
	seen map[string]int
}

func ownExtension(parent *xmltree.Node) *xmltree.Node {
	var found *xmltree.Node
	for _, n := range parent.All("UserExtensions") {
		found = cmp.Or(found, xmlext.Find(n))
	}
	return found
}

func (r *archiveReader) farPackage(n *xmltree.Node) {
	file := r.required(n, "FarFilename")
	if file == nil {
		return
	}
	name := tree.Slashed(file.Value())
	dir := path.Dir(name)
	if c := n.Child("DefaultPath"); c.Value() != "" {
		dir = tree.Slashed(c.Value())
	}
	// MkFar starts the package's own file at the root, and the schema at the package.
	start := dir
	if under(name, dir) {
		start = "."
	}
	var stated model.Package
	r.diags.Add(xmlext.Apply(ownExtension(n), &stated)...)
	p := &model.Package{Terms: stated.Terms, Catalog: stated.Catalog}
	p.Pos, p.Path, p.ID = n.Pos, r.file(file, start), r.childID(n, "GuidValue", "Version")
	if p.Path != "" && !strings.EqualFold(p.Dir(), dir) {
		r.diags.Errorf(file.Pos, model.RuleSchema, "%s is not in the package's DefaultPath, %s", p.Path, dir)
	}
	for _, e := range n.All("UserExtensions") {
		if xmlext.Find(e) == nil && len(e.Attrs)+len(e.Children)+len(e.Value()) > 0 {
			p.Foreign = append(p.Foreign, model.Foreign{Format: foreignFormat, Name: e.Name, Markup: e.Outer(e.Space)})
		}
	}
	r.Distribution.Packages = append(r.Distribution.Packages, p)
	r.listing(n, dir)
}

// listing reads the platforms and the contents of a package, or of the whole archive.
func (r *archiveReader) listing(parent *xmltree.Node, dir string) {
	d := r.Distribution
	for _, n := range parent.All("FarPlatformList", "FarPlatform") {
		file := r.required(n, "FarFilename")
		if file == nil {
			continue
		}
		p := model.Platform{Pos: n.Pos, Path: r.file(file, dir)}
		if n.Child("GuidValue") != nil { // MkFar leaves it out.
			p.ID = r.childID(n, "GuidValue", "Version")
		}
		if !slices.ContainsFunc(d.Platforms, func(q model.Platform) bool { return q.Path == p.Path }) {
			d.Platforms = append(d.Platforms, p)
		}
		d.Extensions = append(d.Extensions, extensions(n)...)
	}
	for _, n := range parent.All("Contents", "FarFilename") {
		r.file(n, dir)
	}
}

// file reads a FarFilename that starts at dir, and returns its path from the
// root. MkFar lists a file once for each module that names it.
func (r *archiveReader) file(n *xmltree.Node, dir string) string {
	listed := tree.Slashed(n.Value())
	f := File{Pos: n.Pos, Path: path.Join(dir, listed), MD5: r.sum(n)}
	if listed == "." || f.Path == "." || !portable(listed) || !portable(f.Path) || !fs.ValidPath(f.Path) {
		r.diags.Errorf(n.Pos, model.RuleUnsafePath, "%q, from the folder %s, is not a file inside a workspace", n.Value(), dir)
		return ""
	}
	i, seen := r.seen[f.Path]
	switch none := [md5.Size]byte{}; {
	case !seen:
		r.seen[f.Path] = len(r.Files)
		r.Files = append(r.Files, f)
	case r.Files[i].MD5 == none:
		r.Files[i].MD5 = f.MD5
	case f.MD5 != none && f.MD5 != r.Files[i].MD5:
		r.diags.Errorf(n.Pos, model.RuleSchema, "%s has another Md5sum on line %d", f.Path, r.Files[i].Pos.Line)
	}
	return f.Path
}

// sum reads the schema's Md5sum, or MkFar's Md5Sum.
func (r *archiveReader) sum(n *xmltree.Node) (sum [md5.Size]byte) {
	text := cmp.Or(n.Attr("Md5sum"), n.Attr("Md5Sum"))
	raw, err := hex.DecodeString(text)
	if err != nil || text != "" && len(raw) != len(sum) {
		r.diags.Errorf(n.Pos, model.RuleSchema, "the Md5sum %q is not 32 hexadecimal digits", text)
	}
	copy(sum[:], raw)
	return sum
}
