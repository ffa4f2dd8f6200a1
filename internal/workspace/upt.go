package workspace

import (
	"cmp"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/internal/workspace/sqlite"
	"github.com/edkpack/edkpack/model"
)

const uptDatabase = "Conf/DistributionPackageDatabase.db"

// uptRecord is what UPT left of an installation.
type uptRecord struct {
	// copy is the archive in Conf/upt.
	copy string
	// sums holds the MD5 of each file, until weighUPT has turned them into digests.
	sums map[string]string
}

// uptTables is UPT's database. The comments name the columns that are used.
type uptTables struct {
	// 0 GUID, 1 version, 2 time, 3 name in Conf/upt, 4 first name.
	distributions []sqlite.Row
	// 0 path, 1 and 2 distribution, 3 MD5.
	files []sqlite.Row
	// 0 GUID, 3 and 4 distribution, 5 folder.
	packages []sqlite.Row
	// 0 GUID, 4 and 5 distribution, 6 folder.
	modules []sqlite.Row
}

func readUPTTables(fsys fs.FS) (t uptTables, err error) {
	data, err := textenc.ReadFile(fsys, uptDatabase, textenc.MaxDescription)
	table := func(name string, columns int) (rows []sqlite.Row) {
		if err == nil {
			rows, err = sqlite.Table(data, name, columns)
		}
		return rows
	}
	t = uptTables{table("DpInfo", 5), table("DpFileListInfo", 4), table("PkgInfo", 6), table("StandaloneModInfo", 7)}
	if err != nil {
		return uptTables{}, err
	}
	return t, nil
}

// loadUPT adds the archives that UPT installed. They stay out of the ledger,
// and its database is only ever read.
func (w *Workspace) loadUPT() (diags model.Diagnostics) {
	var names []string
	for _, e := range w.home.entries(uptFolder) {
		if e.Type().IsRegular() {
			names = append(names, uptFolder+"/"+e.Name())
		}
	}
	if len(names) == 0 {
		return nil
	}
	tables, err := readUPTTables(w.home.fsys)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		diags.Warnf(model.Position{File: uptDatabase}, ruleRecord, "cannot read UPT's database, so its archives alone tell what it installed: %v", tree.Cause(err))
	}
	var found []*Distribution
	for _, name := range names {
		d, err := w.adopt(name, tables)
		if err != nil {
			diags.Warnf(model.Position{File: name}, ruleRecord, "this is left out, as it cannot be read as an archive that UPT installed: %v", err)
			continue
		}
		found = append(found, d)
	}
	slices.SortStableFunc(found, func(a, b *Distribution) int { return a.Installed.Compare(b.Installed) })
	// A survey that was made for them does not know what they own.
	w.installed, w.survey = append(found, w.installed...), nil
	return diags
}

// adopt describes an archive of Conf/upt as if it were installed in the usual way.
func (w *Workspace) adopt(name string, tables uptTables) (*Distribution, error) {
	in, diags := convert.Open(convert.Options{}, convert.Source{Root: w.home.fsys, Names: []string{name}})
	defer in.Close()
	if err := diags.Err(); err != nil {
		return nil, err
	}
	if len(in.Parts) != 1 || in.Parts[0].Archive != convert.Dist {
		return nil, errors.New("it is no .dist archive")
	}
	a, err := newArrival(in.Parts[0])
	if err != nil {
		return nil, err
	}
	a.upt = &uptRecord{copy: name}
	if i := slices.IndexFunc(tables.distributions, func(r sqlite.Row) bool { return r[3] == path.Base(name) }); i >= 0 {
		a.followDatabase(tables, tables.distributions[i])
	} else {
		a.place(w.findUPTFolder(a))
		if err := a.guessFiles(); err != nil {
			return nil, err
		}
	}
	a.Files = slices.DeleteFunc(a.Files, func(f entry) bool { return checkPath(f.Path) != nil })
	// UPT does not record the folders that it made, so any that is left empty goes.
	folders := map[string]bool{uptFolder: true}
	fresh := newSite(w.dir, emptyView(), nil)
	for _, dir := range a.includeFolders() {
		fresh.ownFolders(folders, dir)
	}
	for _, f := range a.Files {
		fresh.ownFolders(folders, path.Dir(f.Path))
	}
	a.Folders, a.BaseName = slices.Sorted(maps.Keys(folders)), cmp.Or(a.source.BaseName, a.Name)
	a.describe()
	// UPT named each package by where it found it, which only the INF files tell.
	a.Needs = nil
	return a.Distribution, nil
}

