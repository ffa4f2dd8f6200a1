package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/edkpack/edkpack/internal/testenv"
)

func wantAll(t *testing.T, got string, want ...string) {
	t.Helper()
	for _, w := range want {
		if !strings.Contains(got, w) {
			t.Errorf("%q is not in:\n%s", w, got)
		}
	}
}

func read(t *testing.T, name ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(name...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// TestRelease builds for this machine, and packs with the program of each artifact.
func TestRelease(t *testing.T) {
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("it compiles the program, and runs it from a Debian package")
	}
	testenv.Tool(t, "dpkg-deb")
	t.Chdir(testenv.Root())
	o := options{Version: "1.2.3-rc.1", Epoch: new(int64(1700000000)), Targets: []string{"linux/" + runtime.GOARCH}, Maintainer: "Example Corp."}
	var sums []string
	for range 2 {
		o.Output = t.TempDir()
		if err := o.run(t.Context(), io.Discard); err != nil {
			t.Fatal(err)
		}
		sums = append(sums, read(t, o.Output, "SHA256SUMS"))
	}
	if sums[0] != sums[1] {
		t.Errorf("two builds differ:\n%s\n%s", sums[0], sums[1])
	}
	t.Chdir(o.Output)
	folder, deb := "edkpack_1.2.3-rc.1_linux_"+runtime.GOARCH, "edkpack_1.2.3~rc.1_"+runtime.GOARCH+".deb"
	t.Setenv("LC_ALL", "C")
	wantAll(t, testenv.Run(t, "sha256sum", "-c", "SHA256SUMS"), folder+".tar.gz: OK", deb+": OK")
	wantAll(t, testenv.Run(t, "dpkg-deb", "--field", deb), "Version: 1.2.3~rc.1\n", "Architecture: "+runtime.GOARCH)
	testenv.Run(t, "tar", "-xzf", folder+".tar.gz")
	testenv.Run(t, "dpkg-deb", "--raw-extract", deb, ".")
	wantAll(t, testenv.Run(t, "md5sum", "-c", "DEBIAN/md5sums"), "usr/bin/edkpack: OK", "docs/commands.md: OK", "vendor-completions/_edkpack: OK")
	wantAll(t, read(t, folder, "THIRD-PARTY-NOTICES.txt"), "===== Go: LICENSE", "===== github.com/alecthomas/kong v")
	wantAll(t, testenv.Run(t, "./usr/bin/upt", "--help"), "--test-install")
	for _, program := range []string{"./" + folder + "/edkpack", "./usr/bin/edkpack"} {
		wantAll(t, testenv.Run(t, program, "--version"), "edkpack v1.2.3-rc.1\n")
		wantAll(t, testenv.Run(t, program, "pack", folder+"/examples/DemoPkg", "--allow-missing", "-o", "Demo.dist"), "wrote Demo.dist")
	}
}

func TestWindowsGetsAZip(t *testing.T) {
	r := release{version: "v1.0.0", date: time.Unix(1700000000, 0)}
	made, err := r.artifacts(target{"windows", "arm64"}, []byte("program"), []file{{name: "docs/a.md", data: []byte("manual")}})
	data := made["edkpack_1.0.0_windows_arm64.zip"]
	if err != nil || len(made) != 1 || !bytes.HasPrefix(data, []byte("PK")) {
		t.Fatalf("%d artifacts, %v", len(made), err)
	}
	t.Chdir(t.TempDir())
	testenv.WriteFile(t, "a.zip", data)
	testenv.Run(t, "unzip", "a.zip")
	for name, want := range map[string]string{"edkpack.exe": "program", "docs/a.md": "manual", "completions/edkpack.ps1": "Register-"} {
		wantAll(t, read(t, "edkpack_1.0.0_windows_arm64", name), want)
	}
}

func TestManual(t *testing.T) {
	docs, err := manual(fstest.MapFS{"LICENSE": {}, "README.md": {}, "docs/a/b.md": {}, "go.mod": {}, "dist/README.md": {}})
	if !slices.EqualFunc(docs, []string{"LICENSE", "README.md", "docs/a/b.md"}, func(f file, name string) bool { return f.name == name }) {
		t.Errorf("got %v, %v", docs, err)
	}
}

func TestDescribe(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_COMMITTER_DATE", "2024-01-02T05:04:05+02:00")
	git := func(args ...string) {
		testenv.Run(t, "git", append([]string{"-C", dir, "-c", "user.name=Example", "-c", "user.email=dev@example.com"}, args...)...)
	}
	want := func(pattern string) {
		t.Helper()
		got, err := describe(t.Context(), dir)
		if err != nil || !regexp.MustCompile("^"+pattern+"$").MatchString(got) || !versionForm.MatchString(got) {
			t.Errorf("got %q, %v; want %s", got, err, pattern)
		}
	}
	const commit = `\+git20240102030405\.\w{12}`
	git("init")
	git("commit", "--allow-empty", "-m", "First")
	want("v0.0.0" + commit)
	git("tag", "v1.0.0")
	want("v1.0.0")
	testenv.WriteFile(t, filepath.Join(dir, "new"), nil)
	want("v1.0.0" + commit + ".dirty")
	git("add", "new")
	git("commit", "-m", "Second")
	want("v1.0.0" + commit)
}

func TestBadVersions(t *testing.T) {
	for _, text := range []string{"", "1.2", "v1.2.3 -X", "../1.2.3"} {
		if v, err := parseVersion(text); err == nil {
			t.Errorf("%q is taken as %s", text, v)
		}
	}
}
