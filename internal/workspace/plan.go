package workspace

import (
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/model"
)

// Request is a change. With both Install and Remove it is a replacement, of one
// distribution by one archive.
type Request struct {
	// Install holds archives. Planning changes its model.
	Install *convert.Input
	// Remove holds names, GUIDs or archives' file names.
	Remove []string

	// Relocate gives a folder to a package or a stand-alone module, by its name.
	Relocate map[string]string
	// GuidedPaths puts each package in Name_GUID_Version, and AskPaths asks where.
	GuidedPaths, AskPaths bool
	ToolsDir              string
	ApplyToolsDef         bool
	// Migrate generates DEC and INF files for a FAR.
	Migrate bool
	// NoDeps turns unmet dependencies into warnings, which Force never does.
	NoDeps bool
	// Force answers yes to every question that can take that answer.
	Force bool
	// Ask is nil when there is nobody to ask.
	Ask Asker
	// Verbose shows every item of a long list.
	Verbose bool
	Now     time.Time
}

// Asker puts questions to the user.
type Asker interface {
	// Confirm shows some lines, and asks for a yes.
	Confirm(lines []string, question string) bool
	// Folder asks for a folder, and returns "" for none.
	Folder(question string) string
}

// Plan is a change that was checked whole. It must be closed.
type Plan struct {
	// ctx stops the reading of files while the plan is worked out.
	ctx              context.Context
	workspace        *Workspace
	request          Request
	arriving         []*arrival
	leaving, staying []*Distribution
	home             *site
	// guests are the folders of tools outside the workspace.
	guests []*site
	// edited lists the edited files that would be lost.
	edited   []string
	toolsDef *toolsDef
	diags    model.Diagnostics
}

// Plan works a change out, and writes nothing. The result is nil if the change
// is refused, and the diagnostics then give every reason that could be found.
func (w *Workspace) Plan(ctx context.Context, r Request) (*Plan, model.Diagnostics) {
	p := &Plan{ctx: ctx, workspace: w, request: r}
	p.home = newSite(w.dir, w.home, &p.diags)
	// A stage needs the ones before it to have succeeded.
	for _, stage := range [][]func(){
		{p.findLeaving, p.findArriving},
		{p.noteInstalled, p.verifyIfMoved, p.planRemovals, p.checkArriving, p.chooseLocations, p.checkRemaining, p.confirmEdits},
		{p.planFiles, p.planRecords},
	} {
		for _, step := range stage {
			step()
		}
		for _, s := range p.sites() {
			if s.view.err != nil {
				p.diags.Errorf(model.Position{}, model.RuleIO, "cannot read %s: %v", s.dir, s.view.err)
			}
		}
		if p.diags.HasErrors() {
			p.Close()
			return nil, p.diags
		}
	}
	return p, p.diags
}

// Close releases the folders that the plan opened.
func (p *Plan) Close() {
	for _, s := range p.guests {
		s.view.close()
	}
}

func (p *Plan) sites() []*site { return append([]*site{p.home}, p.guests...) }

// canAsk is false for a change that is refused whatever the answer.
func (p *Plan) canAsk() bool { return p.request.Ask != nil && !p.diags.HasErrors() }

// confirm reports whether the user agrees to something about a list of files.
func (p *Plan) confirm(names []string, heading, question string) bool {
	return p.request.Force || p.canAsk() && p.request.Ask.Confirm(append([]string{heading}, p.shorten(names)...), question)
}

// maxListed keeps a thousand modules from burying the other reasons of a refusal.
const maxListed = 20

// shorten indents a list, and cuts a long one.
func (p *Plan) shorten(items []string) (lines []string) {
	for i, item := range items {
		if i == maxListed && !p.request.Verbose {
			return append(lines, fmt.Sprintf("  and %d more, which --verbose shows", len(items)-i))
		}
		lines = append(lines, "  "+item)
	}
	return lines
}

func (p *Plan) findLeaving() {
	for _, name := range p.request.Remove {
		if d := p.workspace.lookUp(name, &p.diags); d != nil && !slices.Contains(p.leaving, d) {
			p.leaving = append(p.leaving, d)
		}
	}
	p.staying = slices.DeleteFunc(p.workspace.Distributions(), func(d *Distribution) bool { return slices.Contains(p.leaving, d) })
}

func (p *Plan) findArriving() {
	if p.request.Install == nil {
		return
	}
	for _, part := range p.request.Install.Parts {
		if part.Archive == "" {
			p.diags.Errorf(model.Position{}, model.RuleNoInput, "%s is not an archive", strings.Join(part.Names, ", ")).
				Remedy = "Give a .dist, .far or .pack file; \"edkpack pack\" makes one."
			continue
		}
		a, err := newArrival(part)
		if err != nil {
			p.diags.Errorf(model.Position{File: part.Names[0]}, model.RuleIO, "%v", err)
			continue
		}
		if len(p.leaving) > 0 {
			a.replaces = p.leaving[0]
		}
		a.Migrated = a.Kind == convert.FAR && (p.request.Migrate || a.replaces != nil && a.replaces.Migrated)
		p.checkNew(a)
		p.arriving = append(p.arriving, a)
	}
}

