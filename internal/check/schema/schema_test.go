package schema

import (
	"archive/zip"
	"io/fs"
	"path/filepath"
	"testing"

	"github.com/edkpack/edkpack/internal/testenv"
)

func TestHabitsOfOtherToolsAreReportedOnce(t *testing.T) {
	for pattern, member := range map[string]string{"upt/*.dist": "dist.pkg", "far/*.far": "FrameworkArchiveManifest.xml"} {
		files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "samples"), pattern))
		if len(files) == 0 {
			t.Fatalf("no sample matches %s", pattern)
		}
		for _, file := range files {
			z, err := zip.OpenReader(file)
			if err != nil {
				t.Fatal(err)
			}
			defer z.Close()
			data, err := fs.ReadFile(z, member)
			if err != nil {
				t.Fatal(err)
			}
			diags := Check(parse(t, data))
			if len(diags) == 0 {
				t.Errorf("%s passes, though xmllint refuses it", file)
			}
			for _, d := range diags {
				if d.Rule != RuleDialect {
					t.Errorf("%s: %v", filepath.Base(file), d)
				}
			}
		}
	}
}
