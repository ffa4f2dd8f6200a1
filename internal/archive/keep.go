package archive

import "slices"

// Keep hides every folder entry, and every file for which wanted is false. It
// must be called before the reader is shared.
func (r *Reader) Keep(wanted func(name string) bool) {
	r.entries = slices.DeleteFunc(r.entries, func(e entry) bool { return e.isFolder() || !wanted(e.name) })
}
