package dist

import (
	"slices"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// phase is one of the three elements that hold a dependency expression.
type phase struct {
	element string
	// types are the module types that are dispatched in the phase.
	types []model.ModuleType
}

// phases is in the schema's order.
var phases = []*phase{
	{"PeiDepex", []model.ModuleType{model.PEIM}},
	dxe,
	{"SmmDepex", []model.ModuleType{model.DXESMMDriver, model.MMStandalone}},
}

var dxe = &phase{"DxeDepex", []model.ModuleType{model.DXEDriver, model.DXERuntimeDriver, model.UEFIDriver}}

// phaseOf returns the phase of the first type that has one, or nil.
func phaseOf(types ...model.ModuleType) *phase {
	for _, t := range types {
		if i := slices.IndexFunc(phases, func(p *phase) bool { return slices.Contains(p.types, t) }); i >= 0 {
			return phases[i]
		}
	}
	return nil
}

// phaseFor returns the element for an expression that applies to the given module
// types. One that names none follows the module, or else those that may link it.
func phaseFor(m *model.Module, types []model.ModuleType) *phase {
	if len(types) == 0 {
		types = append([]model.ModuleType{m.Type}, linkers(m)...)
	}
	if p := phaseOf(types...); p != nil {
		return p
	}
	return dxe
}

// linkers returns the module types that a library is restricted to.
func linkers(m *model.Module) (types []model.ModuleType) {
	for _, class := range m.Provides {
		types = append(types, class.ModuleTypes...)
	}
	return types
}

// depexes reads the expressions of all phases. A phase becomes a list of module
// types where a plain [Depex] section would lose it.
func (r *reader) depexes(n *xmltree.Node, m *model.Module) {
	var unscoped []*phase
	for _, p := range phases {
		if slices.ContainsFunc(n.All(p.element), func(d *xmltree.Node) bool { return len(scope(d).ModuleTypes) == 0 }) {
			unscoped = append(unscoped, p)
		}
	}
	for _, p := range phases {
		nodes := n.All(p.element)
		if len(nodes) == 0 {
			continue
		}
		implied := len(unscoped) == 1 && (!m.IsLibrary() || p == phaseFor(m, nil))
		for _, d := range nodes {
			depex := model.Depex{Entry: entry(d), Expression: r.word(d, "Expression"), Help: r.help(d)}
			if len(depex.ModuleTypes) == 0 && !implied {
				depex.ModuleTypes = slices.Clone(p.types)
			}
			m.Depexes = append(m.Depexes, depex)
		}
	}
	if r.upt {
		m.Depexes = joinRepeated(m)
	}
}

// joinRepeated undoes UPT's copying of a library's plain [Depex] section for
// each type of module that may link it. UPT allows a BASE library no such section.
func joinRepeated(m *model.Module) []model.Depex {
	wanted := linkers(m)
	if len(m.Depexes) == 0 || m.Type == model.Base || phaseOf(wanted...) == nil {
		return m.Depexes
	}
	first, types := m.Depexes[0], map[model.ModuleType]bool{}
	for _, d := range m.Depexes {
		if d.Expression != first.Expression || d.FeatureFlag != first.FeatureFlag || !sameArchs(d.Scope, first.Scope) {
			return m.Depexes
		}
		for _, t := range d.ModuleTypes {
			types[t] = true
		}
	}
	if slices.ContainsFunc(wanted, func(t model.ModuleType) bool { return phaseOf(t) != nil && !types[t] }) {
		return m.Depexes
	}
	first.ModuleTypes = nil
	return []model.Depex{first}
}
