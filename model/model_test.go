package model_test

import (
	"fmt"
	"testing"

	"github.com/edkpack/edkpack/model"
)

func TestGUIDForms(t *testing.T) {
	const want = "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B02"
	g, err := model.ParseGUID("{0xb1e7a44, 0x92c5, 0X4d13, {0x8f,0x60,0x7c,0x2a,0x5e,0x9d,0x3b,0x2}}")
	again, _ := model.ParseGUID(g.Initialiser())
	if err != nil || g.String() != want || again != g {
		t.Errorf("got %s, %s, %v", g, again, err)
	}
	for _, bad := range []string{"", want[1:], "{" + want + "}", "{0x1,0x10000,0x3,{1,2,3,4,5,6,7,8}}", "{0x1,0x2,0x3,{1,2,3,4,5,6,7,8}"} {
		if _, err := model.ParseGUID(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}

// Published archives depend on these values.
func TestDerivedGUIDsNeverChange(t *testing.T) {
	p := &model.Package{Manifest: model.Manifest{Path: "Any/DemoPkg/DemoPkg.dec"}}
	p.GUID = p.DerivedGUID()
	d := model.Distribution{Packages: []*model.Package{p}}
	d.Identify()
	if got := fmt.Sprint(p.GUID, " ", d.GUID); got != "A63ABFA6-8823-5062-860D-D6A210A9ECCE 6F7BBBE0-1CD4-5D03-8A92-E55E1024D9D8" {
		t.Errorf("got %s", got)
	}
}

func TestDistributionGUIDOutlivesARelease(t *testing.T) {
	identify := func(version model.Version, names ...string) model.GUID {
		var d model.Distribution
		for _, name := range names {
			d.Packages = append(d.Packages, &model.Package{Manifest: model.Manifest{ID: model.ID{GUID: model.DeriveGUID(name), Version: version}}})
		}
		d.Identify()
		return d.GUID
	}
	if identify("1.0", "A", "B") != identify("2.0", "B", "A") || identify("1.0", "A", "B") == identify("1.0", "A") {
		t.Error("the GUID must depend on the set of packages, and on nothing else")
	}
}

func TestVersionOrder(t *testing.T) {
	ascending := [][]model.Version{{"0.9"}, {"1.0-rc.2"}, {"1.0-rc.10"}, {"1", "1.0", "1.00", "v1.0.0+b"}, {"1.9"}, {"1.10"}, {"0x10", "16"}}
	for i, group := range ascending {
		for j, other := range ascending {
			for _, v := range group {
				if got := v.Compare(other[0]); got != max(min(i-j, 1), -1) {
					t.Errorf("%s against %s gives %d", v, other[0], got)
				}
			}
		}
	}
}

func ExampleDiagnostics() {
	var diags model.Diagnostics
	diags.Errorf(model.Position{File: "Demo.inf", Line: 31, Column: 3}, model.RuleSyntax, "a PCD is named TokenSpace.Name")
	fmt.Println(diags.Err())
	// Output: Demo.inf:31:3: error: a PCD is named TokenSpace.Name
}