// checkNew holds the change to rules 17 and 18: the GUID alone is the identity.
func (p *Plan) checkNew(a *arrival) {
	// The one that was meant to go may be misspelled, which is the fault to tell.
	misnamed := len(p.request.Remove) > 0 && len(p.leaving) == 0
	for _, d := range p.staying {
		if d.GUID == a.GUID && !misnamed {
			p.diags.Errorf(model.Position{}, ruleInstalled, "%s is already installed, as %s with the GUID %s", a.Archive, d, d.GUID).
				Remedy = fmt.Sprintf("To upgrade, downgrade or reinstall it, run \"edkpack replace %s %s\".", d.BaseName, a.Archive)
		}
	}
	for _, other := range p.arriving {
		if other.GUID == a.GUID {
			p.diags.Errorf(model.Position{}, ruleInstalled, "%s and %s are one distribution, as both have the GUID %s", other.Archive, a.Archive, a.GUID).
				Remedy = "Install one of them, or give the other a GUID of its own when it is packed."
		}
	}
}

func (p *Plan) noteInstalled() {
	for _, d := range p.workspace.installed {
		p.workspace.weighUPT(d)
		p.home.note(d, slices.Contains(p.staying, d), d.Files, d.Folders)
	}
}

// planFiles gives every arriving file its place, and checks all the names.
func (p *Plan) planFiles() {
	var displaced []*file
	for _, a := range p.arriving {
		p.generate(a)
		p.applyMarks(a)
		p.warnOldFolders(a)
		for _, f := range a.files {
			f.path, f.site = a.locate(f.source), p.home
		}
		p.placeTools(a)
		for _, f := range a.files {
			if err := checkPath(f.path); err != nil {
				p.diags.Errorf(model.Position{File: a.part.Names[0]}, model.RuleUnsafePath, "cannot install %q: it %v", f.path, err).
					Remedy = "Rename the file, or leave it out with \"edkpack pack --exclude\"."
			} else if f.site.bring(f) {
				displaced = append(displaced, f)
			}
		}
	}
	for _, a := range p.arriving {
		p.planFolders(a)
		a.describe()
		a.held = nil
	}
	p.confirmDisplacing(displaced)
}

func (p *Plan) planFolders(a *arrival) {
	owned := map[*site]map[string]bool{}
	for _, s := range p.sites() {
		owned[s] = map[string]bool{}
	}
	a.files = slices.DeleteFunc(a.files, func(f *file) bool { return f.foreign })
	for _, f := range a.files {
		f.site.ownFolders(owned[f.site], path.Dir(f.path))
	}
	for _, dir := range a.includeFolders() {
		if p.home.canMake(dir) {
			p.home.claimFolder(dir)
			p.home.folders = append(p.home.folders, dir)
			p.home.ownFolders(owned[p.home], dir)
		}
	}
	p.home.ownFolders(owned[p.home], recordsFolder)
	a.Folders = slices.Sorted(maps.Keys(owned[p.home]))
	if a.toolsSite != nil {
		a.Tools.Folders = slices.Sorted(maps.Keys(owned[a.toolsSite]))
	}
}

// canMake reports whether an optional folder clashes with nothing. One that a
// manifest spells in another letter case than the archive is there already.
func (s *site) canMake(dir string) bool {
	c, claimed := s.claims[fold(dir)]
	return dir == "." || (!claimed || c.path == dir && c.file == nil) && s.blocked(dir) == "" && s.canMake(path.Dir(dir))
}

func (p *Plan) confirmDisplacing(files []*file) {
	if len(files) == 0 {
		return
	}
	names := make([]string, len(files))
	for i, f := range files {
		names[i] = p.shown(f.site, f.path)
	}
	if !p.confirm(names, "These files are there already, with other content:", "Replace them, keeping yours as *.orig?") {
		p.diags.Errorf(model.Position{}, ruleOccupied, "other content is in the way of %s", report.Count(len(files), "file")).
			Remedy = strings.Join(append(p.shorten(names), "Move them away, or give --force, which keeps them as *.orig."), "\n")
		return
	}
	for i, f := range files {
		p.diags.Warnf(model.Position{}, ruleOccupied, "the %s that was there is kept as %s", names[i], path.Base(f.site.displace(f)))
	}
}

// shown names a file for the user.
func (p *Plan) shown(s *site, name string) string {
	if s == p.home {
		return name
	}
	return toolsPath(s.dir, name)
}

func (p *Plan) planRecords() {
	p.planToolsDef()
	for _, a := range p.arriving {
		p.nameRecords(a)
		p.planReceipt(a)
	}
	p.home.remove(ledgerFile)
	if len(p.ledgerEntries()) > 0 {
		p.home.reserve(ledgerFile)
	}
}
