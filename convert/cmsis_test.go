package convert_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/check"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

// toPDSC writes the input's pack descriptions into a new folder, and has xmllint judge them.
func toPDSC(t *testing.T, in *convert.Input) convert.Source {
	t.Helper()
	docs, diags := in.Render(convert.PDSC, convert.RenderOptions{})
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	var names, files []string
	for _, doc := range docs {
		if file := filepath.Join(dir, doc.Path); !doc.Companion {
			testenv.WriteFile(t, file, doc.Data)
			names, files = append(names, doc.Path), append(files, file)
		}
	}
	testenv.Validate(t, "PACK.xsd", files...)
	return convert.Source{Root: os.DirFS(dir), Names: names}
}

// expectSameSurface has the independent judge compare a tree with the manifests of an input.
func expectSameSurface(t *testing.T, tree string, in *convert.Input, manifests int) {
	t.Helper()
	score := testenv.SurfaceDiff(t, tree, toTree(t, in))
	if want := fmt.Sprintf("%d/%d manifests mean the same", manifests, manifests); !strings.HasPrefix(score, want) {
		t.Errorf("want %s, got %s", want, score)
	}
}

func TestRealTreesThroughPDSC(t *testing.T) {
	for _, c := range []struct {
		tree                string
		packages, manifests int
	}{{"edk2", 27, 1430}, {"edk2-platforms", 95, 819}} {
		t.Run(c.tree, func(t *testing.T) {
			t.Parallel()
			tree := testenv.Corpus(t, c.tree)
			written := toPDSC(t, openWith(t, os.DirFS(tree), "."))
			if len(written.Names) != c.packages {
				t.Errorf("there are %d descriptions, not %d", len(written.Names), c.packages)
			}
			back, diags := convert.Open(convert.Options{}, written)
			if err := diags.Err(); err != nil {
				t.Fatal(err)
			}
			expectSameSurface(t, tree, back, c.manifests)
		})
	}
}

// That the samples lose no element or attribute is for package pdsc to test.
func TestSamplePacksBecomeSoundManifests(t *testing.T) {
	samples := testenv.Shared(t, "samples/pdsc")
	files, _ := filepath.Glob(filepath.Join(samples, "*.pdsc"))
	valid := 0
	for _, file := range files {
		name := filepath.Base(file)
		if name == "ARM.RteTestGenerator.pdsc" {
			continue
		}
		valid++
		in := openWith(t, os.DirFS(samples), name)
		toPDSC(t, in)
		manifests, read := convert.Open(convert.Options{}, convert.Source{Root: os.DirFS(toTree(t, in)), Names: []string{"."}})
		if got, want := len(manifests.Distribution.Manifests()), len(in.Distribution.Manifests()); got != want {
			t.Errorf("%s gives %d manifests, not %d", name, got, want)
		}
		// A class is undeclared if its API is in another pack, or if it has no header.
		o := check.Options{
			Disable: []model.Rule{model.RuleMissingFile, model.RuleMissingHeader, "undeclared-library-class"},
			Text:    func(string) string { return "" },
		}
		if findings := check.Run(t.Context(), manifests, read, o); len(findings) > 0 {
			t.Errorf("%s: %v", name, findings)
		}
	}
	if valid != 12 {
		t.Errorf("there are %d valid samples", valid)
	}
}
