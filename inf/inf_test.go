package inf_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/inf"
	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

const defines = "[Defines]\nBASE_NAME = Demo\nFILE_GUID = 11111111-2222-3333-4444-555555555555\nMODULE_TYPE = PEIM\n"

func parse(t *testing.T, body string) *model.Module {
	t.Helper()
	m, diags := inf.Parse("Demo.inf", []byte(defines+body))
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	return m
}

func TestUsages(t *testing.T) {
	for text, want := range map[string][]model.Usage{
		"g ## CONSUMES":                         {{Kind: model.Consumes}},
		"g ## UNDEFINED ## UNDEFINED":           {{Kind: model.Undefined, Type: model.UndefinedGUID}},
		"g ## PRODUCES ## hob # at boot":        {{Kind: model.Produces, Type: model.HOBGUID, Help: model.Plain("at boot")}},
		`g ## Variable:L"a#b" # why`:            {{Type: model.VariableGUID, Variable: `L"a#b"`, Help: model.Plain("why")}},
		"g # File names come from here":         {{Help: model.Plain("File names come from here")}},
		"g ## CONSUMES ## PRODUCES":             {{Kind: model.Consumes}, {Kind: model.Produces}},
		"## TO_START\n## NOTIFY\ng":             {{Kind: model.ToStart, Notify: true}},
		"## CONSUMES # a\n# b\ng ## BY_START":   {{Kind: model.Consumes, Help: model.Plain("a\nb")}, {Kind: model.ByStart}},
		"## CONSUMES\n\ng":                      nil,
		"# gCommentedOut ## CONSUMES\ng":        nil,
		"g // SOMETIMES_PRODUCES when it rains": {{Kind: model.SometimesProduces, Help: model.Plain("when it rains")}},
	} {
		if diff := modeltest.Diff(want, parse(t, "[Guids]\n"+text).GUIDs[0].Usages); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
	}
}

func TestHeaders(t *testing.T) {
	plain := model.Plain
	for text, want := range map[string]model.About{
		"## @file\n# A.\n#\n# B.\n# Copyright (c) 2026, X.\n# All rights reserved.\n#\n# Use it.\n##\n": {
			Abstract: plain("A."), Description: plain("B."), Copyright: plain("Copyright (c) 2026, X.\nAll rights reserved."), License: plain("Use it."),
		},
		"# Copyright 2026 X\n# SPDX-License-Identifier: MIT\n#\n# A.\n\n": {
			Abstract: plain("A."), Copyright: plain("Copyright 2026 X"), License: plain("SPDX-License-Identifier: MIT"),
		},
		"####\n#/** @file A.\n# SPDX-License-Identifier: MIT\n#**/\n": {Abstract: plain("A."), License: plain("SPDX-License-Identifier: MIT")},
		"# Only a remark.\n": {},
	} {
		m, _ := inf.Parse("Demo.inf", []byte(text+defines))
		if diff := modeltest.Diff(want, m.About); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
	}
}

func TestDefines(t *testing.T) {
	m := parse(t, "INF_VERSION = 1.27\nUEFI_SPECIFICATION_VERSION = 2.5\nSHADOW = TRUE\n[Defines.AARCH64]\nENTRY_POINT = Arm\n")
	if m.Syntax != 0x0001001B || m.UEFI != 0x00020032 || m.Defines[0].Name != "SHADOW" || m.Externs[0].Covers(model.X64) {
		t.Errorf("got %+v", m)
	}
}

func TestOtherFilesAreNoModules(t *testing.T) {
	for _, text := range []string{"", "[Version]\nSignature = \"$Windows NT$\"\n", "\x00\x05\x16\x07binary"} {
		m, diags := inf.Parse("Demo.inf", []byte(text))
		if m != nil || len(diags) != 1 || diags[0].Rule != model.RuleNotManifest || diags.HasErrors() {
			t.Errorf("%q gave %v", text, diags)
		}
	}
	for _, text := range []string{"[Defines\nBASE_NAME = A\n", defines + "\x00"} {
		if _, diags := inf.Parse("Demo.inf", []byte(text)); !diags.HasErrors() {
			t.Errorf("the damaged module %q was passed over", text)
		}
	}
}

func TestLinesBeforeTheFirstSection(t *testing.T) {
	m, diags := inf.Parse("Demo.inf", []byte("# A remark.\nStray.\n"+defines))
	data, _ := inf.Write(m)
	if len(diags) != 1 || diags.HasErrors() || diags[0].Line != 2 || !strings.HasPrefix(string(data), "# A remark.\n# Stray.\n[Defines]") {
		t.Errorf("got %v\n%s", diags, data)
	}
	if _, diags = inf.Parse("Demo.inf", []byte("[Sources\na.c\n"+defines)); !diags.HasErrors() {
		t.Errorf("a mistyped section gave %v", diags)
	}
}

func TestStatementsKeepTheirForm(t *testing.T) {
	for _, body := range []string{
		"[Binaries]\n  PE32|a.efi|*|g.PcdOn\n  PE32|b.efi|*|||g.PcdOn\n  PE32|c.efi|*|GCC||g.PcdOn\n  PE32|d.efi|*|||TRUE\n",
		"[BuildOptions]\n  *_*_*_CC_FLAGS ==/X\n  *_*_*_PP_FLAGS == /X\n  *_*_*_RC_FLAGS ==\n",
		"[BuildOptions]\n  *_*_*_CC_FLAGS = -DA\n  *_*_*_CC_FLAGS = -DB\n\n[BuildOptions]\n  *_*_*_CC_FLAGS = -DC\n",
	} {
		if data, _ := inf.Write(parse(t, body)); !strings.HasSuffix(string(data), body) {
			t.Errorf("%q became\n%s", body, data)
		}
	}
}

