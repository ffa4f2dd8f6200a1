package convert

import (
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// selection is the manifests of one format that a source asks for.
type selection struct {
	// named holds those that were given by name.
	named []string
	// found holds those under the folders that were given.
	found []string
	// near holds those in and under the folder of a package that was given by
	// name. Its own modules are among them.
	near []string
}

// readSource sorts a source's names by kind, and reads them.
func readSource(s Source, o Options) ([]*Part, model.Diagnostics) {
	var (
		diags                   model.Diagnostics
		folders, packageFolders []string
		treeNames               []string
		named                   = map[Format][]string{}
		jobs                    []func() (*Part, model.Diagnostics)
	)
	for _, name := range s.Names {
		name = path.Clean(name)
		switch kind, c := classify(s.Root, name, &diags); kind {
		case folderInput:
			folders, treeNames = append(folders, name), append(treeNames, name)
		case manifestInput:
			named[c.format], treeNames = append(named[c.format], name), append(treeNames, name)
			if tree.IsPackageFile(name) {
				packageFolders = append(packageFolders, path.Dir(name))
			}
		case descriptionInput:
			jobs = append(jobs, func() (*Part, model.Diagnostics) { return readDescription(s.Root, name, c) })
		case archiveInput:
			jobs = append(jobs, func() (*Part, model.Diagnostics) { return openArchive(s.Root, name) })
		case badInput:
		}
	}
	parts, more := parallel.Collect(jobs, func(job func() (*Part, model.Diagnostics)) (*Part, model.Diagnostics) { return job() })
	diags.Add(more...)
	if len(treeNames) > 0 {
		found, more := tree.Walk(s.Root, folders, o.Exclude)
		diags.Add(more...)
		near, more := tree.Walk(s.Root, packageFolders, o.Exclude)
		diags.Add(more...)
		for _, p := range readTrees(s.Root, treeNames, named, found, near, &diags) {
			// An unpacked pack has its own root, and has walked that.
			if p.Format != PDSC {
				p.folders, p.walked = folders, found
			}
			parts = append(parts, p)
		}
	}
	return slices.DeleteFunc(parts, func(p *Part) bool { return p == nil || p.Distribution == nil }), diags
}

func readTrees(root fs.FS, names []string, named map[Format][]string, found, near []string, diags *model.Diagnostics) []*Part {
	var parts []*Part
	found = withoutMigrated(found)
	for _, c := range codecs() {
		other := func(name string) bool { return !c.hasManifest(name) }
		files := selection{named[c.format], slices.DeleteFunc(slices.Clone(found), other), slices.DeleteFunc(slices.Clone(near), other)}
		if len(files.named)+len(files.found) == 0 {
			continue
		}
		p, more := c.readTree(root, files)
		diags.Add(more...)
		if p != nil && !p.Distribution.IsEmpty() {
			p.Names, p.Format, p.Files = names, c.format, root
			parts = append(parts, p)
		}
	}
	if len(parts) == 0 && !diags.HasErrors() {
		return readUnpacked(root, names, found, diags)
	}
	return parts
}

// withoutMigrated drops each SPD or MSA file that has its DEC or INF beside it.
func withoutMigrated(files []string) []string {
	successors := map[string]string{".spd": ".dec", ".msa": ".inf"}
	return slices.DeleteFunc(slices.Clone(files), func(name string) bool {
		ext, old := successors[tree.Ext(name)]
		if old {
			_, old = slices.BinarySearch(files, tree.WithExt(name, ext))
		}
		return old
	})
}

// readUnpacked reads the descriptions at the top of folders that hold no
// manifests, as an unpacked CMSIS pack or a folder of pdsc files does.
func readUnpacked(root fs.FS, names, files []string, diags *model.Diagnostics) []*Part {
	var parts []*Part
	for _, name := range files {
		c, ok := findCodec(func(c codec) bool { return c.read != nil && tree.Ext(name) == c.endings[0] })
		if ok && (c.format == PDSC || c.format == PKG) && slices.Contains(names, path.Dir(name)) {
			p, more := readDescription(root, name, c)
			diags.Add(more...)
			parts = append(parts, p)
		}
	}
	if len(parts) == 0 {
		for _, name := range names {
			diags.Errorf(model.Position{File: name}, model.RuleNoInput, "there is no package or module here").
				Remedy = "Give a folder that holds DEC and INF files, or SPD and MSA files. An archive is given by its own name."
		}
	}
	return parts
}

func readDescription(root fs.FS, name string, c codec) (*Part, model.Diagnostics) {
	data, diags := textenc.Load(root, name, textenc.MaxDescription)
	if diags.HasErrors() {
		return nil, diags
	}
	doc := model.Document{Path: name, Data: data}
	p, diags := c.read(root, doc)
	// A description that is too broken to read still has lines to show.
	if p == nil || p.Distribution == nil {
		p = &Part{Distribution: &model.Distribution{}}
	}
	p.Names, p.Format, p.Descriptions, p.root = []string{name}, c.format, []model.Document{doc}, root
	return p, diags
}

type inputKind int

const (
	badInput inputKind = iota
	folderInput
	manifestInput
	descriptionInput
	archiveInput
)

// headSize is how much of a file must tell its format. A licence may come first.
const headSize = 32 << 10

// classify goes by content. The extension decides only for a file that is too
// damaged to recognise, so that the right reader says what is wrong with it.
func classify(root fs.FS, name string, diags *model.Diagnostics) (inputKind, codec) {
	pos := model.Position{File: name}
	head, isDir, err := readHead(root, name)
	switch {
	case err != nil:
		diags.Errorf(pos, model.RuleIO, "cannot read it: %v", tree.Cause(err))
		return badInput, codec{}
	case isDir:
		return folderInput, codec{}
	case archive.Is(root, name):
		return archiveInput, codec{}
	}
	text, _ := textenc.Decode(name, head)
	c, ok := findCodec(func(c codec) bool { return c.recognise != nil && c.recognise(text.Content) })
	if !ok {
		c, ok = findCodec(func(c codec) bool { return c.hasManifest(name) || c.endsName(name) })
	}
	switch {
	case ok && c.readTree != nil:
		return manifestInput, c
	case ok && c.read != nil:
		return descriptionInput, c
	case ok:
		diags.Errorf(pos, model.RuleNoInput, "the format %s is only written, never read", c.format)
	default:
		diags.Errorf(pos, model.RuleNoInput, "this is not a kind of file that edkpack reads").Remedy = readable
	}
	return badInput, codec{}
}

var readable = strings.Join([]string{
	"Give a folder; a DEC, INF, SPD or MSA file; a pkg, pdsc, JSON or YAML description;",
	"or a .dist, .far or .pack archive.",
}, "\n")

func readHead(root fs.FS, name string) (head []byte, isDir bool, err error) {
	info, err := fs.Stat(root, name)
	if err != nil || info.IsDir() {
		return nil, err == nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, false, textenc.ErrNotRegular
	}
	f, err := root.Open(name)
	if err != nil {
		return nil, false, err
	}
	defer f.Close()
	head, err = io.ReadAll(io.LimitReader(f, headSize))
	return head, false, err
}
