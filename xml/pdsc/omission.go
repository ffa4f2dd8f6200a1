package pdsc

import (
	"fmt"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

// Unexpressed returns what DEC and INF files cannot say of a package that was
// read from a pack: a warning for each condition that EDK II cannot express, and
// one for the rest. The parts in the package's Foreign are not among them.
func Unexpressed(p *model.Package) model.Diagnostics {
	c := p.Catalog
	if c == nil || len(c.Releases) == 0 {
		return nil
	}
	d := derive(c, nil)
	diags := d.report(d.unexpressed)
	if names := uncarried(c); len(names) > 0 {
		diags.Warnf(c.Pos, model.RuleNotCarried, "a DEC or INF file has no place for what %s says in: %s", c.Name, strings.Join(names, ", "))
	}
	return diags
}

// report gives one warning for each condition.
func (d *derivation) report(omissions []omission) model.Diagnostics {
	var diags model.Diagnostics
	var ids []string
	faults, files := map[string][]string{}, map[string][]string{}
	for _, o := range omissions {
		ids, faults[o.condition] = append(ids, o.condition), append(faults[o.condition], o.fault)
		if o.file != "" {
			files[o.condition] = append(files[o.condition], o.file)
		}
	}
	for _, id := range unique(ids) {
		pos := d.catalog.Pos
		if c := d.conditions[id]; c != nil {
			pos = c.Pos
		}
		w := diags.Warnf(pos, RuleCondition, "EDK II cannot express the condition %q, which %s", id, some(unique(faults[id]), "; "))
		w.Remedy = "Use the modules that have it only in a build that meets it."
		if left := unique(files[id]); len(left) > 0 {
			w.Remedy = "Left out: " + some(left, ", ") + ". Add them where they apply."
		}
	}
	return diags
}

// annotate ends a derived manifest with comments on what conditions kept out of it.
func annotate(m *model.Manifest, omissions []omission) {
	var lines []string
	for _, o := range omissions {
		if o.file != "" {
			lines = append(lines, textenc.OneLine(fmt.Sprintf("# Left out: %s, under the condition %q.", o.file, o.condition)))
		} else {
			lines = append(lines, textenc.OneLine(fmt.Sprintf("# The condition %q %s.", o.condition, o.fault)))
		}
	}
	if len(lines) > 0 {
		m.Layout.Tail = append([]string{"", "# EDK II cannot express these conditions of the pack."}, unique(lines)...)
	}
}

// uncarried names the kinds of things in a catalogue that no manifest holds.
func uncarried(c *model.Catalog) []string {
	var names []string
	for _, field := range []struct {
		name   string
		stated bool
	}{
		{"releases", len(c.Releases) > 1}, {"url", c.URL != ""}, {"repository", c.Repository.URL != ""},
		{"supportContact", c.SupportContact != ""}, {"keywords", len(c.Keywords) > 0}, {"changelogs", len(c.Changelogs) > 0},
		{"ECCN", c.ExportControl != model.ExportControl{}}, {"dominate", c.Dominate != ""},
		{"languages", len(c.Requirements.Languages) > 0}, {"compilers", len(c.Requirements.Compilers) > 0},
	} {
		if field.stated && c.Derived {
			names = append(names, field.name)
		}
	}
	for _, rest := range rests(c) {
		for _, f := range rest.Foreign {
			names = append(names, f.Name)
		}
	}
	for _, f := range componentFiles(c) {
		if !c.Derived && f.Category == model.CategoryOther {
			continue // a manifest, or one of its sources
		}
		if isStartingPoint(f) {
			names = append(names, f.Role+" files")
		} else if !isSource(f, false) && binaryType(f, !c.Derived) == "" && f.Category != model.CategoryInclude {
			names = append(names, string(f.Category)+" files")
		}
	}
	return unique(names)
}
