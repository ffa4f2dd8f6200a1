package tree

import (
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Finder looks paths up as Windows does, whatever the file system: in any
// letter case. It reads each folder once, and is safe for concurrent use.
type Finder struct {
	fsys   fs.FS
	walked []string
	top    node
}

// node is a file or a folder. Its entries are read when they are first needed.
type node struct {
	path string

	once          sync.Once
	exact, folded map[string]*node
}

// NewFinder returns a Finder for the files of fsys. Given the result of [Walk],
// it finds those files without reading their folders again.
func NewFinder(fsys fs.FS, walked ...string) *Finder {
	return &Finder{fsys: fsys, walked: walked, top: node{path: "."}}
}

// Find returns the path as the file system spells it. An exact match wins.
func (f *Finder) Find(name string) (actual string, found bool) {
	if _, found := slices.BinarySearch(f.walked, name); found {
		return name, true
	}
	if name == "." || !fs.ValidPath(name) {
		return name, name == "."
	}
	at := &f.top
	for base := range strings.SplitSeq(name, "/") {
		if at = at.entry(f.fsys, base); at == nil {
			return "", false
		}
	}
	return at.path, true
}

func (n *node) entry(fsys fs.FS, name string) *node {
	n.once.Do(func() {
		// A folder that cannot be read holds nothing that can be found.
		entries, _ := fs.ReadDir(fsys, n.path)
		n.exact, n.folded = make(map[string]*node, len(entries)), make(map[string]*node, len(entries))
		for _, e := range slices.Backward(entries) {
			child := &node{path: path.Join(n.path, e.Name())}
			n.exact[e.Name()], n.folded[fold(e.Name())] = child, child
		}
	})
	if child := n.exact[name]; child != nil {
		return child
	}
	return n.folded[fold(name)]
}

// fold also joins each accent to its letter, as macOS may store them apart.
func fold(name string) string {
	return strings.Map(func(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }, norm.NFC.String(name))
}
