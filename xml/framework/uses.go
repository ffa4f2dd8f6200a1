package framework

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

var usageKinds = map[string]model.UsageKind{
	"":                   "",
	"ALWAYS_CONSUMED":    model.Consumes,
	"SOMETIMES_CONSUMED": model.SometimesConsumes,
	"ALWAYS_PRODUCED":    model.Produces,
	"SOMETIMES_PRODUCED": model.SometimesProduces,
	"TO_START":           model.ToStart,
	"BY_START":           model.ByStart,
	"PRIVATE":            model.Undefined,
}

func (r *reader) usage(n *xmltree.Node) model.Usage {
	name := strings.ToUpper(n.Attr("Usage"))
	kind, known := usageKinds[name]
	if !known {
		r.diags.Errorf(n.Pos, model.RuleSchema, "%q is not a usage", n.Attr("Usage")).
			Remedy = "Write ALWAYS_CONSUMED, SOMETIMES_CONSUMED, ALWAYS_PRODUCED, SOMETIMES_PRODUCED, TO_START, BY_START or PRIVATE."
	}
	u := model.Usage{Kind: kind, Help: help(n)}
	if name == "PRIVATE" {
		u.Help = withLine(u.Help, "Private to this module.")
	}
	return u
}

// stated returns a list of the usage, or none where it says nothing.
func stated(u model.Usage) []model.Usage {
	if u.Kind == "" && u.Type == "" && !u.Notify && len(u.Help) == 0 {
		return nil
	}
	return []model.Usage{u}
}

// uses reads everything that a module names by a GUID. The many lists of an MSA
// become the three of an INF file, with a type in each usage.
func (r *moduleReader) uses(root *xmltree.Node) {
	m := r.m
	m.Protocols = r.interfaces(root.Child("Protocols"), "Protocol")
	m.PPIs = r.interfaces(root.Child("PPIs"), "Ppi")
	for _, n := range root.All("Guids", "GuidCNames") {
		r.useGUID(n, r.cName(n, "GuidCName"), "", r.usage(n))
	}
	for _, n := range root.All("Variables", "Variable") {
		u := r.usage(n)
		u.Variable = variableName(r.required(n, "VariableName"))
		r.useGUID(n, r.cName(n, "GuidC_Name"), model.VariableGUID, u)
	}
	for _, n := range root.All("SystemTables", "SystemTableCNames") {
		r.useGUID(n, r.cName(n, "SystemTableCName"), model.SystemTableGUID, r.usage(n))
	}
	r.events(root.All("Events", "CreateEvents", "EventTypes"), "The module creates it.")
	r.events(root.All("Events", "SignalEvents", "EventTypes"), "The module signals it.")
	r.hobs(root.All("Hobs", "HobTypes"))
	for _, n := range root.All("BootModes", "BootMode") {
		name := r.checkName(n.Pos, n.Attr("BootModeName"))
		m.BootModes = append(m.BootModes, r.kindUse(n, name, r.usage(n), name))
	}
	r.noteUses("Data hub records, for which an INF file has no section:", root.All("DataHubs", "DataHubRecord"), "DataHubCName")
	r.noteUses("HII packages, for which an INF file has no section:", root.All("HiiPackages", "HiiPackage"), "HiiCName")
	m.GUIDs, m.Protocols, m.PPIs = merged(m.GUIDs), merged(m.Protocols), merged(m.PPIs)
}

func (r *moduleReader) use(n *xmltree.Node, name string, u model.Usage) model.Use {
	return model.Use{Entry: r.entry(n), Name: name, Usages: stated(u)}
}

func (r *moduleReader) useGUID(n *xmltree.Node, name string, t model.GUIDType, u model.Usage) {
	u.Type = t
	r.m.GUIDs = append(r.m.GUIDs, r.use(n, name, u))
}

// interfaces reads protocols or PPIs, and the notifications of them.
func (r *moduleReader) interfaces(list *xmltree.Node, element string) []model.Use {
	var found []model.Use
	for _, n := range slices.Concat(list.All(element), list.All(element+"Notify")) {
		u := r.usage(n)
		u.Notify = n.Name != element
		found = append(found, r.use(n, r.cName(n, n.Name+"CName"), u))
	}
	return found
}

