package xmlrule

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/internal/xmltree"
)

// The verdicts are compared with xmllint's in internal/check/schema. These
// cases pin the wording, and that one fault is blamed on one element.
func TestCheck(t *testing.T) {
	grammar := Grammar{Globals: []Term{E("r",
		E("a", Decimal, Need("id", NCName)), E("b").Many(), Choice(E("c"), E("d")), E("e", Mixed, Any().Opt()).Opt())}}
	const a = `<a id="x">1</a>`
	for content, want := range map[string][]string{
		a + `<b/><b/><d/><e>text<z><r/></z></e>`: {"1:41 <r> lacks <a>", "1:41 <r> lacks <c>"},
		a + `<c/>`:                               nil,
		`<b/><b/><c/>`:                           {"1:1 <r> lacks <a>"},
		`<c/>` + a + `<b/><b/>`:                  {"1:4 <c> is out of place in <r>"},
		`<e/>` + a + `<c/>`:                      {"1:4 <e> is out of place in <r>"},
		a + a + `<c/>`:                           {"1:19 <r> can hold only one <a>"},
		a + "\n<x/>\n<c/>\n<y/>":                 {"2:1 <r> cannot hold <x>", "4:1 <r> cannot hold <y>"},
		a + `<c xmlns="urn:o"/><d/>`:             {`1:19 <r> cannot hold <c> in the namespace "urn:o"`},
		a + `<c/><e><y/><z/></e>`:                {"1:30 <e> can hold only one element"},
		a + `<c/>word`:                           {`1:1 <r> cannot hold the text "word"`},
		`<a id="1">1<b/></a><c/>`:                {`1:4 id of <a> cannot be "1"`, "1:15 <a> holds text, and cannot hold <b>"},
		`<a ID="x">one</a><c/>`:                  {"1:4 <a> cannot have the attribute ID", "1:4 <a> lacks the attribute id", `1:4 <a> cannot be "one"`},
	} {
		root, _ := xmltree.Parse("doc", []byte("<r>"+content+"</r>"))
		var got []string
		for _, d := range grammar.Check(root) {
			got = append(got, fmt.Sprintf("%d:%d %s", d.Line, d.Column, d.Summary))
			if d.Remedy == "" {
				t.Errorf("%v has no remedy", d)
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", content, diff)
		}
	}
}

func TestLongContentKeepsItsVerdict(t *testing.T) {
	grammar := Grammar{Globals: []Term{E("r", E("a").Many())}}
	root, _ := xmltree.Parse("doc", []byte("<r><x/>"+strings.Repeat("<a/>", maxRepaired)+"</r>"))
	if diags := grammar.Check(root); len(diags) != 1 {
		t.Errorf("got %d faults, want the one <x>", len(diags))
	}
}

func TestDateTimeTakesSpaceWhereXmllintDoes(t *testing.T) {
	for value, want := range map[string]bool{
		"2026-02-28T12:00:00Z\n": true, "2026-02-28T12:00:00+01:00 ": true, "2026-02-28T12:00:00 ": false, " 2026-02-28T12:00:00Z": false,
	} {
		if DateTime.Valid(value) != want {
			t.Errorf("%q is valid: %v, want %v", value, !want, want)
		}
	}
}
