package convert_test

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

// openWith reads one input, and finds its dependencies in the given folders.
func openWith(t testing.TB, root fs.FS, name string, packagesPath ...string) *convert.Input {
	t.Helper()
	var o convert.Options
	for _, dir := range packagesPath {
		o.PackagesPath = append(o.PackagesPath, os.DirFS(dir))
	}
	in, diags := convert.Open(o, convert.Source{Root: root, Names: []string{name}})
	t.Cleanup(func() { in.Close() })
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	return in
}

func openXML(t testing.TB, xml string, packagesPath ...string) *convert.Input {
	t.Helper()
	return openWith(t, fstest.MapFS{"all.pkg": {Data: []byte(xml)}}, "all.pkg", packagesPath...)
}

func toXML(t testing.TB, in *convert.Input) string {
	t.Helper()
	return string(renderOne(t, in, convert.PKG, convert.RenderOptions{}))
}

// toTree writes the DEC, INF and UNI files into a new folder.
func toTree(t *testing.T, in *convert.Input) string {
	t.Helper()
	docs, diags := in.Render(convert.EDK2, convert.RenderOptions{})
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for _, doc := range docs {
		testenv.WriteFile(t, filepath.Join(dir, doc.Path), doc.Data)
	}
	return dir
}

var userExtensions = regexp.MustCompile(`(?s)<UserExtensions.*?</UserExtensions>`)

func TestRealTreesThroughXML(t *testing.T) {
	edk2, platforms := testenv.Corpus(t, "edk2"), testenv.Corpus(t, "edk2-platforms")
	t.Run("edk2", func(t *testing.T) { nothingIsLost(t, edk2, 1430) })
	t.Run("edk2-platforms", func(t *testing.T) { nothingIsLost(t, platforms, 819) })

	// Private and the structures of PCDs go with the extension, so the sections that
	// hold them somewhere are left to standardFacts. So is [Packages] in
	// edk2-platforms, whose lines start from roots that the XML does not know.
	const sections = "sources,depex,ppis,featurepcd,fixedpcd,patchpcd"
	t.Run("edk2 without extensions", func(t *testing.T) { standardElementsSuffice(t, edk2, sections+",guids,packages") })
	t.Run("edk2-platforms without extensions", func(t *testing.T) { standardElementsSuffice(t, platforms, sections, edk2) })
	t.Run("edits", func(t *testing.T) { editsShow(t, edk2) })
}

func nothingIsLost(t *testing.T, tree string, count int) {
	in := openWith(t, os.DirFS(tree), ".")
	xml := toXML(t, in)
	file := filepath.Join(t.TempDir(), "all.pkg")
	testenv.WriteFile(t, file, []byte(xml))
	testenv.Validate(t, "DistributionPackage.xsd", file)

	back := openXML(t, xml)
	if diff := modeltest.Diff(in.Distribution, back.Distribution); diff != "" {
		t.Errorf("the model changed:\n%.4000s", diff)
	}
	score := testenv.SurfaceDiff(t, tree, toTree(t, back))
	var same, all, kept, words int
	_, err := fmt.Sscanf(score, "%d/%d manifests mean the same; %d/%d comment words kept", &same, &all, &kept, &words)
	if err != nil || same != count || kept != words {
		t.Errorf("want %d manifests and every word, got %s", count, score)
	}
}

func standardElementsSuffice(t *testing.T, tree, sections string, packagesPath ...string) {
	in := openWith(t, os.DirFS(tree), ".", packagesPath...)
	back := openXML(t, userExtensions.ReplaceAllString(toXML(t, in), ""), packagesPath...)
	out := toTree(t, back)
	testenv.SurfaceDiff(t, "--only", sections, tree, out)
	regenerated := openWith(t, os.DirFS(out), ".", packagesPath...)
	if diff := modeltest.Diff(standardFacts(in.Distribution), standardFacts(regenerated.Distribution)); diff != "" {
		t.Errorf("%.4000s", diff)
	}
}

