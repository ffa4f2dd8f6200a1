package framework

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// ReadPackage reads an SPD file and the MSA files that it lists. The package is
// nil when the file is no SPD at all. [Link] completes its modules.
func ReadPackage(fsys fs.FS, name string) (*model.Package, model.Diagnostics) {
	p := &model.Package{}
	r := packageReader{newManifestReader(tree.NewFinder(fsys), &p.Manifest, name), p}
	root := r.load(fsys, name, "PackageSurfaceArea")
	if root == nil {
		return nil, r.diags
	}
	r.identify(r.required(root, "SpdHeader"), "PackageName", "")
	r.definitions(root.Child("PackageDefinitions"))
	r.libraryClasses(root)
	r.headers(root)
	r.includes()
	p.GUIDs = r.declarations(root.Child("GuidDeclarations"))
	p.Protocols = r.declarations(root.Child("ProtocolDeclarations"))
	p.PPIs = r.declarations(root.Child("PpiDeclarations"))
	for _, n := range root.All("PcdDeclarations", "PcdEntry") {
		p.PCDs = append(p.PCDs, r.pcdDeclarations(n)...)
	}
	groupBy(p.PCDs, func(pcd model.PCD) string { return fmt.Sprint(pcd.Access, pcd.Archs) })
	r.finish(root)
	r.modules(fsys, root)
	return p, r.diags
}

type packageReader struct {
	manifestReader
	p *model.Package
}

func (r *packageReader) definitions(n *xmltree.Node) {
	if c := n.Child("ReadOnly"); c != nil {
		r.p.ReadOnly = new(r.flag(c))
	}
	if c := n.Child("RePackage"); c != nil {
		r.p.RePackage = new(r.flag(c))
	}
	var terms []string
	if r.p.ReadOnly != nil && *r.p.ReadOnly {
		terms = append(terms, "ReadOnly = TRUE")
	}
	if r.p.RePackage != nil && !*r.p.RePackage {
		terms = append(terms, "RePackage = FALSE")
	}
	note(r.manifest, "Terms of the Framework package, which a DEC file cannot state:", terms...)
	r.lineage(n, "Package")
}

func (r *packageReader) libraryClasses(root *xmltree.Node) {
	for _, n := range root.All("LibraryClassDeclarations", "LibraryClass") {
		r.p.LibraryClasses = append(r.p.LibraryClasses, model.LibraryClass{
			Entry:       r.entry(n),
			Name:        r.checkName(n.Pos, n.Attr("Name")),
			Header:      r.listed(r.required(n, "IncludeHeader")),
			Recommended: r.recommended(n),
			Help:        help(n),
		})
	}
}

func (r *packageReader) headers(root *xmltree.Node) {
	for _, n := range root.All("IndustryStdIncludes", "IndustryStdHeader") {
		file := r.listed(r.required(n, "IncludeHeader"))
		r.p.Headers = append(r.p.Headers, model.Header{Entry: r.entry(n), Path: file, Standard: true, Help: help(n)})
	}
	forced := root.All("PackageHeaders", "IncludePkgHeader")
	var facts []string
	for _, n := range forced {
		h := model.Header{Entry: model.Entry{Pos: n.Pos}, Path: r.listed(n)}
		h.ModuleTypes = words[model.ModuleType](&r.reader, n.Pos, n.Attr("ModuleType"))
		facts = append(facts, n.Attr("ModuleType")+": "+h.Path)
		if i := slices.IndexFunc(r.p.Headers, func(g model.Header) bool { return g.Path == h.Path && !g.Standard }); i >= 0 {
			r.p.Headers[i].ModuleTypes = append(r.p.Headers[i].ModuleTypes, h.ModuleTypes...)
		} else {
			r.p.Headers = append(r.p.Headers, h)
		}
	}
	if len(forced) > 0 {
		note(r.manifest, "The Framework build included a header in every source of a module that uses\n"+
			"this package, by the module's type. Each source must now include it:", facts...)
		r.diags.Warnf(forced[0].Pos, RuleMigration, "EDK II does not include the headers of %s in its modules' sources", r.p.Name).
			Remedy = "Write an #include in each source for the header of its module's type, and for those of the " +
			"library classes, protocols, PPIs and GUIDs that it uses."
	}
}

