package archive

import (
	"io"
	"io/fs"
	"path"
	"slices"
	"sort"
	"strings"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/unicode/norm"

	"github.com/edkpack/edkpack/internal/tree"
)

// Reader is an open archive. Its files have the mode 0o644 or 0o755, and reading
// one to its end checks its sum. It is safe for concurrent use.
type Reader struct {
	label   string
	content *io.SectionReader
	// entries is sorted by name, so a folder is a run of it and needs no index.
	entries []entry
	// budget is what this archive, or one inside it, may expand to.
	budget  uint64
	release []func() error
}

type entry struct {
	name string
	file *zip.File
}

func (e entry) isFolder() bool { return strings.HasSuffix(e.name, "/") }

// Label returns the name by which messages call a member, or for "." the archive.
func (r *Reader) Label(member string) string { return path.Join(r.label, member) }

// Names returns the path of every file, sorted.
func (r *Reader) Names() []string {
	names := make([]string, 0, len(r.entries))
	for _, e := range r.entries {
		if !e.isFolder() {
			names = append(names, e.name)
		}
	}
	return names
}

// Unwrap makes the archive's one top folder its root, and reports whether there
// was just that. Zipping a folder, rather than its content, adds such a level.
func (r *Reader) Unwrap() bool {
	top := r.list(".")
	if len(top) != 1 || !top[0].IsDir() {
		return false
	}
	cut := len(top[0].Name()) + 1
	if slices.ContainsFunc(r.entries, func(e entry) bool { return hasDrive(e.name[cut:]) }) {
		return false
	}
	for i := range r.entries {
		r.entries[i].name = r.entries[i].name[cut:]
	}
	r.entries = slices.DeleteFunc(r.entries, func(e entry) bool { return e.name == "" })
	return true
}

func (r *Reader) search(name string) (int, bool) {
	return slices.BinarySearchFunc(r.entries, name, func(e entry, name string) int { return strings.Compare(e.name, name) })
}

// under returns the entries whose names start with prefix.
func (r *Reader) under(prefix string) []entry {
	start, _ := r.search(prefix)
	rest := r.entries[start:]
	return rest[:sort.Search(len(rest), func(i int) bool { return !strings.HasPrefix(rest[i].name, prefix) })]
}

func (r *Reader) hasFolder(name string) bool { return name == "." || len(r.under(name+"/")) > 0 }

// find describes a file or folder, whichever way its accents are composed.
func (r *Reader) find(op, name string) (info, error) {
	if !fs.ValidPath(name) {
		return info{}, &fs.PathError{Op: op, Path: name, Err: fs.ErrInvalid}
	}
	if i, ok := r.search(name); ok {
		return info(r.entries[i]), nil
	}
	if r.hasFolder(name) {
		return info{name: name}, nil
	}
	if composed := norm.NFC.String(name); composed != name {
		return r.find(op, composed)
	}
	return info{}, &fs.PathError{Op: op, Path: name, Err: fs.ErrNotExist}
}

func (r *Reader) list(folder string) []fs.DirEntry {
	prefix := folder + "/"
	if folder == "." {
		prefix = ""
	}
	var children []fs.DirEntry
	for rest := r.under(prefix); len(rest) > 0; {
		child, _, deeper := strings.Cut(rest[0].name[len(prefix):], "/")
		taken := 1
		if deeper {
			children = append(children, fs.FileInfoToDirEntry(info{name: prefix + child}))
			taken = len(r.under(prefix + child + "/"))
		} else if child != "" {
			children = append(children, fs.FileInfoToDirEntry(info(rest[0])))
		}
		rest = rest[taken:]
	}
	slices.SortFunc(children, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
	return children
}

// Stat implements fs.StatFS.
func (r *Reader) Stat(name string) (fs.FileInfo, error) {
	found, err := r.find("stat", name)
	if err != nil {
		return nil, err
	}
	return found, nil
}

// Open implements fs.FS. A member that is not compressed is also an io.ReaderAt.
func (r *Reader) Open(name string) (fs.File, error) {
	found, err := r.find("open", name)
	if err != nil {
		return nil, err
	}
	if found.IsDir() {
		return tree.OpenFolder(found, r.list(found.name)), nil
	}
	f := &openFile{info: found, archive: r}
	if f.stream, err = found.file.Open(); err != nil {
		return nil, f.damaged(err)
	}
	if found.file.Method != zip.Store {
		return f, nil
	}
	offset, err := found.file.DataOffset()
	if err != nil {
		return nil, f.damaged(err)
	}
	return storedFile{f, io.NewSectionReader(r.content, offset, found.Size())}, nil
}
