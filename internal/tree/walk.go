// Package tree finds the files of a source tree, and the root that their paths
// start from.
package tree

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/edkpack/edkpack/model"
)

// RuleSkipped is a link or a special file that is left out of a tree.
const RuleSkipped model.Rule = "skipped-file"

// Walk returns the files under some folders, sorted, by paths from the root.
// It leaves out version-control data, a workspace's Build and Conf, and what
// [Excluded] matches. It follows a link only if that stays inside the folders.
func Walk(fsys fs.FS, dirs, exclude []string) ([]string, model.Diagnostics) {
	w := walker{fsys: fsys, tops: dirs, exclude: exclude}
	for _, glob := range exclude {
		if !doublestar.ValidatePattern(slashed(glob)) {
			w.diags.Errorf(model.Position{}, model.RuleSyntax, "%q is not a valid pattern of files to exclude", glob)
		}
	}
	for _, w.top = range dirs {
		w.folder(w.top, false)
	}
	slices.Sort(w.files)
	return slices.Compact(w.files), w.diags
}

type walker struct {
	fsys          fs.FS
	tops, exclude []string
	top           string
	files         []string
	diags         model.Diagnostics
}

var versionControl = []string{".git", ".svn", ".hg", ".bzr", ".jj", ".repo", "_darcs", "CVS"}

func (w *walker) folder(dir string, linked bool) {
	entries, err := fs.ReadDir(w.fsys, dir)
	if err != nil {
		w.diags.Errorf(model.Position{File: dir}, model.RuleIO, "cannot read the folder: %v", Cause(err))
		return
	}
	workspace := w.isWorkspace(dir, entries)
	for _, e := range entries {
		name := path.Join(dir, e.Name())
		switch {
		case slices.Contains(versionControl, e.Name()):
		case workspace && !e.Type().IsRegular() && (e.Name() == "Build" || e.Name() == "Conf"):
		case matches(w.exclude, name, Rel(w.top, name)):
		case e.IsDir():
			w.folder(name, linked)
		case e.Type().IsRegular():
			w.files = append(w.files, name)
		default:
			w.special(name, linked)
		}
	}
}

// isWorkspace tells a workspace from a package that has a Conf of its own.
func (w *walker) isWorkspace(dir string, entries []fs.DirEntry) bool {
	if dir != w.top || slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return IsPackageFile(e.Name()) }) {
		return false
	}
	return dir == "." || slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), "edksetup.") })
}

func (w *walker) special(name string, linked bool) {
	skip := func(why string) {
		w.diags.Warnf(model.Position{File: name}, RuleSkipped, "skipped, because %s", why)
	}
	target, inside := Real(w.fsys, name)
	if !inside || !slices.ContainsFunc(w.tops, func(top string) bool { return w.holds(top, target) }) {
		skip("it is a link that leaves the tree")
		return
	}
	info, err := fs.Stat(w.fsys, name)
	switch {
	case err != nil:
		skip("it is a link to nothing")
	case info.Mode().IsRegular():
		w.files = append(w.files, name)
	case !info.IsDir():
		skip("it is not a regular file")
	case linked || Within(target, name):
		skip("it is a link to a folder that is already being read")
	default:
		w.folder(name, true)
	}
}

// holds allows for a top folder that is itself reached through a link.
func (w *walker) holds(top, target string) bool {
	if real, ok := Real(w.fsys, top); ok {
		top = real
	}
	return Within(top, target)
}

// Excluded reports whether a glob matches the file or a folder above it. A glob
// without a slash matches a name at any depth. One with a slash matches a path
// from the root, or from one of the given folders.
func Excluded(globs, dirs []string, name string) bool {
	for ; name != "." && name != "/"; name = path.Dir(name) {
		paths := []string{name}
		for _, dir := range dirs {
			if Within(dir, name) {
				paths = append(paths, Rel(dir, name))
			}
		}
		if matches(globs, paths...) {
			return true
		}
	}
	return false
}

func matches(globs []string, paths ...string) bool {
	for _, glob := range globs {
		glob = slashed(glob)
		for _, name := range paths {
			if !strings.Contains(glob, "/") {
				name = path.Base(name)
			}
			if doublestar.MatchUnvalidated(glob, name) {
				return true
			}
		}
	}
	return false
}

func slashed(glob string) string { return path.Clean(strings.ReplaceAll(glob, `\`, "/")) }
