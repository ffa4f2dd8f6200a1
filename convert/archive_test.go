package convert_test

import (
	"archive/zip"
	"bytes"
	"crypto/md5"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

// zipEntry is a member as another tool would write it: deflated, and with any name.
type zipEntry struct {
	name string
	data []byte
}

func zipOf(t *testing.T, entries ...zipEntry) []byte {
	t.Helper()
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for _, e := range entries {
		w, err := z.Create(e.name)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = w.Write(e.data)
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func entriesOf(t *testing.T, data []byte) (entries []zipEntry) {
	t.Helper()
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range z.File {
		data, err := fs.ReadFile(z, f.Name)
		if err != nil {
			t.Fatal(err)
		}
		entries = append(entries, zipEntry{f.Name, data})
	}
	return entries
}

func renamed(entries []zipEntry, rename func(string) string) []zipEntry {
	entries = slices.Clone(entries)
	for i := range entries {
		entries[i].name = rename(entries[i].name)
	}
	return entries
}

func openBytes(t *testing.T, data []byte) (*convert.Input, model.Diagnostics) {
	t.Helper()
	in, diags := convert.Open(convert.Options{}, convert.Source{Root: fstest.MapFS{"download": {Data: data}}, Names: []string{"download"}})
	t.Cleanup(func() { in.Close() })
	return in, diags
}

// meaning returns all that an archive gives: its manifests and its files.
func meaning(t *testing.T, data []byte) map[string]string {
	t.Helper()
	in, diags := openBytes(t, data)
	docs, more := in.Render(convert.EDK2, convert.RenderOptions{})
	if err := append(diags, more...).Err(); err != nil {
		t.Fatal(err)
	}
	all := map[string]string{}
	for _, doc := range docs {
		all[doc.Path] = string(doc.Data)
	}
	names, _ := in.FileNames()
	for _, name := range names {
		data, err := fs.ReadFile(in.Files, name)
		if err != nil {
			t.Fatal(err)
		}
		all[name] = string(data)
	}
	return all
}

// storedDist is an archive of layout 1. Every later edkpack must read it.
func storedDist(t *testing.T) (whole []byte, content, description zipEntry) {
	t.Helper()
	whole, err := os.ReadFile(filepath.Join("testdata", "layout1.dist"))
	if err != nil {
		t.Fatal(err)
	}
	entries := entriesOf(t, whole)
	return whole, entries[0], entries[1]
}

// signed returns a .dist around any content, with the right signature.
func signed(t *testing.T, description zipEntry, content []byte) []byte {
	t.Helper()
	description.data = regexp.MustCompile(`<Signature>\w+`).ReplaceAll(description.data, fmt.Appendf(nil, "<Signature>%X", md5.Sum(content)))
	return zipOf(t, description, zipEntry{"dist.content", content})
}

func TestDistZippedAgain(t *testing.T) {
	whole, content, description := storedDist(t)
	want := meaning(t, whole)
	if want["AppPkg/Café menu.txt"] != "tea\n" || !strings.Contains(want["AppPkg/App/App.inf"], "BusPkg/BusPkg.dec") {
		t.Fatalf("the stored archive reads as %q", want)
	}
	both, inner := []zipEntry{description, content}, entriesOf(t, content.data)
	for name, data := range map[string][]byte{
		"deflated, in another order": zipOf(t, both...),
		"other names and members":    zipOf(t, append(renamed(both, func(s string) string { return "My" + strings.ToUpper(s) }), zipEntry{"ReadMe.txt", nil})...),
		"a folder on Windows":        zipOf(t, renamed(both, func(s string) string { return `Downloads\app\` + s })...),
		"a folder on macOS": zipOf(t, append(renamed(both, func(s string) string { return "app/" + s }),
			zipEntry{"app/", nil}, zipEntry{".DS_Store", nil}, zipEntry{"app/._dist.pkg", nil}, zipEntry{"__MACOSX/app/._dist.pkg", nil})...),
		"content from Windows": signed(t, description, zipOf(t, renamed(inner, strings.NewReplacer("/", `\`, "é", "\x82").Replace)...)),
		"content from macOS": signed(t, description, zipOf(t, append(renamed(inner, strings.NewReplacer("é", "e\u0301").Replace),
			zipEntry{"AppPkg/", nil}, zipEntry{"__MACOSX/AppPkg/._ReadMe.md", nil})...)),
		"after a program": append([]byte("\x7fELF and so on"), whole...),
	} {
		if diff := cmp.Diff(want, meaning(t, data)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestBadDistsAreRefused(t *testing.T) {
	whole, content, description := storedDist(t)
	inner := entriesOf(t, content.data)
	with := func(name string) []byte {
		return signed(t, description, zipOf(t, append(slices.Clip(inner), zipEntry{name, nil})...))
	}
	flipped := slices.Clone(whole)
	flipped[100] ^= 1
	for _, c := range []struct {
		data []byte
		want string
	}{
		{whole[:len(whole)-1], "truncated"},
		{whole[:len(content.data)+200], "truncated"},
		{flipped, "checksum is wrong"},
		{zipOf(t, description, zipEntry{content.name, zipOf(t, inner[1:]...)}), "signature is wrong"},
		{zipOf(t, description), "no member that ends in .content"},
		{zipOf(t, description, content, zipEntry{"other.pkg", description.data}), "both dist.pkg and other.pkg"},
		{zipOf(t, description, content, content), "occurs twice"},
		{zipOf(t, content, zipEntry{description.name, []byte("<DistributionPackage>")}), "download/dist.pkg:1"},
		{zipOf(t, inner...), "not a .dist, a .far or a .pack"},
		{zipOf(t), "not a .dist, a .far or a .pack"},
		{signed(t, description, []byte("not a zip")), "download/dist.content: error: the archive is truncated"},
		{with("../outside"), "leads upwards"},
		{with("/outside"), "absolute"},
		{with(inner[0].name), "occurs twice"},
	} {
		if _, diags := openBytes(t, c.data); !diags.HasErrors() || !strings.Contains(diags.Err().Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, diags)
		}
	}
}

func TestDistWithEmptyContent(t *testing.T) {
	_, _, description := storedDist(t)
	if in, diags := openBytes(t, signed(t, description, nil)); diags.HasErrors() || len(in.Distribution.Packages) == 0 {
		t.Error(diags)
	}
}

func TestSampleArchivesOpen(t *testing.T) {
	for folder, kind := range map[string]convert.Archive{"upt": convert.Dist, "far": convert.FAR} {
		root := os.DirFS(testenv.Shared(t, "samples/"+folder))
		names, _ := fs.Glob(root, "*."+string(kind))
		in, diags := convert.Open(convert.Options{}, convert.Source{Root: root, Names: names})
		defer in.Close()
		if diags.HasErrors() || len(in.Parts) != len(names) || in.Parts[0].Archive != kind {
			t.Errorf("%d of %d opened: %v", len(in.Parts), len(names), diags.Err())
		}
	}
}
