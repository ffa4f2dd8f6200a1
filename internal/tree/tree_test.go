package tree_test

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/tree"
)

// files makes a file system of names. "a>b" is a link from a to b.
func files(names string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name := range strings.FieldsSeq(names) {
		if link, target, ok := strings.Cut(name, ">"); ok {
			fsys[link] = &fstest.MapFile{Mode: fs.ModeSymlink, Data: []byte(target)}
		} else {
			fsys[name] = &fstest.MapFile{}
		}
	}
	return fsys
}

func TestWalk(t *testing.T) {
	for _, c := range []struct {
		name, files, dir, exclude, want string
		warnings                        int
	}{
		{"workspace", "Build/a Conf/b .git/c P/.svn/d P/Conf/e P/.gitignore", ".", "", "P/.gitignore P/Conf/e", 0},
		{"package", "P.dec Build/a", ".", "", "Build/a P.dec", 0},
		{"globs", "P/a.o P/x/b.o P/Test/c P/x/Test/d P/x/e", "P", `*.o Test\**`, "P/x/Test/d P/x/e", 0},
		{"links inside", "P/a P/d/b P/l>a P/m>d", "P", "", "P/a P/d/b P/l P/m/b", 0},
		{"links outside", "s P/a P/l>../s P/m>/etc/passwd P/n>../../x P/o>l", "P", "", "P/a", 4},
		{"loops", "P/a P/self>. P/d/up>.. P/gone>nothing", "P", "", "P/a", 3},
	} {
		got, diags := tree.Walk(files(c.files), []string{c.dir}, strings.Fields(c.exclude))
		if strings.Join(got, " ") != c.want || len(diags) != c.warnings || diags.HasErrors() {
			t.Errorf("%s: got %v and %v", c.name, got, diags)
		}
	}
}

func TestFind(t *testing.T) {
	finder := tree.NewFinder(tree.Union(files("Ia32/A.c Ia32/a.c"), files("Ia32/The\u0301.c")))
	for listed, want := range map[string]string{"IA32/a.c": "Ia32/a.c", "ia32/THÉ.C": "Ia32/The\u0301.c", "Ia32/b.c": "", "../a": ""} {
		if got, found := finder.Find(listed); found != (want != "") || found && got != want {
			t.Errorf("%s gave %q", listed, got)
		}
	}
}

func TestLocate(t *testing.T) {
	top := t.TempDir()
	for name, text := range map[string]string{
		"ws/Plain/Plain.dec":       "",
		"ws/Plain/M/M.inf":         "",
		"ws/Vendor/Deep/Deep.dec":  "",
		"ws/Vendor/Deep/M/M.inf":   "[Packages]\n  Vendor\\Deep\\Deep.dec\n",
		"ws/Loose/App/App.inf":     "[Packages]\n  Plain/Plain.dec\n",
		"ws/Other/Pkg/Pkg.dec":     "",
		"ws/Other/Pkg/M.inf":       "[Packages]\n  Plain/Plain.dec\n  Pkg/Pkg.dec\n",
		"ws/Vendor/Deep/Deep.dist": "",
	} {
		testenv.WriteFile(t, filepath.Join(top, name), []byte(text))
	}
	for _, c := range []struct{ input, root, want string }{
		{"ws", "", "."},
		{"ws/Plain", "", "Plain"},
		{"ws/Plain/M/M.inf", "", "Plain/M/M.inf"},
		{"ws/Vendor", "", "Vendor"},
		{"ws/Vendor/Deep/Deep.dec", "", "Vendor/Deep/Deep.dec"},
		{"ws/Loose/App", "", "Loose/App"},
		{"ws/Other", "", "."},
		{"ws/Other/Pkg", "", "Pkg"},
		{"ws/Other/Pkg", "ws", "Other/Pkg"},
		{"ws/Other/Pkg", "ws/Plain", "Pkg"},
		{"ws/Vendor/Deep/Deep.dist", "", "Deep.dist"},
	} {
		var roots []string
		if c.root != "" {
			roots = []string{filepath.Join(top, c.root)}
		}
		if _, got, err := tree.Locate(filepath.Join(top, c.input), roots); got != c.want || err != nil {
			t.Errorf("%s with the root %q gave %s, %v", c.input, c.root, got, err)
		}
	}
}
