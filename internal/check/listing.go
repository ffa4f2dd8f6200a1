package check

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// listing is a file or a folder that an entry names, by its path from dir.
type listing struct {
	pos       model.Position
	dir, path string
	// lookedAt marks what opening an input looks for itself.
	lookedAt bool
}

func (l listing) name() string { return path.Join(l.dir, l.path) }

func listings(d *model.Distribution) []listing {
	var all []listing
	sets := func(dir string, sets []model.FileSet) {
		for _, set := range sets {
			for _, f := range set.Files {
				all = append(all, listing{f.Pos, dir, f.Path, false})
			}
		}
	}
	sets(".", slices.Concat(d.Tools, d.Files))
	for _, p := range d.Platforms {
		all = append(all, listing{p.Pos, ".", p.Path, true})
	}
	for _, m := range d.Manifests() {
		sets(m.Dir(), m.Files)
		all = append(all, listing{m.Pos, ".", m.Path, true}, listing{stringsPos(m), m.Dir(), m.Strings.Path, true})
	}
	for _, p := range d.Packages {
		for _, h := range p.Headers {
			all = append(all, listing{h.Pos, p.Dir(), h.Path, false})
		}
		for _, i := range p.Includes {
			all = append(all, listing{i.Pos, p.Dir(), i.Path, true})
		}
		for _, c := range p.LibraryClasses {
			all = append(all, listing{c.Pos, p.Dir(), c.Header, true})
		}
	}
	for _, m := range d.AllModules() {
		for _, s := range m.Sources {
			all = append(all, listing{s.Pos, m.Dir(), s.Path, true})
		}
		for _, b := range m.Binaries {
			all = append(all, listing{b.Pos, m.Dir(), b.Path, true})
		}
	}
	return all
}

// fileKinds reports a folder that is listed as a file, and the reverse.
func fileKinds(d *model.Distribution, files fs.FS) (findings model.Diagnostics) {
	if files == nil {
		return nil
	}
	expect := func(m *model.Manifest, pos model.Position, listed, what string, folder bool) {
		if info, err := fs.Stat(files, m.Resolve(listed)); listed != "" && err == nil && info.IsDir() != folder {
			findings.Warnf(cmp.Or(pos, m.Pos), ruleFileKind, "the %s %s is a %s", what, listed, map[bool]string{true: "folder", false: "file"}[info.IsDir()])
		}
	}
	for _, p := range d.Packages {
		for _, i := range p.Includes {
			expect(&p.Manifest, i.Pos, i.Path, "include folder", true)
		}
		for _, c := range p.LibraryClasses {
			expect(&p.Manifest, c.Pos, c.Header, "header", false)
		}
	}
	for _, m := range d.AllModules() {
		for _, s := range m.Sources {
			expect(&m.Manifest, s.Pos, s.Path, "source", false)
		}
		for _, b := range m.Binaries {
			expect(&m.Manifest, b.Pos, b.Path, "binary", false)
		}
	}
	return findings
}

// absences tells the likely cause of a listed file's absence.
type absences struct {
	files fs.FS
	// anywhere is all the roots as one.
	anywhere fs.FS
	listed   func() map[model.Position]listing
	// folders holds the names in each folder that was read, and nil for one that is absent.
	folders map[string][]string
}

func newAbsences(in *convert.Input, roots []fs.FS) absences {
	return absences{in.Files, tree.Union(append(slices.Clone(roots), in.Files)...), sync.OnceValue(func() map[model.Position]listing {
		byPos := map[model.Position]listing{}
		for _, l := range listings(in.Distribution) {
			byPos[l.pos] = l
		}
		return byPos
	}), map[string][]string{}}
}

func (a absences) folder(dir string) []string {
	names, known := a.folders[dir]
	if !known {
		if entries, err := fs.ReadDir(a.files, dir); err == nil {
			names = []string{}
			for _, e := range entries {
				names = append(names, e.Name())
			}
		}
		a.folders[dir] = names
	}
	return names
}

func (a absences) explain(d *model.Diagnostic) {
	l, ok := a.listed()[d.Position]
	// Entries that share a position cannot be told apart by it.
	if !ok || !fs.ValidPath(l.name()) || !strings.Contains(d.Summary, l.name()) {
		return
	}
	dir := path.Dir(l.name())
	siblings := a.folder(dir)
	for dir != "." && a.folder(dir) == nil {
		dir = path.Dir(dir)
	}
	_, notFromRoot := fs.Stat(a.anywhere, path.Clean(l.path))
	switch {
	case notFromRoot == nil && strings.Contains(l.path, "/"):
		d.Severity, d.Rule, d.Summary = model.Warning, rulePathFromRoot, l.path+" starts from a root, and not from the manifest's folder"
		d.Remedy = ""
		if inner, ok := strings.CutPrefix(l.path, l.dir+"/"); ok {
			d.Remedy = "The build finds it only when that root is in PACKAGES_PATH. Write " + inner + "."
		}
	case dir != "." && len(a.folder(dir)) == 0:
		d.Rule, d.Remedy = ruleEmptySubmodule, dir+` is empty. If it is a Git submodule, run "git submodule update --init".`
	default:
		// Demo.inf is near Demo.uni, and no help.
		siblings = slices.DeleteFunc(slices.Clone(siblings), func(s string) bool { return tree.Ext(s) != tree.Ext(l.path) })
		d.Remedy = cmp.Or(didYouMean(nearest(path.Base(l.path), siblings)), "Correct the path, add the file, or remove the entry.")
	}
}

// Fold keeps, for a reader, one finding for each manifest and empty folder, since
// a submodule that was not fetched may account for thousands.
func Fold(findings model.Diagnostics) (kept model.Diagnostics) {
	type cause struct{ manifest, remedy string }
	counts := map[cause]int{}
	for _, d := range findings {
		if d.Rule == ruleEmptySubmodule {
			counts[cause{d.File, d.Remedy}]++
		}
	}
	for _, d := range findings {
		if key := (cause{d.File, d.Remedy}); d.Rule == ruleEmptySubmodule {
			n := counts[key]
			delete(counts, key)
			if n == 0 {
				continue
			} else if n > 1 {
				d.Summary += fmt.Sprintf(", like %d more in that folder (--verbose lists them)", n-1)
			}
		}
		kept = append(kept, d)
	}
	return kept
}
