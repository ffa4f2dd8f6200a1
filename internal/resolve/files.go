package resolve

import (
	"cmp"
	"io/fs"
	"strings"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Files warns of each file that a manifest lists and that is absent,
// or is there in another letter case. An archive holds no folders and need not
// hold UNI files, so those are looked for only in a tree.
func Files(d *model.Distribution, finder *tree.Finder, isTree bool) model.Diagnostics {
	var modules []*model.Module
	for _, m := range d.AllModules() {
		modules = append(modules, m)
	}
	diags := parallel.Check(modules, func(m *model.Module) model.Diagnostics {
		l := lookup{finder: finder, manifest: &m.Manifest}
		require := func(pos model.Position, listed, what string) {
			if _, lent := Lender(d, m, listed); isTree || !lent {
				l.expect(pos, listed, what, model.RuleMissingFile)
			}
		}
		for _, s := range m.Sources {
			require(s.Pos, s.Path, "source")
		}
		for _, b := range m.Binaries {
			require(b.Pos, b.Path, "binary")
		}
		if isTree {
			l.expectStrings()
		}
		return l.diags
	})
	for _, p := range d.Packages {
		l := lookup{finder: finder, manifest: &p.Manifest}
		for _, c := range p.LibraryClasses {
			l.expect(c.Pos, c.Header, "header", model.RuleMissingHeader)
		}
		if isTree {
			l.expectStrings()
			for _, inc := range p.Includes {
				l.expect(inc.Pos, inc.Path, "include folder", model.RuleMissingHeader)
			}
		}
		diags.Add(l.diags...)
	}
	return diags
}

type lookup struct {
	finder   *tree.Finder
	manifest *model.Manifest
	diags    model.Diagnostics
}

func (l *lookup) expectStrings() {
	pos := l.manifest.Pos
	for _, s := range l.manifest.Layout.Sections {
		for _, key := range s.Keys {
			if strings.HasSuffix(key.Name, "_UNI_FILE") && key.Pos.File != "" {
				pos = key.Pos
			}
		}
	}
	l.expect(pos, l.manifest.Strings.Path, "UNI file", model.RuleMissingHeader)
}

func (l *lookup) expect(pos model.Position, listed, what string, rule model.Rule) {
	// Only the build knows what an undefined macro stands for.
	if listed == "" || strings.Contains(listed, "$(") {
		return
	}
	pos = cmp.Or(pos, l.manifest.Pos)
	if len(listed) > tree.MaxPath {
		l.diags.Errorf(pos, model.RuleLimit, "the path of the %s is longer than %d bytes", what, tree.MaxPath)
		return
	}
	name := l.manifest.Resolve(listed)
	switch actual, found := l.finder.Find(name); {
	case !fs.ValidPath(name):
		l.diags.Warnf(pos, rule, "the %s %s lies outside the root", what, listed).
			Remedy = "Name a root that holds it with --workspace."
	case !found:
		l.diags.Warnf(pos, rule, "the %s %s is absent", what, name).
			Remedy = "Correct the path; if it lies in a Git submodule, run \"git submodule update --init\"."
	case actual != name:
		warnCase(&l.diags, pos, listed, actual)
	}
}
