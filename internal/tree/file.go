package tree

import (
	"errors"
	"io"
	"io/fs"
	"sync"
)

var buffers = sync.Pool{New: func() any { return new([64 << 10]byte) }}

// Copy writes a file's content to w, which is usually a hash.
func Copy(w io.Writer, fsys fs.FS, name string) (int64, error) {
	f, err := fsys.Open(name)
	if err != nil {
		return 0, err
	}
	defer f.Close()
	buffer := buffers.Get().(*[64 << 10]byte)
	defer buffers.Put(buffer)
	// Hiding the file's WriteTo keeps it from making a buffer of its own.
	return io.CopyBuffer(w, struct{ io.Reader }{f}, buffer[:])
}

// OpenFolder returns a folder as the Open of an [fs.FS] must.
func OpenFolder(info fs.FileInfo, entries []fs.DirEntry) fs.ReadDirFile {
	return &openFolder{info, entries}
}

type openFolder struct {
	info fs.FileInfo
	rest []fs.DirEntry
}

func (f *openFolder) Stat() (fs.FileInfo, error) { return f.info, nil }
func (f *openFolder) Close() error               { return nil }

func (f *openFolder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: f.info.Name(), Err: errors.New("is a directory")}
}

func (f *openFolder) ReadDir(n int) ([]fs.DirEntry, error) {
	if n > 0 && len(f.rest) == 0 {
		return nil, io.EOF
	}
	if n <= 0 || n > len(f.rest) {
		n = len(f.rest)
	}
	entries := f.rest[:n:n]
	f.rest = f.rest[n:]
	return entries, nil
}
