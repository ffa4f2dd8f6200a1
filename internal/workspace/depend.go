package workspace

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/model"
)

// Unmet is a package that is wanted and is not there.
type Unmet struct {
	// Package is its path in [Packages], where one is known.
	Package string `json:"package,omitempty"`
	model.ID
	// NeededBy lists modules, or platforms where Platforms is set.
	NeededBy  []string `json:"neededBy"`
	Platforms bool     `json:"platforms,omitempty"`
}

// String names the package as exactly as it is known.
func (u Unmet) String() string {
	var id []string
	if !u.GUID.IsZero() {
		id = append(id, "GUID "+u.GUID.String())
	}
	if u.Version != "" {
		id = append(id, "version "+string(u.Version))
	}
	if u.Package == "" || len(id) == 0 {
		return cmp.Or(u.Package, "the package with "+strings.Join(id, ", "))
	}
	return fmt.Sprintf("%s (%s)", u.Package, strings.Join(id, ", "))
}

// groupUnmet gathers needs by what they want. The user's own modules come first,
// as no list of distributions would reveal them.
func groupUnmet(needs []need) []Unmet {
	type key struct {
		path    string
		id      model.ID
		binding bool
	}
	rank := func(n need) int {
		if n.owner == nil {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(needs, func(a, b need) int { return cmp.Or(rank(a)-rank(b), strings.Compare(a.by, b.by)) })
	var groups []Unmet
	index := map[key]int{}
	for _, n := range needs {
		k := key{n.path, model.ID{GUID: n.GUID, Version: n.Version}, n.binding()}
		if _, seen := index[k]; !seen {
			index[k], groups = len(groups), append(groups, Unmet{Package: k.path, ID: k.id, Platforms: !k.binding})
		}
		by := n.by
		if n.owner != nil {
			by += " (" + n.owner.Name + ")"
		}
		if g := &groups[index[k]]; len(g.NeededBy) == 0 || g.NeededBy[len(g.NeededBy)-1] != by {
			g.NeededBy = append(g.NeededBy, by)
		}
	}
	return groups
}

// reportUnmet refuses the change for a module's need, unless it is told not to.
func (p *Plan) reportUnmet(needs []need, c *catalog, summary, remedy string) {
	groups := groupUnmet(needs)
	if p.request.NoDeps && !p.request.Verbose && len(groups) > 0 {
		var lines []string
		for _, u := range groups {
			lines = append(lines, u.String())
		}
		p.diags.Warnf(model.Position{}, ruleUnmet, "--no-deps leaves the need for %s unmet; --verbose tells whose", report.Count(len(groups), "package")).
			Remedy = strings.Join(p.shorten(lines), "\n")
		return
	}
	for _, u := range groups {
		add, lines := p.diags.Errorf, slices.Concat(p.shorten(u.NeededBy), c.nearMisses(u.Package, u.ID))
		if u.Platforms || p.request.NoDeps {
			add = p.diags.Warnf
		} else {
			lines = append(lines, remedy)
		}
		noun := "module"
		if u.Platforms {
			noun = "platform"
		}
		add(model.Position{}, ruleUnmet, summary, u, report.Count(len(u.NeededBy), noun)).Remedy = strings.Join(lines, "\n")
	}
}

// remaining returns the packages that are there now, and that the change leaves.
func (p *Plan) remaining() *catalog {
	s := p.workspace.surveyed()
	c := &catalog{roots: s.roots}
	for _, known := range s.providers {
		if name, inside := s.inWorkspace(known); !inside || !p.home.removes(name) {
			c.add(known)
		}
	}
	return c
}

// checkRemaining holds the change to rules 5 and 8: whatever a module that
// stays could find before, it can find afterwards. It runs once the new
// packages have their places.
func (p *Plan) checkRemaining() {
	if !slices.ContainsFunc(p.leaving, func(d *Distribution) bool { return len(d.Packages) > 0 }) {
		return
	}
	before, after := &p.workspace.surveyed().catalog, p.remaining()
	for _, a := range p.arriving {
		for _, pkg := range a.source.Packages {
			after.add(&provider{ID: pkg.ID, file: path.Join(after.roots[0], a.locate(pkg.Path)), owner: a.Distribution})
		}
	}
	var broken []need
	for _, n := range p.workspace.needs(p.home.removes) {
		now := before.meet(n, true)
		if now == nil {
			continue
		}
		loosely := before.meet(n, false) == nil
		n.GUID = now.GUID
		if after.meet(n, loosely) == nil {
			n.path = cmp.Or(n.path, shownPath(before, now))
			broken = append(broken, n)
		}
	}
	if len(p.arriving) == 0 {
		p.reportUnmet(broken, after, "%s is still needed by %s", "Remove those in the same command or port them, or override with --no-deps.")
	} else {
		p.reportUnmet(broken, after, "the replacement would leave %s unmet for %s", p.replacingRemedy(broken))
	}
}

func (p *Plan) replacingRemedy(broken []need) string {
	a := p.arriving[0]
	lost := slices.ContainsFunc(broken, func(n need) bool {
		return !slices.ContainsFunc(a.source.Packages, func(pkg *model.Package) bool { return n.Accepts(pkg.ID) })
	})
	switch {
	case !lost:
		return "To move the package, give --no-deps. Then replace each of those distributions by its own archive,\n" +
			"which rewrites its paths, and correct [Packages] in your own modules."
	case a.GUID == p.leaving[0].GUID:
		// Two releases of one distribution cannot be installed side by side.
		return "Give --no-deps, and then replace or port those."
	}
	return "Install the new archive beside the old one with --relocate and port those to it, or override with --no-deps."
}

func shownPath(c *catalog, p *provider) string {
	name, _ := c.inWorkspace(p)
	return name
}
