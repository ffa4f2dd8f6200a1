package workspace_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/workspace"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
)

// release is an archive of one package, NAME/NAME.dec, with one module.
type release struct {
	name, version string
	// needs names packages, and NAME@VERSION pins one.
	needs []string
	// files are further files, from the root. Those outside the package are
	// tools if they start with Tools/.
	files    map[string]string
	toolsDef string
}

func (r release) archive() string { return r.name + "-" + r.version + ".dist" }

func decText(name, version string) string {
	return fmt.Sprintf("[Defines]\n  PACKAGE_NAME = %s\n  PACKAGE_GUID = %s\n  PACKAGE_VERSION = %s\n[Includes]\n  Include\n",
		name, model.DeriveGUID(name), version)
}

func infText(name string, needs ...string) string {
	text := fmt.Sprintf("[Defines]\n  BASE_NAME = %s\n  FILE_GUID = %s\n  MODULE_TYPE = BASE\n[Packages]\n", name, model.DeriveGUID("module", name))
	for _, need := range needs {
		pkg, _, _ := strings.Cut(need, "@")
		text += fmt.Sprintf("  %s/%[1]s.dec\n", pkg)
	}
	return text
}

func (r release) tree() fstest.MapFS {
	tree := fstest.MapFS{
		r.name + "/" + r.name + ".dec": {Data: []byte(decText(r.name, r.version))},
		r.name + "/Lib/Lib.inf":        {Data: []byte(infText(r.name+"Lib", r.needs...))},
	}
	for name, content := range r.files {
		tree[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return tree
}

func (r release) pack(t testing.TB) []byte {
	t.Helper()
	in, diags := convert.Open(convert.Options{}, convert.Source{Root: r.tree(), Names: []string{r.name}})
	defer in.Close()
	d := in.Distribution
	d.Date = time.Unix(1700000000, 0)
	for i, need := range r.needs {
		pkg, version, _ := strings.Cut(need, "@")
		d.Packages[0].Modules[0].Dependencies[i].ID = model.ID{GUID: model.DeriveGUID(pkg), Version: model.Version(version)}
	}
	for _, name := range slices.Sorted(maps.Keys(r.files)) {
		if set := (model.FileSet{Name: "Set", Files: []model.File{{Path: name}}}); strings.HasPrefix(name, "Tools/") {
			d.Tools = append(d.Tools, set)
		} else if !strings.HasPrefix(name, r.name+"/") {
			d.Files = append(d.Files, set)
		}
	}
	if r.toolsDef != "" {
		d.Extensions = append(d.Extensions, model.Extension{UserID: "Example", Identifier: "ToolsDef", Text: r.toolsDef})
	}
	bundles, more := in.Pack(convert.Dist, convert.PackOptions{})
	if err := append(diags, more...).Err(); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := bundles[0].Write(t.Context(), &out, convert.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// shelf holds packed releases.
type shelf struct{ fs.FS }

func newShelf(t testing.TB, releases ...release) shelf {
	archives := fstest.MapFS{}
	for _, r := range releases {
		archives[r.archive()] = &fstest.MapFile{Data: r.pack(t)}
	}
	return shelf{archives}
}

// open reads archives afresh, as planning changes their model.
func (s shelf) open(t testing.TB, names ...string) *convert.Input {
	t.Helper()
	in, diags := convert.Open(convert.Options{}, convert.Source{Root: s.FS, Names: names})
	t.Cleanup(func() { in.Close() })
	if diags.HasErrors() {
		t.Fatal(diags.Err())
	}
	return in
}

// run makes one change as a command would, and returns the reasons for a refusal.
func run(t testing.TB, dir string, disk journal.Opener, r workspace.Request) error {
	t.Helper()
	w, diags := workspace.Open(t.Context(), dir, workspace.Options{Disk: disk})
	if w == nil {
		return diags.Err()
	}
	defer w.Close()
	r.Now = time.Unix(1700000000, 0)
	plan, diags := w.Plan(t.Context(), r)
	if plan == nil {
		return diags.Err()
	}
	defer plan.Close()
	_, err := plan.Commit(t.Context())
	return err
}
