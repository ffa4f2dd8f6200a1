package dist

import (
	"cmp"
	"path"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// Paths have the type anyURI, but UPT takes them literally. So only what the
// type cannot hold is escaped, and only those escapes are read.
var uriDecoder = strings.NewReplacer("%25", "%", "%23", "#", "%3A", ":", "%5B", "[", "%5D", "]", `\`, "/")

// uri returns a path as the text of an element.
func uri(name string) string {
	if !strings.ContainsAny(name, "%#:[]") {
		return escape(name)
	}
	const hexDigits = "0123456789ABCDEF"
	var b strings.Builder
	for i, c := range []byte(name) {
		literal := !strings.ContainsRune("%#:[]", rune(c)) || c == '#' && i == strings.IndexByte(name, '#')
		if code := name[i:min(i+3, len(name))]; c == '%' && len(code) == 3 {
			literal = strings.Trim(strings.ToUpper(code[1:]), hexDigits) == "" && uriDecoder.Replace(code) == code
		}
		if literal {
			b.WriteByte(c)
		} else {
			b.Write([]byte{'%', hexDigits[c>>4], hexDigits[c&15]})
		}
	}
	return escape(b.String())
}

func fromURI(text string) string {
	if !strings.ContainsAny(text, `%\`) {
		return text
	}
	return uriDecoder.Replace(text)
}

func (r *reader) path(n *xmltree.Node) string {
	name := fromURI(r.filled(n))
	if len(name) > tree.MaxPath {
		r.diags.Errorf(n.Pos, model.RuleLimit, "the path is longer than %d bytes", tree.MaxPath)
		return ""
	}
	return name
}

// manifestPath returns a manifest's path from the root, without its extension.
func (r *reader) manifestPath(dir string, folder, name *xmltree.Node) string {
	listed := fromURI(folder.Value())
	if escapes(dir, listed) {
		r.diags.Add(unsafePath(folder.Pos, listed))
		listed = ""
	}
	stem := cmp.Or(name.Value(), name.Attr("BaseName"))
	if stem == "" {
		r.filled(name)
	}
	if strings.ContainsAny(stem, `/\`) {
		r.diags.Errorf(name.Pos, model.RuleUnsafePath, "the name %q is that of the manifest's file, and may not hold a slash", stem)
		stem = ""
	}
	return strings.TrimPrefix(path.Join(dir, listed)+"/", "./") + stem
}

// escapes reports whether a path that starts at dir is absolute, on any
// operating system, or leaves the root.
func escapes(dir, listed string) bool {
	listed = strings.ReplaceAll(listed, `\`, "/")
	if strings.HasPrefix(listed, "/") || strings.IndexByte(listed, ':') == 1 {
		return true
	}
	return strings.Contains(listed, "..") && strings.HasPrefix(path.Join(strings.ReplaceAll(dir, `\`, "/"), listed)+"/", "../")
}

func unsafePath(pos model.Position, listed string) model.Diagnostic {
	var diags model.Diagnostics
	diags.Errorf(pos, model.RuleUnsafePath, "the path %q is absolute or leads out of the root", listed).
		Remedy = "Every path in a description must stay inside the folder that it is installed in."
	return diags[0]
}

// pathCheck finds unsafe paths in the model, where our extension has had its say.
type pathCheck struct {
	dir   string
	owner model.Position
	diags model.Diagnostics
}

func (c *pathCheck) check(pos model.Position, listed string) {
	if escapes(c.dir, listed) {
		c.diags.Add(unsafePath(cmp.Or(pos, c.owner), listed))
	}
}

func (c *pathCheck) checkFiles(sets []model.FileSet) {
	for _, set := range sets {
		for _, f := range set.Files {
			c.check(f.Pos, f.Path)
		}
	}
}

func checkManifest(m *model.Manifest) pathCheck {
	c := pathCheck{dir: ".", owner: m.Pos}
	c.check(m.Pos, m.Path)
	c.dir = m.Dir()
	c.check(m.Pos, m.Strings.Path)
	c.checkFiles(m.Files)
	return c
}

func distributionPaths(d *model.Distribution) model.Diagnostics {
	c := pathCheck{dir: ".", owner: d.Pos}
	c.checkFiles(d.Tools)
	c.checkFiles(d.Files)
	for _, p := range d.Platforms {
		c.check(p.Pos, p.Path)
	}
	return c.diags
}

func packagePaths(p *model.Package) model.Diagnostics {
	c := checkManifest(&p.Manifest)
	for _, include := range p.Includes {
		c.check(include.Pos, include.Path)
	}
	for _, h := range p.Headers {
		c.check(h.Pos, h.Path)
	}
	for _, class := range p.LibraryClasses {
		c.check(class.Pos, class.Header)
	}
	return c.diags
}

func modulePaths(m *model.Module) model.Diagnostics {
	c := checkManifest(&m.Manifest)
	for _, s := range m.Sources {
		c.check(s.Pos, s.Path)
	}
	for _, b := range m.Binaries {
		c.check(b.Pos, b.Path)
	}
	return c.diags
}

// repeatedPaths finds manifests that would overwrite one another.
func repeatedPaths(d *model.Distribution) (diags model.Diagnostics) {
	seen := map[string]model.Position{}
	for _, m := range d.Manifests() {
		if first, repeated := seen[m.Path]; repeated {
			diags.Errorf(m.Pos, model.RuleUnsafePath, "%s is described twice, here and at %s", m.Path, first).
				Remedy = "Give one of the two another Name or another folder."
		}
		seen[m.Path] = m.Pos
	}
	return diags
}
