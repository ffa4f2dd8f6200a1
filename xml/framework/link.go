package framework

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Link completes the modules of d that were read from MSA files with what only
// the declarations of their packages can tell. It looks among d's own
// packages and the others given, and for the modules' files in fsys. Call it once.
func Link(fsys fs.FS, d *model.Distribution, others []*model.Package) model.Diagnostics {
	l := linker{fsys: fsys, index: symbols.New(d.Packages, others)}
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
	fsys  fs.FS
	index *symbols.Index
	// cNames holds the declared GUIDs, protocols and PPIs by their macroKey.
	cNames map[string][]string
	diags  model.Diagnostics
}

// sortGUIDs puts each GUID where the EDK II build will find it. The Framework
// let a protocol's GUID name a HOB, and never looked up that of a variable.
func (l *linker) sortGUIDs(m *model.Module, view symbols.View) {
	allKnown := !slices.ContainsFunc(m.Dependencies, func(d model.Dependency) bool { return l.index.Package(d) == nil })
	var guids []model.Use
	var undeclared []string
	for _, use := range m.GUIDs {
		is := func(kind symbols.Kind) bool {
			_, found := view.Find(use.Name, kind)
			return found
		}
		switch {
		case is(symbols.GUID):
			guids = append(guids, use)
		case is(symbols.Protocol):
			m.Protocols = append(m.Protocols, untyped(use))
		case is(symbols.PPI):
			m.PPIs = append(m.PPIs, untyped(use))
		case allKnown && onlyDescribed(use):
			undeclared = append(undeclared, describe(use)...)
			l.diags.Warnf(use.Pos, RuleMigration, "no package of %s declares %s, so it stays as a comment", m.Name, use.Name).
				Remedy = "If the sources do not define it, declare it in a DEC file and list it in [Guids]."
		default:
			guids = append(guids, use)
		}
	}
	m.GUIDs, m.Protocols, m.PPIs = guids, merged(m.Protocols), merged(m.PPIs)
	note(&m.Manifest, "GUIDs that none of the module's packages declares:", undeclared...)
}

// onlyDescribed reports whether a GUID comes only from the lists that the
// Framework build did not read: variables, events, HOBs and system tables.
func onlyDescribed(use model.Use) bool {
	return len(use.Usages) > 0 && !slices.ContainsFunc(use.Usages, func(u model.Usage) bool { return u.Type == "" })
}

// untyped moves the type of each usage to its help, as only [Guids] has types.
func untyped(use model.Use) model.Use {
	for i, u := range use.Usages {
		if u.Type != "" {
			role := strings.TrimSpace("As the GUID of: " + string(u.Type) + " " + u.Variable)
			use.Usages[i] = model.Usage{Kind: u.Kind, Help: withLine(u.Help, role)}
		}
	}
	return use
}

// depexes restates each .dxs file in [Depex]. The file stays a source, since the
// build still reads it and a macro may not mean what its name suggests.
func (l *linker) depexes(m *model.Module, view symbols.View) {
	for _, s := range m.Sources {
		if !isDepexSource(s) || !slices.Contains(dispatched, m.Type) {
			continue
		}
		text, ok := translateDepex(l.fsys, m.Resolve(s.Path), func(macro string) string { return l.cName(macro, view) })
		if ok {
			entry := model.Entry{Pos: s.Pos, Scope: s.Scope, FeatureFlag: s.FeatureFlag}
			entry.Comments.Above = []string{"  # From " + s.Path + ", which the build prefers while [Sources] lists it."}
			m.Depexes = append(m.Depexes, model.Depex{Entry: entry, Expression: text})
		}
	}
}

// cName returns the one C name in view that a macro can stand for, or "".
func (l *linker) cName(macro string, view symbols.View) string {
	kinds := []symbols.Kind{symbols.GUID, symbols.Protocol, symbols.PPI}
	if l.cNames == nil {
		l.cNames = map[string][]string{}
		for _, kind := range kinds {
			for _, name := range l.index.Names(kind) {
				l.cNames[macroKey(name)] = append(l.cNames[macroKey(name)], name)
			}
		}
	}
	var found string
	for _, name := range l.cNames[macroKey(macro)] {
		if _, ok := view.Find(name, kinds...); !ok {
			continue
		}
		if found != "" && found != name {
			return ""
		}
		found = name
	}
	return found
}
