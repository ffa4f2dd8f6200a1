package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

// refused runs edkpack, which must exit with 1, and returns its two streams.
func refused(t *testing.T, args ...string) (stdout, stderr string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "edkpack", args...)
	var out, errs strings.Builder
	cmd.Stdout, cmd.Stderr = &out, &errs
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != exitRefused {
		t.Fatalf("edkpack %v was not refused: %v\n%s", args, err, &errs)
	}
	return out.String(), errs.String()
}

func mentions(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

func TestFrameworkCorpusMigrates(t *testing.T) {
	root := testenv.Corpus(t, "framework")
	testenv.Run(t, "edkpack", "convert", root, "--to", "edk2", "--quiet")

	t.Run("every name is in the output", func(t *testing.T) { compareWithXML(t, root) })

	t.Run("check finds only the sources' faults", func(t *testing.T) {
		stdout, _ := refused(t, "check", root, "--json")
		var result struct{ Findings []model.Diagnostic }
		if err := json.Unmarshal([]byte(stdout), &result); err != nil {
			t.Fatal(err)
		}
		got := map[string]int{}
		for _, d := range result.Findings {
			if d.Severity == model.Error {
				got[filepath.Base(d.File)+" "+string(d.Rule)]++
			}
		}
		// MinimumShell.msa lists binaries that the tree lacks, and MdePkg.spd gives two PCDs the token 0xC.
		want := map[string]int{"MinimumShell.inf missing-file": 142, "MdePkg.dec duplicate-token": 1}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	})

	t.Run("the DIST round trip keeps it", func(t *testing.T) {
		dist, workspace := filepath.Join(t.TempDir(), "all.dist"), t.TempDir()
		testenv.Run(t, "edkpack", "pack", root, "-o", dist, "--allow-missing")
		testenv.Run(t, "edkpack", "install", "-w", workspace, dist)
		mentions(t, testenv.SurfaceDiff(t, root, workspace), "208/208 manifests mean the same")
	})
}

func TestSampleFARs(t *testing.T) {
	workspace := t.TempDir()
	in := func(command string, names ...string) []string {
		args := []string{command, "-w", workspace}
		for _, name := range names {
			if command == "install" {
				name = testenv.Shared(t, "samples/far/"+name+".far")
			}
			args = append(args, name)
		}
		return args
	}
	run := func(command string, names ...string) string {
		return testenv.Run(t, "edkpack", in(command, names...)...)
	}
	refuse := func(command string, names ...string) string {
		_, stderr := refused(t, in(command, names...)...)
		return stderr
	}
	const mdeGUID, unixGUID, bridge = "5E0E9358-46B6", "F2805C44-8985", "EdkModulePkg/Library/EdkGenericBdsLib/EdkGenericBdsLib.msa"

	mentions(t, refuse("install", "EdkModulePkg"), mdeGUID, unixGUID)
	run("install", "OldMdePkg")
	mentions(t, refuse("install", "EdkModulePkg"), unixGUID, bridge)
	refuse("install", "EdkUnixPkg")
	mentions(t, run("install", "EdkModulePkg", "EdkUnixPkg"), "warning", "Unix.fpd")
	run("install", "EdkNt32Pkg", "EdkFatBinPkg")
	mentions(t, run("verify"), "2102 files of 5 distributions: 0 edited, 0 missing, 0 unmet")

	run("remove", "EdkNt32Pkg", "EdkFatBinPkg")
	mentions(t, refuse("remove", "EdkUnixPkg"), bridge)
	refuse("remove", "EdkModulePkg")
	refuse("remove", "OldMdePkg")
	run("remove", "EdkModulePkg", "EdkUnixPkg")
	run("remove", "OldMdePkg")
	if left, err := os.ReadDir(workspace); err != nil || len(left) > 0 {
		t.Error("the workspace is not empty again:", left, err)
	}
}

func TestOurFARsPassOtherTools(t *testing.T) {
	for corpus, packages := range map[string][]string{"framework": {"."}, "udk2018": {"MdePkg", "FatBinPkg"}} {
		t.Run(corpus, func(t *testing.T) {
			root, scratch := testenv.Corpus(t, corpus), t.TempDir()
			// The test program acts as edkpack only under that name.
			program, workspace := filepath.Join(scratch, filepath.Base(testenv.Tool(t, "edkpack"))), filepath.Join(scratch, "ws")
			far, manifest := filepath.Join(scratch, "all.far"), filepath.Join(scratch, "manifest.xml")
			args := []string{"pack", "-w", root, "--with-deps", "--force", "--allow-missing"}
			for _, name := range packages {
				args = append(args, filepath.Join(root, name))
			}
			testenv.Run(t, "edkpack", append(args, "-o", far)...)
			testenv.WriteFile(t, manifest, []byte(testenv.Run(t, "unzip", "-p", far, "FrameworkArchiveManifest.xml")))
			testenv.Validate(t, "framework/FarManifest.xsd", manifest)
			members := strings.Split(strings.TrimSpace(testenv.Run(t, "jar", "tf", far)), "\n")

			testenv.Run(t, "edkpack", "pack", far, "--force", "--allow-missing", "--self-extracting", "-o", program)
			testenv.Run(t, program, workspace)
			mentions(t, testenv.Run(t, "edkpack", "verify", "-w", workspace), fmt.Sprintf("Verified %d files", len(members)-1))
			for _, name := range members[1:] {
				want, errWant := os.ReadFile(filepath.Join(root, strings.TrimSpace(name)))
				got, errGot := os.ReadFile(filepath.Join(workspace, strings.TrimSpace(name)))
				if errWant != nil || errGot != nil || string(want) != string(got) {
					t.Fatal(name, "differs", errWant, errGot)
				}
			}
		})
	}
}
