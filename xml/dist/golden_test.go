package dist_test

import (
	"bytes"
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/dist"
)

func load(t testing.TB, file string) []byte {
	t.Helper()
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// extended is a model that needs each kind of statement in our extension.
func extended(t testing.TB) *model.Distribution {
	t.Helper()
	d := new(model.Distribution)
	if err := json.Unmarshal(load(t, "testdata/extended.json"), d); err != nil {
		t.Fatal(err)
	}
	return d
}

func TestEveryElement(t *testing.T) {
	d, diags := dist.Read(os.DirFS("testdata"), "every.pkg")
	if len(diags) > 0 {
		t.Fatal(diags)
	}
	read, err := json.MarshalIndent(d, "", "\t")
	if err != nil {
		t.Fatal(err)
	}
	testenv.Golden(t, "testdata/every.golden.json", append(read, '\n'))
	written := write(t, d)
	testenv.Golden(t, "testdata/every.golden.pkg", written)
	if diff := modeltest.Diff(d, parse(t, written)); diff != "" {
		t.Error(diff)
	}
}

func TestTheFixturesCoverTheSchema(t *testing.T) {
	schema := load(t, testenv.Shared(t, "schemas/DistributionPackage.xsd"))
	names := regexp.MustCompile(`<xs:(element|attribute)\b[^>]*\sname="(\w+)"`).FindAllSubmatch(schema, -1)
	if len(names) == 0 {
		t.Fatal("the schema declares nothing")
	}
	for _, file := range []string{"testdata/every.pkg", "testdata/every.golden.pkg"} {
		data := load(t, file)
		// UPT's tag for comment text is too long for the schema.
		validate(t, bytes.ReplaceAll(data, []byte("tianocore"), []byte("tiano")))
		for _, name := range names {
			pattern := map[string]string{"element": "<NAME[ />]", "attribute": ` NAME="`}[string(name[1])]
			if !regexp.MustCompile(strings.Replace(pattern, "NAME", string(name[2]), 1)).Match(data) {
				t.Errorf("%s lacks the %s %s", file, name[1], name[2])
			}
		}
	}
}

func TestExtension(t *testing.T) {
	testenv.Golden(t, "testdata/extended.golden.pkg", write(t, extended(t)))
}

// format1.pkg stands for the descriptions that users have published. It is never rewritten.
func TestStoredFormat1(t *testing.T) {
	stored := load(t, "testdata/format1.pkg")
	if diff := modeltest.Diff(extended(t), parse(t, stored)); diff != "" {
		t.Error(diff)
	}
	_, diags := dist.Parse("new.pkg", bytes.ReplaceAll(stored, []byte(`Format="1"`), []byte(`Format="2"`)))
	if !diags.HasErrors() || !strings.Contains(diags[0].Remedy, "newer edkpack") {
		t.Errorf("a newer format gives %v", diags)
	}
}

func TestSavedForms(t *testing.T) {
	const namespace = "http://www.uefi.org/2012/1.0"
	text := strings.Replace(string(load(t, "testdata/every.golden.pkg")), "Zero.", "Zéro.", 1)
	wide := []byte{0xFE, 0xFF}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit>>8), byte(unit))
	}
	prefixed := regexp.MustCompile(`<(/?)([A-Z]\w+[ >])`).ReplaceAllString(text, "<${1}d:$2")
	prefixed = strings.Replace(prefixed, "<d:Ticket", "<Ticket", 1)
	want := parse(t, []byte(text))
	for form, saved := range map[string]string{
		"byte-order mark": "\uFEFF" + text,
		"UTF-16":          string(wide),
		"CRLF":            strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(text, "\n", "\r"),
		"Windows-1252":    strings.ReplaceAll(text, "é", "\xE9"),
		"declared":        strings.NewReplacer("é", "\xE9", "UTF-8", "ISO-8859-1").Replace(text),
		"no namespace":    strings.Replace(text, ` xmlns="`+namespace+`"`, "", 1),
		"prefixes":        strings.Replace(prefixed, ` xmlns=`, ` xmlns:d="`+namespace+`" xmlns=`, 1),
		"backslashes":     strings.ReplaceAll(text, ">Include/", `>Include\`),
	} {
		if diff := modeltest.Diff(want, parse(t, []byte(saved))); diff != "" {
			t.Errorf("%s:\n%s", form, diff)
		}
	}
}
