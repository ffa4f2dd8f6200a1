package ledger_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/ledger"
)

const golden = "testdata/WorkspaceContent.xml"

func sample() *ledger.Ledger {
	member := func(name, path string) ledger.Member {
		return ledger.Member{Name: name, BaseName: ledger.BaseName(name), ID: model.ID{GUID: model.DeriveGUID(name), Version: "1.0"}, Path: path}
	}
	date := time.Date(2026, 1, 31, 13, 30, 0, 0, time.UTC)
	return &ledger.Ledger{Name: "R&D <board>", Path: "C:/Users/Zoë/100% [new] #2", Modified: date, Distributions: []ledger.Distribution{{
		Name: "Demo", BaseName: "Demo", ID: model.ID{GUID: model.DeriveGUID("Demo"), Version: "2.10"},
		Description: "Demo.pkg", Manifest: "Demo.manifest", Installed: date,
		Properties: ledger.Properties{ReadOnly: true, ModifiedToolsDef: true, ProvidesMiscellaneousFiles: true},
		Packages: []ledger.Package{
			{Member: member("DemoPkg", "Vendor/Demo Pkg/DemoPkg.dec"), Modules: []ledger.Member{member("8259", "Vendor/Demo Pkg/8259/8259.inf")}},
			{Member: member("TopPkg", "TopPkg.dec")},
		},
		Modules: []ledger.Member{member("C++ & Co", "Alone/D+E%20.inf")},
	}, {
		Name: "Tools", BaseName: "Tools", ID: model.ID{GUID: model.DeriveGUID("Tools"), Version: "1"},
		Description: "Tools.pkg", Manifest: "Tools.manifest", Installed: date,
		Properties: ledger.Properties{RePackage: true, ProvidesTools: true, UnknownUserExtensions: true},
	}}}
}

func TestWrite(t *testing.T) {
	var out bytes.Buffer
	if err := ledger.Write(&out, sample()); err != nil {
		t.Fatal(err)
	}
	testenv.Golden(t, golden, out.Bytes())
	if ledger.Write(&out, &ledger.Ledger{}) == nil {
		t.Error("an empty ledger was written, which the schema forbids")
	}
	testenv.Validate(t, "WorkspaceContent.xsd", golden)
}

func TestRead(t *testing.T) {
	got, diags := ledger.Read(os.DirFS("."), golden)
	if diff := cmp.Diff(sample(), got, cmpopts.IgnoreTypes(model.Position{})); diff != "" || diags != nil {
		t.Errorf("%v\n%s", diags, diff)
	}
}

func TestReadRefuses(t *testing.T) {
	data, err := os.ReadFile(golden)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ old, new, want string }{
		{"Specification>1.0<", "Specification>2.0<", "l.xml:7:5: error: the ledger follows specification 2.0"},
		{">Alone<", ">../Alone<", "leads out of the workspace"},
		{">Alone<", ">%2E%2E\\Alone<", "leads out of the workspace"},
		{">Alone<", ">/etc<", "leads out of the workspace"},
		{">Demo.manifest<", ">C:x<", "leads out of the workspace"},
		{"<PkgFilename>Demo.pkg</PkgFilename>", "", "has no <PkgFilename>"},
		{`"2.10">`, `"2.10">x`, "is not a GUID"},
		{"</WorkspaceContent>", "", "cannot read the XML"},
	} {
		l, diags := ledger.Parse("l.xml", bytes.Replace(data, []byte(c.old), []byte(c.new), 1))
		if l != nil || !strings.Contains(fmt.Sprint(diags.Err()), c.want) {
			t.Errorf("with %s: want %q, got %v", c.new, c.want, diags)
		}
	}
}

func FuzzParse(f *testing.F) {
	data, err := os.ReadFile(golden)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(data)
	f.Fuzz(func(t *testing.T, data []byte) {
		l, _ := ledger.Parse("l.xml", data)
		var out bytes.Buffer
		if l == nil || ledger.Write(&out, l) != nil {
			return
		}
		if _, diags := ledger.Parse("again.xml", out.Bytes()); diags.HasErrors() {
			t.Errorf("what was written cannot be read: %v", diags)
		}
	})
}

func Example() {
	l, diags := ledger.Read(os.DirFS("testdata"), "WorkspaceContent.xml")
	if diags.HasErrors() {
		fmt.Println(diags.Err())
		return
	}
	for _, p := range l.Distributions[0].Packages {
		fmt.Println(p.Name, p.Version, p.Path)
	}
	// Output:
	// DemoPkg 1.0 Vendor/Demo Pkg/DemoPkg.dec
	// TopPkg 1.0 TopPkg.dec
}
