package convert

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/dec"
	"github.com/edkpack/edkpack/inf"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/uni"
	"github.com/edkpack/edkpack/model"
)

var (
	definesHeader = regexp.MustCompile(`(?im)^[ \t]*\[[ \t]*Defines\b`)
	packageKey    = regexp.MustCompile(`(?m)^[ \t]*(PACKAGE_NAME|PACKAGE_GUID|DEC_SPECIFICATION)[ \t]*=`)
	moduleKey     = regexp.MustCompile(`(?m)^[ \t]*(BASE_NAME|FILE_GUID|INF_VERSION)[ \t]*=`)
)

// isEDK2 asks for a key too, since DSC and FDF files have [Defines] as well.
func isEDK2(head string) bool {
	return definesHeader.MatchString(head) && (packageKey.MatchString(head) || moduleKey.MatchString(head))
}

// manifestFile is a DEC or an INF file as read. Both are nil for a plain file.
type manifestFile struct {
	pkg    *model.Package
	module *model.Module
	diags  model.Diagnostics
}

func readManifest(root fs.FS, name string) (f manifestFile) {
	isPackage := tree.Ext(name) == ".dec"
	if !isPackage && tree.Ext(name) != ".inf" {
		head, _, _ := readHead(root, name)
		text, _ := textenc.Decode(name, head)
		isPackage = packageKey.MatchString(text.Content)
	}
	if isPackage {
		f.pkg, f.diags = dec.Read(root, name)
	} else {
		f.module, f.diags = inf.Read(root, name)
	}
	return f
}

// readEDK2 reads manifests, and gives each module to the package around it. A
// package that was named brings its own modules, but no package nested in it.
func readEDK2(root fs.FS, files selection) (*Part, model.Diagnostics) {
	asked := slices.Sorted(slices.Values(slices.Concat(files.named, files.found)))
	names := slices.Compact(slices.Sorted(slices.Values(slices.Concat(asked, files.near))))
	read := parallel.Map(names, func(name string) manifestFile { return readManifest(root, name) })
	isAsked := func(name string) bool {
		_, found := slices.BinarySearch(asked, name)
		return found
	}
	folders := map[string][]*model.Package{}
	for _, f := range read {
		if f.pkg != nil {
			folders[f.pkg.Dir()] = append(folders[f.pkg.Dir()], f.pkg)
		}
	}
	d := &model.Distribution{}
	var diags model.Diagnostics
	for i, f := range read {
		owner := ownerOf(names[i], f.module, folders)
		inPackage := f.pkg == nil && owner != nil && isAsked(owner.Path)
		switch {
		case !inPackage && !isAsked(names[i]):
			continue
		case f.pkg != nil:
			d.Packages = append(d.Packages, f.pkg)
		case f.module != nil && inPackage:
			owner.Modules = append(owner.Modules, f.module)
		case f.module != nil:
			d.Modules = append(d.Modules, f.module)
		}
		diags.Add(f.diags...)
	}
	return &Part{Distribution: d}, diags
}

// ownerOf returns the nearest package around a file. Of two in one folder, it
// is the first that the module depends on.
func ownerOf(name string, m *model.Module, folders map[string][]*model.Package) *model.Package {
	dir := path.Dir(name)
	for len(folders[dir]) == 0 {
		if dir == "." {
			return nil
		}
		dir = path.Dir(dir)
	}
	for _, p := range folders[dir] {
		if m != nil && slices.ContainsFunc(m.Dependencies, func(d model.Dependency) bool { return strings.HasSuffix("/"+p.Path, "/"+d.Path) }) {
			return p
		}
	}
	return folders[dir][0]
}

func writeEDK2(in *Input, o RenderOptions) ([]model.Document, model.Diagnostics) {
	type job struct {
		path    string
		write   func() ([]byte, model.Diagnostics)
		strings uni.Subject
	}
	var jobs []job
	d := in.Distribution
	for _, p := range d.Packages {
		jobs = append(jobs, job{tree.WithExt(p.Path, ".dec"), func() ([]byte, model.Diagnostics) { return dec.Write(p) }, uni.OfPackage(p)})
	}
	for _, m := range d.AllModules() {
		jobs = append(jobs, job{tree.WithExt(m.Path, ".inf"), func() ([]byte, model.Diagnostics) { return inf.Write(m) }, uni.OfModule(m)})
	}
	pairs, diags := parallel.Collect(jobs, func(j job) (pair [2]model.Document, diags model.Diagnostics) {
		pair[0].Path = j.path
		pair[0].Data, diags = j.write()
		doc, kept, more := j.strings.Document(in.Files)
		if !kept || !o.OnlyNew {
			pair[1] = doc
		}
		return pair, append(diags, more...)
	})
	var docs []model.Document
	// Several modules may name one UNI file.
	written := map[string]bool{"": true}
	for _, pair := range pairs {
		if docs = append(docs, pair[0]); !written[pair[1].Path] {
			docs, written[pair[1].Path] = append(docs, pair[1]), true
		}
	}
	return docs, append(diags, warnForeign(d, EDK2)...)
}

// loadPackage reads a package that the input depends on. Its faults are not the input's.
func loadPackage(root fs.FS, name string) *model.Package {
	if tree.Ext(name) == ".spd" {
		return loadFrameworkPackage(root, name)
	}
	p, _ := dec.Read(root, name)
	return p
}

func loadModule(root fs.FS, name string) *model.Module {
	m, _ := inf.Read(root, name)
	return m
}
