package modelfile

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/edkpack/edkpack/model"
)

func describe(diags model.Diagnostics) string {
	var lines []string
	for _, d := range diags {
		lines = append(lines, fmt.Sprintf("%s %s: %s. %s", d.Position, d.Rule, d.Summary, d.Remedy))
	}
	return strings.Join(lines, "\n")
}

func TestErrors(t *testing.T) {
	module := func(fields string) string {
		return "{\"formatVersion\": 1, \"modules\": [{\"path\": \"a.inf\", \"name\": \"é\",\n" + fields + "}]}"
	}
	// YAML holds JSON, so both readers take each of these.
	for text, want := range map[string]string{
		module(`"source": []`):                  `f:2:1 schema: Module has no field "source". Did you mean "sources"?`,
		module(`"sources": [{"x": [{}]}]`):      "Source has no field \"x\". Its fields are archs, comments,",
		module(`"sources": [{}]`):               `f:2:13 schema: Source needs the field "path"`,
		module(`"sources": ["a.c"]`):            "f:2:13 schema: expected an object for an item of sources, and found a string",
		module(`"sources": [null]`):             "and found null",
		module(`"name": "b"`):                   `f:2:1 schema: "name" is given twice`,
		module(`"type": "é", "guid": "12"`):     `f:2:22 bad-guid: "12" is not a GUID`,
		module(`"syntax": "new"`):               `f:2:11 schema: "new" is not a revision`,
		module(`"type": "a\u0000"`):             "without a NUL",
		module(`"supports": {"private": "y"}`):  "expected true or false for private, and found a string",
		module(`"supports": {"archs": ["x"]}`):  "an architecture in upper case",
		module(`"layout": {"newline": "dos"}`):  `expected one of crlf, lf, cr for newline, and found "dos"`,
		module(`"pcds": [{"offset": "0xZ"}]`):   "expected a decimal or 0x number of 64 bits for offset",
		`{"formatVersion": 1, "date": "today"}`: "expected a time such as",
		`{"new": 1, "formatVersion": 2}`:        "f:1:29 schema: the file has format version 2, and this edkpack reads up to 1",
		`{"formatVersion": 0}`:                  `"formatVersion" must be 1`,
		`{"formatVersion": 1.5}`:                "expected a whole number",
		`{"name": "left-pad"}`:                  "f:1:1 schema: the file is not an edkpack model",
		`[1]`:                                   "not an edkpack model",
		"{\"formatVersion\": 1,\n\"a\": [}":     "syntax: the file is not",
		"":                                      "syntax: the file is",

		`{"formatVersion": 1, "modules": [{"name": "a", "path": "a/../../b.inf"}]}`: "f:1:56 unsafe-path",
		`{"formatVersion": 1, "packages": [{"name": "a", "path": "/b.dec"}]}`:       "unsafe-path",
		`{"formatVersion": 1, "packages": [{"name": "a", "path": "C:\\b.dec"}]}`:    "unsafe-path",
		`{"a": ` + strings.Repeat("[", 99) + strings.Repeat("]", 99) + "}":          "limit: lists and objects nest more than 64 deep",
		module(`"sources": [` + strings.Repeat("1,", maxErrors+4) + "1]"):           "limit: 5 more errors are not shown",
	} {
		for _, f := range formats {
			if d, diags := f.parse("f", []byte(text)); d != nil || !strings.Contains(describe(diags), want) {
				t.Errorf("%s %.200s:\ngot  %.300s\nwant %s", f.name, text, describe(diags), want)
			}
		}
	}
}

func TestJSONErrors(t *testing.T) {
	for text, want := range map[string]string{
		"{\n  \"a\": 1,\n}":                       "f:3:1 syntax: the file is not JSON: invalid character '}'",
		`{"formatVersion": 1} {}`:                 "f:1:22 syntax",
		`{"formatVersion": 1, "version": 1.10}`:   `Write it in quotes: "1.10".`,
		`{"formatVersion": 1, "a": 1, "b": true}`: "\nf:1:30 schema",
	} {
		if _, diags := ParseJSON("f", []byte(text)); !strings.Contains(describe(diags), want) {
			t.Errorf("%s:\ngot  %s\nwant %s", text, describe(diags), want)
		}
	}
}