// standardFacts lists, in sorted lines, what surface-diff cannot judge without the extension.
func standardFacts(d *model.Distribution) (facts []string) {
	add := func(m *model.Manifest, e model.Entry, what ...any) {
		facts = append(facts, fmt.Sprintln(m.Path, slices.Sorted(slices.Values(e.Archs)), what))
	}
	for _, p := range d.Packages {
		for _, include := range p.Includes {
			add(&p.Manifest, include.Entry, path.Clean(include.Path))
		}
		for _, class := range p.LibraryClasses {
			add(&p.Manifest, class.Entry, class.Name, class.Header)
		}
		for _, guid := range slices.Concat(p.GUIDs, p.Protocols) {
			add(&p.Manifest, guid.Entry, guid.Name, guid.Value)
		}
		for _, pcd := range p.PCDs {
			token, _ := pcd.Token.Uint()
			for _, access := range pcd.Access {
				add(&p.Manifest, pcd.Entry, pcd.FullName(), access, pcd.Default, token)
			}
		}
	}
	for _, m := range d.AllModules() {
		for _, dependency := range m.Dependencies {
			// A package that is in neither tree is known by its path alone.
			if dependency.GUID.IsZero() {
				add(&m.Manifest, dependency.Entry, dependency.Path)
			} else {
				add(&m.Manifest, dependency.Entry, dependency.GUID)
			}
		}
		for _, class := range m.LibraryClasses {
			add(&m.Manifest, class.Entry, class.Name)
		}
		for _, class := range m.Provides {
			// One module's class has spaces in its name, which the schema does not allow.
			add(&m.Manifest, class.Entry, "provides", strings.ReplaceAll(class.Name, " ", "_"), class.ModuleTypes)
		}
		for _, guid := range slices.Concat(m.GUIDs, m.Protocols) {
			add(&m.Manifest, guid.Entry, guid.Name)
		}
		for _, pcd := range m.PCDs {
			add(&m.Manifest, pcd.Entry, pcd.FullName(), pcd.Access, pcd.Default)
		}
	}
	slices.Sort(facts)
	return slices.Compact(facts)
}

func editsShow(t *testing.T, edk2 string) {
	const dec, inf = "FatPkg/FatPkg.dec", "FatPkg/EnhancedFatDxe/Fat.inf"
	original := toXML(t, openWith(t, os.DirFS(edk2), "FatPkg", edk2))
	for _, c := range []struct{ old, replacement, file, want, gone string }{
		{">Flush.c<", ">Drain.c<", inf, "Drain.c", "Flush.c"},
		{"<Filename>Hash.c</Filename>", "", inf, "Info.c", "Hash.c"},
		{"<Filename>Open.c</Filename>", `<Filename SupArchList="X64">Open.c</Filename>`, inf, "[Sources.X64]", ""},
		{"<Keyword>UefiLib<", "<Keyword>OtherLib<", inf, "OtherLib", " UefiLib"},
		{`"TO_START"><CName>gEfiDiskIoProtocolGuid<`, `"PRODUCES"><CName>gEfiDiskIoProtocolGuid<`, inf, "## PRODUCES", ""},
		{">FatEntryPoint<", ">Begin<", inf, "= Begin", "FatEntryPoint"},
		{">UEFI_DRIVER<", ">DXE_DRIVER<", inf, "= DXE_DRIVER", "= UEFI_DRIVER"},
		{"</PcdCoded>", "</PcdCoded><DxeDepex><Expression>gNewGuid</Expression></DxeDepex>", inf, "gNewGuid", ""},
		{"1E73767F-8F52-4603-AEB4-F29B510B6766", "947988BE-8D5C-471a-893D-AD181C46BEBB", inf, "NetworkPkg/NetworkPkg.dec", "MdePkg.dec"},
		{`Version="0.3"`, `Version="7.5"`, dec, "= 7.5", "0.3"},
		{"<Abstract>FAT Package", "<Abstract>File systems", dec, "File systems", "FAT Package"},
	} {
		if !strings.Contains(original, c.old) {
			t.Errorf("the description has no %s", c.old)
			continue
		}
		out := toTree(t, openXML(t, strings.ReplaceAll(original, c.old, c.replacement), edk2))
		got, err := os.ReadFile(filepath.Join(out, c.file))
		if err != nil || !strings.Contains(string(got), c.want) || c.gone != "" && strings.Contains(string(got), c.gone) {
			t.Errorf("%s to %s: want %q and no %q, got %v\n%s", c.old, c.replacement, c.want, c.gone, err, got)
		}
	}
}

func BenchmarkPKG(b *testing.B) {
	in := openWith(b, os.DirFS(testenv.Corpus(b, "edk2")), ".")
	xml := toXML(b, in)
	b.Run("write", func(b *testing.B) {
		b.SetBytes(int64(len(xml)))
		for b.Loop() {
			toXML(b, in)
		}
	})
	b.Run("read", func(b *testing.B) {
		b.SetBytes(int64(len(xml)))
		for b.Loop() {
			openXML(b, xml)
		}
	})
}
