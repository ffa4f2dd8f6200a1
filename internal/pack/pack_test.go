package pack_test

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/config"
	"github.com/edkpack/edkpack/internal/pack"
	"github.com/edkpack/edkpack/internal/testenv"
)

func request(root, output string) pack.Request {
	return pack.Request{
		Sources: []convert.Source{{Root: os.DirFS(root), Names: []string{"."}}},
		Config:  &config.Config{}, Archive: convert.Dist, Output: output, Date: time.Unix(1700000000, 0),
	}
}

func plan(t testing.TB, r pack.Request) *pack.Job {
	t.Helper()
	job, diags := pack.Plan(r)
	if err := diags.Err(); err != nil {
		t.Fatal(err)
	}
	return job
}

func smallTree(t *testing.T) string {
	t.Helper()
	root := t.TempDir()
	if err := os.CopyFS(root, os.DirFS(filepath.Join("testdata", "tree"))); err != nil {
		t.Fatal(err)
	}
	return root
}

func ignoreProgress(int64, int64) {}

func TestInterruptionLeavesNothing(t *testing.T) {
	for _, kind := range []convert.Archive{convert.Dist, convert.FAR, convert.CMSISPack} {
		parent := t.TempDir()
		r := request(smallTree(t), filepath.Join(parent, "new", "folder"))
		r.Archive, r.IntoFolder = kind, true
		ctx, cancel := context.WithCancel(t.Context())
		_, err := plan(t, r).Write(ctx, func(done, total int64) {
			if done == total {
				cancel()
			}
		})
		if left, _ := os.ReadDir(parent); !errors.Is(err, context.Canceled) || len(left) > 0 {
			t.Errorf("%s: got %v, and left %v", kind, err, left)
		}
		cancel()
	}
}

func TestFailureKeepsTheEarlierOutput(t *testing.T) {
	root, output := smallTree(t), filepath.Join(t.TempDir(), "a.dist")
	testenv.WriteFile(t, output, []byte("earlier"))
	job := plan(t, request(root, output))
	testenv.WriteFile(t, filepath.Join(root, "License.txt"), []byte("edited meanwhile"))
	if _, err := job.Write(t.Context(), ignoreProgress); err == nil || !strings.Contains(err.Error(), "License.txt changed") {
		t.Errorf("got %v", err)
	}
	left, _ := os.ReadDir(filepath.Dir(output))
	if data, _ := os.ReadFile(output); string(data) != "earlier" || len(left) != 1 {
		t.Errorf("the output is %q, among %v", data, left)
	}
}

func TestProgramPrecedesTheArchive(t *testing.T) {
	const program = "#!/bin/false\n"
	output := filepath.Join(t.TempDir(), "setup")
	r := request(smallTree(t), output)
	r.Program = func(w io.Writer) (int64, error) { return io.Copy(w, strings.NewReader(program)) }
	written, err := plan(t, r).Write(t.Context(), ignoreProgress)
	if err != nil {
		t.Fatal(err)
	}
	if data, _ := os.ReadFile(output); !strings.HasPrefix(string(data), program) || int64(len(data)) != written[0].Bytes {
		t.Errorf("wrote %d bytes, and reported %+v", len(data), written)
	}
	// unzip fails on offsets that do not count the program.
	testenv.Run(t, "unzip", "-tq", output)
}

// BenchmarkPack packs the tree that EDKPACK_TREE names, or else the edk2 corpus.
func BenchmarkPack(b *testing.B) {
	root := os.Getenv("EDKPACK_TREE")
	if root == "" {
		root = testenv.Corpus(b, "edk2")
	}
	r := request(root, filepath.Join(b.TempDir(), "all.dist"))
	r.AllowMissing = true
	b.ReportAllocs()
	for b.Loop() {
		if _, err := plan(b, r).Write(b.Context(), ignoreProgress); err != nil {
			b.Fatal(err)
		}
	}
}
