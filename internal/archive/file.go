package archive

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"path"
	"time"

	"github.com/klauspost/compress/zip"
)

// The only modes that a member has. Whatever else an archive claims is dropped.
const (
	plainMode      fs.FileMode = 0o644
	executableMode fs.FileMode = 0o755
)

// info is the fs.FileInfo of an entry. A folder has no zip.File.
type info entry

func (i info) Name() string { return path.Base(i.name) }
func (i info) IsDir() bool  { return i.file == nil }
func (i info) Sys() any     { return nil }

func (i info) Size() int64 {
	if i.IsDir() {
		return 0
	}
	return int64(i.file.UncompressedSize64)
}

func (i info) Mode() fs.FileMode {
	switch {
	case i.IsDir():
		return fs.ModeDir | executableMode
	case i.file.Mode()&0o100 != 0:
		return executableMode
	}
	return plainMode
}

func (i info) ModTime() time.Time {
	if i.IsDir() {
		return time.Time{}
	}
	return i.file.Modified
}

type openFile struct {
	info    info
	archive *Reader
	stream  io.ReadCloser
	// sum is kept only for a member that claims 0, which the zip reader lets pass.
	sum uint32
}

func (f *openFile) Stat() (fs.FileInfo, error) { return f.info, nil }
func (f *openFile) Close() error               { return f.stream.Close() }

func (f *openFile) Read(p []byte) (int, error) {
	n, err := f.stream.Read(p)
	if f.info.file.CRC32 == 0 {
		if f.sum = crc32.Update(f.sum, crc32.IEEETable, p[:n]); f.sum != 0 && errors.Is(err, io.EOF) {
			err = zip.ErrChecksum
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = f.damaged(err)
	}
	return n, err
}

func (f *openFile) damaged(cause error) error {
	if errors.Is(cause, zip.ErrChecksum) {
		cause = errors.New("its checksum is wrong")
	}
	return fmt.Errorf("the member %q of %s is damaged: %s", f.info.name, f.archive.label, cause.Error())
}

// storedFile lets a zip inside a zip be read in place.
type storedFile struct {
	*openFile
	io.ReaderAt
}
