package convert_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/testenv"
)

func renderOne(t testing.TB, in *convert.Input, f convert.Format, o convert.RenderOptions) []byte {
	t.Helper()
	docs, diags := in.Render(f, o)
	if diags.HasErrors() || len(docs) != 1 {
		t.Fatalf("%d documents: %v", len(docs), diags.Err())
	}
	return docs[0].Data
}

func TestScriptFormatsOfEDK2(t *testing.T) {
	root := testenv.Corpus(t, "edk2")
	in := openWith(t, os.DirFS(root), ".")
	asJSON := renderOne(t, in, convert.JSON, convert.RenderOptions{})
	for _, f := range []convert.Format{convert.JSON, convert.YAML} {
		t.Run(string(f), func(t *testing.T) {
			// With no extension, the content alone tells the format.
			d, diags := convert.Read(fstest.MapFS{"model": {Data: renderOne(t, in, f, convert.RenderOptions{})}}, "model")
			back := &convert.Input{Distribution: d}
			if diags.HasErrors() || !bytes.Equal(renderOne(t, back, convert.JSON, convert.RenderOptions{}), asJSON) {
				t.Fatalf("the model does not come back the same: %v", diags.Err())
			}
			expectSameSurface(t, root, back, 1430)
		})
	}
	t.Run("cyclonedx", func(t *testing.T) {
		data := renderOne(t, in, convert.CycloneDX, convert.RenderOptions{})
		testenv.ValidateSBOM(t, data)
		var bom struct {
			Dependencies []struct {
				Ref       string
				DependsOn []string
			}
		}
		if err := json.Unmarshal(data, &bom); err != nil {
			t.Fatal(err)
		}
		refs := map[string]bool{}
		for _, d := range bom.Dependencies {
			refs[d.Ref] = true
		}
		if want := 1 + len(in.Distribution.Manifests()); len(refs) != want {
			t.Errorf("%d components have their dependencies, not %d", len(refs), want)
		}
	})
	t.Run("dot", func(t *testing.T) {
		for focus, want := range map[string]string{"": ">MdeModulePkg</text>", "FatPkg": ">UefiLib</text>"} {
			file := filepath.Join(t.TempDir(), "graph.dot")
			testenv.WriteFile(t, file, renderOne(t, in, convert.DOT, convert.RenderOptions{Focus: focus}))
			if svg := testenv.Run(t, "dot", "-Tsvg", file); !bytes.Contains([]byte(svg), []byte(want)) {
				t.Errorf("the graph of %q lacks %s", focus, want)
			}
		}
	})
}

func BenchmarkScriptFormats(b *testing.B) {
	in := openWith(b, os.DirFS(testenv.Corpus(b, "edk2")), ".")
	for _, f := range []convert.Format{convert.JSON, convert.YAML} {
		file := fstest.MapFS{"model": {Data: renderOne(b, in, f, convert.RenderOptions{})}}
		b.Run("write/"+string(f), func(b *testing.B) {
			for b.Loop() {
				renderOne(b, in, f, convert.RenderOptions{})
			}
		})
		b.Run("read/"+string(f), func(b *testing.B) {
			for b.Loop() {
				convert.Read(file, "model")
			}
		})
	}
}
