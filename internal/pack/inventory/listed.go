package inventory

import (
	"cmp"
	"io/fs"
	"path"
	"slices"

	"github.com/edkpack/edkpack/internal/resolve"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// outcome is what became of a listed file.
type outcome int

const (
	packed outcome = iota
	absent
	excluded
	escaped
	isFolder
)

// fetch packs a listed file, in whatever letter case it is found.
func (t *taker) fetch(p *place, name string) outcome {
	actual := name
	if _, walked := slices.BinarySearch(p.Files, name); !walked {
		var found bool
		if actual, found = p.finder.Find(name); !found {
			return absent
		}
		if result := t.fetchUnwalked(p, actual); result != packed {
			return result
		}
	}
	// One in another case is left to be listed under its true name as well.
	t.listed[actual] = t.listed[actual] || actual == name
	return packed
}

func (t *taker) fetchUnwalked(p *place, name string) outcome {
	if _, walked := slices.BinarySearch(p.Files, name); walked {
		return packed
	}
	resolved, inside := tree.Real(p.Root, name)
	info, err := fs.Stat(p.Root, name)
	switch {
	case tree.Excluded(t.Exclude, p.Folders, name):
		return excluded
	case !inside || resolved != name && p.covers(name) || err != nil:
		return escaped
	case info.IsDir():
		return isFolder
	case !info.Mode().IsRegular():
		return escaped
	}
	t.addAll(p.Root, []string{name})
	return packed
}

// takeListed packs what the part's manifests list, wherever under the root that is.
func (t *taker) takeListed(p *place) {
	for _, pkg := range p.Distribution.Packages {
		for _, class := range pkg.LibraryClasses {
			t.fetchUnlisted(p, &pkg.Manifest, class.Header)
		}
		pkg.Headers = slices.DeleteFunc(pkg.Headers, func(h model.Header) bool { return !t.keep(p, &pkg.Manifest, h.Pos, h.Path) })
	}
	for _, m := range p.Distribution.AllModules() {
		for _, s := range m.Sources {
			t.require(p, m, s.Pos, s.Path)
		}
		for _, b := range m.Binaries {
			t.require(p, m, b.Pos, b.Path)
		}
	}
	for _, m := range p.Distribution.Manifests() {
		t.fetchUnlisted(p, m, m.Strings.Path)
		for i := range m.Files {
			set := &m.Files[i]
			set.Files = slices.DeleteFunc(set.Files, func(f model.File) bool { return !t.keep(p, m, f.Pos, f.Path) })
		}
		if !t.generated(m.Path) {
			t.fetchUnlisted(p, m, path.Base(m.Path))
		}
	}
	for _, platform := range p.Distribution.Platforms {
		t.fetchUnlisted(p, &model.Manifest{}, platform.Path)
	}
}

// fetchUnlisted packs a file that the model names, but not where an installer
// looks for the files to extract.
func (t *taker) fetchUnlisted(p *place, m *model.Manifest, listed string) {
	if listed != "" {
		name := m.Resolve(listed)
		before := t.listed[name]
		t.fetch(p, name)
		t.listed[name] = before
	}
}

// require packs a source or a binary. Opening the input has warned of an absent one.
func (t *taker) require(p *place, m *model.Module, pos model.Position, listed string) {
	name := m.Resolve(listed)
	pos = cmp.Or(pos, m.Pos)
	if owner, ok := resolve.Lender(p.Distribution, m, listed); ok && t.members[name] == nil {
		t.diags.Warnf(pos, model.RuleNotCarried, "%s is not packed, since it comes with %s, which the module depends on", name, owner)
		return
	}
	switch t.fetch(p, name) {
	case excluded:
		t.diags.Warnf(pos, model.RuleMissingFile, "%s is listed, and --exclude leaves it out", name)
	case escaped:
		t.diags.Warnf(pos, model.RuleMissingFile, "%s is listed, and is a link or a special file that cannot be packed", name).
			Remedy = "Put the file itself there, or pack a folder that holds the link's target too."
	case packed, absent, isFolder:
	}
}

// keep reports whether an item of a list of files is packed. One that is not
// must leave the list, or an installer would look for it.
func (t *taker) keep(p *place, m *model.Manifest, pos model.Position, listed string) bool {
	name := m.Resolve(listed)
	result := t.fetch(p, name)
	if result != packed && result != excluded {
		pos = cmp.Or(pos, m.Pos)
		t.diags.Warnf(pos, model.RuleMissingHeader, "the file %s is absent, and so is not listed in the archive", name)
	}
	return result == packed && !t.generated(name)
}

// takeSets packs the distribution's own tools or files, each from the first
// place that has it. A folder stands for the files under it.
func (t *taker) takeSets(sets []model.FileSet, places []*place) []model.FileSet {
	var kept []model.FileSet
	for _, set := range sets {
		var files []model.File
		for _, f := range set.Files {
			for _, name := range t.find(f, places) {
				if member := t.members[name]; member != nil {
					member.Executable, t.listed[name] = member.Executable && !f.Plain || f.Executable, true
					files = append(files, model.File{Pos: f.Pos, Path: name, OS: f.OS, Executable: member.Executable})
				}
			}
		}
		if set.Files = files; len(files) > 0 {
			kept = append(kept, set)
		}
	}
	return kept
}

func (t *taker) find(f model.File, places []*place) []string {
	for _, p := range places {
		result := t.fetch(p, f.Path)
		if result == absent {
			continue
		}
		actual, _ := p.finder.Find(f.Path)
		switch result {
		case isFolder:
			names, diags := tree.Walk(p.Root, []string{actual}, t.Exclude)
			t.diags.Add(diags...)
			t.addAll(p.Root, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return t.members[name] != nil }))
			return names
		case escaped:
			t.diags.Warnf(f.Pos, model.RuleMissingFile, "%s is listed, and is a link or a special file that cannot be packed", f.Path)
		case packed, absent, excluded:
		}
		return []string{actual}
	}
	t.diags.Warnf(f.Pos, model.RuleMissingFile, "the file %s is absent", f.Path).
		Remedy = "Its path starts from the root: the workspace, or the folder that holds the packages."
	return nil
}