// includes states the search path, which an SPD leaves to convention: Include,
// and in it a folder named after the architecture.
func (r *packageReader) includes() {
	var headers []string
	for _, c := range r.p.LibraryClasses {
		headers = append(headers, c.Header)
	}
	for _, h := range r.p.Headers {
		headers = append(headers, h.Path)
	}
	add := func(folder string, archs ...model.Arch) {
		entry := model.Entry{Pos: model.Position{File: r.p.Path}, Scope: model.Scope{Archs: archs}}
		r.p.Includes = append(r.p.Includes, model.Include{Entry: entry, Path: folder})
	}
	if folder, ok := r.folder("Include", headers); ok {
		add(folder)
	}
	for _, h := range headers {
		reached := func(i model.Include) bool { return i.Path == "." || under(h, i.Path) }
		if h != "" && !slices.ContainsFunc(r.p.Includes, reached) {
			add(includeRoot(h))
		}
	}
	for _, arch := range allArchs {
		if folder, ok := r.folder("Include/"+string(arch), headers); ok {
			add(folder, arch)
		}
	}
}

// folder returns a folder's spelling on disk, or else in the paths of the headers.
func (r *packageReader) folder(name string, headers []string) (string, bool) {
	if actual, ok := r.files.Find(r.p.Resolve(name)); ok {
		parts := strings.Split(actual, "/")
		return path.Join(parts[len(parts)-strings.Count(name, "/")-1:]...), true
	}
	for _, h := range headers {
		if under(h, name) {
			return h[:len(name)], true
		}
	}
	return "", false
}

// under reports whether a file is in a folder, in any letter case.
func under(file, folder string) bool {
	return len(file) > len(folder) && strings.EqualFold(file[:len(folder)+1], folder+"/")
}

// includeRoot returns the nearest Include folder above a header, or else the header's own.
func includeRoot(header string) string {
	parts := strings.Split(path.Dir(header), "/")
	for i, part := range slices.Backward(parts) {
		if strings.EqualFold(part, "Include") {
			return strings.Join(parts[:i+1], "/")
		}
	}
	return path.Dir(header)
}

var guidTypes = map[string]model.GUIDType{
	"DATA_HUB_RECORD":                model.PlainGUID,
	"EFI_EVENT":                      model.EventGUID,
	"EFI_SYSTEM_CONFIGURATION_TABLE": model.SystemTableGUID,
	"EFI_VARIABLE":                   model.VariableGUID,
	"GUID":                           model.PlainGUID,
	"HII_PACKAGE_LIST":               model.HIIGUID,
	"HOB":                            model.HOBGUID,
	"TOKEN_SPACE_GUID":               model.TokenSpaceGUID,
}

func (r *packageReader) declarations(list *xmltree.Node) []model.Declaration {
	var found []model.Declaration
	for _, n := range list.All("Entry") {
		d := model.Declaration{
			Entry: r.entry(n), Name: r.cName(n, "C_Name"), Value: r.childID(n, "GuidValue", "").GUID,
			UIName: textenc.OneLine(n.Attr("Name")), Help: help(n),
		}
		for _, name := range words[string](&r.reader, n.Pos, n.Attr("GuidTypeList")) {
			t, known := guidTypes[name]
			if !known || name == "DATA_HUB_RECORD" {
				d.Help = withLine(d.Help, fmt.Sprintf("Its type is %s.", name))
			}
			if known && !slices.Contains(d.Types, t) {
				d.Types = append(d.Types, t)
			}
		}
		found = append(found, d)
	}
	return found
}

func withLine(ts model.Texts, line string) model.Texts {
	return model.Plain(strings.TrimSpace(ts.Comment() + "\n" + line))
}

func (r *packageReader) modules(fsys fs.FS, root *xmltree.Node) {
	seen := map[string]bool{}
	for _, n := range root.All("MsaFiles", "Filename") {
		listed := r.listed(n)
		name := r.p.Resolve(listed)
		if listed == "" || seen[name] {
			continue
		}
		seen[name] = true
		if !fs.ValidPath(name) {
			r.diags.Errorf(n.Pos, model.RuleUnsafePath, "the module %s is outside the workspace", listed)
			continue
		}
		if _, found := r.files.Find(name); !found {
			r.diags.Warnf(n.Pos, model.RuleMissingFile, "the module %s does not exist", listed).
				Remedy = "Restore the file, or take it out of <MsaFiles>."
			continue
		}
		m, diags := readModule(fsys, r.files, name)
		if r.diags.Add(diags...); m != nil {
			r.p.Modules = append(r.p.Modules, m)
		}
	}
}
