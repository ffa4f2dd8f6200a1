package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// rootFlags name the folders that paths in manifests start from.
type rootFlags struct {
	Workspace    string   `short:"w" env:"WORKSPACE" placeholder:"DIR" help:"The EDK II workspace."`
	PackagesPath []string `env:"PACKAGES_PATH" sep:"none" placeholder:"DIRS" help:"Further roots of packages, separated as in PATH."`
}

// searchPath returns the folders of PACKAGES_PATH.
func (f rootFlags) searchPath() []string {
	var dirs []string
	for _, list := range f.PackagesPath {
		dirs = append(dirs, filepath.SplitList(list)...)
	}
	return slices.DeleteFunc(dirs, func(dir string) bool { return dir == "" })
}

// roots returns the workspace and then PACKAGES_PATH, in the build's order of search.
func (f rootFlags) roots() []string {
	if f.Workspace == "" {
		return f.searchPath()
	}
	return append([]string{f.Workspace}, f.searchPath()...)
}

// open reads the inputs of a command line. The result is never nil, and must be closed.
func (a *app) open(flags rootFlags, inputs []string, o convert.Options) (*convert.Input, model.Diagnostics) {
	sources, o, diags := a.locate(flags, inputs, o)
	defer a.interruptible()()
	in, more := convert.Open(o, sources...)
	a.sources.addInput(in)
	return in, append(diags, more...)
}

// place is where an input lies.
type place struct {
	root, name string
	err        error
}

// locate finds each input's root, and adds the roots of the flags to the options.
func (a *app) locate(flags rootFlags, inputs []string, o convert.Options) ([]convert.Source, convert.Options, model.Diagnostics) {
	var (
		diags   model.Diagnostics
		roots   []string
		sources []convert.Source
	)
	diags = a.recoverWorkspaces(slices.Concat(flags.roots(), inputs))
	defer a.interruptible()()
	inputs = expandWildcards(inputs)
	places := parallel.Map(inputs, func(input string) (p place) {
		p.root, p.name, p.err = tree.Locate(input, flags.roots())
		return p
	})
	for i, input := range inputs {
		root, name, err := places[i].root, places[i].name, places[i].err
		if input == "-" {
			if s, err := a.readStdin(); err != nil {
				diags.Errorf(model.Position{}, model.RuleIO, "cannot read standard input: %v", err)
			} else {
				roots, sources = append(roots, a.spool), append(sources, s)
			}
			continue
		}
		if err != nil {
			diags.Errorf(model.Position{}, model.RuleIO, "cannot read %s: %v", input, tree.Cause(err))
			continue
		}
		if !slices.Contains(roots, root) {
			roots, sources = append(roots, root), append(sources, convert.Source{Root: tree.Dir(root)})
			a.sources.addRoot(root)
		}
		s := &sources[slices.Index(roots, root)]
		if !slices.Contains(s.Names, name) {
			s.Names = append(s.Names, name)
		}
	}
	patterns := o.Exclude
	for i, root := range roots {
		o.Exclude = slices.Concat(o.Exclude, globsFromRoot(patterns, root, sources[i].Names))
	}
	for _, root := range flags.roots() {
		if info, err := os.Stat(root); err != nil || !info.IsDir() {
			diags.Warnf(model.Position{}, model.RuleIO, "%s is named as the workspace or in PACKAGES_PATH, and is not a folder", root)
			continue
		}
		o.PackagesPath = append(o.PackagesPath, os.DirFS(root))
		a.sources.addRoot(root)
	}
	return sources, o, diags
}

var literalGlob = strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]", "{", "[{]", "}", "[}]")

// globsFromRoot respells the patterns that are paths into a root, as a shell
// completes them. The inputs are named from that root.
func globsFromRoot(patterns []string, root string, inputs []string) (globs []string) {
	for _, pattern := range patterns {
		// The path's existing start is taken literally, and a rest such as *.pyc is a glob.
		start, rest := filepath.Clean(pattern), ""
		for ; !exists(start) && start != filepath.Dir(start); start = filepath.Dir(start) {
			rest = path.Join(filepath.Base(start), rest)
		}
		abs, _ := filepath.Abs(start)
		name, err := filepath.Rel(root, abs)
		if err != nil || !filepath.IsLocal(name) || start == "." {
			continue
		}
		name = filepath.ToSlash(name)
		glob := path.Join(literalGlob.Replace(name), rest)
		switch {
		case strings.Contains(glob, "/"):
			globs = append(globs, glob)
		case glob != "." && slices.ContainsFunc(inputs, func(input string) bool { return tree.Within(input, name) }):
			// A bare name would match at any depth.
			globs = append(globs, glob+"/**")
		}
	}
	return globs
}

func exists(file string) bool {
	_, err := os.Lstat(file)
	return err == nil
}

// expandWildcards does what the shells of Windows leave to each program.
func expandWildcards(names []string) []string {
	var all []string
	for _, name := range names {
		matches := []string{name}
		if _, err := os.Stat(name); err != nil && strings.ContainsAny(name, "*?") {
			if found, _ := filepath.Glob(name); len(found) > 0 {
				matches = found
			}
		}
		all = append(all, matches...)
	}
	return all
}

// readFile returns a file that a flag names, such as a template, and lets diagnostics show its lines.
func (a *app) readFile(name string) (model.Document, error) {
	data, err := textenc.ReadNamed(name, textenc.MaxManifest)
	if err != nil {
		return model.Document{}, fmt.Errorf("cannot read %s: %w", name, tree.Cause(err))
	}
	doc := model.Document{Path: name, Data: data}
	a.sources.documents = append(a.sources.documents, doc)
	return doc, nil
}

// sources is where the files that positions name can be found.
type sources struct {
	roots     []string
	documents []model.Document
}

func (s *sources) addRoot(dir string) { s.roots = append(s.roots, dir) }

func (s *sources) addInput(in *convert.Input) {
	for _, p := range in.Parts {
		s.documents = append(s.documents, p.Descriptions...)
	}
}

// lookUp names a file as seen from the current folder, so that an editor can open it.
func (s *sources) lookUp(file string) report.Source {
	source := report.Source{Name: file}
	var data []byte
	for _, root := range s.roots {
		if _, err := fs.Lstat(os.DirFS(root), file); err == nil {
			source.Name = fromHere(filepath.Join(root, file))
			data, _ = textenc.ReadFile(os.DirFS(root), file, textenc.MaxManifest)
			break
		}
	}
	if i := slices.IndexFunc(s.documents, func(doc model.Document) bool { return doc.Path == file }); i >= 0 {
		data = s.documents[i].Data
	}
	text, _ := textenc.Decode(file, data)
	source.Text = text.Content
	return source
}

// fromHere returns the shorter of a file's absolute and relative paths.
func fromHere(file string) string {
	here, _ := os.Getwd()
	if rel, err := filepath.Rel(here, file); err == nil && len(rel) < len(file) {
		return rel
	}
	return file
}
