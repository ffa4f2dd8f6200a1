// Package inventory decides which files an archive holds, and lists each of
// them in the model, since an installer may take only what is listed.
package inventory

import (
	"crypto/sha256"
	"io/fs"
	"maps"
	"slices"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// RuleConflict is one path that two inputs would fill differently.
const RuleConflict model.Rule = "conflicting-inputs"

// Part is one input, with the place that its files come from.
type Part struct {
	Distribution *model.Distribution
	Root         fs.FS
	// Folders were asked for whole, and Files is what was found in them.
	Folders, Files []string
}

// Options adjusts [Take].
type Options struct {
	Exclude []string
	// Omit, if not nil, tells the files that are silently left out.
	Omit func(fs.FileInfo) bool
	// Roots are searched, after the parts', for the distribution's own tools and files.
	Roots []fs.FS
	// IsManifest tells a real DEC or INF from a file with such an extension.
	IsManifest func(root fs.FS, name string) bool
}

// Take returns the files of all parts, sorted and without the DEC and INF files
// that d describes, and adds those that d does not list yet to its headers and
// file sets. d is the parts as one. A listed file that cannot be packed is a warning.
func Take(d *model.Distribution, parts []Part, o Options) ([]archive.Member, model.Diagnostics) {
	t := taker{Options: o, described: map[string]bool{}, listed: map[string]bool{}, members: map[string]*archive.Member{}}
	for _, m := range d.Manifests() {
		if t.described[m.Path] {
			t.diags.Errorf(m.Pos, RuleConflict, "two of the inputs hold %s", m.Path).Remedy = "Pack them separately."
		}
		t.described[m.Path] = true
	}
	var places []*place
	for _, part := range parts {
		p := t.survey(part)
		t.addAll(p.Root, p.Files)
		places = append(places, p)
	}
	for _, p := range places {
		t.takeListed(p)
	}
	for _, root := range o.Roots {
		places = append(places, newPlace(Part{Root: root}))
	}
	d.Tools = t.takeSets(d.Tools, places)
	d.Files = t.takeSets(d.Files, places)

	members := make([]archive.Member, 0, len(t.members))
	for _, name := range slices.Sorted(maps.Keys(t.members)) {
		members = append(members, *t.members[name])
	}
	t.checkNames(members)
	t.record(d, members)
	return members, t.diags
}

type taker struct {
	Options
	// described holds the manifests' own paths, and listed those that the model names.
	described, listed map[string]bool
	members           map[string]*archive.Member
	diags             model.Diagnostics
}

// generated reports whether an installer writes the file from the description.
func (t *taker) generated(name string) bool {
	return t.described[name] && (tree.Ext(name) == ".dec" || tree.Ext(name) == ".inf")
}

func (t *taker) addAll(root fs.FS, names []string) {
	names = slices.DeleteFunc(slices.Clone(names), t.generated)
	members, diags := parallel.Collect(names, func(name string) (m *archive.Member, diags model.Diagnostics) {
		switch info, err := fs.Stat(root, name); {
		case err != nil && archive.CheckName(name) != nil:
			m = &archive.Member{Name: name} // checkNames has the better message
		case err != nil:
			diags.Errorf(model.Position{File: name}, model.RuleIO, "cannot read it: %v", tree.Cause(err))
		case t.Omit == nil || !t.Omit(info):
			m = new(archive.File(root, name, info))
		}
		return m, diags
	})
	t.diags.Add(diags...)
	for _, m := range members {
		if m == nil {
			continue
		}
		if first := t.members[m.Name]; first == nil {
			t.members[m.Name] = m
		} else if first.Size != m.Size || digest(first) != digest(m) {
			t.diags.Errorf(model.Position{File: m.Name}, RuleConflict, "two of the inputs hold this file, and they differ").
				Remedy = "Pack them separately, or leave the file out with --exclude."
		}
	}
}

// digest is zero for a file that cannot be read, which packing then reports.
func digest(m *archive.Member) (sum [sha256.Size]byte) {
	if m.FS == nil {
		return sum
	}
	hash := sha256.New()
	if _, err := tree.Copy(hash, m.FS, m.Source); err == nil {
		hash.Sum(sum[:0])
	}
	return sum
}

func (t *taker) checkNames(members []archive.Member) {
	for _, m := range members {
		if err := archive.CheckName(m.Name); err != nil {
			t.diags.Errorf(model.Position{File: m.Name}, model.RuleUnsafePath, "no archive can hold this file, since its name %v", err).
				Remedy = "Rename it, or leave it out with --exclude."
		}
	}
	if len(members) > archive.MaxMembers {
		t.diags.Errorf(model.Position{}, model.RuleLimit, "there are %d files, and an archive holds at most %d", len(members), archive.MaxMembers)
	}
}
