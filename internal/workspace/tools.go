package workspace

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
)

// toolsRecord tells where a distribution's tools went.
type toolsRecord struct {
	// Dir is from the workspace, or absolute if it lies outside.
	Dir string `json:"dir,omitempty"`
	// Marks holds each tool's OS and Executable, by its path from Dir.
	Marks []model.File `json:"marks,omitempty"`
	// Files and Folders are set for a Dir outside the workspace.
	Files   []entry  `json:"files,omitempty"`
	Folders []string `json:"folders,omitempty"`
}

func (t *toolsRecord) outside() bool { return t != nil && filepath.IsAbs(t.Dir) }

func toolsPath(dir, name string) string { return filepath.Join(dir, filepath.FromSlash(name)) }

// receiptName names the file by which a folder outside the workspace vouches
// for a list of tools. Nothing in a workspace can make that file, so no record
// there can lead a removal to any other file outside.
func receiptName(guid model.GUID, files, folders []string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %q %q", guid, slices.Sorted(slices.Values(files)), folders))
	return fmt.Sprintf("%stools-%x", journal.Prefix, sum[:16])
}

func (d *Distribution) receipt() string {
	var names []string
	for _, f := range d.Tools.Files {
		names = append(names, f.Path)
	}
	return receiptName(d.GUID, names, d.Tools.Folders)
}

// openTools opens a folder outside the workspace, which need not exist yet.
func openTools(dir string) (*view, error) {
	v, err := openView(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return emptyView(), nil
	}
	return v, err
}

// vouches reports whether the folder holds d's tools for this workspace, and
// not for one that this is a copy of.
func (w *Workspace) vouches(v *view, d *Distribution) bool {
	if !v.isFile(d.receipt()) {
		return false
	}
	data, err := textenc.ReadFile(v.fsys, d.receipt(), textenc.MaxManifest)
	holder := strings.TrimSpace(string(data))
	return err == nil && (sameFolder(w.home.fsys, holder) || !present(filepath.Join(holder, ledgerFile)))
}

func (p *Plan) guest(dir string, v *view) *site {
	for _, s := range p.guests {
		if s.dir == dir {
			v.close()
			return s
		}
	}
	s := newSite(dir, v, &p.diags)
	for _, d := range p.workspace.installed {
		if d.Tools.outside() && d.Tools.Dir == dir && p.workspace.vouches(v, d) {
			s.note(d, slices.Contains(p.staying, d), d.Tools.Files, d.Tools.Folders)
		}
	}
	p.guests = append(p.guests, s)
	return s
}

// takeTools plans the removal of the tools that are outside the workspace.
func (p *Plan) takeTools(d *Distribution) {
	if !d.Tools.outside() || len(d.Tools.Files) == 0 {
		return
	}
	v, err := openTools(d.Tools.Dir)
	if err != nil || !p.workspace.vouches(v, d) {
		if err == nil {
			v.close()
		}
		p.diags.Warnf(model.Position{}, ruleTools, "the tools of %s in %s are left alone, as that folder has no receipt from this workspace for them", d.Name, d.Tools.Dir)
		return
	}
	s := p.guest(d.Tools.Dir, v)
	p.takeAway(s, d.Tools.Files, d.Tools.Folders)
	s.remove(d.receipt())
}

// toolsFolder returns the folder that the request names, as a record holds it,
// or else the one that the replaced distribution had.
func (p *Plan) toolsFolder(a *arrival) (string, error) {
	if p.request.ToolsDir == "" {
		old := a.replaces
		if old != nil && old.Tools != nil && (!old.Tools.outside() || slices.ContainsFunc(p.guests, func(s *site) bool { return s.dir == old.Tools.Dir })) {
			return old.Tools.Dir, nil
		}
		return "", nil
	}
	dir, err := realPath(p.request.ToolsDir)
	if err != nil {
		return "", err
	}
	home, err := realPath(p.workspace.dir)
	if rel, relErr := filepath.Rel(home, dir); relErr == nil && filepath.IsLocal(rel) {
		dir = filepath.ToSlash(rel)
	}
	return dir, err
}

// realPath resolves the links in as much of a path as exists.
func realPath(name string) (string, error) {
	name, err := filepath.Abs(name)
	if err != nil {
		return "", err
	}
	if present(name) || name == filepath.Dir(name) {
		return filepath.EvalSymlinks(name)
	}
	dir, err := realPath(filepath.Dir(name))
	return filepath.Join(dir, filepath.Base(name)), err
}

// placeTools sends the tools to their folder. One that is also part of a
// package stays there too.
func (p *Plan) placeTools(a *arrival) {
	var marks []model.File
	for _, set := range a.source.Tools {
		marks = append(marks, set.Files...)
	}
	if len(marks) == 0 {
		return
	}
	dir, err := p.toolsFolder(a)
	a.Tools = &toolsRecord{Dir: dir, Marks: marks}
	target, prefix := p.home, dir
	if err == nil && a.Tools.outside() {
		var v *view
		if v, err = openTools(dir); err == nil {
			a.toolsSite = p.guest(dir, v)
			target, prefix = a.toolsSite, ""
		}
	}
	if err != nil {
		p.diags.Errorf(model.Position{}, model.RuleIO, "cannot use the folder for tools: %v", err)
		return
	}
	seen := map[*file]bool{nil: true}
	for _, mark := range marks {
		f := a.held[path.Clean(mark.Path)]
		if seen[f] || cmp.Or(dir, ".") == "." {
			continue
		}
		seen[f] = true
		if u := a.unitOf(f.source); u != nil && u.from != "." {
			f = new(*f)
			a.files = append(a.files, f)
		}
		f.site, f.path = target, path.Join(prefix, f.source)
	}
}

func (p *Plan) planReceipt(a *arrival) {
	var names []string
	for _, f := range a.files {
		if f.site == a.toolsSite {
			names = append(names, f.path)
		}
	}
	if len(names) == 0 {
		return
	}
	name := receiptName(a.GUID, names, a.Tools.Folders)
	a.toolsSite.remove(name)
	a.toolsSite.put(document(name, []byte(p.workspace.dir+"\n")))
}
