package workspace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/model"
)

// verifyIfMoved does what the ledger's schema asks of a workspace that was moved.
func (p *Plan) verifyIfMoved() {
	from := p.workspace.movedFrom()
	if from == "" {
		return
	}
	r := p.workspace.verifyFiles(p.ctx)
	var names []string
	for _, f := range r.Edited {
		names = append(names, f.Path+" was edited")
	}
	for _, f := range r.Missing {
		names = append(names, f.Path+" is missing")
	}
	p.diags.Warnf(model.Position{}, ruleMoved, "the workspace was moved from %s, so it was verified: of %s, %d edited and %d missing",
		from, report.Count(r.Files, "file"), len(r.Edited), len(r.Missing)).Remedy = strings.Join(p.shorten(names), "\n")
}

// planRemovals follows rules 10 and 13: all that a distribution installed goes
// with it, and nothing else.
func (p *Plan) planRemovals() {
	for _, d := range p.leaving {
		if d.damage != nil && (!p.request.Force || len(p.arriving) > 0) {
			p.diags.Add(d.damage...)
		} else if d.damage != nil {
			p.diags.Warnf(model.Position{}, ruleRecord, "%s is forgotten, and its files are left where they are", d)
		}
		if d.upt != nil && p.home.view.isFile(uptDatabase) {
			p.diags.Warnf(model.Position{File: uptDatabase}, ruleRecord, "UPT's own database will still list %s, as edkpack never writes to it", d.Name)
		}
		p.takeAway(p.home, d.Files, d.Folders)
		p.takeTools(d)
		p.takeToolsDef(d)
		for _, name := range d.records() {
			if !slices.ContainsFunc(p.staying, func(other *Distribution) bool { return slices.Contains(other.records(), name) }) {
				p.home.remove(name)
			}
		}
		if why := p.home.blockedAbove(confFolder); why != "" {
			p.diags.Errorf(model.Position{}, ruleOccupied, "cannot update the ledger: %s", why)
		}
	}
}

func (p *Plan) takeAway(s *site, files []entry, folders []string) {
	alone := slices.DeleteFunc(slices.Clone(files), func(f entry) bool { return s.owners[f.Path] != nil || s.removes(f.Path) })
	for _, c := range p.workspace.inspect(p.ctx, s.view, alone) {
		if c.err != nil {
			p.diags.Errorf(model.Position{}, model.RuleIO, "cannot tell whether %s was edited: %v", p.shown(s, c.Path), c.err)
		} else if c.edited {
			p.edited = append(p.edited, p.shown(s, c.Path))
		}
		if !c.missing {
			s.removed[c.Path] = c.found
		}
	}
	for _, dir := range folders {
		if !s.held[dir] {
			s.pruned[dir] = true
		}
	}
}

// confirmEdits takes one answer for all, since a distribution never goes in part.
func (p *Plan) confirmEdits() {
	if len(p.edited) == 0 || p.confirm(p.edited, "These files were edited since they were installed:", "Discard the edits?") {
		return
	}
	p.diags.Errorf(model.Position{}, ruleEdited, "the edits to %s would be lost", report.Count(len(p.edited), "file")).
		Remedy = fmt.Sprintf("%s\nCopy what you want to keep, and then give --force.", strings.Join(p.shorten(p.edited), "\n"))
}
