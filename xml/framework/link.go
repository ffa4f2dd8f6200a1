package framework

import (
	"cmp"
	"io/fs"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Link completes the modules of d that were read from MSA files with what only
// the declarations of their packages can tell. It looks among d's own
// packages and the others given, and for the modules' files in fsys. Call it once.
func Link(fsys fs.FS, d *model.Distribution, others []*model.Package) model.Diagnostics {
	l := linker{macros: macros{fsys: fsys, index: symbols.New(d.Packages, others), defined: map[*model.Package]map[string]model.GUID{}}}
	for owner, m := range d.AllModules() {
		if tree.Ext(m.Path) != ".msa" {
			continue
		}
		view := l.index.Module(m, owner, "")
		l.sortGUIDs(m, view)
		l.depexes(m, view)
		for i, use := range m.PCDs {
			if s, ok := view.Find(use.FullName(), symbols.PCD); ok {
				m.PCDs[i].Default = restate(use.Default, s.PCD.Type)
			}
		}
	}
	return l.diags
}

type linker struct {
	macros
	diags model.Diagnostics
}

var guidKinds = []symbols.Kind{symbols.GUID, symbols.Protocol, symbols.PPI}

// sortGUIDs puts each GUID, protocol and PPI in the list that declares it, the
// only one where the EDK II build looks. The Framework let any name stand in any
// list, and never looked up the GUID of a variable or a HOB.
func (l *linker) sortGUIDs(m *model.Module, view symbols.View) {
	allKnown := !slices.ContainsFunc(m.Dependencies, func(d model.Dependency) bool { return l.index.Package(d) == nil })
	lists := map[symbols.Kind]*[]model.Use{symbols.GUID: &m.GUIDs, symbols.Protocol: &m.Protocols, symbols.PPI: &m.PPIs}
	moved := map[symbols.Kind][]model.Use{}
	var undeclared []string
	for _, kind := range guidKinds {
		*lists[kind] = slices.DeleteFunc(*lists[kind], func(use model.Use) bool {
			if _, inPlace := view.Find(use.Name, kind); inPlace {
				return false
			}
			if s, found := view.Find(use.Name, guidKinds...); found {
				moved[s.Kind] = append(moved[s.Kind], refit(use, kind))
				return true
			}
			if !allKnown || !onlyDescribed(use) {
				return false
			}
			undeclared = append(undeclared, describe(use)...)
			l.diags.Warnf(use.Pos, RuleMigration, "no package of %s declares %s, so it stays as a comment", m.Name, use.Name).
				Remedy = "If the sources do not define it, declare it in a DEC file and list it in [Guids]."
			return true
		})
	}
	for kind, uses := range moved {
		*lists[kind] = merged(append(*lists[kind], uses...))
	}
	note(&m.Manifest, "GUIDs that none of the module's packages declares:", undeclared...)
}

// onlyDescribed reports whether a GUID comes only from the lists that the
// Framework build did not read: variables, events, HOBs and system tables.
func onlyDescribed(use model.Use) bool {
	return len(use.Usages) > 0 && !slices.ContainsFunc(use.Usages, func(u model.Usage) bool { return u.Type == "" })
}

// refit moves to the help text what a use could say only in the list that it leaves.
func refit(use model.Use, from symbols.Kind) model.Use {
	for i, u := range use.Usages {
		role, kind := []string{"Used as", string(cmp.Or(u.Type, model.GUIDType(from))), u.Variable}, u.Kind
		if plain, ok := startUsages[kind]; ok {
			role, kind = append(role, string(kind)), plain
		}
		if u.Notify {
			role = append(role, "NOTIFY")
		}
		use.Usages[i] = model.Usage{Kind: kind, Help: withLine(u.Help, textenc.OneLine(strings.Join(role, " "))+".")}
	}
	return use
}

// startUsages gives the nearest to each usage that only a protocol can have.
var startUsages = map[model.UsageKind]model.UsageKind{model.ToStart: model.Consumes, model.ByStart: model.Produces}
