package diff_test

import (
	"os"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/diff"
	"github.com/edkpack/edkpack/internal/testenv"
)

func TestMdePkgFromUDK2018(t *testing.T) {
	read := func(corpus string) diff.Side {
		d, diags := convert.Read(os.DirFS(testenv.Corpus(t, corpus)), "MdePkg")
		if diags.HasErrors() {
			t.Fatal(diags.Err())
		}
		return diff.Side{Distribution: d}
	}
	r := compare(t, read("udk2018"), read("edk2"))
	breaking, rest, _ := strings.Cut(r.Text(false), "### Compatible")
	for _, c := range [][2]string{
		{breaking, "## MdePkg 1.08\n"},
		{breaking, "- Removed library class `PalLib`\n"},
		{breaking, "- Removed module `Library/BasePalLibNull/BasePalLibNull.inf`\n"},
		{breaking, "(no longer `DXE_SAL_DRIVER`) in 22 modules: `DxeExtractGuidedSectionLib`, "},
		{breaking, "- In `Library/UefiRuntimeLib/UefiRuntimeLib.inf`:\n  - Changed the module types of provided class `UefiRuntimeLib`"},
		{rest, "- Added protocol `gEfiMemoryAttributeProtocolGuid`\n"},
		{rest, "(--all lists them)"},
	} {
		if !strings.Contains(c[0], c[1]) {
			t.Errorf("the note lacks %q", c[1])
		}
	}
	if v := r.Violations(false); len(v) != 1 || v[0].Rule != diff.RuleNewGUID {
		t.Errorf("got %v", v)
	}
}
