package tree_test

import (
	"io/fs"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/internal/tree"
)

func TestMoved(t *testing.T) {
	files := fstest.MapFS{"a.c": {Data: []byte("a")}, "x/b.c": {Data: []byte("b")}, "hidden.c": {}}
	view := tree.Moved(files, map[string]string{"Pkg/Lib/a.c": "a.c", "Pkg/b.c": "x/b.c"})
	if err := fstest.TestFS(view, "Pkg/Lib/a.c", "Pkg/b.c"); err != nil {
		t.Error(err)
	}
	if _, err := fs.Stat(view, "hidden.c"); err == nil {
		t.Error("a file that was not moved is visible")
	}
}
