package dec_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/dec"
	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/model"
)

const defines = "[Defines]\nPACKAGE_NAME = Demo\nPACKAGE_GUID = 11111111-2222-3333-4444-555555555555\n"

func parse(t *testing.T, body string) *model.Package {
	t.Helper()
	p, diags := dec.Parse("Demo/Demo.dec", []byte(defines+body))
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	return p
}

func TestPCDFields(t *testing.T) {
	for line, want := range map[string]model.Expression{
		`gDemo.Pcd|L"tmp\\"|VOID*|0x1`:            `L"tmp\\"`,
		`gDemo.Pcd|"a|b #1"|VOID*|0x1 # say "hi"`: `"a|b #1"`,
		`gDemo.Pcd|(0x10 | 0x03) + 1|VOID*|0x1`:   `(0x10 | 0x03) + 1`,
		`gDemo.Pcd | 1 | 2 | VOID* | 0x1`:         `1 | 2`,
		`gDemo.Pcd|'|'|VOID*|0x1`:                 `'|'`,
		`gDemo.Pcd|"http://x"|VOID*|0x1`:          `"http://x"`,
		`gDemo.Pcd||VOID*|0x1`:                    ``,
		"gDemo.Pcd|{CODE({\n 1,\n})}|VOID*|0x1":   "{CODE({\n 1,\n})}",
	} {
		p := parse(t, "[PcdsDynamic]\n"+line)
		if len(p.PCDs) != 1 || p.PCDs[0].Default != want || p.PCDs[0].Type != model.Pointer || p.PCDs[0].Token != "0x1" {
			t.Errorf("%s gave %+v", line, p.PCDs)
		}
	}
}

func TestDocumentedPCD(t *testing.T) {
	p := parse(t, `[PcdsFixedAtBuild.X64, PcdsDynamic.X64]
  # A banner.

  ## The help,
  #   indented.
  # @Prompt The prompt
  # @ValidList 0x80000001 | 1, 0xFFFFFFFFFFFFFFFF
  # @Expression 1 || gDemo.PcdOn
  gDemo.PcdCfg|{0}|CFG|7 {
    <HeaderFiles>
      Cfg.h
  }
  gDemo.PcdCfg.Speed|9
`)
	want := []model.PCD{{
		Entry:   model.Entry{Scope: model.Scope{Archs: []model.Arch{model.X64}}, Comments: model.Comments{Above: []string{"  # A banner.", ""}}},
		PCDName: model.PCDName{TokenSpace: "gDemo", Name: "PcdCfg"},
		Access:  []model.Access{model.Fixed, model.Dynamic},
		Default: "{0}", Type: "CFG", Token: "7",
		Prompt: model.Plain("The prompt"), Help: model.Plain("The help,\n indented."),
		Checks: []model.Check{
			{Kind: model.ValidList, Error: "0x80000001", Rule: "1, 0xFFFFFFFFFFFFFFFF"},
			{Kind: model.ValidExpression, Rule: "1 || gDemo.PcdOn"},
		},
		Structure: &model.Structure{Headers: []string{"Cfg.h"}},
		Members:   []model.Member{{Selector: ".Speed", Value: "9"}},
	}}
	if diff := modeltest.Diff(want, p.PCDs); diff != "" {
		t.Fatal(diff)
	}
	pcd := p.PCDs[0]
	if got := fmt.Sprint(pcd.Pos, pcd.DefaultPos, pcd.Checks[0].Pos); got != "Demo/Demo.dec:12:3 Demo/Demo.dec:12:16 Demo/Demo.dec:10:29" {
		t.Errorf("the positions are %s", got)
	}
}

func TestWithoutIdentity(t *testing.T) {
	const text = "[Includes]\n  Include\n"
	p, diags := dec.Parse("a/Demo/Demo.dec", []byte(text))
	moved, _ := dec.Parse("b/c/Demo/Demo.dec", []byte(text))
	if p.Name != "Demo" || p.GUID.IsZero() || p.GUID != moved.GUID || len(diags) != 2 || diags.HasErrors() {
		t.Fatalf("got %s %s %s, and %v", p.Name, p.GUID, moved.GUID, diags)
	}
	if data, _ := dec.Write(p); string(data) != text {
		t.Errorf("the made-up defines were written:\n%s", data)
	}
}

