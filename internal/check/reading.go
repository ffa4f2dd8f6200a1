package check

import (
	"io/fs"
	"slices"
	"strings"
	"unicode"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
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

// deferToGrammar leaves the verdict on a DIST description to its grammar. What a
// reader said of an element that the grammar faults too is dropped, and what it
// refuses beyond the schema becomes a fault of syntax.
func deferToGrammar(in *convert.Input, read, own model.Diagnostics) model.Diagnostics {
	faulted := map[model.Position]bool{}
	for _, d := range own {
		if d.Rule == model.RuleSchema {
			faulted[d.Position] = true
		}
	}
	read = slices.DeleteFunc(slices.Clone(read), func(d model.Diagnostic) bool {
		return faulted[d.Position] && (d.Rule == model.RuleSchema || d.Rule == model.RuleNotCarried || d.Rule == model.RuleBadGUID)
	})
	formats := descriptionFormats(in)
	for i, d := range read {
		if d.Rule == model.RuleSchema && formats[d.File] == convert.PKG {
			read[i].Rule = model.RuleSyntax
		}
	}
	return read
}

func descriptionFormats(in *convert.Input) map[string]convert.Format {
	formats := map[string]convert.Format{}
	for _, part := range in.Parts {
		for _, doc := range part.Descriptions {
			formats[doc.Path] = part.Format
		}
	}
	return formats
}

// raise makes errors of what is only a warning to a conversion, which can go on
// without a file or a package.
func (w *world) raise(in *convert.Input, roots []fs.FS, findings model.Diagnostics) model.Diagnostics {
	absent, formats := newAbsences(in, roots), descriptionFormats(in)
	packagePaths, edk1 := map[model.Position]string{}, map[string]bool{}
	for _, m := range in.Distribution.AllModules() {
		edk1[m.Pos.File] = isEDK1(m)
		for _, dep := range m.Dependencies {
			packagePaths[dep.Pos] = dep.Path
		}
	}
	for i := range findings {
		switch d := &findings[i]; d.Rule {
		case model.RuleMissingFile, model.RuleMissingHeader:
			d.Severity = model.Error
			absent.explain(d)
		case model.RuleUnresolvedPackage:
			// The CMSIS tools fetch the packs that a pack requires, and a platform's needs bind no module.
			isPlatform := slices.ContainsFunc(in.Distribution.Platforms, func(p model.Platform) bool { return p.Path == d.File })
			if d.Severity = model.Warning; formats[d.File] != convert.PDSC && !isPlatform {
				w.unresolved(d, packagePaths[d.Position])
			}
		case model.RuleFileCase, model.RuleSyntax, model.RuleBadGUID, pdsc.RuleVersion, pdsc.RuleLength:
			d.Severity = model.Error
		case model.RuleMissingDefine:
			// The build makes do without the other keys.
			if strings.Contains(d.Summary, "BASE_NAME") || strings.Contains(d.Summary, "MODULE_TYPE") && !edk1[d.File] {
				d.Severity = model.Error
			}
		case model.RuleSchema:
			if formats[d.File] == convert.PDSC {
				d.Severity = model.Error
			}
		}
	}
	return findings
}

// unresolved rates the finding that the package at a path was not found.
func (w *world) unresolved(d *model.Diagnostic, path string) {
	if hasMacro(path) {
		d.Remedy = "Only the build knows the macro, so the names that this package may declare are not checked."
		return
	}
	d.Severity = model.Error
	// Entries that share a position cannot be told apart by it.
	if near := nearest(path, w.wider().paths); near != "" && near != path && strings.Contains(d.Summary, path) {
		d.Remedy = didYouMean(near)
	}
}

// firstEDK2 is the INF_VERSION before which a file was in the EDK I format.
const firstEDK2 = 0x00010005

// isEDK1 reports whether a module is written for EDK I, where COMPONENT_TYPE
// stood for MODULE_TYPE.
func isEDK1(m *model.Module) bool {
	return m.Syntax < firstEDK2 && hasDefine(m, "COMPONENT_TYPE")
}

func hasDefine(m *model.Module, key string) bool {
	return slices.ContainsFunc(m.Defines, func(d model.Define) bool { return d.Name == key })
}

func hasMacro(s string) bool { return strings.Contains(s, "$(") }
