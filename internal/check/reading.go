package check

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/model"
)

// reading is what the readers already found, so that one fault is reported once.
type reading struct {
	reported map[lineRule]bool
	// damaged holds the words of the lines that could not be read, by file. Such
	// a line may well declare a name that the model then lacks.
	damaged map[fileWord]bool
}

type lineRule struct {
	file string
	line int
	rule model.Rule
}

type fileWord struct{ file, word string }

func newReading(read model.Diagnostics, s *source) reading {
	r := reading{map[lineRule]bool{}, map[fileWord]bool{}}
	for _, d := range read {
		r.reported[lineRule{d.File, d.Line, d.Rule}] = true
		if line := s.line(d.Position); d.Severity == model.Error && len(line) <= maxSearched {
			for word := range strings.FieldsFuncSeq(line, separatesNames) {
				r.damaged[fileWord{d.File, word}] = true
			}
		}
	}
	return r
}

func separatesNames(r rune) bool {
	return r != '_' && r != '.' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
}

func (r reading) has(pos model.Position, rule model.Rule) bool {
	return r.reported[lineRule{pos.File, pos.Line, rule}]
}

// lost reports whether the name is on a line of the package that could not be read.
func (r reading) lost(p *model.Package, name string) bool {
	return r.damaged[fileWord{p.Pos.File, name}]
}

// refine turns the diagnostics of opening an input into findings. What is only a
// warning to a conversion, which can go on without a file, is an error here.
func refine(in *convert.Input, read model.Diagnostics) model.Diagnostics {
	listed := listedPaths(in.Distribution)
	raised := []model.Rule{model.RuleMissingFile, model.RuleMissingHeader, model.RuleFileCase, model.RuleUnresolvedPackage}
	empty := emptyFolders{in.Files, map[string]string{}}
	var findings model.Diagnostics
	for _, d := range read {
		if slices.Contains(raised, d.Rule) {
			d.Severity = model.Error
		}
		name := listed[d.Position]
		switch {
		case d.Rule == model.RuleUnresolvedPackage && hasMacro(name):
			d.Severity, d.Remedy = model.Warning, "Only the build knows the macro, so the names that this package may declare are not checked."
		case name != "" && (d.Rule == model.RuleMissingFile || d.Rule == model.RuleMissingHeader):
			if dir := empty.above(name); dir != "" {
				d.Rule, d.Remedy = ruleEmptySubmodule, dir+` is empty. If it is a Git submodule, run "git submodule update --init".`
			}
		}
		findings.Add(d)
	}
	return findings
}

func hasMacro(s string) bool { return strings.Contains(s, "$(") }

// listedPaths returns the path from the root that each entry names.
func listedPaths(d *model.Distribution) map[model.Position]string {
	paths := map[model.Position]string{}
	for _, p := range d.Packages {
		for _, e := range p.Includes {
			paths[e.Pos] = p.Resolve(e.Path)
		}
		for _, e := range p.LibraryClasses {
			paths[e.Pos] = p.Resolve(e.Header)
		}
	}
	for _, m := range d.AllModules() {
		for _, e := range m.Sources {
			paths[e.Pos] = m.Resolve(e.Path)
		}
		for _, e := range m.Dependencies {
			paths[e.Pos] = e.Path
		}
	}
	return paths
}

// emptyFolders finds what Git leaves of a submodule that was not fetched.
type emptyFolders struct {
	files fs.FS
	known map[string]string
}

// above returns the empty folder that a path would lie in, or "".
func (e emptyFolders) above(name string) string {
	dir := path.Dir(name)
	found, known := e.known[dir]
	if known || dir == "." || !fs.ValidPath(dir) {
		return found
	}
	if entries, err := fs.ReadDir(e.files, dir); err != nil {
		found = e.above(dir)
	} else if len(entries) == 0 {
		found = dir
	}
	e.known[dir] = found
	return found
}