func TestErrorsNameTheirPlace(t *testing.T) {
	for body, want := range map[string]string{
		"[PcdsDynamic]\n g.P|{0x01, 0x022|VOID*|1":    "5:6: error: this brace is never closed",
		"[PcdsDynamic]\n g.P|{CODE({\n1,\n":           "5:6: error: this brace is never closed",
		"[PcdsDynamic]\n g.P|1|UINT8":                 "5:2: error: a PCD has the form",
		"[PcdsDynamic]\n g.P|1|UINT8|x":               `5:14: error: the token "x" is not a number`,
		"[PcdsDynamic]\n g.P.Field|1":                 "5:2: error: this sets a member of g.P",
		"[PcdsDynamic]\n g.P|{0}|T|1 {\n<Packages>\n": "5:13: error: the block of this structured PCD is never closed",
		"[Guids]\n gA = { 0x1, 0x2 }":                 "5:7: error: a GUID in C form has 11 numbers",
		"[Guids]\n gA":                                "5:2: error: a declaration has the form",
		"[LibraryClasses]\n |A.h":                     "5:2: error: a library class has the form",
		"[Guids\n":                                    "4:1: error: the line starts like a section",
		"NOTHING\n":                                   "4:1: error: a define has the form",
		"[]\n":                                        "4:1: error: the section has no name",
	} {
		_, diags := dec.Parse("Demo.dec", []byte(defines+body))
		if len(diags) != 1 || !strings.HasPrefix(diags[0].Error(), "Demo.dec:"+want) {
			t.Errorf("%q gave %v, want %s", body, diags, want)
		}
	}
}

// Each of these stood for months in a public tree.
func TestSlipsAreCarried(t *testing.T) {
	const guid = "{ 0x00000001, 0x0002, 0x0003, { 0x00, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07 } }"
	for _, c := range []struct {
		body, want string
		warnings   int
	}{
		{"[PcdsDynamic]\n g.P|1|UINT8|0xx50", "  g.P|1|UINT8|0xx50\n", 1},
		{"[LibraryClasses]\n Include/A.h", "  Include/A.h\n", 1},
		{"[Guids]\n gA = " + guid + ";", "  gA = " + model.GUID{3: 1, 5: 2, 7: 3, 9: 1, 2, 3, 4, 5, 6, 7}.Initialiser() + "\n", 0},
		{"[Error.gA]\n text", "[Error.gA]\n text\n", 0},
	} {
		p, diags := dec.Parse("Demo.dec", []byte(defines+c.body))
		data, more := dec.Write(p)
		if diags.HasErrors() || len(diags) != c.warnings || len(more) > 0 || !strings.HasSuffix(string(data), c.want) {
			t.Errorf("%q gave %v %v\n%s", c.body, diags, more, data)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	p := parse(t, "[PcdsDynamic]\ng.P|1|UINT8|1\n")
	p.Abstract = model.Plain("one\n[Includes]\rEvil")
	p.PCDs[0].Help = model.Plain("@ValidRange 1 - 2\n[Guids]")
	p.PCDs[0].Default = "1\n+ 2"
	data, diags := dec.Write(p)
	again, _ := dec.Parse(p.Path, data)
	if len(diags)+len(again.Includes)+len(again.PCDs[0].Checks) > 0 || len(again.Layout.Sections) != 2 || again.PCDs[0].Default != "1 + 2" {
		t.Errorf("%v\n%s", diags, data)
	}
}

func TestABarInADefaultIsGrouped(t *testing.T) {
	p := parse(t, "[PcdsFixedAtBuild]\n gT.P|1|UINT8|0x1\n")
	p.PCDs[0].Default = "1|2"
	if data, diags := dec.Write(p); !strings.Contains(string(data), "gT.P|(1|2)|UINT8|0x1") {
		t.Errorf("got %s, %v", data, diags)
	}
}

func ExampleParse() {
	p, _ := dec.Parse("DemoPkg/DemoPkg.dec", []byte(`
[Defines]
  PACKAGE_NAME = DemoPkg
  PACKAGE_GUID = 3C7E0B52-6A1D-4F08-9B47-D25E81C6A930

[PcdsFixedAtBuild]
  # @Prompt Number of fans
  gDemo.PcdFans|2|UINT8|0x1
`))
	for _, pcd := range p.PCDs {
		fmt.Println(pcd.FullName(), pcd.Default, pcd.Prompt)
	}
	// Output: gDemo.PcdFans 2 Number of fans
}
