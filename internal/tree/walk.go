// Package tree finds the files of a source tree, and the root that their paths
// start from.
package tree

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/model"
)

// RuleSkipped is a link or a special file that is left out of a tree.
const RuleSkipped model.Rule = "skipped-file"

// Walk returns the files under some folders, sorted, by paths from the root.
// It leaves out version-control data, a workspace's Build and Conf, and what
// [Excluded] matches. It follows a link only if that stays inside the folders.
func Walk(fsys fs.FS, dirs, exclude []string) (files []string, diags model.Diagnostics) {
	for _, glob := range exclude {
		if !doublestar.ValidatePattern(Slashed(glob)) {
			diags.Errorf(model.Position{}, model.RuleSyntax, "%q is not a valid pattern of files to exclude", glob)
		}
	}
	w := walker{fsys: fsys, tops: dirs, exclude: exclude}
	var level []folder
	for _, dir := range dirs {
		level = append(level, folder{top: dir, name: dir})
	}
	for len(level) > 0 {
		listings, more := parallel.Collect(level, w.list)
		diags.Add(more...)
		level = nil
		for _, l := range listings {
			files, level = append(files, l.files...), append(level, l.folders...)
		}
	}
	slices.Sort(files)
	return slices.Compact(files), diags
}

type walker struct {
	fsys          fs.FS
	tops, exclude []string
}

// folder is one that is still to be read, under the top that was asked for.
type folder struct {
	top, name string
	// linked is set below a link, where no further link to a folder is followed.
	linked bool
}

type listing struct {
	files   []string
	folders []folder
}

var versionControl = []string{".git", ".svn", ".hg", ".bzr", ".jj", ".repo", "_darcs", "CVS"}

func (w *walker) list(dir folder) (l listing, diags model.Diagnostics) {
	entries, err := fs.ReadDir(w.fsys, dir.name)
	if err != nil {
		diags.Errorf(model.Position{File: dir.name}, model.RuleIO, "cannot read the folder: %v", Cause(err))
		return l, diags
	}
	workspace := dir.isWorkspace(entries)
	for _, e := range entries {
		name := path.Join(dir.name, e.Name())
		switch {
		case slices.Contains(versionControl, e.Name()):
		case workspace && !e.Type().IsRegular() && (e.Name() == "Build" || e.Name() == "Conf"):
		case len(w.exclude) > 0 && matches(w.exclude, name, Rel(dir.top, name)):
		case e.IsDir():
			l.folders = append(l.folders, folder{dir.top, name, dir.linked})
		case e.Type().IsRegular():
			l.files = append(l.files, name)
		default:
			if why := w.follow(&l, dir, name); why != "" {
				diags.Warnf(model.Position{File: name}, RuleSkipped, "skipped, because %s", why)
			}
		}
	}
	return l, diags
}

// isWorkspace tells a workspace from a package that has a Conf of its own.
func (dir folder) isWorkspace(entries []fs.DirEntry) bool {
	if dir.name != dir.top || slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return IsPackageFile(e.Name()) }) {
		return false
	}
	return dir.name == "." || slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), "edksetup.") })
}

// follow lists what a link leads to, or returns why it does not.
func (w *walker) follow(l *listing, dir folder, name string) (why string) {
	target, inside := Real(w.fsys, name)
	if !inside || !slices.ContainsFunc(w.tops, func(top string) bool { return w.holds(top, target) }) {
		return "it is a link that leaves the tree"
	}
	switch info, err := fs.Stat(w.fsys, name); {
	case err != nil:
		return "it is a link to nothing"
	case info.Mode().IsRegular():
		l.files = append(l.files, name)
	case !info.IsDir():
		return "it is not a regular file"
	case dir.linked || Within(target, name):
		return "it is a link to a folder that is already being read"
	default:
		l.folders = append(l.folders, folder{dir.top, name, true})
	}
	return ""
}

// holds allows for a top folder that is itself reached through a link.
func (w *walker) holds(top, target string) bool {
	if resolved, ok := Real(w.fsys, top); ok {
		top = resolved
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
		glob = Slashed(glob)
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
