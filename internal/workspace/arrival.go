package workspace

import (
	"bytes"
	"cmp"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/ledger"
)

// arrival is an archive that a change installs, and its record in the making.
type arrival struct {
	*Distribution
	part     *convert.Part
	source   *model.Distribution
	replaces *Distribution
	files    []*file
	// held finds a file by its path in the archive.
	held  map[string]*file
	units []*unit
	// unitAt holds the units that have their place, by their folder in the archive.
	unitAt   map[string]*unit
	bindings map[bindingKey]*binding
	// toolsSite is where the tools go, if that is outside the workspace.
	toolsSite *site
}

// file is one file to write. It comes from fsys, or else from data.
type file struct {
	path, source string
	fsys         fs.FS
	data         []byte
	size         int64
	mode         fs.FileMode
	site         *site
	// digest is known once the file is staged.
	digest journal.Digest
	// foreign marks one that the user already has, and that stays the user's.
	foreign bool
}

func document(name string, data []byte) *file {
	return &file{path: name, source: name, data: data, size: int64(len(data)), mode: 0o666}
}

func (f *file) open() (io.ReadCloser, error) {
	if f.fsys == nil {
		return io.NopCloser(bytes.NewReader(f.data)), nil
	}
	return f.fsys.Open(f.source)
}

func (f *file) sum() (journal.Digest, error) {
	r, err := f.open()
	if err != nil {
		return journal.Digest{}, err
	}
	defer r.Close()
	return journal.SumOf(r)
}

func newArrival(part *convert.Part) (*arrival, error) {
	d := part.Distribution
	d.Identify()
	archive := path.Base(part.Names[0])
	a := &arrival{
		Distribution: &Distribution{
			Distribution: ledger.Distribution{Name: cmp.Or(d.Name, strings.TrimSuffix(archive, path.Ext(archive))), ID: d.ID},
			manifest:     manifest{Archive: archive, Kind: part.Archive, Relocated: map[string]string{}},
		},
		part: part, source: d, units: findUnits(d),
		held: map[string]*file{}, unitAt: map[string]*unit{}, bindings: map[bindingKey]*binding{},
	}
	return a, fs.WalkDir(part.Files, ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || e.IsDir() {
			return err
		}
		info, err := e.Info()
		if err != nil {
			return err
		}
		f := &file{source: name, fsys: part.Files, size: info.Size(), mode: 0o666}
		if info.Mode()&0o100 != 0 {
			f.mode = 0o777
		}
		a.hold(f)
		return nil
	})
}

// hold adds a file, over any that has its path.
func (a *arrival) hold(f *file) {
	if old := a.held[f.source]; old != nil {
		*old = *f
		return
	}
	a.files, a.held[f.source] = append(a.files, f), f
}

// generates reports whether installing writes DEC and INF files. Those of a FAR
// are installed as they are.
func (a *arrival) generates() bool { return a.Kind != convert.FAR || a.Migrated }

// manifestFile returns the archive's path of the file that will describe a
// package or a module in the workspace.
func (a *arrival) manifestFile(m *model.Manifest) string {
	if a.generates() {
		return successor(m.Path)
	}
	return m.Path
}

// successor returns the DEC or INF file that stands for an SPD or MSA file, and
// any other name as it is.
func successor(name string) string {
	switch tree.Ext(name) {
	case ".spd":
		return tree.WithExt(name, ".dec")
	case ".msa":
		return tree.WithExt(name, ".inf")
	}
	return name
}

// generate adds the DEC, INF and UNI files.
func (p *Plan) generate(a *arrival) {
	changed := p.retarget(a)
	if !a.generates() {
		for _, m := range a.source.Manifests() {
			if changed[m.Path] {
				p.diags.Warnf(model.Position{File: a.locate(m.Path)}, ruleUnmet, "this file is installed as it is, and names a package or a file that is now elsewhere").
					Remedy = "Install with --migrate to have it written anew."
			}
		}
		return
	}
	in := convert.Input{Distribution: a.source, Parts: []*convert.Part{a.part}, Files: a.part.Files, External: p.packagesBesides(a)}
	docs, diags := in.Render(convert.EDK2, convert.RenderOptions{OnlyNew: true})
	p.diags.Add(diags...)
	for _, doc := range docs {
		f := document(doc.Path, doc.Data)
		if old := a.held[doc.Path]; old != nil {
			if a.Kind == convert.FAR && !changed[doc.Path] {
				continue
			}
			f.mode = old.mode
		}
		a.hold(f)
	}
}

func (p *Plan) packagesBesides(a *arrival) []*model.Package {
	packages := slices.Clone(p.request.Install.External)
	for _, other := range p.arriving {
		if other != a {
			packages = append(packages, other.source.Packages...)
		}
	}
	return packages
}

// applyMarks gives the files the modes that the description asks for.
func (p *Plan) applyMarks(a *arrival) {
	mark := func(dir string, sets []model.FileSet, mustExist bool) {
		for _, set := range sets {
			for _, listed := range set.Files {
				if f := a.held[path.Join(dir, listed.Path)]; f == nil && mustExist {
					p.diags.Warnf(listed.Pos, model.RuleMissingFile, "%s lists %s, and does not hold it", a.Archive, listed.Path)
				} else if f != nil && listed.Executable {
					f.mode |= 0o111
				}
			}
		}
	}
	mark(".", slices.Concat(a.source.Tools, a.source.Files), true)
	for _, m := range a.source.Manifests() {
		mark(m.Dir(), m.Files, false)
	}
	readOnly := map[*unit]bool{nil: isTrue(a.source.ReadOnly)}
	for _, u := range a.units {
		readOnly[u] = readOnly[nil]
	}
	for _, pkg := range a.source.Packages {
		u := a.unitAt[pkg.Dir()]
		readOnly[u] = readOnly[u] || isTrue(pkg.ReadOnly)
	}
	for _, f := range a.files {
		if readOnly[a.unitOf(f.source)] {
			f.mode &^= 0o222
		}
	}
}

func isTrue(flag *bool) bool { return flag != nil && *flag }

// includeFolders returns the packages' own include folders, in the workspace.
// An archive has no entry for one that is empty, and the build insists on it.
func (a *arrival) includeFolders() (dirs []string) {
	for _, pkg := range a.source.Packages {
		home := a.locate(pkg.Dir())
		for _, include := range pkg.Includes {
			dir := path.Join(home, include.Path)
			if tree.Within(home, dir) && !strings.Contains(dir, "$(") && checkPath(dir) == nil {
				dirs = append(dirs, dir)
			}
		}
	}
	return dirs
}
