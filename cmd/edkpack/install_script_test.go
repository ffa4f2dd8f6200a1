package main

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/workspace/journal/journaltest"
)

// TestWorkspaceScripts runs the command-level tests of the workspace. Each starts
// with testdata/releases and these archives of it, and with $WORKSPACE set to ws:
//
//	base1.dist, base2.dist   BasePkg 1.0 and 2.0
//	user.dist, pinned.dist   UserPkg, which needs BasePkg: any version, or 1.0
//	solo.dist                a module that stands alone, and needs BasePkg
func TestWorkspaceScripts(t *testing.T) {
	start := t.TempDir()
	if err := os.CopyFS(start, os.DirFS(filepath.Join("testdata", "releases"))); err != nil {
		t.Fatal(err)
	}
	for archive, args := range map[string][]string{
		"base1": {"one/BasePkg"}, "base2": {"two/BasePkg"}, "user": {"one/UserPkg"}, "pinned": {"one/UserPkg", "--pin"}, "solo": {"one/Solo"},
	} {
		input := filepath.Join(start, args[0])
		testenv.Run(t, "edkpack", append([]string{"pack", input, "-w", filepath.Dir(input), "-o", filepath.Join(start, archive+".dist")}, args[1:]...)...)
	}
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join("testdata", "script", "workspace"),
		UpdateScripts: testenv.Updating(),
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPO", testenv.Root())
			env.Setenv("SOURCE_DATE_EPOCH", "1700000000")
			env.Setenv("WORKSPACE", filepath.Join(env.WorkDir, "ws"))
			return os.CopyFS(env.WorkDir, os.DirFS(start))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": expectStatus, "copytree": copyTree, "snapshot": takeSnapshot, "unchanged": expectUnchanged,
			"empty": expectEmpty, "writable": expectMode(0o200), "executable": expectMode(0o100), "edit": editFile,
		},
	})
}

// snapshotOf describes a tree, a line for each name in it.
func snapshotOf(ts *testscript.TestScript, dir string) string {
	tree, err := journaltest.Describe(ts.MkAbs(dir))
	ts.Check(err)
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(tree)) {
		fmt.Fprintln(&text, name, tree[name])
	}
	return text.String()
}

// takeSnapshot is "snapshot DIR".
func takeSnapshot(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]+".snapshot"), []byte(snapshotOf(ts, args[0])), 0o666))
}

// expectUnchanged is "unchanged DIR": since its snapshot, in every name, mode and byte.
func expectUnchanged(ts *testscript.TestScript, _ bool, args []string) {
	if diff := cmp.Diff(ts.ReadFile(args[0]+".snapshot"), snapshotOf(ts, args[0])); diff != "" {
		ts.Fatalf("%s changed (-before +now):\n%s", args[0], diff)
	}
}

// expectEmpty is "empty DIR".
func expectEmpty(ts *testscript.TestScript, _ bool, args []string) {
	if tree := snapshotOf(ts, args[0]); tree != "" {
		ts.Fatalf("%s holds:\n%s", args[0], tree)
	}
}

// expectMode makes "[!] COMMAND FILE...", which tests one bit of their modes.
func expectMode(bit fs.FileMode) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, not bool, args []string) {
		for _, name := range args {
			info, err := os.Stat(ts.MkAbs(name))
			ts.Check(err)
			if (info.Mode()&bit == 0) != not {
				ts.Fatalf("%s has the mode %v", name, info.Mode())
			}
		}
	}
}

// editFile is "edit FILE OLD NEW".
func editFile(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not hold %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, args[1], args[2])), 0o666))
}
