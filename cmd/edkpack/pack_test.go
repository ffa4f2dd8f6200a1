package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/edkpack/edkpack/internal/testenv"
)

// TestEDK2SurvivesPackAndInstall is the main job, judged by a tool that shares no code with ours.
func TestEDK2SurvivesPackAndInstall(t *testing.T) {
	t.Setenv("WORKSPACE", "")
	t.Setenv("PACKAGES_PATH", "")
	tree, scratch := testenv.Corpus(t, "edk2"), t.TempDir()
	archive, site := filepath.Join(scratch, "edk2.dist"), filepath.Join(scratch, "site")
	if err := os.Mkdir(site, 0o777); err != nil {
		t.Fatal(err)
	}
	testenv.Run(t, "edkpack", "pack", tree, "--allow-missing", "-o", archive)
	testenv.Run(t, "edkpack", "install", "-w", site, archive)
	t.Log(testenv.SurfaceDiff(t, "--files", tree, site))

	testenv.Run(t, "unzip", "-q", archive, "dist.pkg", "-d", scratch)
	testenv.Validate(t, "DistributionPackage.xsd", filepath.Join(scratch, "dist.pkg"))
}
