package modeltest

import (
	"fmt"
	"slices"
	"time"

	"github.com/edkpack/edkpack/model"
)

// Plausible returns a distribution such as an EDK II tree holds: names are
// identifiers and occur once, values are well formed, and each dependency has
// both the path and the GUID of one of its packages. It has no layout, loose
// comments, macros or translations.
func Plausible(seed uint64) *model.Distribution {
	g := &plausible{dice: newDice(seed)}
	d := &model.Distribution{Vendor: "Example Corp.", About: g.about(), Date: time.Unix(1e9, 0).UTC()}
	for range 1 + g.IntN(2) {
		p := g.pkg()
		d.Packages = append(d.Packages, p)
		p.Modules = some(g.dice, 3, func() *model.Module { return g.module(p.Dir(), d.Packages) })
	}
	d.Modules = some(g.dice, 1, func() *model.Module { return g.module("Alone", d.Packages) })
	d.Identify()
	return d
}

type plausible struct {
	dice
	serial int
}

func (g *plausible) name(pattern string) string {
	g.serial++
	return fmt.Sprintf(pattern, g.serial)
}

func (g *plausible) help() model.Texts {
	return model.Plain(pick(g.dice, "", "Does one thing.", `Less < more & "quoted" café.`))
}

func (g *plausible) about() model.About {
	return model.About{
		Abstract:    model.Plain(g.name("Abstract number %d.")),
		Description: model.Plain(pick(g.dice, "", "One line.", "Two lines\nof description.")),
		Copyright:   model.Plain("Copyright (c) 2026, Example Corp.<BR>"),
		License:     model.Plain("SPDX-License-Identifier: BSD-2-Clause-Patent"),
	}
}

func (g *plausible) entry() (e model.Entry) {
	e.Archs = pick(g.dice, nil, nil, nil, []model.Arch{model.X64}, []model.Arch{model.IA32, model.AArch64})
	return e
}

// flagged is an entry of a module, which may have a condition.
func (g *plausible) flagged() model.Entry {
	e := g.entry()
	e.FeatureFlag = pick[model.Expression](g.dice, "", "", "", "gDemoSpaceGuid.PcdOn")
	return e
}

// declared is an entry of a package, which may be private.
func (g *plausible) declared() model.Entry {
	e := g.entry()
	e.Private = g.oneIn(5)
	return e
}

func (g *plausible) manifest(folder, name, extension string) model.Manifest {
	return model.Manifest{
		Path: folder + "/" + name + extension, Name: name, About: g.about(),
		ID:     model.ID{GUID: g.guid(), Version: pick[model.Version](g.dice, "1.0", "0.98", "1.2.3")},
		Syntax: pick[model.Revision](g.dice, 0x00010005, 0x0001001B),
		Extensions: some(g.dice, 1, func() model.Extension {
			return model.Extension{UserID: "Example", Identifier: g.name("Notes%d"), Text: "  first line\n  second <line>"}
		}),
	}
}

func (g *plausible) pkg() *model.Package {
	name := g.name("Demo%dPkg")
	declaration := func() model.Declaration {
		return model.Declaration{Entry: g.declared(), Name: g.name("gDemo%dGuid"), Value: g.guid(), Help: g.help()}
	}
	return &model.Package{
		Manifest: g.manifest(name, name, ".dec"),
		Includes: some(g.dice, 3, func() model.Include {
			return model.Include{Entry: g.declared(), Path: g.name(pick(g.dice, "Include%d", "Include/v1.%d"))}
		}),
		LibraryClasses: some(g.dice, 3, func() model.LibraryClass {
			class := g.name("Demo%dLib")
			return model.LibraryClass{Entry: g.declared(), Name: class, Header: "Include/Library/" + class + ".h", Help: g.help()}
		}),
		GUIDs:     some(g.dice, 3, declaration),
		Protocols: some(g.dice, 2, declaration),
		PPIs:      some(g.dice, 2, declaration),
		PCDs:      some(g.dice, 4, g.pcd),
	}
}

func (g *plausible) pcdName() model.PCDName {
	return model.PCDName{TokenSpace: "gDemoSpaceGuid", Name: g.name("PcdValue%d")}
}

