package dist

import (
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// module reads a module whose Path starts at dir.
func (r *reader) module(n *xmltree.Node, dir string) *model.Module {
	properties := n.Child("ModuleProperties")
	m := &model.Module{
		Manifest:     r.manifest(n, properties.Child("Path"), dir, ".inf"),
		Sources:      r.sources(n),
		Dependencies: each(n.All("PackageDependencies", "Package"), r.dependency),
		GUIDs:        r.uses(n.All("Guids", "GuidCName")),
		Protocols:    r.uses(n.All("Protocols", "Protocol")),
		PPIs:         r.uses(n.All("PPIs", "Ppi")),
		PCDs:         r.pcdUses(n.All("PcdCoded", "PcdEntry")),
	}
	r.properties(properties, m)
	r.libraries(n.All("LibraryClassDefinitions", "LibraryClass"), m)
	r.externs(n.All("Externs", "Extern"), m)
	r.binaries(n.All("BinaryFiles", "BinaryFile"), m)
	r.depexes(n, m)
	m.Extensions = r.extensions(n, func(e *xmltree.Node) bool {
		return r.manifestModifiers(e, &m.Manifest) || r.moduleModifiers(e, m)
	})
	r.nameStrings(&m.Manifest, m.Sources)
	return m
}

func (r *reader) properties(n *xmltree.Node, m *model.Module) {
	m.Type = model.ModuleType(defined(n.Child("ModuleType").Value()))
	if m.Type == "UEFI_RUNTIME_DRIVER" && !r.own {
		// The schema has this type, and the build knows it by another name.
		m.Type = model.DXERuntimeDriver
	}
	m.Supports = scope(n)
	m.PCDDriver = n.Child("PcdIsDriver").Value()
	m.UEFI, m.PI = r.revision(n.Child("UefiSpecificationVersion")), r.revision(n.Child("PiSpecificationVersion"))
	m.Specifications = each(n.All("Specification"), func(s *xmltree.Node) model.Specification {
		return model.Specification{Name: r.filled(s), Version: model.Version(s.Attr("Version"))}
	})
	for _, mode := range n.All("BootMode") {
		names := strings.Fields(mode.Child("SupportedBootModes").Value())
		if len(names) == 0 {
			names = []string{undefined}
		}
		for _, name := range names {
			m.BootModes = append(m.BootModes, r.kindUse(mode, name))
		}
	}
	m.Events = each(n.All("Event"), func(e *xmltree.Node) model.Use { return r.kindUse(e, e.Attr("EventType")) })
	m.HOBs = each(n.All("HOB"), func(h *xmltree.Node) model.Use { return r.kindUse(h, h.Attr("HobType")) })
}

func (r *reader) revision(n *xmltree.Node) model.Revision {
	text := n.Value()
	if text == "" {
		return 0
	}
	if !strings.ContainsAny(text, ".xX") {
		text += ".0"
	}
	revision, err := model.ParseSpecRevision(text)
	if err != nil {
		r.diags.Errorf(n.Pos, model.RuleSchema, "<%s> is %q, which is not a version such as 2.70", n.Name, n.Value())
	}
	return revision
}

// kindUse reads a boot mode, an event or a HOB.
func (r *reader) kindUse(n *xmltree.Node, name string) model.Use {
	return model.Use{Entry: entry(n), Name: name, Usages: r.usages(n, n.Attr("Usage"))}
}

// usages reads the usage that one element states: none if it says nothing, and
// several only if it lists several types of GUID.
func (r *reader) usages(n *xmltree.Node, kind string) []model.Usage {
	if kind == "SOMETIME_PRODUCES" {
		kind = string(model.SometimesProduces)
	}
	u := model.Usage{
		Kind:     model.UsageKind(defined(kind)),
		Notify:   r.flag(n, "Notify"),
		Variable: variableName(n.Child("VariableName").Value()),
		Help:     r.help(n),
	}
	types := guidTypes(defined(n.Attr("GuidType")))
	if len(types) == 0 {
		if u.Kind == "" && !u.Notify && u.Variable == "" && len(u.Help) == 0 {
			return nil
		}
		return []model.Usage{u}
	}
	return each(types, func(t model.GUIDType) model.Usage {
		typed := u
		typed.Type, u.Help = t, nil
		return typed
	})
}

// variableName turns the schema's other form, the bytes of a UCS-2 string, into L"...".
func variableName(name string) string {
	if !strings.HasPrefix(strings.TrimLeft(name, "{ "), "0x") {
		return name
	}
	var units []uint16
	values := listValues(strings.Trim(name, "{}"))
	wide := len(values[0]) > len("0xFF")
	for i, value := range values {
		n, ok := model.Number(value).Uint()
		switch {
		case !ok:
			return name
		case wide || i%2 == 0:
			units = append(units, uint16(n))
		default:
			units[i/2] |= uint16(n) << 8
		}
	}
	return `L"` + strings.TrimRight(string(utf16.Decode(units)), "\x00") + `"`
}

// addsUsage reports whether an element only adds a usage to the entry before it.
func addsUsage(last, next model.Entry, lastUsages, nextUsages []model.Usage) bool {
	return len(lastUsages) > 0 && len(nextUsages) > 0 && sameEntry(last, next)
}

func (r *reader) uses(nodes []*xmltree.Node) []model.Use {
	uses := slices.Grow([]model.Use(nil), len(nodes))
	for _, n := range nodes {
		if isNil(n) {
			continue
		}
		use := model.Use{Entry: entry(n), Name: r.word(n, "CName"), Value: r.id(n.Child("GUID")).GUID, Usages: r.usages(n, n.Attr("Usage"))}
		if i := len(uses) - 1; i >= 0 && uses[i].Name == use.Name && uses[i].Value == use.Value &&
			addsUsage(uses[i].Entry, use.Entry, uses[i].Usages, use.Usages) {
			uses[i].Usages = append(uses[i].Usages, use.Usages...)
		} else {
			uses = append(uses, use)
		}
	}
	return uses
}

// isNil reports whether an element is marked xsi:nil, and so names nothing.
func isNil(n *xmltree.Node) bool {
	for _, a := range n.Attrs {
		if a.Name.Local == "nil" && a.Name.Space != "" {
			return len(n.Children) == 0
		}
	}
	return false
}

func (r *reader) pcdUses(nodes []*xmltree.Node) []model.PCDUse {
	uses := slices.Grow([]model.PCDUse(nil), len(nodes))
	for _, n := range nodes {
		use := model.PCDUse{
			Entry:   entry(n),
			PCDName: model.PCDName{TokenSpace: r.word(n, "TokenSpaceGuidCName"), Name: r.word(n, "CName")},
			Access:  r.access(n, n.Attr("PcdItemType")),
			Default: model.Expression(n.Child("DefaultValue").Value()),
			Usages:  r.usages(n, n.Attr("PcdUsage")),
		}
		if i := len(uses) - 1; i >= 0 && uses[i].PCDName == use.PCDName && uses[i].Access == use.Access &&
			uses[i].Default == use.Default && addsUsage(uses[i].Entry, use.Entry, uses[i].Usages, use.Usages) {
			uses[i].Usages = append(uses[i].Usages, use.Usages...)
		} else {
			uses = append(uses, use)
		}
	}
	return uses
}

func (r *reader) libraries(nodes []*xmltree.Node, m *model.Module) {
	m.LibraryClasses = slices.Grow(m.LibraryClasses, len(nodes))
	for _, n := range nodes {
		use := model.LibraryUse{Entry: entry(n), Name: r.word(n, "Keyword"), Recommended: r.recommended(n)}
		list, kind := &m.LibraryClasses, n.Attr("Usage")
		switch model.UsageKind(kind) {
		case model.Produces, model.SometimesProduces:
			list, kind = &m.Provides, ""
			r.unrepeat(&use.Entry, m)
		case model.Consumes:
			// To list a class says as much.
			kind = ""
		}
		use.Usages = r.usages(n, kind)
		if i, uses := len(*list)-1, *list; i >= 0 && uses[i].Name == use.Name && uses[i].Recommended == use.Recommended &&
			addsUsage(uses[i].Entry, use.Entry, uses[i].Usages, use.Usages) {
			uses[i].Usages = append(uses[i].Usages, use.Usages...)
		} else {
			*list = append(*list, use)
		}
	}
}

// unrepeat drops the module's own architectures from an entry. UPT copies them
// from the VALID_ARCHITECTURES comment, which restricts nothing.
func (r *reader) unrepeat(e *model.Entry, m *model.Module) {
	if r.upt && sameArchs(e.Scope, m.Supports) {
		e.Archs = nil
	}
}

func sameArchs(a, b model.Scope) bool {
	return model.Scope{Archs: a.Archs}.Same(model.Scope{Archs: b.Archs})
}

// externElements names the element of each kind of extern.
var externElements = map[model.ExternKind]string{
	model.EntryPoint: "EntryPoint", model.UnloadImage: "UnloadImage", model.Constructor: "Constructor", model.Destructor: "Destructor",
}

func (r *reader) externs(nodes []*xmltree.Node, m *model.Module) {
	for _, n := range nodes {
		for _, kind := range []model.ExternKind{model.EntryPoint, model.UnloadImage, model.Constructor, model.Destructor} {
			if name := n.Child(externElements[kind]).Value(); name != "" {
				extern := model.Extern{Entry: entry(n), Kind: kind, Name: name, Help: r.help(n)}
				r.unrepeat(&extern.Entry, m)
				m.Externs = append(m.Externs, extern)
			}
		}
	}
}

func (r *reader) sources(n *xmltree.Node) []model.Source {
	sources := each(n.All("SourceFiles", "Filename"), func(f *xmltree.Node) model.Source {
		return model.Source{Entry: entry(f), Path: r.path(f), Family: model.Family(f.Attr("Family"))}
	})
	// Help on the whole list has no field, and heads it as a comment.
	if help := r.help(n.Child("SourceFiles")).String(); help != "" && len(sources) > 0 {
		sources[0].Comments.Above = each(strings.Split(help, "\n"), func(line string) string { return indent + strings.TrimSpace("# "+line) })
	}
	return sources
}

func (r *reader) dependency(n *xmltree.Node) model.Dependency {
	d := model.Dependency{Entry: entry(n), ID: r.id(r.need(n, "GUID")), Help: r.texts(n, "Description")}
	if d.GUID.IsZero() && len(d.Help) > 0 && isDECPath(d.Help[0].Text) {
		d.Path, d.Help = d.Help[0].Text, d.Help[1:]
	}
	return d
}

func isDECPath(text string) bool { return tree.Ext(text) == ".dec" && !strings.Contains(text, "\n") }
