package check

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

func (c *moduleCheck) depexes() {
	m := c.module
	needsOne := slices.Contains([]model.ModuleType{model.PEIM, model.DXEDriver, model.DXERuntimeDriver, model.DXESMMDriver}, m.Type)
	if needsOne && !m.IsLibrary() && len(m.Sources) > 0 && !hasDepexSource(m) {
		c.requireDepex()
	}
	for i, d := range m.Depexes {
		c.depexPlace(d)
		c.depex(d)
		c.depexCompany(i)
	}
}

func (c *moduleCheck) requireDepex() {
	m, pos := c.module, definePos(c.manifest, "MODULE_TYPE")
	var covered []model.Arch
	for _, d := range m.Depexes {
		if len(d.Archs) == 0 {
			return
		}
		covered = append(covered, d.Archs...)
	}
	claimed := c.claimedArchs()
	lacking := slices.DeleteFunc(slices.Clone(claimed), func(a model.Arch) bool { return slices.Contains(covered, a) })
	const refusal = "the build refuses a %s without a [Depex] section"
	switch {
	case len(covered) == 0:
		c.warnf(pos, ruleMissingDepex, refusal, m.Type)
	case len(lacking) > 0:
		c.warnf(pos, ruleMissingDepex, refusal+", and there is none for %s", m.Type, join(lacking, ", "))
	case len(claimed) == 0 && len(covered) == 1:
		// Sections for several architectures show which ones the module is for.
		c.warnf(pos, ruleMissingDepex, refusal+", and there is one only for %s", m.Type, join(covered, ", "))
	}
}

// depexCompany reports an expression that must stand alone, where the build
// joins it to that of another section.
func (c *moduleCheck) depexCompany(i int) {
	d := c.module.Depexes[i]
	words := strings.Fields(d.Expression)
	if len(words) == 0 || !slices.Contains([]string{"BEFORE", "AFTER", "SOR"}, words[0]) {
		return
	}
	for j, other := range c.module.Depexes {
		sameType := len(d.ModuleTypes) == 0 || len(other.ModuleTypes) == 0 ||
			slices.ContainsFunc(d.ModuleTypes, func(t model.ModuleType) bool { return slices.Contains(other.ModuleTypes, t) })
		if j != i && sameType && d.Overlaps(other.Scope) && strings.TrimSpace(other.Expression) != "" {
			c.warnf(d.Pos, ruleMisplacedDepex, "the build joins this to the expression at %s, and %s cannot be part of a larger one", elsewhere(other.Pos, d.Pos), words[0]).
				Remedy = "Give each architecture one [Depex] section that holds all of its expression."
			return
		}
	}
}

// hasDepexSource reports whether the expression is in a .dxs file, as it was before [Depex].
func hasDepexSource(m *model.Module) bool {
	return slices.ContainsFunc(m.Sources, func(s model.Source) bool { return tree.Ext(s.Path) == ".dxs" }) || hasDefine(m, "DPX_SOURCE")
}

// depexPlace reports an expression that no dispatcher will read. A library's
// goes to whichever module links it, so any library may have one.
func (c *moduleCheck) depexPlace(d model.Depex) {
	pos := d.Pos
	for _, s := range c.manifest.Layout.Sections {
		if s.Kind == model.SectionDepex && s.Pos.Line > 0 && s.Pos.Line <= d.Pos.Line {
			pos = s.Pos
		}
	}
	switch t := c.module.Type; t {
	case model.UserDefined, model.HostApplication:
		if len(d.ModuleTypes) == 0 {
			c.warnf(pos, ruleMisplacedDepex, "the [Depex] of a %s module must name a module type", t).
				Remedy = "Write it as in [Depex.common.DXE_DRIVER]."
		}
	case model.UEFIDriver:
		if !c.module.IsLibrary() {
			c.warnf(pos, ruleMisplacedDepex, "a UEFI_DRIVER cannot have a [Depex] section").
				Remedy = "It always waits for all the architectural protocols. Remove the section, or make the module a DXE_DRIVER."
		}
	case model.Base, model.SEC, model.PEICore, model.DXECore, model.SMMCore, model.MMCoreStandalone, model.UEFIApplication:
		if !c.module.IsLibrary() {
			c.warnf(pos, ruleMisplacedDepex, "a module of the type %s cannot have a [Depex] section", t)
		}
	}
}

func (c *moduleCheck) depex(d model.Depex) {
	const subject = "the dependency expression"
	p := phrase{d.Pos, d.Expression, d.Lines}
	parsed, err := expr.ParseDepex(p.text)
	if err != nil {
		c.fault(p, err, model.RuleBadExpression, subject)
		return
	}
	if offset, found := parsed.Ambiguous(); found {
		c.warnf(c.source.at(p, offset), ruleMixedOperators, "AND is mixed with OR without parentheses").
			Remedy = "They rank alike and group from the right, so this means " + parsed.String() + "\nWrite the parentheses that you intend."
	}
	if phase, ok := expr.PhaseOf(string(c.module.Type)); ok && !c.module.IsLibrary() {
		c.fault(p, parsed.CheckPhase(phase), model.RuleBadExpression, subject)
	}
	if c.module.IsBinary() {
		// The build takes a binary's expression from its compiled section, not from here.
		return
	}
	for _, name := range parsed.Names() {
		r := c.nameReference(p, name, d.Scope)
		if name.Kind != expr.MacroName && len(c.resolve(r)) > 0 && name.Kind == expr.PCDName {
			c.depexPCD(r)
		}
	}
}

func (c *moduleCheck) depexPCD(r reference) {
	pcd := c.fixedPCD(r, "an operand of [Depex]", model.Fixed)
	if pcd == nil {
		return
	}
	value, err := expr.Eval(r.name, expr.Auto, c.environment(r.scope).Env)
	if pcd.Type != model.Pointer || err == nil && len(value.Bytes()) != len(model.GUID{}) {
		c.errorf(r.pos(), model.RuleBadExpression, "%s is not a VOID* of 16 bytes, as an operand of [Depex] must be", r.name).
			Remedy = "Use a PCD that holds a GUID."
	}
}
