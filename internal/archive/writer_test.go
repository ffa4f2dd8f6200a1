package archive

import (
	stdzip "archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/edkpack/edkpack/internal/testenv"
)

var date = time.Date(2026, 3, 4, 5, 6, 8, 0, time.UTC)

func written(t testing.TB, o Options, members ...Member) []byte {
	t.Helper()
	var out bytes.Buffer
	w := NewWriter(&out, o)
	if err := errors.Join(w.Add(t.Context(), members...), w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// varied returns members of each size around a block's edges, that do and do not compress.
func varied() (members []Member) {
	random := rand.NewChaCha8([32]byte{})
	for _, size := range []int{0, 1, 900, blockSize - 1, blockSize, blockSize + 1, 2 * blockSize, 3*blockSize + 7} {
		noise, text := make([]byte, size), make([]byte, size)
		_, _ = random.Read(noise)
		for i := range text {
			text[i] = 'a' + noise[i%5000]%16
		}
		members = append(members,
			Bytes(fmt.Sprintf("noise/%d", size), noise), Bytes(fmt.Sprintf("téxt/%d", size), text),
			Bytes(fmt.Sprintf("zeros %d", size), make([]byte, size)))
	}
	members[1].Executable = true
	return members
}

func TestOtherReadersTakeWhatWeWrite(t *testing.T) {
	members := varied()
	var progress, total int64
	data := written(t, Options{Date: date, Progress: func(n int64) { progress += n }}, members...)
	z, err := stdzip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil || len(z.File) != len(members) {
		t.Fatal(err)
	}
	for i, m := range members {
		f := z.File[i]
		got, err := fs.ReadFile(z, m.Name)
		if err != nil || f.Name != m.Name || !bytes.Equal(got, m.Data) {
			t.Errorf("%s came back as %s with %d bytes: %v", m.Name, f.Name, len(got), err)
		}
		if f.Mode()&0o100 != 0 != m.Executable || !f.Modified.Equal(date) || f.NonUTF8 {
			t.Errorf("%s has the header %+v", m.Name, f.FileHeader)
		}
		if f.UncompressedSize64 > MaxRatio*f.CompressedSize64 {
			t.Errorf("%s expands from %d to %d, past what a Reader takes", m.Name, f.CompressedSize64, f.UncompressedSize64)
		}
		total += m.Size
	}
	if progress != total {
		t.Errorf("progress reached %d of %d", progress, total)
	}
	file := filepath.Join(t.TempDir(), "a.zip")
	testenv.WriteFile(t, file, data)
	testenv.Run(t, "unzip", "-tq", file)
}

func TestBytesDoNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := written(t, Options{Date: date}, varied()...)
	runtime.GOMAXPROCS(7)
	if !bytes.Equal(one, written(t, Options{Date: date}, varied()...)) {
		t.Error("one core and seven wrote different archives")
	}
}

func TestMoreMembersThanZip32Counts(t *testing.T) {
	members := make([]Member, 1<<16+1)
	for i := range members {
		members[i] = Bytes(fmt.Sprintf("%d/%d", i%100, i), nil)
	}
	if got := len(mustOpen(t, written(t, Options{}, members...)).Names()); got != len(members) {
		t.Errorf("read %d of %d members", got, len(members))
	}
}

func TestAddFails(t *testing.T) {
	fsys := fstest.MapFS{"small": {Data: []byte("abc")}, "large": {Data: make([]byte, 2*blockSize)}}
	file := func(name string, size int64) Member { return Member{Name: name, FS: fsys, Source: name, Size: size} }
	for _, c := range []struct {
		member Member
		want   string
	}{
		{file("small", 2), "changed while"}, {file("small", 4), "changed while"},
		{file("large", 2*blockSize-1), "changed while"}, {file("large", 3*blockSize), "changed while"},
		{file("absent", 1), "does not exist"}, {Bytes("../a", nil), "leads upwards"},
		{Member{Name: "a", FS: panickingFS{}}, "internal error"},
	} {
		members := append([]Member{c.member}, make([]Member, 3*window)...)
		for i := range members[1:] {
			members[i+1].Name = "rest"
		}
		if err := NewWriter(io.Discard, Options{}).Add(t.Context(), members...); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s of %d bytes: got %v, want %q", c.member.Name, c.member.Size, err, c.want)
		}
	}
}

type panickingFS struct{}

func (panickingFS) Open(string) (fs.File, error) { panic("broken") }

// zerosFS has one endless file under any name.
type zerosFS struct{ fs.File }

func (z zerosFS) Open(string) (fs.File, error) { return z, nil }
func (zerosFS) Read(p []byte) (int, error)     { clear(p); return len(p), nil }
func (zerosFS) Close() error                   { return nil }

func TestCancellationStopsWithinAFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	w := NewWriter(io.Discard, Options{Progress: func(int64) { cancel() }})
	if err := w.Add(ctx, Member{Name: "endless", FS: zerosFS{}, Size: 1 << 50}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkWriter(b *testing.B) {
	members := varied()
	var size int64
	for _, m := range members {
		size += m.Size
	}
	b.SetBytes(size)
	b.ReportAllocs()
	for b.Loop() {
		written(b, Options{}, members...)
	}
}