func (g *plausible) pcd() model.PCD {
	p := model.PCD{Entry: g.entry(), PCDName: g.pcdName(), Token: model.Number(g.name("0x%08X")), Help: g.help()}
	p.Access = pick(g.dice, []model.Access{model.Fixed}, []model.Access{model.Fixed, model.Patchable}, []model.Access{model.Dynamic, model.DynamicEx})
	p.Prompt = model.Plain(pick(g.dice, "", "A short prompt."))
	switch g.IntN(3) {
	case 0:
		p.Access, p.Type, p.Default = []model.Access{model.FeatureFlag}, model.Boolean, "TRUE"
	case 1:
		p.Type, p.Default = model.Pointer, pick[model.Expression](g.dice, `L"a|b  #1"`, "{0x01, 0x02}", `"<&>"`)
	default:
		p.Type, p.Default = model.Uint32, pick[model.Expression](g.dice, "2", "(0x1 | 0x2)")
		p.Checks = some(g.dice, 1, func() model.Check {
			return pick(g.dice,
				model.Check{Kind: model.ValidRange, Rule: "1 - 10", Error: "0x80000001"},
				model.Check{Kind: model.ValidList, Rule: "1, 2, 3", Error: "0x80000002"},
				model.Check{Kind: model.ValidExpression, Rule: model.Expression(p.FullName() + " < 9"), Error: "0x80000003"})
		})
	}
	return p
}

// usages returns up to two usages of the kinds that every list allows.
func (g *plausible) usages(types ...model.GUIDType) []model.Usage {
	return some(g.dice, 2, func() model.Usage {
		u := model.Usage{Kind: pick(g.dice, model.Consumes, model.SometimesConsumes, model.Produces), Help: g.help()}
		if u.Type = pick(g.dice, append(types, "")...); u.Type == model.VariableGUID {
			u.Variable = `L"Setup"`
		}
		return u
	})
}

func (g *plausible) module(parent string, packages []*model.Package) *model.Module {
	name := g.name("Module%d")
	uses := func(types ...model.GUIDType) []model.Use {
		return some(g.dice, 3, func() model.Use {
			return model.Use{Entry: g.flagged(), Name: g.name("gUsed%dGuid"), Usages: g.usages(types...)}
		})
	}
	m := &model.Module{
		Manifest: g.manifest(parent+"/"+name, name, ".inf"),
		Type:     pick(g.dice, model.PEIM, model.DXEDriver, model.MMStandalone),
		PI:       pick[model.Revision](g.dice, 0, 0x00010032),
		Externs:  []model.Extern{{Kind: model.EntryPoint, Name: name + "Entry"}},
		Sources: some(g.dice, 5, func() model.Source {
			file := g.name(pick(g.dice, "File%d.c", "X64/Asm%d.nasm", "../Shared%d.c", "My File%d.c", "D+E%d.c"))
			return model.Source{Entry: g.flagged(), Path: file, Family: pick[model.Family](g.dice, "", "", "GCC", "MSFT")}
		}),
		Binaries: some(g.dice, 1, func() model.Binary {
			return model.Binary{Entry: g.entry(), Type: pick[model.BinaryType](g.dice, "PE32", "RAW"), Path: g.name("Blob%d.bin"), Target: pick(g.dice, "", "RELEASE")}
		}),
		LibraryClasses: some(g.dice, 4, func() model.LibraryUse { return model.LibraryUse{Entry: g.flagged(), Name: g.name("Used%dLib")} }),
		GUIDs:          uses(model.HOBGUID, model.VariableGUID),
		Protocols:      uses(),
		PPIs:           uses(),
		PCDs: some(g.dice, 3, func() model.PCDUse {
			return model.PCDUse{Entry: g.entry(), PCDName: g.pcdName(), Access: pick(g.dice, model.Dynamic, model.Fixed), Usages: g.usages()}
		}),
		Depexes: some(g.dice, 1, func() model.Depex {
			return model.Depex{Entry: g.entry(), Expression: pick(g.dice, "TRUE", "gAGuid AND (gBGuid OR gCGuid)")}
		}),
		BuildOptions: some(g.dice, 2, func() model.BuildOption {
			return model.BuildOption{Entry: g.entry(), Family: "GCC", Key: "*_*_*_CC_FLAGS", Replace: g.oneIn(3), Flags: g.name(`-DN=%d -DS="a b"`)}
		}),
	}
	for _, p := range slices.Backward(packages) {
		m.Dependencies = append(m.Dependencies, model.Dependency{Entry: g.entry(), Path: p.Path, ID: model.ID{GUID: p.GUID}})
	}
	if g.oneIn(3) {
		provided := model.LibraryUse{Name: name + "Lib"}
		provided.ModuleTypes = pick(g.dice, nil, []model.ModuleType{m.Type, model.UEFIApplication})
		m.Provides, m.Externs[0].Kind = []model.LibraryUse{provided}, model.Constructor
	}
	return m
}
