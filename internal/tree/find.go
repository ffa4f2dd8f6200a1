package tree

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// Finder looks paths up as Windows does, whatever the file system: in any
// letter case. It reads each folder once, and is safe for concurrent use.
type Finder struct {
	fsys    fs.FS
	known   []string
	mu      sync.Mutex
	folders map[string][]string
}

// NewFinder returns a Finder for the files of fsys. Given the result of [Walk],
// it finds those files without reading their folders again.
func NewFinder(fsys fs.FS, walked ...string) *Finder {
	return &Finder{fsys: fsys, known: walked, folders: map[string][]string{}}
}

// Find returns the path as the file system spells it. An exact match wins.
func (f *Finder) Find(name string) (actual string, found bool) {
	if _, found := slices.BinarySearch(f.known, name); found {
		return name, true
	}
	if name == "." || !fs.ValidPath(name) {
		return name, name == "."
	}
	actual = "."
	for base := range strings.SplitSeq(name, "/") {
		names := f.names(actual)
		i, found := slices.BinarySearch(names, base)
		if !found {
			// macOS may store an accent apart from its letter.
			base = norm.NFC.String(base)
			i = slices.IndexFunc(names, func(s string) bool { return strings.EqualFold(norm.NFC.String(s), base) })
		}
		if i < 0 {
			return "", false
		}
		actual = path.Join(actual, names[i])
	}
	return actual, true
}

func (f *Finder) names(dir string) []string {
	f.mu.Lock()
	names, known := f.folders[dir]
	f.mu.Unlock()
	if known {
		return names
	}
	// A folder that cannot be read holds nothing that can be found.
	entries, _ := fs.ReadDir(f.fsys, dir)
	for _, e := range entries {
		names = append(names, e.Name())
	}
	slices.Sort(names)
	f.mu.Lock()
	defer f.mu.Unlock()
	f.folders[dir] = names
	return names
}
