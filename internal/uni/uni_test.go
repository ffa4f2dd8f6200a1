package uni

import (
	"fmt"
	"maps"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

func oneFile(data []byte) fstest.MapFS { return fstest.MapFS{"A.uni": {Data: data}} }

func TestStrings(t *testing.T) {
	for _, c := range []struct {
		quoted, want string
		warns        bool
	}{
		{`"see a//b \"q\" c:\\n" // note`, `see a//b "q" c:\n`, false},
		{`"caf\x00E9\ ok"`, "café ok", false},
		{`"caf\x00E9\"`, "café", false},
		{"\"one\\r\\n\"\n  \"two\" \"three\"", "one\ntwothree", false},
		{`"say "hi" now"`, `say "hi" now`, true},
		{`"open`, "open", true},
	} {
		f, diags := Read(oneFile([]byte("## @file\n#string S #language en-US "+c.quoted)), "A.uni")
		if got := f.Strings[0].Texts[0].Text; got != c.want || (len(diags) > 0) != c.warns || diags.HasErrors() {
			t.Errorf("%s gave %q and %v", c.quoted, got, diags)
		}
	}
}

func TestSavedForms(t *testing.T) {
	for form, data := range testenv.SavedForms("// Header\n#string S\n#language fr-FR \"Thé\"\n") {
		if f, diags := Read(oneFile(data), "a.UNI"); f.Strings[0].Texts[0].Text != "Thé" || diags.HasErrors() {
			t.Errorf("%s gave %v and %v", form, f.Strings, diags)
		}
	}
}

func TestFaultsAreWarnings(t *testing.T) {
	for _, text := range []string{"", "// nothing\n", `#include "A.uni"`, `#include "B.uni"`, `"orphan"`, "\x00"} {
		if f, diags := Read(oneFile([]byte(text)), "A.uni"); f == nil || len(diags) == 0 || diags.HasErrors() {
			t.Errorf("%q gave %v", text, diags)
		}
	}
}

func TestAnySpacePartsWords(t *testing.T) {
	f, diags := Read(oneFile([]byte("#string\u00A0S\t#language\u00A0en\u00A0\"a\"")), "A.uni")
	if len(diags) > 0 || f.texts()[[2]string{"S", "en"}] != "a" {
		t.Errorf("got %v and %v", f.Strings, diags)
	}
}

func TestLimits(t *testing.T) {
	languages := "#string S"
	for i := range maxLanguages + 3 {
		languages += fmt.Sprintf(` #language l%d ""`, i)
	}
	for want, text := range map[string]string{
		"faults":    strings.Repeat("junk\n", 2*maxWarnings),
		"languages": languages,
		"texts":     strings.Repeat("#string S #language en\n", maxTexts+1),
		"includes":  "#include \"A.uni\"\n//" + strings.Repeat("x", 9<<20),
	} {
		_, diags := Read(oneFile([]byte(text)), "A.uni")
		if n := len(diags); n == 0 || n > maxWarnings+1 || diags[n-1].Rule != model.RuleLimit || !strings.Contains(diags[n-1].Summary, want) {
			t.Errorf("%s: got %.200v", want, diags)
		}
	}
}

func TestTheAuthorsFileIsKeptUntilAStringChanges(t *testing.T) {
	fsys := oneFile([]byte(`#string STR_MODULE_ABSTRACT    #language en-US "Old"`))
	m := &model.Module{}
	m.Path, m.Strings.Path = "A.inf", "A.uni"
	OfModule(m).Load(fsys)
	if doc, kept, _ := OfModule(m).Document(fsys); !kept || string(doc.Data) != string(fsys["A.uni"].Data) {
		t.Errorf("the file was rewritten:\n%s", doc.Data)
	}
	m.Abstract[0].Text = "New"
	doc, kept, _ := OfModule(m).Document(fsys)
	if f, _ := Read(oneFile(doc.Data), "A.uni"); kept || f.Strings[0].Texts[0].Text != "New" {
		t.Errorf("the edit was lost:\n%s", doc.Data)
	}
}

func TestANewFileSparesASource(t *testing.T) {
	m := &model.Module{Sources: []model.Source{{Path: "a.uni"}}}
	m.Path, m.Abstract = "A.inf", model.Texts{{Lang: "fr", Text: "Thé"}}
	if got := OfModule(m).Path(); got != "AAbout.uni" {
		t.Errorf("the file is %s", got)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("#langdef en \"E\"\n#string S #language en \"a\\x00E9\\\\n\" // c\n\"b\""))
	f.Fuzz(func(t *testing.T, data []byte) {
		m := &model.Module{}
		m.Path, m.Strings.Path = "A.inf", "A.uni"
		OfModule(m).Load(oneFile(data))
		doc, _, diags := OfModule(m).Document(fstest.MapFS{})
		if diags.HasErrors() || doc.Path == "" {
			return
		}
		if again, diags := Read(oneFile(doc.Data), "A.uni"); len(diags) > 0 || !maps.Equal(again.texts(), OfModule(m).content().texts()) {
			t.Errorf("the file reads back otherwise: %v\n%s", diags, doc.Data)
		}
	})
}
