package workspace

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/ledger"
)

// Summary tells what a change does.
type Summary struct {
	Workspace string    `json:"workspace"`
	Removed   []Listing `json:"removed"`
	Installed []Listing `json:"installed"`
	// Discarded lists the edited files that are lost.
	Discarded []string `json:"discarded,omitempty"`
}

// Summary tells what the plan would do, or has done.
func (p *Plan) Summary() Summary {
	s := Summary{Workspace: p.workspace.dir, Removed: []Listing{}, Installed: []Listing{}, Discarded: p.edited}
	for _, d := range p.leaving {
		s.Removed = append(s.Removed, d.Listing())
	}
	for _, a := range p.arriving {
		l := a.Listing()
		l.Files = len(a.files)
		s.Installed = append(s.Installed, l)
	}
	return s
}

// label names the change to whoever recovers it.
func (p *Plan) label() string {
	verb, names := "install", []string{}
	for _, d := range p.leaving {
		verb, names = "remove", append(names, d.Name)
	}
	for _, a := range p.arriving {
		names = append(names, a.Archive)
	}
	if len(p.leaving) > 0 && len(p.arriving) > 0 {
		verb = "replace"
	}
	return verb + " " + strings.Join(names, " ")
}

// Commit makes the change. After an error the workspace is as it was, or will
// be once the next command has opened it.
func (p *Plan) Commit(ctx context.Context) (warnings model.Diagnostics, err error) {
	var guests []string
	for _, s := range p.guests {
		made, err := makeFolder(s.dir)
		defer removeEmpty(made)
		if err != nil {
			return nil, err
		}
		guests = append(guests, s.dir)
	}
	change, err := journal.Begin(p.workspace.options.Disk, p.workspace.dir, p.label(), guests...)
	if err != nil {
		return nil, err
	}
	for i, s := range p.sites() {
		s.area = change.Areas()[i]
	}
	// The bar stays through the flush, which can be the longer wait.
	count, end := p.workspace.meter("Installing", p.size())
	defer end()
	if err := p.stage(ctx, count); err != nil {
		return nil, change.Abort(err)
	}
	if err = change.Commit(ctx); errors.Is(err, journal.ErrUntidy) {
		warnings.Warnf(model.Position{}, model.RuleIO, "%v", err)
		return warnings, nil
	}
	return nil, err
}

func (p *Plan) size() (total int64) {
	for _, s := range p.sites() {
		for _, f := range s.writes {
			total += f.size
		}
	}
	return total
}

func (p *Plan) stage(ctx context.Context, progress func(int)) error {
	for _, s := range p.sites() {
		if err := s.stage(ctx, progress); err != nil {
			return err
		}
	}
	// The records come last, as they hold the digests of the rest.
	records, err := p.records()
	if err != nil {
		return err
	}
	return p.home.write(ctx, records, func(int) {})
}

func (s *site) stage(ctx context.Context, progress func(int)) error {
	for name := range s.removed {
		s.area.Remove(name)
	}
	for dir := range s.pruned {
		s.area.Prune(dir)
	}
	if err := s.write(ctx, s.writes, progress); err != nil {
		return err
	}
	for _, dir := range s.folders {
		if err := s.area.Mkdir(dir); err != nil {
			return err
		}
	}
	for _, f := range s.writes {
		if s.unchanged(f) {
			s.area.Keep(f.path)
		}
	}
	return nil
}

func (s *site) write(ctx context.Context, files []*file, progress func(int)) error {
	list := make([]journal.File, len(files))
	for i, f := range files {
		list[i] = journal.File{Path: f.path, Mode: f.mode, Open: f.open}
	}
	digests, err := s.area.Write(ctx, list, progress)
	for i, digest := range digests {
		files[i].digest = digest
	}
	return err
}

// unchanged spots a file that a replacement leaves as it is. Its date stays,
// so that the next build does not compile it again.
func (s *site) unchanged(f *file) bool {
	if old, removed := s.removed[f.path]; !removed || old != f.digest {
		return false
	}
	compared := fs.FileMode(0o300)
	if runtime.GOOS == "windows" {
		compared = 0o200
	}
	info, err := fs.Lstat(s.view.fsys, f.path)
	return err == nil && info.Mode()&compared == f.mode&compared
}

// digest returns that of a file that was staged, or that its first owner has.
func (s *site) digest(name string) journal.Digest {
	if owner := s.owners[name]; owner != nil {
		return owner.digest
	}
	return s.claims[fold(name)].file.digest
}

// records returns the new manifests, and the ledger unless it would be empty.
func (p *Plan) records() ([]*file, error) {
	var records []*file
	for _, a := range p.arriving {
		slices.SortFunc(a.files, func(f, g *file) int { return strings.Compare(f.path, g.path) })
		a.Files = make([]entry, 0, len(a.files))
		for _, f := range a.files {
			if e := (entry{f.path, f.site.digest(f.path)}); f.site == p.home {
				a.Files = append(a.Files, e)
			} else {
				a.Tools.Files = append(a.Tools.Files, e)
			}
		}
		data, err := a.marshal()
		if err != nil {
			return nil, err
		}
		records = append(records, document(recordPath(a.Manifest), data))
	}
	w := p.workspace
	l := ledger.Ledger{
		Name: cmp.Or(w.ledger.Name, filepath.Base(w.dir)), Path: filepath.ToSlash(w.dir),
		Modified: p.request.Now, Distributions: p.ledgerEntries(),
	}
	if len(l.Distributions) == 0 {
		return records, nil
	}
	var text bytes.Buffer
	err := ledger.Write(&text, &l)
	return append(records, document(ledgerFile, text.Bytes())), err
}

func (p *Plan) ledgerEntries() (entries []ledger.Distribution) {
	for _, d := range p.staying {
		if d.upt == nil {
			entries = append(entries, d.Distribution)
		}
	}
	for _, a := range p.arriving {
		entries = append(entries, a.Distribution.Distribution)
	}
	return entries
}
