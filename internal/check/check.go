// Package check finds the faults in whatever convert can open: those that the
// readers meet, and those that show only when the manifests are put together.
package check

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

// Options adjusts [Run].
type Options struct {
	// Disable holds the rules whose findings are dropped.
	Disable []model.Rule
	// Text returns the decoded text of a file that a position names, or "".
	Text func(file string) string
	// Roots holds the workspace and the folders of PACKAGES_PATH.
	Roots []fs.FS
}

// Run returns every finding on an input, by file and line. read holds the
// diagnostics of opening it, which are findings too.
func Run(ctx context.Context, in *convert.Input, read model.Diagnostics, o Options) model.Diagnostics {
	d := in.Distribution
	w := &world{
		index:    symbols.New(d.Packages, in.External),
		external: in.External,
		source:   newSource(o.Text),
		wider:    sync.OnceValue(func() *directory { return newDirectory(d.Packages, in.External, in.Nearby()) }),
	}
	if slices.ContainsFunc(read, func(f model.Diagnostic) bool { return f.Rule == model.RuleLimit && f.Severity == model.Error }) {
		// The checks are quick only within the limits.
		return w.settle(read)
	}
	w.reading = newReading(read, w.source)
	jobs := []func() model.Diagnostics{
		in.CheckPacks, func() model.Diagnostics { return w.checkWhole(d) }, func() model.Diagnostics { return fileKinds(d, in.Files) },
	}
	for _, part := range in.Parts {
		jobs = append(jobs, func() model.Diagnostics { return descriptions(part) },
			func() model.Diagnostics { return members(ctx, part) })
	}
	for _, p := range d.Packages {
		jobs = append(jobs, func() model.Diagnostics { return w.checkPackage(p) })
	}
	for p, m := range d.AllModules() {
		jobs = append(jobs, func() model.Diagnostics { return w.checkModule(m, p) })
	}
	own := parallel.Check(jobs, func(job func() model.Diagnostics) model.Diagnostics { return job() })

	all := w.settle(w.raise(in, o.Roots, append(deferToGrammar(in, read, own), own...)))
	if d.IsEmpty() && read.HasErrors() {
		// An input that could not be read must not pass, whichever rules are off.
		return all
	}
	return slices.DeleteFunc(all, func(f model.Diagnostic) bool { return slices.Contains(o.Disable, f.Rule) })
}

// world is what the checks of all manifests share. It is safe for concurrent use.
type world struct {
	// index holds the input's packages and those that it depends on.
	index    *symbols.Index
	external []*model.Package
	// wider adds the other packages of the roots, and is read only to explain a fault.
	wider   func() *directory
	source  *source
	reading reading
}

// settle gives each finding a column and a remedy where it has none.
func (w *world) settle(findings model.Diagnostics) model.Diagnostics {
	remedies := map[model.Rule]string{}
	for _, r := range Rules() {
		remedies[r.Name] = r.Remedy
	}
	for i := range findings {
		f := &findings[i]
		if f.Remedy == "" {
			f.Remedy = remedies[f.Rule]
		}
		if f.Line > 0 && f.Column == 0 {
			f.Column = w.source.indent(f.Position) + 1
		}
	}
	return findings.Sorted()
}

// manifestCheck gathers the findings on one package or module.
type manifestCheck struct {
	*world
	manifest *model.Manifest
	findings model.Diagnostics
}

// place falls back on the manifest for an entry that has no position.
func (c *manifestCheck) place(pos model.Position) model.Position {
	return cmp.Or(pos, c.manifest.Pos, model.Position{File: c.manifest.Path})
}

func (c *manifestCheck) errorf(pos model.Position, rule model.Rule, format string, args ...any) *model.Diagnostic {
	return c.findings.Errorf(c.place(pos), rule, format, args...)
}

func (c *manifestCheck) warnf(pos model.Position, rule model.Rule, format string, args ...any) *model.Diagnostic {
	return c.findings.Warnf(c.place(pos), rule, format, args...)
}

// definePos returns where one of the keys of [Defines] is set, or else the manifest.
func definePos(m *model.Manifest, keys ...string) model.Position {
	for _, s := range m.Layout.Sections {
		for _, k := range s.Keys {
			if slices.Contains(keys, k.Name) && k.Pos.Line > 0 {
				return k.Pos
			}
		}
	}
	return cmp.Or(m.Pos, model.Position{File: m.Path})
}

// elsewhere names another place, as briefly as the reader at here can follow.
func elsewhere(there, here model.Position) string {
	if there.File == here.File && there.Line > 0 {
		return fmt.Sprintf("line %d", there.Line)
	}
	there.Column = 0
	return cmp.Or(there.String(), "another entry")
}
