package main

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/md5"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/edkpack/edkpack/internal/testenv"
)

// folder is the content of some files, by their paths.
type folder map[string]string

func readFolder(t *testing.T, dir string) folder {
	t.Helper()
	files := folder{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && e.Type().IsRegular() {
			var data []byte
			data, err = os.ReadFile(filepath.Join(dir, name))
			files[name] = string(data)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// write puts the files into a new folder, beside an empty workspace named site.
func (f folder) write(t *testing.T) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, "site"), 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range f {
		testenv.WriteFile(t, filepath.Join(dir, name), []byte(text))
	}
	return dir
}

func (f folder) with(name, text string) folder {
	f = maps.Clone(f)
	f[name] = text
	return f
}

func (f folder) renamed(rename func(string) string) folder {
	all := folder{}
	for name, text := range f {
		all[rename(name)] = text
	}
	return all
}

// zipped deflates the files with data descriptors. Each extra member follows with no content.
func (f folder) zipped(t *testing.T, extra ...zip.FileHeader) string {
	t.Helper()
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		w, err := z.Create(name)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = w.Write([]byte(f[name]))
	}
	for _, h := range extra {
		if _, err := z.CreateRaw(&h); err != nil {
			t.Fatal(err)
		}
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func unzipped(t *testing.T, data string) folder {
	t.Helper()
	z, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	files := folder{}
	for _, f := range z.File {
		member, err := fs.ReadFile(z, f.Name)
		if err != nil {
			t.Fatal(err)
		}
		files[f.Name] = string(member)
	}
	return files
}

var signature = regexp.MustCompile(`<Signature>\w+`)

// withContent returns a .dist that holds another zip of files, with the right signature.
func withContent(t *testing.T, dist, content string) string {
	t.Helper()
	xml := signature.ReplaceAllString(unzipped(t, dist)["dist.pkg"], fmt.Sprintf("<Signature>%x", md5.Sum([]byte(content))))
	return folder{"dist.pkg": xml, "dist.content": content}.zipped(t)
}

// outcome is what a run of edkpack left.
type outcome struct {
	status         int
	stdout, stderr string
}

// runIn runs a command line, whose words hold no spaces. The deadline only ends a hang.
func runIn(t *testing.T, dir, line string) outcome {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "edkpack", strings.Fields(line)...)
	var stdout, stderr strings.Builder
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	cmd.Env = append(os.Environ(), "SOURCE_DATE_EPOCH=1700000000", "WORKSPACE=", "PACKAGES_PATH=")
	if err := cmd.Run(); cmd.ProcessState == nil || !cmd.ProcessState.Exited() || strings.Contains(stderr.String(), "internal error") {
		t.Fatalf("edkpack %s: %v\n%s", line, err, &stderr)
	}
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func mustRunIn(t *testing.T, dir, line string) outcome {
	t.Helper()
	o := runIn(t, dir, line)
	if o.status != exitDone {
		t.Fatalf("edkpack %s exits with %d:\n%s", line, o.status, o.stderr)
	}
	return o
}

// demoTree returns the demonstration package, with accents in its prose and in a file's name.
func demoTree(t *testing.T) folder {
	t.Helper()
	accents := strings.NewReplacer("Example Corp", "Société Modèle", "Tachometer.nasm", "Compte tours é.nasm")
	files := folder{}
	for name, text := range readFolder(t, filepath.Join(testenv.Root(), "examples", "DemoPkg")) {
		files["DemoPkg/"+accents.Replace(name)] = accents.Replace(text)
	}
	return files
}

// everyFormat returns [demoTree] beside itself as demo.pkg, demo.dist and so on,
// and a Framework tree in the folder old.
func everyFormat(t *testing.T) folder {
	t.Helper()
	dir := demoTree(t).write(t)
	for _, ext := range []string{"pkg", "pdsc", "json", "yaml"} {
		mustRunIn(t, dir, "convert DemoPkg -o demo."+ext)
	}
	for _, ext := range []string{"dist", "far", "pack"} {
		mustRunIn(t, dir, "pack DemoPkg -o demo."+ext)
	}
	files := readFolder(t, dir)
	for name, text := range readFolder(t, filepath.Join(testenv.Root(), "xml", "framework", "testdata", "tree")) {
		files["old/"+name] = strings.Replace(text, "<Abstract>", "<Abstract>Thé ", 1)
	}
	return files
}
