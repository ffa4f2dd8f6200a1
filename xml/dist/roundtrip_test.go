package dist_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/dist"
)

func write(t testing.TB, d *model.Distribution) []byte {
	t.Helper()
	data, diags := dist.Write(d)
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	return data
}

// parse allows warnings.
func parse(t testing.TB, data []byte) *model.Distribution {
	t.Helper()
	d, diags := dist.Parse("dist.pkg", data)
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	return d
}

func validate(t *testing.T, documents ...[]byte) {
	t.Helper()
	dir := t.TempDir()
	var files []string
	for i, data := range documents {
		files = append(files, filepath.Join(dir, fmt.Sprint(i, ".pkg")))
		testenv.WriteFile(t, files[i], data)
	}
	testenv.Validate(t, "DistributionPackage.xsd", append([]string{"--quiet"}, files...)...)
}

func dropForeign(d *model.Distribution) {
	for _, m := range d.Manifests() {
		m.Foreign = nil
	}
}

func TestAnyModelComesBackAndIsValid(t *testing.T) {
	var documents [][]byte
	for seed := range uint64(100) {
		for _, generate := range []func(uint64) *model.Distribution{modeltest.Wild, modeltest.Plausible} {
			want := generate(seed)
			data := write(t, want)
			if diff := modeltest.Diff(generate(seed), want); diff != "" {
				t.Fatalf("seed %d: writing changed the model:\n%s", seed, diff)
			}
			dropForeign(want)
			if diff := modeltest.Diff(want, parse(t, data)); diff != "" {
				t.Fatalf("seed %d:\n%s", seed, diff)
			}
			documents = append(documents, data)
		}
	}
	validate(t, documents...)
}

// The round trip would also pass if the extension held everything. This shows
// how little it needs to.
func TestStandardElementsSayAllTheyCan(t *testing.T) {
	own := regexp.MustCompile(`(?s)<edkpack .*?</UserExtensions>`)
	for seed := range uint64(200) {
		want := modeltest.Plausible(seed)
		got := parse(t, own.ReplaceAll(write(t, want), []byte("</UserExtensions>")))
		forgetExtended(want)
		// UPT's extension groups the build options by architecture.
		byText := cmpopts.SortSlices(func(a, b model.BuildOption) bool { return a.Flags < b.Flags })
		if diff := modeltest.Diff(want, got, byText); diff != "" {
			t.Fatalf("seed %d:\n%s", seed, diff)
		}
	}
}

// forgetExtended removes what a plausible model holds and the schema cannot.
func forgetExtended(d *model.Distribution) {
	d.Version = d.Version.Decimal()
	for _, m := range d.Manifests() {
		m.Syntax, m.Version = 0, m.Version.Decimal()
	}
	for _, p := range d.Packages {
		for i := range p.Includes {
			p.Includes[i].Private = false
		}
		for i := range p.LibraryClasses {
			p.LibraryClasses[i].Private = false
		}
		for _, list := range [][]model.Declaration{p.GUIDs, p.Protocols, p.PPIs} {
			for i := range list {
				list[i].Private = false
			}
		}
	}
	for _, m := range d.AllModules() {
		for i := range m.Dependencies {
			m.Dependencies[i].Path = ""
		}
		for i, b := range m.Binaries {
			if b.Type == "RAW" {
				m.Binaries[i].Type = "BIN"
			}
		}
	}
}
