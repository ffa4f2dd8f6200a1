package check

import (
	"cmp"
	"context"
	"io"
	"io/fs"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/check/schema"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// descriptions checks a part's XML against its schema.
func descriptions(part *convert.Part) (findings model.Diagnostics) {
	for _, doc := range part.Descriptions {
		if part.Format != convert.PKG && part.Format != convert.Framework {
			continue
		}
		// Why a document cannot be parsed is already among what was read.
		if root, _ := xmltree.Parse(doc.Path, doc.Data); root != nil {
			findings.Add(schema.Check(root)...)
		}
	}
	return findings
}

// members compares what an archive lists with what it holds, and reads each
// member to its end, where a wrong sum shows.
func members(ctx context.Context, part *convert.Part) (findings model.Diagnostics) {
	// Opening a FAR has done both, for the sake of its sums.
	if part.Archive == "" || part.Archive == convert.FAR || part.Files == nil || part.Distribution.IsEmpty() {
		return nil
	}
	whole := model.Position{File: part.Names[0]}
	var names []string
	err := fs.WalkDir(part.Files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	})
	if err != nil {
		findings.Errorf(whole, model.RuleIO, "cannot list the archive: %v", err)
	}
	findings.Add(parallel.Check(names, func(name string) (damage model.Diagnostics) {
		if err := readThrough(ctx, part.Files, name); err != nil {
			damage.Errorf(whole, archive.RuleArchive, "%v", tree.Cause(err))
		}
		return damage
	})...)
	if part.Archive == convert.Dist {
		findings.Add(distMembers(part, names)...)
	}
	return findings
}

func distMembers(part *convert.Part, names []string) (findings model.Diagnostics) {
	d := part.Distribution
	if d.Signature == "" {
		findings.Warnf(d.Pos, ruleUnsigned, "the archive has no <Signature>, so nothing ties its content to this description")
	}
	finder, listed := tree.NewFinder(part.Files), map[string]bool{}
	for _, l := range listings(d) {
		actual, found := finder.Find(l.name())
		listed[actual] = true
		switch {
		case l.lookedAt || hasMacro(l.path):
		case !found:
			findings.Errorf(cmp.Or(l.pos, d.Pos), model.RuleMissingFile, "the file %s is listed, and is not in the archive", l.name()).
				Remedy = "Pack the archive again."
		case actual != l.name():
			findings.Errorf(cmp.Or(l.pos, d.Pos), model.RuleFileCase, "%s is listed in another letter case than the member %s", l.name(), actual)
		}
	}
	for _, name := range names {
		if !listed[name] {
			findings.Warnf(d.Pos, ruleUnlistedFile, "the member %s is not listed", name)
		}
	}
	return findings
}

func readThrough(ctx context.Context, fsys fs.FS, name string) error {
	if ctx.Err() != nil {
		return nil //nolint:nilerr // The caller learns of the interruption from its context.
	}
	f, err := fsys.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = io.Copy(io.Discard, f)
	return err
}
