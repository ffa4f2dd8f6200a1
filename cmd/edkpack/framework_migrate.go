package main

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/outfile"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// migrateInPlace writes each DEC and INF file beside the SPD or MSA file that it
// comes from, if the input has such files on disk. It only ever adds files.
func (a *app) migrateInPlace(in *convert.Input, docs []model.Document) (handled bool, err error) {
	places := a.migratedPlaces(in)
	if len(places) == 0 {
		if handled = isMigrated(in); handled {
			a.notef("the tree is migrated already, so nothing was written; for a copy of its manifests, name a folder with -o")
		}
		return handled, nil
	}
	docs = slices.DeleteFunc(docs, func(doc model.Document) bool { return places[doc.Path] == "" })
	for _, doc := range docs {
		if exists(places[doc.Path]) {
			return true, fmt.Errorf("%s exists already; delete it, or name a folder with -o", fromHere(places[doc.Path]))
		}
	}
	if err = outfile.WriteDocuments(a.ctx, docs, func(doc model.Document) string { return places[doc.Path] }); err == nil {
		a.notef("wrote %s beside the SPD and MSA files", report.Count(len(docs), "file"))
	}
	return true, err
}

// isMigrated reports whether a DEC or INF file of the input has its SPD or MSA file beside it.
func isMigrated(in *convert.Input) bool {
	forerunners := map[string]string{".dec": ".spd", ".inf": ".msa"}
	for _, part := range in.Parts {
		if part.Format != convert.EDK2 || part.Archive != "" {
			continue
		}
		finder := tree.NewFinder(part.Files)
		for _, m := range part.Distribution.Manifests() {
			if _, found := finder.Find(tree.WithExt(m.Path, forerunners[tree.Ext(m.Path)])); found {
				return true
			}
		}
	}
	return false
}

// migratedPlaces returns where on disk each Framework manifest's successor belongs, by its path from the root.
func (a *app) migratedPlaces(in *convert.Input) map[string]string {
	places := map[string]string{}
	for _, part := range in.Parts {
		i := slices.IndexFunc(a.sources.roots, func(root string) bool { return tree.Dir(root) == part.Files })
		if i < 0 || part.Format != convert.Framework {
			continue
		}
		add := func(name string) { places[name] = filepath.Join(a.sources.roots[i], filepath.FromSlash(name)) }
		for _, p := range part.Distribution.Packages {
			add(tree.WithExt(p.Path, ".dec"))
		}
		for _, m := range part.Distribution.AllModules() {
			add(tree.WithExt(m.Path, ".inf"))
		}
	}
	return places
}