// place puts each unit where folder says, or else where it falls.
func (a *arrival) place(folder func(*unit) string) {
	for _, u := range a.units {
		if u.to = folder(u); u.to == "" || checkPath(u.to) != nil {
			u.to = a.locate(u.from)
		}
		if a.unitAt[u.from] = u; u.to != u.from {
			a.Relocated[u.to] = u.from
		}
	}
}

func (a *arrival) followDatabase(t uptTables, row sqlite.Row) {
	ours := func(r sqlite.Row, at int) bool { return r[at] == row[0] && r[at+1] == row[1] }
	seconds, _ := strconv.ParseFloat(row[2], 64)
	a.Installed, a.Archive = time.Unix(int64(seconds), 0).UTC(), row[4]
	a.place(func(u *unit) (folder string) {
		rows, at := t.modules, 4
		if u.isPackage {
			rows, at = t.packages, 3
		}
		for _, r := range rows {
			if ours(r, at) && strings.EqualFold(r[0], u.manifests[0].GUID.String()) && folder != u.from {
				folder = tree.Slashed(r[at+2])
			}
		}
		return folder
	})
	a.upt.sums = map[string]string{}
	for _, r := range t.files {
		if ours(r, 1) {
			a.Files, a.upt.sums[tree.Slashed(r[0])] = append(a.Files, entry{Path: tree.Slashed(r[0])}), r[3]
		}
	}
}

// findUPTFolder looks for a package where UPT would have put it, and then by its identity.
func (w *Workspace) findUPTFolder(a *arrival) func(*unit) string {
	return func(u *unit) string {
		m := u.manifests[0]
		for _, dir := range []string{guidedPath(m), a.locate(u.from)} {
			if w.home.isFile(path.Join(dir, path.Base(m.Path))) {
				return dir
			}
		}
		s := w.surveyed()
		for _, p := range s.providers {
			if name, inside := s.inWorkspace(p); inside && p.owner == nil && m.Accepts(p.ID) {
				return path.Dir(name)
			}
		}
		return ""
	}
}

// guessFiles lists the archive's files, and those generated from it. UPT lays
// out the second kind in its own way, so they will seem edited, and be asked about.
func (a *arrival) guessFiles() error {
	in := convert.Input{Distribution: a.source, Files: a.part.Files}
	docs, _ := in.Render(convert.EDK2, convert.RenderOptions{OnlyNew: true})
	for _, doc := range docs {
		a.hold(document(doc.Path, doc.Data))
	}
	for _, f := range a.files {
		digest, err := f.sum()
		if err != nil {
			return err
		}
		a.Files = append(a.Files, entry{a.locate(f.source), digest})
	}
	return nil
}

// weighUPT gives its digest to each file that still has the MD5 that UPT recorded.
func (w *Workspace) weighUPT(d *Distribution) {
	if d.upt == nil || d.upt.sums == nil {
		return
	}
	for i, f := range d.Files {
		if !w.home.isFile(f.Path) {
			continue
		}
		// A file that cannot be read is reported when it is inspected.
		sum := md5.New()
		digest, err := journal.Sum(w.home.fsys, f.Path, sum)
		if err == nil && strings.EqualFold(d.upt.sums[f.Path], hex.EncodeToString(sum.Sum(nil))) {
			d.Files[i].Digest = digest
		}
	}
	d.upt.sums = nil
}
