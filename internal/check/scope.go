package check

import (
	"fmt"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// scopes checks the words that say which builds see an entry. A section's header
// takes the blame for all its entries; a format without headers has each word
// reported at its first entry.
func (c *manifestCheck) scopes(items []item) {
	seen := map[string]bool{}
	fresh := func(word string, header bool) bool {
		first := !seen[word]
		seen[word] = true
		return first || header
	}
	visit := func(pos model.Position, s model.Scope, header bool) {
		for _, arch := range s.Archs {
			if !arch.Known() && !hasMacro(string(arch)) && fresh("arch "+string(arch), header) {
				c.warnf(c.source.find(pos, string(arch), 0), ruleUnknownArch, "%s is not an architecture, so no build sees these entries", arch).
					Remedy = didYouMean(nearest(arch, []model.Arch{model.IA32, model.X64, model.AArch64, model.RISCV64, model.LoongArch64}))
			}
		}
		for _, t := range s.ModuleTypes {
			if fresh("type "+string(t), header) {
				c.moduleType(pos, t, false)
			}
		}
		if s.Qualifier != "" && fresh("qualifier "+s.Qualifier, header) {
			c.qualifier(pos, s)
		}
	}
	for _, s := range c.manifest.Layout.Sections {
		// An [Error.gSpace] block has its token space where others have a qualifier.
		if s.Pos.Line > 0 && s.Kind != model.SectionErrors {
			visit(s.Pos, s.Scope, true)
		}
		if s.Kind == model.SectionDefines && len(s.Archs) > 0 {
			c.warnf(s.Pos, ruleDefinesArch, "[Defines] cannot name an architecture; the build reads this one for %s only", join(s.Archs, ", "))
		}
	}
	for _, it := range items {
		visit(it.Pos, it.Scope, false)
	}
}

// moduleType reports an unknown type: the module's own as an error, and any other as a warning.
func (c *manifestCheck) moduleType(pos model.Position, t model.ModuleType, own bool) {
	if t == "" || t.Known() || hasMacro(string(t)) {
		return
	}
	d := c.warnf(c.source.find(pos, string(t), 0), ruleUnknownModuleType, "%s is not a module type", t)
	if own {
		d.Severity, d.Rule = model.Error, ruleBadModuleType
	}
	d.Remedy = didYouMean(nearest(t, []model.ModuleType{
		model.Base, model.SEC, model.PEIM, model.DXEDriver, model.DXERuntimeDriver, model.DXESMMDriver,
		model.MMStandalone, model.UEFIDriver, model.UEFIApplication, model.HostApplication, model.UserDefined,
	}))
}

func (c *manifestCheck) qualifier(pos model.Position, s model.Scope) {
	applies := "every architecture"
	if len(s.Archs) > 0 {
		applies = join(s.Archs, ", ")
	}
	d := c.warnf(c.source.find(pos, s.Qualifier, 0), ruleIgnoredQualifier, "%s means nothing in this place: the section applies to %s", s.Qualifier, applies)
	if model.Arch(strings.ToUpper(s.Qualifier)).Known() {
		d.Remedy = fmt.Sprintf("To limit it to %s, write that straight after the section's name, as in [Binaries.%[1]s].", s.Qualifier)
	}
}