func TestSupportedArchitecturesReplaceTheComment(t *testing.T) {
	for _, comment := range []string{"", "# VALID_ARCHITECTURES = IA32\n"} {
		m := parse(t, comment+"[Sources]\na.c\n")
		m.Supports.Archs = []model.Arch{model.X64}
		data, _ := inf.Write(m)
		if top, _, _ := strings.Cut(string(data), "[Sources]"); !strings.Contains(top, "= X64\n") || strings.Contains(top, "IA32") {
			t.Errorf("got\n%s", data)
		}
	}
}

func TestSavedForms(t *testing.T) {
	const text = "## @file\n#  Café.\n##\n" + defines + "[Sources.X64]\n  Dir/Thé vert.c | GCC\n[Guids]\n  g  ## CONSUMES\n"
	forms := testenv.SavedForms(text)
	forms["tabs"] = []byte(strings.NewReplacer("\n  ", "\n\t", " | ", "\t|\t", " = ", "\t=\t").Replace(text))
	forms["no-break spaces"] = []byte(strings.ReplaceAll(text, "\n  ", "\n\u00A0"))
	forms["other case"] = []byte(strings.NewReplacer("Sources.X64", " SOURCES . x64 ", "Guids", "guids.Common").Replace(text))
	forms["backslashes"] = []byte(strings.ReplaceAll(text, "Dir/", `Dir\`))
	want, _ := inf.Parse("Demo.inf", []byte(text))
	for form, data := range forms {
		got, diags := inf.Parse("Demo.inf", data)
		if diags.HasErrors() {
			t.Fatalf("%s: %v", form, diags)
		}
		got.Layout.Newline = want.Layout.Newline
		if diff := modeltest.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", form, diff)
		}
	}
}

func TestLimits(t *testing.T) {
	doubling := "DEFINE M0 = xxxxxxxx\n"
	for i := range 40 {
		doubling += fmt.Sprintf("DEFINE M%d = $(M%d)$(M%d)\n", i+1, i, i)
	}
	var tags []string
	for i := range 100 {
		tags = append(tags, fmt.Sprint("Sources.X64.Q", i))
	}
	for name, body := range map[string]string{
		"macros":   doubling,
		"line":     "A = " + strings.Repeat("x", syntax.MaxLine),
		"lines":    strings.Repeat("\n", syntax.MaxLines),
		"sections": "[" + strings.Join(tags, ",") + "]\n" + strings.Repeat("a.c\n", 3000),
	} {
		if _, diags := inf.Parse("Demo.inf", []byte(defines+body)); !diags.HasErrors() || diags[0].Rule != model.RuleLimit {
			t.Errorf("%s: got %v", name, diags)
		}
	}
}

func TestWriteRefusesSmuggling(t *testing.T) {
	for _, path := range []string{"a.c\n[Depex]", "a.c\rb.c", "a\u2028b", "[Depex]", "a.c # b", "a//b", "/* a", "a|GCC", "DEFINE A = b", ""} {
		m := parse(t, "")
		m.Sources = []model.Source{{Path: path}}
		if data, diags := inf.Write(m); data != nil || !diags.HasErrors() {
			t.Errorf("%q was written:\n%s", path, data)
		}
	}
	for _, e := range []model.Extension{{UserID: "A", Text: "x\n [Depex]\n"}, {UserID: "A", Text: "/* x"}, {UserID: `A"], [B`}} {
		m := parse(t, "")
		m.Extensions = []model.Extension{e}
		if data, diags := inf.Write(m); data != nil || !diags.HasErrors() {
			t.Errorf("%+v was written:\n%s", e, data)
		}
	}
}

func TestEditsUnderAStaleLayout(t *testing.T) {
	m := parse(t, "DEFINE D = Dir\n[Sources]\n$(D)/a.c\n$(D)/b.c\n[Sources.X64]\nc.c\n")
	m.Sources[1].Path = "Other/b.c"
	m.Sources = append(m.Sources, model.Source{Path: "d.c"})
	m.Depexes = []model.Depex{{Expression: "TRUE"}}
	data, _ := inf.Write(m)
	const want = "[Sources]\n  $(D)/a.c\n  Other/b.c\n\n[Sources.X64]\n  c.c\n\n[Sources]\n  d.c\n\n[Depex]\n  TRUE\n"
	if !strings.HasSuffix(string(data), want) {
		t.Errorf("got\n%s", data)
	}
}

func ExampleWrite() {
	m := &model.Module{Type: model.UEFIApplication, Sources: []model.Source{{Path: "Hello.c"}}}
	m.Name, m.GUID, m.Layout.Newline = "Hello", model.DeriveGUID("Hello"), model.LF
	data, _ := inf.Write(m)
	fmt.Print(strings.ReplaceAll(string(data), m.GUID.String(), "…"))
	// Output:
	// [Defines]
	//   INF_VERSION                    = 0x0001001B
	//   BASE_NAME                      = Hello
	//   FILE_GUID                      = …
	//   MODULE_TYPE                    = UEFI_APPLICATION
	//
	// [Sources]
	//   Hello.c
}