func TestYAMLErrors(t *testing.T) {
	laughs, merges := "a0: &a0 [x, x]\n", "a0: &a0 {k: x}\n"
	for i := range 40 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d]\n", i+1, i)
		merges += fmt.Sprintf("a%d: &a%[1]d {<<: [*a%d, *a%[2]d]}\n", i+1, i)
	}
	for text, want := range map[string]string{
		laughs:                             "limit: the file's aliases expand to more than 16 MiB",
		merges:                             "limit: the file's aliases expand",
		"a: &a [*a]":                       "limit: lists and objects nest",
		"a: &a {<<: *a}":                   "limit: lists and objects nest",
		"<<: 1":                            "f:1:1 syntax: << merges only objects",
		"name: *absent":                    "unknown anchor",
		"name: a\n\tb: c":                  "f:2 syntax: the file is not YAML: found a tab",
		"name: !!binary AA==":              `f:2:7 syntax: the tag "!!binary" has no meaning`,
		"? [a]\n: b":                       `has no field ""`,
		"---\nname: b":                     "f:2 syntax: a second YAML document starts here",
		strings.Repeat("\n", maxYAMLItems): "limit: the file has more than",
	} {
		if _, diags := ParseYAML("f", []byte("formatVersion: 1\n"+text)); !strings.Contains(describe(diags), want) {
			t.Errorf("%.80s:\ngot  %s\nwant %s", text, describe(diags), want)
		}
	}
}

// endless is a list that repeats one string for ever.
type endless struct {
	text   string
	opened bool
}

func (e *endless) next() (token, error) {
	if !e.opened {
		e.opened = true
		return token{kind: kindList}, nil
	}
	return token{kind: kindString, text: e.text}, nil
}

func TestTheModelIsBounded(t *testing.T) {
	if _, diags := decode(&endless{text: strings.Repeat("x", 1<<20)}); !strings.Contains(describe(diags), "limit: the model is larger") {
		t.Error(diags)
	}
}

func TestYAMLAsPeopleWriteIt(t *testing.T) {
	d, diags := ParseYAML("f", []byte(`---
formatVersion: 1
vendor:
modules:
  - &base {path: .\A\A.inf, name: no, version: 1.10, guid: "", sources: &files [{path: X64\a.c}]}
  - name: B
    <<: *base
  - {path: C.inf, name: 0x10, sources: *files}
---
`))
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	var got []string
	for _, m := range d.Modules {
		got = append(got, fmt.Sprint(m.Pos, " ", m.Path, " ", m.Name, " ", m.Version, " ", m.Sources[0].Path))
	}
	if want := "f:5:5 A/A.inf no 1.10 X64/a.c|f:6:5 A/A.inf B 1.10 X64/a.c|f:8:5 C.inf 0x10  X64/a.c"; strings.Join(got, "|") != want {
		t.Errorf("got %q", got)
	}
}

func TestSavedForms(t *testing.T) {
	for _, f := range formats {
		text := string(fixture(t, f.name))
		want, _ := f.parse("f", []byte(text))
		if IsJSON(text) != (f.name == "json") || IsYAML(text) != (f.name == "yaml") {
			t.Errorf("%s is not recognised", f.name)
		}
		for _, e := range []encoding.Encoding{
			unicode.UTF8BOM, charmap.Windows1252,
			unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		} {
			for _, newline := range []string{"\r\n", "\r"} {
				data, _ := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", newline)))
				got, diags := f.parse("f", data)
				if diff := differences(want, got); diff != "" {
					t.Errorf("%s in %v with %q: %v\n%s", f.name, e, newline, diags, diff)
				}
			}
		}
	}
}
