package pdsc

import (
	"cmp"
	"io/fs"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// Surroundings is what [Check] compares a description with.
type Surroundings struct {
	// Archive is the name of the pack that holds the description, if one does.
	Archive string
	// Files is the folder that the description lies in. Without it, no file is looked for.
	Files fs.FS
	// Packages holds the other packs at hand.
	Packages []*model.Package
}

// Check returns the faults of a description that [Parse] does not report. It
// returns none for a description that Parse cannot make sense of.
func Check(doc model.Document, s Surroundings) model.Diagnostics {
	root, _ := xmltree.Parse(doc.Path, doc.Data)
	if root == nil || root.Name != "package" || root.Child("releases").Child("release") == nil {
		return nil
	}
	k := checker{Surroundings: s, root: root, catalog: decodeCatalog(root)}
	k.fileNames(doc.Path)
	k.releases()
	if _, stated := root.Lookup("schemaVersion"); !stated {
		k.diags.Errorf(root.Pos, RuleRequired, "<package> lacks the attribute schemaVersion")
	}
	k.elements(root)
	k.conditions()
	k.listings()
	k.versions()
	if s.Files != nil {
		k.diags.Add(checkFiles(root, s.Files)...)
	}
	return k.diags.Sorted()
}

type checker struct {
	Surroundings
	root    *xmltree.Node
	catalog *model.Catalog
	diags   model.Diagnostics
}

func (k *checker) fileNames(description string) {
	c := k.catalog
	if !isPackName(c.Vendor) || !isPackName(c.Name) {
		return
	}
	expect := func(name, want string, pos model.Position) {
		switch name = path.Base(name); {
		case name == want:
		case strings.EqualFold(name, want):
			k.diags.Errorf(pos, RuleFileName, "the name %s is in the wrong letter case", name).Remedy = "Rename it to " + want + "."
		default:
			k.diags.Errorf(pos, RuleFileName, "the name %s does not follow the description", name).Remedy = "Rename it to " + want + "."
		}
	}
	expect(description, descriptionName(c), k.root.Child("name").Pos)
	if withBuild := c.Vendor + "." + c.Name + "." + string(c.Releases[0].Version) + ".pack"; k.Archive != "" && path.Base(k.Archive) != withBuild {
		expect(k.Archive, archiveName(c), c.Releases[0].Pos)
	}
}

func (k *checker) releases() {
	const remedy = "List each release once, the newest first."
	var above model.Release
	for _, r := range k.catalog.Releases {
		if strings.TrimSpace(r.Notes) == "" {
			k.diags.Errorf(r.Pos, RuleRequired, "the release %s has no text", r.Version).Remedy = "Say what changed in it."
		}
		if _, ok := parseVersion(r.Version); !ok {
			continue
		}
		if above.Version != "" && compareVersions(r.Version, above.Version) >= 0 {
			k.diags.Errorf(r.Pos, RuleReleaseOrder, "the release %s is not older than %s above it", r.Version, above.Version).Remedy = remedy
		}
		above = r
	}
}

// elements checks what the grammar lets pass for the sake of reading.
func (k *checker) elements(n *xmltree.Node) {
	for _, name := range formalities[n.Name] {
		if n.Child(name) == nil {
			k.diags.Errorf(n.Pos, RuleRequired, "<%s> lacks <%s>", n.Name, name)
		}
	}
	for _, child := range n.Children {
		switch child.Name {
		case "description":
			k.description(child, n == k.root)
		case "url":
			if url := child.Value(); url != "" && !strings.HasSuffix(url, "/") {
				k.diags.Warnf(child.Pos, RuleStyle, "the url does not end in a slash").Remedy = "It names the folder that holds the pack."
			}
		case "apis", "conditions", "components", "files", "keywords", "changelogs", "licenseSets", "packages", "languages", "compilers":
			if _, classed := n.Lookup("Cclass"); len(child.Children) == 0 && (child.Name != "files" || classed) {
				k.diags.Errorf(child.Pos, RuleRequired, "<%s> is empty", child.Name).Remedy = "The schema requires at least one element in it."
			}
			k.elements(child)
		case "api", "condition", "bundle", "component", "requirements":
			k.elements(child)
		}
	}
}

func (k *checker) description(n *xmltree.Node, ofPack bool) {
	switch length := utf8.RuneCountInString(textenc.OneLine(n.Content())); {
	case length == 0 && ofPack:
		k.diags.Errorf(n.Pos, RuleRequired, "the pack's description is empty")
	case length > maxDescription:
		k.diags.Errorf(n.Pos, RuleLength, "the description has %d characters, and may have %d", length, maxDescription)
	case length > advisedDescription:
		k.diags.Warnf(n.Pos, RuleStyle, "the description has %d characters, and should have at most %d", length, advisedDescription)
	}
}

func (k *checker) conditions() {
	e := newEvaluator(k.catalog.Conditions)
	used := map[string]bool{}
	visit(k.root, func(n *xmltree.Node) {
		id, _ := n.Lookup("condition")
		if used[id] = true; id != "" && e.conditions[id] == nil {
			k.diags.Errorf(n.Pos, RuleUndefined, "the condition %q is not defined", id).Remedy = "Define it under <conditions>, or correct its spelling."
		}
	})
	for i, c := range k.catalog.Conditions {
		if first := e.conditions[c.ID]; first != &k.catalog.Conditions[i] {
			k.diags.Errorf(c.Pos, RuleDuplicate, "the condition %q is already defined in line %d", c.ID, first.Pos.Line)
		} else if !used[c.ID] {
			k.diags.Warnf(c.Pos, RuleUnused, "nothing uses the condition %q", c.ID)
		}
	}
	open := map[string]bool{}
	var enter func(id string)
	enter = func(id string) {
		if _, seen := open[id]; seen || e.conditions[id] == nil {
			return
		}
		open[id] = true
		for _, clause := range e.conditions[id].Clauses {
			if open[clause.Condition] && clause.Condition != "" {
				k.diags.Errorf(clause.Pos, RuleCycle, "the condition %q depends on itself", clause.Condition)
			}
			enter(clause.Condition)
		}
		open[id] = false
	}
	for _, c := range k.catalog.Conditions {
		enter(c.ID)
	}
}

// visit calls f for each element under n, but for those that belong to a tool.
func visit(n *xmltree.Node, f func(*xmltree.Node)) {
	for _, child := range n.Children {
		if child.Name != environments && child.Name != "environment" && child.Name != "extensions" {
			f(child)
			visit(child, f)
		}
	}
}

func (k *checker) listings() {
	c := k.catalog
	type identity struct {
		model.Component
		kind, condition string
	}
	seen := map[identity]model.Position{}
	check := func(kind string, l model.Listing, condition string) {
		id := identity{l.Component, kind, condition}
		if first, repeated := seen[id]; repeated {
			k.diags.Errorf(l.Pos, RuleDuplicate, "the %s %s is already defined in line %d", kind, label(l.Component), first.Line)
		}
		seen[id] = l.Pos
		if l.LicenseSet != "" && !slices.ContainsFunc(c.LicenseSets, func(s model.LicenseSet) bool { return s.ID == l.LicenseSet }) {
			k.diags.Errorf(l.Pos, RuleUndefined, "the licence set %q is not defined", l.LicenseSet)
		}
		if l.Changelog != "" && !slices.ContainsFunc(c.Changelogs, func(g model.Changelog) bool { return g.ID == l.Changelog }) {
			k.diags.Errorf(l.Pos, RuleUndefined, "the changelog %q is not defined", l.Changelog)
		}
	}
	for _, api := range c.APIs {
		check("API", api.Listing, api.Condition)
	}
	for _, b := range c.Bundles {
		check("bundle", b.Listing, b.Pos.String())
	}
	for _, o := range offerings(c) {
		check("component", o.Listing, o.Condition)
	}
}

// versions compares each range with what is at hand. A pack or a component that
// is not at hand may be anywhere, and is no fault.
func (k *checker) versions() {
	for _, r := range k.catalog.Requirements.Packages {
		var have []model.Version
		for _, p := range k.Packages {
			if c := p.Catalog; c != nil && len(c.Releases) > 0 && matches(r.Vendor, c.Vendor) && matches(r.Name, c.Name) {
				have = append(have, c.Releases[0].Version)
			}
		}
		if k.isRange(r.Pos, r.Versions) && len(have) > 0 && !slices.ContainsFunc(have, func(v model.Version) bool { return meetsRequirement(v, r.Versions) }) {
			k.diags.Errorf(r.Pos, RuleUnmet, "the pack %s.%s is at version %s, and %s is required", r.Vendor, r.Name, have[0], r.Versions)
		}
	}
	all := offerings(k.catalog)
	for _, p := range k.Packages {
		if p.Catalog != nil {
			all = append(all, offerings(p.Catalog)...)
		}
	}
	for _, condition := range k.catalog.Conditions {
		for _, c := range condition.Clauses {
			ranged, apiRanged := k.isRange(c.Pos, string(c.Version)), k.isRange(c.Pos, string(c.APIVersion))
			if c.Kind != model.Require || !ranged && !apiRanged {
				continue
			}
			named := c.Component
			named.Version, named.APIVersion = "", ""
			offered := func(filter model.Component) bool {
				return slices.ContainsFunc(all, func(o model.Offering) bool { return selects(filter, o.Component) })
			}
			if offered(named) && !offered(c.Component) {
				k.diags.Errorf(c.Pos, RuleUnmet, "no component %s has a version that meets %s", label(named), cmp.Or(c.Version, c.APIVersion))
			}
		}
	}
}

// isRange reports whether there are versions to compare with, and refuses a
// range that nothing can be within.
func (k *checker) isRange(pos model.Position, versions string) bool {
	if !versionRange.MatchString(versions) {
		return false
	}
	if low, _, _ := strings.Cut(versions, ":"); !meetsRequirement(model.Version(low), versions) {
		k.diags.Errorf(pos, RuleVersion, "the range %s ends before it starts", versions)
		return false
	}
	return true
}
