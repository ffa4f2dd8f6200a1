package workspace_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/edkpack/edkpack/internal/workspace"
)

// BenchmarkInstall installs the archive that EDKPACK_ARCHIVE names, flushed, to
// give a profile of the whole work.
func BenchmarkInstall(b *testing.B) {
	archive := os.Getenv("EDKPACK_ARCHIVE")
	if archive == "" {
		b.Skip("EDKPACK_ARCHIVE is not set")
	}
	b.ReportAllocs()
	for b.Loop() {
		in := shelf{os.DirFS(filepath.Dir(archive))}.open(b, filepath.Base(archive))
		if err := run(b, b.TempDir(), nil, workspace.Request{Install: in, NoDeps: true}); err != nil {
			b.Fatal(err)
		}
	}
}
