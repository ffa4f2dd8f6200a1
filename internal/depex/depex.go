// Package depex finds the dependency expression that a build would give a
// module, and the GUIDs in it.
package depex

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

// Result is a dependency expression, resolved and compiled.
type Result struct {
	Expression string   `json:"expression"`
	GUIDs      []GUID   `json:"guids"`
	Bytecode   Bytecode `json:"bytecode"`
}

// GUID is one of the names in an expression.
type GUID struct {
	Name  string     `json:"name"`
	Value model.GUID `json:"value"`
	// Package is the DEC file that declares the name.
	Package string `json:"package"`
}

// Bytecode is the content of a .depex file.
type Bytecode []byte

// MarshalText returns the bytes in hexadecimal.
func (b Bytecode) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, b), nil }

// Target is the build that an expression is wanted for. An empty Type is the
// module's own. An empty Arch is X64, or else the first that a section names.
type Target struct {
	Arch model.Arch
	Type model.ModuleType
}

// Compile joins a module's [Depex] sections for a target with AND, as the build
// does, but without those of its libraries, which only a platform knows.
func Compile(m *model.Module, index *symbols.Index, t Target) (*Result, model.Diagnostics) {
	t.Type = cmp.Or(t.Type, m.Type)
	sections, arch := choose(m, t)
	if len(sections) == 0 {
		return nil, noSection(m, t)
	}
	// A BASE library's expression takes the phase of whatever links it.
	phase, known := expr.PhaseOf(string(t.Type))
	if !known {
		phase = expr.DXE
	}
	view := index.Module(m, index.Owner(m), arch)
	compile := func(text string) (*expr.Depex, []byte, error) {
		parsed, err := expr.ParseDepex(text)
		if err != nil {
			return nil, nil, err
		}
		code, err := parsed.Compile(phase, view.Env())
		return parsed, code, err
	}
	var diags model.Diagnostics
	var terms []string
	for _, section := range sections {
		if parsed, _, err := compile(section.Expression); err != nil {
			diags.Add(fault(section, err, index))
		} else {
			terms = append(terms, parsed.String())
		}
	}
	if diags.HasErrors() {
		return nil, diags
	}
	parsed, code, err := compile(conjoin(terms))
	if err != nil {
		diags.Errorf(sections[1].Pos, model.RuleBadExpression, "this section cannot be joined to the others that apply").
			Remedy = "BEFORE and AFTER stand alone, and SOR comes first."
		return nil, diags
	}
	return describe(parsed, code, view), nil
}

func choose(m *model.Module, t Target) ([]model.Depex, model.Arch) {
	sections := slices.DeleteFunc(slices.Clone(m.Depexes), func(d model.Depex) bool {
		return strings.TrimSpace(d.Expression) == "" || len(d.ModuleTypes) > 0 && !slices.Contains(d.ModuleTypes, t.Type)
	})
	if i := slices.IndexFunc(sections, func(d model.Depex) bool { return len(d.Archs) > 0 }); t.Arch == "" && i >= 0 {
		t.Arch = sections[i].Archs[0]
		if slices.ContainsFunc(sections, func(d model.Depex) bool { return d.Covers(model.X64) }) {
			t.Arch = model.X64
		}
	}
	return slices.DeleteFunc(sections, func(d model.Depex) bool { return !d.Covers(t.Arch) }), t.Arch
}

func noSection(m *model.Module, t Target) (diags model.Diagnostics) {
	var others []string
	for _, d := range m.Depexes {
		if len(d.Archs)+len(d.ModuleTypes) > 0 {
			others = append(others, strings.TrimSpace(strings.NewReplacer("[", "", "]", "").Replace(fmt.Sprint(d.Archs, d.ModuleTypes))))
		}
	}
	d := diags.Errorf(model.Position{File: cmp.Or(m.Pos.File, m.Path)}, model.RuleNoInput, "%s has no dependency expression", m.Name)
	if len(others) > 0 {
		d.Summary += " for " + strings.TrimSpace(string(t.Arch)+" "+string(t.Type))
		d.Remedy = "Choose one with --arch or --module-type: " + strings.Join(others, "; ") + "."
	}
	return diags
}

func conjoin(terms []string) string {
	if len(terms) == 1 {
		return terms[0]
	}
	prefix := ""
	if rest, ok := strings.CutPrefix(terms[0], "SOR "); ok {
		prefix, terms[0] = "SOR ", rest
	}
	return prefix + "(" + strings.Join(terms, ") AND (") + ")"
}

// fault places an error in its section, and names the package of an undeclared name.
func fault(section model.Depex, err error, index *symbols.Index) model.Diagnostic {
	starts := []model.Position{section.Pos}
	for _, line := range section.Lines {
		starts = append(starts, line.Pos)
	}
	d, offset := symbols.Diagnose(section.Expression, err, starts...)
	if parsed, err := expr.ParseDepex(section.Expression); err == nil {
		for _, name := range parsed.Names() {
			if found := index.Named(name.Text); name.Offset == offset && len(found) > 0 {
				d.Remedy = found[0].Package.Path + " declares it; see whether [Packages] lists that file, and for which builds."
			}
		}
	}
	return d
}

func describe(parsed *expr.Depex, code []byte, view symbols.View) *Result {
	r := &Result{parsed.String(), []GUID{}, code}
	for _, name := range parsed.Names() {
		s, ok := view.Find(name.Text, symbols.GUID, symbols.Protocol, symbols.PPI, symbols.PCD)
		if !ok || slices.ContainsFunc(r.GUIDs, func(g GUID) bool { return g.Name == name.Text }) {
			continue
		}
		if s.Kind == symbols.PCD {
			s.Value = valueOfPCD(name.Text, view)
		}
		r.GUIDs = append(r.GUIDs, GUID{name.Text, s.Value, s.Package.Path})
	}
	return r
}

// valueOfPCD returns the GUID in a PCD that has already compiled as one.
func valueOfPCD(name string, view symbols.View) (value model.GUID) {
	alone, _ := expr.ParseDepex(name)
	code, _ := alone.Compile(expr.DXE, view.Env())
	_, _ = expr.DecodeDepex(code, func(g [16]byte) (string, bool) {
		value = g
		return "", false
	})
	return value
}
