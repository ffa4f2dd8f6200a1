package convert

import (
	"io/fs"
	"slices"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// FileNames returns the sorted names of the input's own files in Files: all of
// an archive, the folder of each package in a tree, and what the modules list.
func (in *Input) FileNames() ([]string, model.Diagnostics) {
	var (
		names []string
		diags model.Diagnostics
	)
	for _, part := range in.Parts {
		if part.Files == nil {
			continue
		}
		folders := []string{"."}
		if part.Archive == "" {
			folders = nil
			for _, p := range part.Distribution.Packages {
				folders = append(folders, p.Dir())
			}
		}
		found, more := tree.Walk(part.Files, folders, in.options.Exclude)
		diags.Add(more...)
		names = slices.Concat(names, found, in.listedElsewhere(part, found))
	}
	slices.Sort(names)
	return slices.Compact(names), diags
}

// listedElsewhere returns the files of a part's modules that are not among those found.
func (in *Input) listedElsewhere(part *Part, found []string) []string {
	var names []string
	finder := tree.NewFinder(part.Files)
	add := func(name string) {
		if _, known := slices.BinarySearch(found, name); known {
			return
		}
		name, exists := finder.Find(name)
		if _, inside := tree.Real(part.Files, name); exists && inside && !tree.Excluded(in.options.Exclude, part.Names, name) {
			if info, err := fs.Stat(part.Files, name); err == nil && info.Mode().IsRegular() {
				names = append(names, name)
			}
		}
	}
	for _, m := range part.Distribution.AllModules() {
		add(m.Path)
		add(m.Resolve(m.Strings.Path))
		for _, s := range m.Sources {
			add(m.Resolve(s.Path))
		}
		for _, b := range m.Binaries {
			add(m.Resolve(b.Path))
		}
	}
	return names
}
