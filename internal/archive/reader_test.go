package archive

import (
	stdzip "archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/model"
)

func open(data []byte) (*Reader, model.Diagnostics) {
	return Open(fstest.MapFS{"a.zip": {Data: data}}, "a.zip")
}

func mustOpen(t testing.TB, data []byte) *Reader {
	t.Helper()
	r, diags := open(data)
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	return r
}

const content = "content"

// foreign writes headers as they are, as another tool might. Each file holds content.
func foreign(t testing.TB, headers ...stdzip.FileHeader) []byte {
	t.Helper()
	var out bytes.Buffer
	z := stdzip.NewWriter(&out)
	for _, h := range headers {
		body := content
		if strings.HasSuffix(h.Name, "/") {
			body = ""
		}
		h.CompressedSize64 = uint64(len(body))
		if h.UncompressedSize64 == 0 {
			h.CRC32, h.UncompressedSize64 = crc32.ChecksumIEEE([]byte(body)), uint64(len(body))
		}
		w, err := z.CreateRaw(&h)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = io.WriteString(w, body)
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func named(t testing.TB, names ...string) []byte {
	t.Helper()
	headers := make([]stdzip.FileHeader, len(names))
	for i, name := range names {
		headers[i].Name = name
	}
	return foreign(t, headers...)
}

func withMode(name string, mode fs.FileMode) stdzip.FileHeader {
	h := stdzip.FileHeader{Name: name}
	h.SetMode(mode)
	return h
}

func TestReaderIsAFileSystem(t *testing.T) {
	r := mustOpen(t, named(t, "a/b/c", "a.b", "a/", "a/b-c", "empty/", "a0"))
	if err := fstest.TestFS(r, "a/b/c", "a.b", "a/b-c", "a0", "empty"); err != nil {
		t.Error(err)
	}
}

func TestModesAreReducedToTheRunBit(t *testing.T) {
	r := mustOpen(t, foreign(t, withMode("run", fs.ModeSetuid|0o777), withMode("plain", 0o400)))
	for name, want := range map[string]fs.FileMode{"run": 0o755, "plain": 0o644} {
		if info, err := r.Stat(name); err != nil || info.Mode() != want {
			t.Errorf("%s: %v, %v", name, info, err)
		}
	}
}

func TestArchivesZippedAgain(t *testing.T) {
	raw := "\x82\xa0.c"
	field := binary.LittleEndian.AppendUint32([]byte{0x75, 0x70, 10, 0, 1}, crc32.ChecksumIEEE([]byte(raw)))
	for name, c := range map[string]struct {
		data     []byte
		want     string
		warnings int
	}{
		"backslashes":  {named(t, `Pkg\Sub\a.c`), "Pkg/Sub/a.c", 0},
		"dot":          {named(t, "./", "./Pkg//a.c"), "Pkg/a.c", 0},
		"OEM page":     {named(t, "caf\x82.c"), "café.c", 1},
		"ANSI page":    {named(t, "caf\xe9.c"), "café.c", 1},
		"unicode path": {foreign(t, stdzip.FileHeader{Name: raw, Extra: append(field, "あ.c"...)}), "あ.c", 0},
		"macOS":        {named(t, "cafe\u0301.c", "__MACOSX/", "__MACOSX/._cafe\u0301.c", ".DS_Store", "._x"), "café.c", 0},
		"ours as is":   {written(t, Options{}, Bytes("._e\u0301", []byte(content))), "._e\u0301", 0},
		"program":      {append([]byte("MZ program"), named(t, "a.c")...), "a.c", 0},
		"our program":  {append([]byte("MZ"), written(t, Options{Offset: 2}, Bytes("a.c", []byte(content)))...), "a.c", 0},
	} {
		r, diags := open(c.data)
		if r == nil || len(diags) != c.warnings || !Is(fstest.MapFS{"a": {Data: c.data}}, "a") {
			t.Fatalf("%s: %v", name, diags)
		}
		if data, err := fs.ReadFile(r, c.want); string(data) != content || !slices.Equal(r.Names(), []string{c.want}) {
			t.Errorf("%s: holds %q, and %s is %q, %v", name, r.Names(), c.want, data, err)
		}
	}
}

func TestIsNotFooledByText(t *testing.T) {
	fsys := fstest.MapFS{"empty": {}, "text": {Data: []byte("PK, or " + endMagic + strings.Repeat(" ", 40))}, "folder/a": {}}
	for _, name := range []string{"empty", "text", "folder", "absent"} {
		if Is(fsys, name) {
			t.Errorf("%s passed for a zip", name)
		}
	}
}

func TestUnwrap(t *testing.T) {
	r := mustOpen(t, named(t, "top/", "top/in/a", "top/in/b/c", "__MACOSX/top/._in"))
	if first, second := r.Unwrap(), r.Unwrap(); !first || !second || r.Unwrap() || !slices.Equal(r.Names(), []string{"a", "b/c"}) {
		t.Errorf("left %q", r.Names())
	}
}

func nested(t *testing.T, inner []byte) []byte {
	t.Helper()
	var out bytes.Buffer
	w := NewWriter(&out, Options{})
	err := w.Store("stored", func(w io.Writer) error { _, err := w.Write(inner); return err })
	if err = errors.Join(err, w.Add(t.Context(), Bytes("deflated", inner)), w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestNestedArchivesReadConcurrently(t *testing.T) {
	small := named(t, "a", "b")
	spooled := append(make([]byte, maxInMemory), small...)
	for _, inner := range [][]byte{small, spooled} {
		outer := mustOpen(t, nested(t, inner))
		for _, name := range outer.Names() {
			r, diags := Open(outer, name)
			if r == nil || r.Label("a") != "a.zip/"+name+"/a" {
				t.Fatal(diags)
			}
			var readers sync.WaitGroup
			for range 8 {
				readers.Go(func() {
					if data, err := fs.ReadFile(r, "b"); string(data) != content {
						t.Errorf("%s: %q, %v", name, data, err)
					}
				})
			}
			readers.Wait()
			if err := r.Close(); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestBadArchivesAreRefused(t *testing.T) {
	huge := stdzip.FileHeader{Name: "a", Method: stdzip.Deflate, UncompressedSize64: FreeExpansion}
	wrapping := stdzip.FileHeader{Name: "b", Method: stdzip.Deflate, UncompressedSize64: 1<<64 - 1}
	second := huge
	second.Name = "b"
	for _, c := range []struct {
		data []byte
		want string
	}{
		{named(t, "../a"), "leads upwards"}, {named(t, `a\..\..\b`), "leads upwards"}, {named(t, "a/../b"), "leads upwards"},
		{named(t, "../"), "leads upwards"}, {named(t, "/etc/a"), "absolute"}, {named(t, `C:\a`), "absolute"},
		{named(t, `\\host\a`), "absolute"}, {named(t, "a\x1b[2J"), `a\x1b[2J" holds a control`}, {named(t, ""), "not a plain path"},
		{named(t, strings.Repeat("a/", MaxName)+"a"), "longer than"},
		{named(t, "a", "b", "a"), "twice"}, {named(t, "a/b", `a\b`), "twice"}, {named(t, "é", "e\u0301"), "twice"},
		{named(t, "a", "a.c", "a/b"), "both a file and a folder"},
		{foreign(t, withMode("a", fs.ModeSymlink)), "symbolic link"},
		{foreign(t, withMode("a", fs.ModeDevice)), "not a plain file"},
		{foreign(t, stdzip.FileHeader{Name: "a", Flags: flagEncrypted}), "encrypted"},
		{foreign(t, stdzip.FileHeader{Name: "a", Method: 9}), "method 9"},
		{foreign(t, stdzip.FileHeader{Name: "a", UncompressedSize64: 99}), "two different sizes"},
		{foreign(t, huge, second), "would expand"}, {foreign(t, huge, wrapping), "would expand"},
		{bytes.Replace(written(t, Options{}), []byte("archive 1"), []byte("archive 2"), 1), "layout 2"},
	} {
		if r, diags := open(c.data); r != nil || !strings.Contains(diags.Err().Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, diags)
		}
	}
}

func TestTooManyMembers(t *testing.T) {
	one := named(t, "a")
	start, end := bytes.Index(one, []byte("PK\x01\x02")), bytes.Index(one, []byte(endMagic))
	many := slices.Concat(one[:start], bytes.Repeat(one[start:end], MaxMembers+1), one[end:])
	if _, diags := open(many); len(diags) != 1 || diags[0].Rule != model.RuleLimit {
		t.Errorf("got %v", diags)
	}
}

func TestNestingDoesNotMultiplyTheRatio(t *testing.T) {
	const padding = 1 << 20
	claim := stdzip.FileHeader{Name: "a", Method: stdzip.Deflate, UncompressedSize64: FreeExpansion + padding*MaxRatio/2}
	inner := append(make([]byte, padding), foreign(t, claim)...)
	mustOpen(t, inner)
	if r, _ := Open(mustOpen(t, written(t, Options{}, Bytes("inner", inner))), "inner"); r != nil {
		t.Error("the inner archive was measured against its own size")
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	whole := nested(t, named(t, "a"))
	for size := range len(whole) {
		if r, _ := open(whole[:size]); r != nil {
			t.Errorf("the first %d of %d bytes opened, with %q", size, len(whole), r.Names())
		}
	}
}

func TestDamageIsFoundOnReading(t *testing.T) {
	for name, data := range map[string][]byte{
		"changed byte": bytes.Replace(named(t, "a"), []byte(content), []byte("cOntent"), 1),
		"zero sum":     foreign(t, stdzip.FileHeader{Name: "a", UncompressedSize64: uint64(len(content))}),
		"not deflate":  foreign(t, stdzip.FileHeader{Name: "a", Method: stdzip.Deflate}),
	} {
		if _, err := fs.ReadFile(mustOpen(t, data), "a"); err == nil || !strings.Contains(err.Error(), `"a" of a.zip is damaged`) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// FuzzOpen holds that whatever opens is a tree of safe names, in which no file
// gives more than it declared.
func FuzzOpen(f *testing.F) {
	f.Add(named(f, "a/", `a\b`, "caf\x82", "__MACOSX/._a"))
	f.Add(written(f, Options{}, Bytes("a/b", bytes.Repeat([]byte(content), 20))))
	f.Fuzz(func(t *testing.T, data []byte) {
		r, _ := open(data)
		if r == nil {
			return
		}
		r.Unwrap()
		var walked []string
		err := fs.WalkDir(r, ".", func(name string, e fs.DirEntry, err error) error {
			if err != nil || e.IsDir() {
				return err
			}
			walked = append(walked, name)
			info, _ := e.Info()
			if file, err := r.Open(name); err == nil {
				if n, _ := io.Copy(io.Discard, file); n > info.Size() {
					t.Errorf("%q gave %d bytes of %d", name, n, info.Size())
				}
			}
			return CheckName(name)
		})
		if slices.Sort(walked); err != nil || !slices.Equal(walked, r.Names()) {
			t.Errorf("walked %q of %q: %v", walked, r.Names(), err)
		}
	})
}
