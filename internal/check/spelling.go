package check

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

// directory is every package in sight, for telling where a name can be had.
type directory struct {
	*symbols.Index
	names map[symbols.Kind][]string
	paths []string
}

func newDirectory(lists ...[]*model.Package) *directory {
	d := &directory{Index: symbols.New(lists...), names: map[symbols.Kind][]string{}}
	for _, p := range slices.Concat(lists...) {
		d.paths = append(d.paths, p.Path)
	}
	for _, kind := range []symbols.Kind{symbols.GUID, symbols.Protocol, symbols.PPI, symbols.PCD, symbols.LibraryClass} {
		d.names[kind] = d.Names(kind)
	}
	return d
}

// near returns the declared name that a misspelt one most likely means, or "".
func (d *directory) near(name string, kinds ...symbols.Kind) string {
	var names []string
	for _, kind := range kinds {
		names = append(names, d.names[kind]...)
	}
	// A PCD's own name is rarely in two token spaces, so there the space is what is wrong.
	if _, own, isPCD := strings.Cut(name, "."); isPCD {
		if i := slices.IndexFunc(names, func(s string) bool { return strings.HasSuffix(s, "."+own) }); i >= 0 {
			return names[i]
		}
	}
	return nearest(name, names)
}

// nearest returns the candidate that is a slip of the hand away from the word, or "".
func nearest[S ~string](word S, candidates []S) S {
	var best S
	limit, lower := min(1+len(word)/8, 3), strings.ToLower(string(word))
	for _, c := range candidates {
		if len(c) > len(word)+limit || len(c) < len(word)-limit {
			continue
		}
		other := strings.ToLower(string(c))
		if d := distance(lower, other, limit); d <= limit && isSlip(lower, other, d) {
			best, limit = c, d-1
		}
	}
	return best
}

// isSlip tells a few edits apart from another word between the same ends, as
// long names have much in common: gHisiTokenSpaceGuid is no gAsixTokenSpaceGuid.
func isSlip(a, b string, edits int) bool {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	shorter, longer := min(len(a), len(b)), max(len(a), len(b))
	return edits <= 1 || edits == longer-shorter || 2*edits <= longer
}

// distance counts the insertions, deletions, changes and swaps that turn a into
// b. It gives up, with a greater number, once they pass the limit.
func distance(a, b string, limit int) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range len(a) {
		row[0] = i + 1
		for j := range len(b) {
			change := previous[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		if slices.Min(row) > limit {
			return limit + 1
		}
		older, previous, row = previous, row, older
	}
	return previous[len(b)]
}

// didYouMean returns a remedy that offers a name, or "" for none.
func didYouMean[S ~string](name S) string {
	if name == "" {
		return ""
	}
	return "Did you mean " + string(name) + "?"
}
