package convert_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/inf"
	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

// uptSections are all of surface-diff's, less the defines that UPT does not
// record: INF_VERSION, DEC_SPECIFICATION and the names of the UNI files.
const uptSections = "sources,binaries,packages,includes,libraryclasses,guids,protocols,ppis,pcd,fixedpcd,featurepcd,patchpcd," +
	"depex,buildoptions,userextensions,defines BASE_NAME,defines FILE_GUID,defines MODULE_TYPE,defines VERSION_STRING," +
	"defines PACKAGE_NAME,defines PACKAGE_GUID,defines PACKAGE_VERSION,defines LIBRARY_CLASS,defines ENTRY_POINT," +
	"defines UNLOAD_IMAGE,defines CONSTRUCTOR,defines DESTRUCTOR,defines PCI_,defines PI_,defines UEFI_"

// lostByUPT reports whether a line of surface-diff is about what UPT did not record.
func lostByUPT(line string) bool {
	return slices.ContainsFunc([]string{
		// The schema has no RAW, and UPT writes BIN.
		"lost ['BIN|Vtf0/Bin/ResetVec.ia32.raw|GCC'], added ['RAW|Vtf0/Bin/ResetVec.ia32.raw|GCC']",
		// It keeps only the last [BuildOptions] section.
		"ProbeDrv.inf: [buildoptions] for COMMON: lost [], added ['GCC:*_*_*_CC_FLAGS=-DFOO -DFIRST', 'MSFT:",
		// For a library that only a PEIM is dispatched with, it writes [Depex.common.PEIM] and [Depex] alike.
		"DebugCommunicationLibUsb3Pei.inf: [depex] for COMMON: lost ['gEfiPeiMemoryDiscoveredPpiGuid'], added []",
	}, func(known string) bool { return strings.Contains(line, known) })
}

func TestUPTDescriptionsAgreeWithTheirSources(t *testing.T) {
	samples := testenv.Shared(t, "samples/upt")
	trees := map[string]string{"edk2": testenv.Corpus(t, "edk2"), "udk2018": testenv.Corpus(t, "udk2018"), "synthetic": samples}
	archives, err := filepath.Glob(filepath.Join(samples, "*.dist"))
	if err != nil || len(archives) != 10 {
		t.Fatalf("want ten archives, got %v, %v", archives, err)
	}
	for _, archive := range archives {
		name := filepath.Base(archive)
		t.Run(name, func(t *testing.T) {
			origin, _, _ := strings.Cut(name, "-")
			in := openWith(t, os.DirFS(samples), name, trees[origin], trees["edk2"])
			out := toTree(t, in)

			// The generated tree goes first, since the source holds more packages.
			judge := exec.Command(testenv.Tool(t, "python3"), testenv.Shared(t, "tools/surface-diff"), "--only", uptSections, out, trees[origin])
			report, _ := judge.CombinedOutput()
			if lines := slices.DeleteFunc(slices.Collect(strings.Lines(string(report))), lostByUPT); len(lines) != 1 ||
				!strings.Contains(lines[0], "manifests mean the same") {
				t.Errorf("%s", report)
			}
			for _, m := range in.Distribution.AllModules() {
				source := readModule(t, trees[origin], m.Path)
				if diff := modeltest.Diff(recordedProse(source), recordedProse(m)); diff != "" {
					t.Errorf("%s:\n%s", m.Path, diff)
				}
			}
			if diff := modeltest.Diff(in.Distribution, openXML(t, toXML(t, in)).Distribution); diff != "" {
				t.Errorf("written again, the model changed:\n%s", diff)
			}
		})
	}
}

func readModule(t *testing.T, tree, name string) *model.Module {
	t.Helper()
	m, diags := inf.Read(os.DirFS(tree), name)
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	return m
}

// recordedProse lists what UPT takes from comments and UNI files, which surface-diff does not judge.
func recordedProse(m *model.Module) (facts []string) {
	for _, text := range slices.Concat(m.Abstract.Translations(), m.Description.Translations()) {
		if words := strings.Join(strings.Fields(text.Text), " "); words != "" {
			facts = append(facts, string(text.Lang)+" "+words)
		}
	}
	for _, use := range slices.Concat(m.GUIDs, m.Protocols, m.PPIs, m.BootModes) {
		for _, u := range use.Usages {
			if u.Kind != "" && u.Kind != model.Undefined {
				facts = append(facts, use.Name+" "+string(u.Kind))
			}
		}
	}
	slices.Sort(facts)
	return slices.Compact(facts)
}

func TestAnArchiveShowsWhichHeadersAreFiles(t *testing.T) {
	const xml = `<DistributionPackage><DistributionHeader><GUID>0A000000-0000-4000-8000-000000000001</GUID></DistributionHeader>
		<PackageSurfaceArea><Header><Name>P</Name><GUID>0A000000-0000-4000-8000-000000000002</GUID><PackagePath>P</PackagePath></Header>
		<PackageIncludes><PackageHeader><HeaderFile>Include</HeaderFile></PackageHeader>
		<PackageHeader><HeaderFile>Include/cstddef</HeaderFile></PackageHeader></PackageIncludes></PackageSurfaceArea></DistributionPackage>`
	archive := zipOf(t, zipEntry{"dist.pkg", []byte(xml)}, zipEntry{"dist.content", zipOf(t, zipEntry{"P/Include/cstddef", nil})})
	p := openWith(t, fstest.MapFS{"p.dist": {Data: archive}}, "p.dist").Distribution.Packages[0]
	if len(p.Includes) != 1 || len(p.Headers) != 1 || p.Headers[0].Path != "Include/cstddef" {
		t.Errorf("got the folders %v and the headers %v", p.Includes, p.Headers)
	}
}
