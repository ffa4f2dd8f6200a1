package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/klauspost/compress/zip"

	"github.com/edkpack/edkpack/model"
)

const (
	localMagic = "PK\x03\x04"
	endMagic   = "PK\x05\x06"
	// maxTail is the longest end record: its fixed part and a comment.
	maxTail = 22 + 0xFFFF
	// maxInMemory is the largest file that is buffered rather than spooled to disk.
	maxInMemory = 8 << 20
)

// Is reports whether a file is a zip, even a damaged one, or a program with a
// zip appended.
func Is(fsys fs.FS, name string) bool {
	f, err := fsys.Open(name)
	if err != nil {
		return false
	}
	defer f.Close()
	head := make([]byte, len(localMagic))
	if _, err := io.ReadFull(f, head); err != nil {
		return false
	}
	if string(head) == localMagic || string(head) == endMagic {
		return true
	}
	at, ok := f.(io.ReaderAt)
	info, err := f.Stat()
	return ok && err == nil && endsAsZip(at, info.Size())
}

// endsAsZip looks for an end record whose comment stops where the file does.
func endsAsZip(at io.ReaderAt, size int64) bool {
	tail := make([]byte, min(size, maxTail))
	if n, _ := at.ReadAt(tail, size-int64(len(tail))); n < len(tail) {
		return false
	}
	i := bytes.LastIndex(tail, []byte(endMagic))
	return i >= 0 && i+22 <= len(tail) && i+22+int(binary.LittleEndian.Uint16(tail[i+20:])) == len(tail)
}

// Open opens a zip file, which may itself be a member of a [Reader]. The result
// is nil if there are errors, and must be closed otherwise.
func Open(fsys fs.FS, name string) (*Reader, model.Diagnostics) {
	r := &Reader{label: name}
	var diags model.Diagnostics
	content, err := r.acquire(fsys, name)
	if err != nil {
		diags.Errorf(model.Position{File: r.label}, model.RuleIO, "%v", err)
	} else {
		diags = r.load(content)
	}
	if diags.HasErrors() {
		r.Close()
		return nil, diags
	}
	return r, diags
}

// acquire gives random access to the file, and leaves r able to release it.
func (r *Reader) acquire(fsys fs.FS, name string) (*io.SectionReader, error) {
	f, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	r.release = append(r.release, f.Close)
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	r.budget = FreeExpansion + MaxRatio*uint64(info.Size())
	if outer, ok := fsys.(*Reader); ok {
		r.label, r.budget = outer.Label(name), outer.budget
	}
	if at, ok := f.(io.ReaderAt); ok && info.Mode().IsRegular() {
		return io.NewSectionReader(at, 0, info.Size()), nil
	}
	return r.spool(f)
}

// spool copies a stream, such as a deflated member, to where it can be read in any order.
func (r *Reader) spool(stream io.Reader) (*io.SectionReader, error) {
	var head bytes.Buffer
	n, err := io.CopyN(&head, stream, maxInMemory)
	if err == io.EOF { //nolint:errorlint // a wrapped EOF is a truncation
		return io.NewSectionReader(bytes.NewReader(head.Bytes()), 0, n), nil
	} else if err != nil {
		return nil, err
	}
	temp, err := os.CreateTemp("", "edkpack-*.zip")
	if err != nil {
		return nil, err
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	if os.Remove(temp.Name()) != nil {
		r.release = append(r.release, func() error { return os.Remove(temp.Name()) })
	}
	r.release = append(r.release, temp.Close)
	n, err = io.Copy(temp, io.MultiReader(&head, stream))
	return io.NewSectionReader(temp, 0, n), err
}

// Close releases the file.
func (r *Reader) Close() error {
	var errs []error
	for _, release := range slices.Backward(r.release) {
		errs = append(errs, release())
	}
	r.release = nil
	return errors.Join(errs...)
}

// limitError is a directory past one of the limits.
type limitError struct{ error }

// readDirectory parses the list of members, and stops at once past a limit.
func readDirectory(content *io.SectionReader) (*zip.Reader, error) {
	var members, size int
	count := func(h *zip.FileHeader) error {
		members++
		size += len(h.Name) + len(h.Extra) + len(h.Comment)
		switch {
		case members > MaxMembers:
			return limitError{fmt.Errorf("the archive has more than %d members", MaxMembers)}
		case size > MaxDirectory:
			return limitError{fmt.Errorf("the archive's list of members is larger than %d MiB", MaxDirectory>>20)}
		}
		return nil
	}
	z, err := zip.NewReaderWithOptions(content, content.Size(), zip.ReaderOptions{NameDecoder: count})
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, err
	}
	if !ownsFirstMember(z, content) {
		return nil, zip.ErrFormat
	}
	z.RegisterDecompressor(zip.Deflate, inflate)
	return z, nil
}

// ownsFirstMember reports whether the directory lists the member that the file
// starts with. A truncated archive can end in the directory of a zip stored
// inside it, and would pass for that one.
func ownsFirstMember(z *zip.Reader, content io.ReaderAt) bool {
	head := make([]byte, 30)
	if n, _ := content.ReadAt(head, 0); n < len(head) || string(head[:4]) != localMagic {
		return true
	}
	start := len(head) + int(binary.LittleEndian.Uint16(head[26:])) + int(binary.LittleEndian.Uint16(head[28:]))
	return slices.ContainsFunc(z.File, func(f *zip.File) bool {
		offset, err := f.DataOffset()
		return err == nil && offset == int64(start)
	})
}
