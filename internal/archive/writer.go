package archive

import (
	"bufio"
	"context"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
)

// Member is a file to be written. Its content is the file Source of FS, which
// must still have Size bytes when it is read, or else Data.
type Member struct {
	Name       string
	Executable bool
	FS         fs.FS
	Source     string
	Size       int64
	Data       []byte
}

// Bytes returns a member that holds data.
func Bytes(name string, data []byte) Member {
	return Member{Name: name, Size: int64(len(data)), Data: data}
}

// File returns a member that holds a file, under the same path.
func File(fsys fs.FS, name string, info fs.FileInfo) Member {
	return Member{Name: name, Executable: info.Mode()&0o100 != 0, FS: fsys, Source: name, Size: info.Size()}
}

// Options are a writer's settings.
type Options struct {
	// Date is every member's time. Zip keeps it to two seconds, from 1980 to 2107.
	Date time.Time
	// Offset is the number of bytes that precede the archive in its file.
	Offset int64
	// Progress, if not nil, hears of each further piece of content that was written.
	Progress func(bytes int64)
}

// Writer writes a zip without folder entries, and zip64 where it must.
type Writer struct {
	options Options
	buffer  *bufio.Writer
	zip     *zip.Writer
	members int
}

// NewWriter starts an archive.
func NewWriter(w io.Writer, o Options) *Writer {
	buffer := bufio.NewWriterSize(w, blockSize)
	z := zip.NewWriter(buffer)
	z.SetOffset(o.Offset)
	return &Writer{options: o, buffer: buffer, zip: z}
}

// Add compresses members in parallel, and writes them in the order given.
func (w *Writer) Add(ctx context.Context, members ...Member) error {
	var current *openMember
	return compress(ctx, members, func(b *block) (err error) {
		if b.first {
			if current, err = w.begin(b); err != nil {
				return err
			}
		}
		if w.options.Progress != nil {
			w.options.Progress(int64(b.size))
		}
		if b.first && b.last {
			_, err = current.body.Write(b.out.Bytes())
			return err
		}
		current.header.CRC32 = b.crc
		return current.append(b.out.Bytes(), b.size)
	})
}

// begin writes a member's header. That of a member with several blocks cannot
// know its sum and sizes, which then follow the data.
func (w *Writer) begin(b *block) (*openMember, error) {
	h := w.header(b.member.Name, b.member.Executable, b.method)
	if b.last {
		h.CRC32, h.UncompressedSize64, h.CompressedSize64 = b.crc, uint64(b.size), uint64(b.out.Len())
	} else {
		h.Flags |= flagDescriptor
	}
	return w.create(h)
}

// Store adds a member as fill writes it, without compression, so that a zip
// inside this one can be read in place.
func (w *Writer) Store(name string, fill func(io.Writer) error) error {
	h := w.header(name, false, zip.Store)
	h.Flags |= flagDescriptor
	member, err := w.create(h)
	if err != nil {
		return err
	}
	return fill(storeWriter{member})
}

// Close writes the list of members. It leaves the underlying writer open.
func (w *Writer) Close() error {
	if err := w.zip.SetComment(commentPrefix + strconv.Itoa(layoutVersion)); err != nil {
		return err
	}
	if err := w.zip.Close(); err != nil {
		return err
	}
	return w.buffer.Flush()
}

func (w *Writer) header(name string, executable bool, method uint16) *zip.FileHeader {
	const version = 20 // deflate
	h := &zip.FileHeader{Name: name, Method: method, CreatorVersion: version, ReaderVersion: version}
	h.ModifiedDate, h.ModifiedTime = dosTime(w.options.Date) //nolint:staticcheck // CreateRaw reads no other field
	if utf8.RuneCountInString(name) != len(name) {
		h.Flags |= flagUTF8
	}
	h.SetMode(plainMode)
	if executable {
		h.SetMode(executableMode)
	}
	return h
}

func (w *Writer) create(h *zip.FileHeader) (*openMember, error) {
	if err := CheckName(h.Name); err != nil {
		return nil, fmt.Errorf("the name %q %w", h.Name, err)
	}
	if w.members++; w.members > MaxMembers {
		return nil, fmt.Errorf("an archive holds at most %d files", MaxMembers)
	}
	body, err := w.zip.CreateRaw(h)
	return &openMember{h, body}, err
}

func dosTime(t time.Time) (date, clock uint16) {
	switch {
	case t.Year() < 1980:
		t = time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)
	case t.Year() > 2107:
		t = time.Date(2107, 12, 31, 0, 0, 0, 0, time.UTC)
	}
	return uint16((t.Year()-1980)<<9 | int(t.Month())<<5 | t.Day()), uint16(t.Hour()<<11 | t.Minute()<<5 | t.Second()/2)
}

// openMember is the member being written. The zip writer keeps its header, and
// takes the sum and the sizes from there when the next member starts.
type openMember struct {
	header *zip.FileHeader
	body   io.Writer
}

// append writes data that expands to size bytes.
func (m *openMember) append(data []byte, size int) error {
	h := m.header
	h.UncompressedSize64 += uint64(size)
	h.CompressedSize64 += uint64(len(data))
	h.UncompressedSize = uint32(min(h.UncompressedSize64, 1<<32-1)) //nolint:staticcheck // the descriptor is written from it
	h.CompressedSize = uint32(min(h.CompressedSize64, 1<<32-1))     //nolint:staticcheck // likewise
	_, err := m.body.Write(data)
	return err
}

type storeWriter struct{ *openMember }

func (s storeWriter) Write(p []byte) (int, error) {
	s.header.CRC32 = crc32.Update(s.header.CRC32, crc32.IEEETable, p)
	if err := s.append(p, len(p)); err != nil {
		return 0, err
	}
	return len(p), nil
}
