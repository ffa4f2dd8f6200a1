package convert_test

import (
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

const farManifest = "FrameworkArchiveManifest.xml"

func packAs(t *testing.T, kind convert.Archive, root fs.FS, name string) []byte {
	t.Helper()
	in, diags := convert.Open(convert.Options{}, convert.Source{Root: root, Names: []string{name}})
	defer in.Close()
	in.Distribution.Date = time.Unix(1700000000, 0).UTC()
	bundles, more := in.Pack(kind, convert.PackOptions{FixedGUID: true})
	if err := append(diags, more...).Err(); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := bundles[0].Write(t.Context(), &out, convert.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// migratedTree has each DEC and INF file in the place of its SPD or MSA file.
func migratedTree(t *testing.T) fstest.MapFS {
	files := frameworkTree(t)
	maps.DeleteFunc(files, func(name string, _ *fstest.MapFile) bool {
		return strings.HasSuffix(name, ".spd") || strings.HasSuffix(name, ".msa")
	})
	maps.Copy(files, testenv.CopyOf(t, os.DirFS("testdata/migrated")))
	return files
}

func TestFARHoldsTheTreeAsItIs(t *testing.T) {
	both, loose, mixed := frameworkTree(t), migratedTree(t), migratedTree(t)
	maps.Copy(both, migratedTree(t))
	move(loose, "BoardPkg/Meter/", "Apps/Meter/")
	delete(mixed, "BoardPkg/BoardPkg.dec")
	delete(mixed, "BoardPkg/Meter/Meter.inf")
	maps.Copy(mixed, frameworkTree(t))
	for title, files := range map[string]fstest.MapFS{
		"Framework": frameworkTree(t), "EDK II": migratedTree(t), "migrated in place": both, "a module alone": loose, "one of each": mixed,
	} {
		t.Run(title, func(t *testing.T) {
			far := packAs(t, convert.FAR, files, ".")
			in, diags := openBytes(t, far)
			tree, _ := convert.Read(files, ".")
			sorted := func(d *model.Distribution) []string { return slices.Sorted(strings.FieldsSeq(outline(d))) }
			if diff := cmp.Diff(sorted(tree), sorted(in.Distribution)); diff != "" || diags.HasErrors() {
				t.Fatal(diff, diags)
			}
			if diff := cmp.Diff(files, testenv.CopyOf(t, in.Files)); diff != "" {
				t.Error(diff)
			}
			first := entriesOf(t, far)[0]
			name := filepath.Join(t.TempDir(), farManifest)
			testenv.WriteFile(t, name, first.data)
			testenv.Validate(t, "framework/FarManifest.xsd", name)
		})
	}
}

func TestDistBecomesAFAR(t *testing.T) {
	dist := packAs(t, convert.Dist, migratedTree(t), ".")
	far := packAs(t, convert.FAR, fstest.MapFS{"x.dist": {Data: dist}}, "x.dist")
	if diff := cmp.Diff(meaning(t, dist), meaning(t, far)); diff != "" {
		t.Error(diff)
	}
}

// The stored archive is of the first layout, which every later edkpack must read.
func TestFARAsPeopleSaveIt(t *testing.T) {
	const stored = "testdata/layout1.far"
	fresh := packAs(t, convert.FAR, frameworkTree(t), ".")
	if _, err := os.Stat(stored); err != nil && testenv.Updating() {
		testenv.WriteFile(t, stored, fresh)
	}
	old, err := os.ReadFile(stored)
	if err != nil {
		t.Fatal(err)
	}
	if in, diags := openBytes(t, old); diags.HasErrors() || len(in.Distribution.Manifests()) != 6 || in.Distribution.Date.IsZero() {
		t.Error(outline(in.Distribution), diags)
	}
	want, entries := meaning(t, fresh), entriesOf(t, fresh)
	for title, data := range map[string][]byte{
		"by jar":      zipOf(t, append([]zipEntry{{"META-INF/MANIFEST.MF", nil}}, entries...)...),
		"in a folder": zipOf(t, renamed(entries, func(name string) string { return "Lamps/" + name })...),
		"on Windows":  zipOf(t, renamed(entries, strings.NewReplacer("/", `\`, farManifest, strings.ToLower(farManifest)).Replace)...),
	} {
		if diff := cmp.Diff(want, meaning(t, data)); diff != "" {
			t.Errorf("%s: %s", title, diff)
		}
	}
}

func TestFARFaults(t *testing.T) {
	const source = "CorePkg/LampDxe/Lamp.c"
	entries := entriesOf(t, packAs(t, convert.FAR, frameworkTree(t), "."))
	edited := func(name, from, to string) []zipEntry {
		changed := slices.Clone(entries)
		i := slices.IndexFunc(changed, func(e zipEntry) bool { return e.name == name })
		changed[i].data = bytes.Replace(changed[i].data, []byte(from), []byte(to), 1)
		return changed
	}
	for want, changed := range map[string][]zipEntry{
		"error: the Md5sum of " + source + " is wrong": edited(source, "Lamp", "Lump"),
		"error: the archive lacks " + source:           renamed(entries, strings.NewReplacer(source, "Other.c").Replace),
		"warning: Other.c is left out":                 append(slices.Clone(entries), zipEntry{"Other.c", nil}),
		"is spelled CorePkg/LampDxe/LAMP.c in the":     renamed(entries, strings.NewReplacer("Lamp.c", "LAMP.c").Replace),
		"BoardPkg.spd, which counts, says":             edited(farManifest, "000000000002<", "000000000009<"),
		"is not a file inside a workspace":             edited(farManifest, ">LampDxe/Lamp.c<", ">../../Lamp.c<"),
		"error: cannot read the XML":                   edited(farManifest, "</FarHeader>", ""),
		"error: BoardPkg/Board.fpd is not a package":   withoutSums(edited(farManifest, ">BoardPkg/BoardPkg.spd<", ">BoardPkg/Board.fpd<")),
	} {
		in, diags := openBytes(t, zipOf(t, changed...))
		if !slices.ContainsFunc(diags, func(d model.Diagnostic) bool { return strings.Contains(d.Error(), want) }) {
			t.Errorf("nothing says %q: %v", want, diags)
		}
		if _, err := fs.Stat(in.Files, "Other.c"); err == nil && !diags.HasErrors() {
			t.Error("a file that the manifest does not list would be installed")
		}
	}
}

// withoutSums leaves out what the schema allows a manifest to leave out.
func withoutSums(entries []zipEntry) []zipEntry {
	entries[0].data = regexp.MustCompile(` Md5sum="\w+"`).ReplaceAll(entries[0].data, nil)
	return entries
}