func (r *moduleReader) events(nodes []*xmltree.Node, role string) {
	for _, n := range nodes {
		u := r.usage(n)
		u.Help = withLine(u.Help, role)
		kind, guid := r.cName(n, "EventType"), n.Attr("EventGuidCName")
		if guid != "" {
			r.useGUID(n, r.checkName(n.Pos, guid), model.EventGUID, u)
		}
		if guid == "" || kind != "EVENT_GROUP_GUID" {
			r.m.Events = append(r.m.Events, r.kindUse(n, kind, u, "EVENT_TYPE_PERIODIC_TIMER", "EVENT_TYPE_RELATIVE_TIMER"))
		}
	}
}

func (r *moduleReader) hobs(nodes []*xmltree.Node) {
	for _, n := range nodes {
		u, kind, guid := r.usage(n), r.cName(n, "HobType"), n.Attr("HobGuidCName")
		if guid != "" {
			r.useGUID(n, r.checkName(n.Pos, guid), model.HOBGUID, u)
		}
		if guid == "" || kind != "GUID_EXTENSION" {
			r.m.HOBs = append(r.m.HOBs, r.kindUse(n, kind, u, "PHIT", "MEMORY_ALLOCATION", "RESOURCE_DESCRIPTOR", "FIRMWARE_VOLUME"))
		}
	}
}

// kindUse names a boot mode, an event or a HOB by its kind, which moves to the
// help text unless it is among those that EDK II kept. So does a feature flag.
func (r *moduleReader) kindUse(n *xmltree.Node, kind string, u model.Usage, kept ...string) model.Use {
	if !slices.Contains(kept, kind) {
		kind, u.Help = "UNDEFINED", withLine(u.Help, "Its type is "+kind+".")
	}
	entry := r.entry(n)
	if entry.FeatureFlag != "" {
		u.Help, entry.FeatureFlag = withLine(u.Help, "Only if "+string(entry.FeatureFlag)+"."), ""
	}
	return model.Use{Entry: entry, Name: kind, Usages: stated(u)}
}

func (r *moduleReader) noteUses(title string, nodes []*xmltree.Node, element string) {
	var facts []string
	for _, n := range nodes {
		facts = append(facts, describe(r.use(n, r.required(n, element).Value(), r.usage(n)))...)
	}
	note(r.manifest, title, facts...)
}

// describe returns a use as the lines of a note, one for each usage.
func describe(use model.Use) []string {
	if len(use.Usages) == 0 {
		return []string{use.Name + restriction(use.Entry)}
	}
	var lines []string
	for _, u := range use.Usages {
		line := fmt.Sprintf("%s: %s %s %s%s", use.Name, cmp.Or(u.Kind, model.Undefined), u.Type, u.Variable, restriction(use.Entry))
		if len(u.Help) > 0 {
			line += " - " + u.Help.Comment()
		}
		lines = append(lines, line)
	}
	return lines
}

// merged joins the uses of one name in the same builds into the first of them.
func merged(uses []model.Use) []model.Use {
	var kept []model.Use
	place := map[string]int{}
	for _, use := range uses {
		key := fmt.Sprint(use.Name, slices.Sorted(slices.Values(use.Archs)), use.FeatureFlag)
		if i, seen := place[key]; seen {
			kept[i].Usages = append(kept[i].Usages, use.Usages...)
			continue
		}
		place[key] = len(kept)
		kept = append(kept, use)
	}
	return kept
}

var (
	codeUnits = regexp.MustCompile(`^(0[xX][[:xdigit:]]{4}[\s,]*)+$`)
	codeUnit  = regexp.MustCompile(`[xX]([[:xdigit:]]{4})`)
)

// variableName turns a list of UTF-16 code units into the string that it spells.
func variableName(n *xmltree.Node) string {
	if n == nil {
		return ""
	}
	name := strings.Trim(strings.TrimPrefix(n.Value(), `L"`), `"`)
	if codeUnits.MatchString(name) {
		var units []uint16
		for _, match := range codeUnit.FindAllStringSubmatch(name, -1) {
			unit, _ := strconv.ParseUint(match[1], 16, 16) // The pattern admits only four digits.
			units = append(units, uint16(unit))
		}
		name = strings.TrimRight(string(utf16.Decode(units)), "\x00")
	}
	return "L" + strconv.Quote(name)
}
