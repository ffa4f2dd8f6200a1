package modelfile

import (
	"bytes"
	"encoding/json"
	"flag"
	"log"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gopkg.in/yaml.v3"
	"pgregory.net/rapid"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

// TestMain seeds the property tests; -rapid.seed overrides it.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}

var formats = []struct {
	name  string
	write func(*model.Distribution) ([]byte, error)
	parse func(string, []byte) (*model.Distribution, model.Diagnostics)
}{{"json", JSON, ParseJSON}, {"yaml", YAML, ParseYAML}}

func differences(a, b *model.Distribution) string {
	return cmp.Diff(a, b, cmpopts.IgnoreTypes(model.Position{}), cmpopts.EquateEmpty(), cmpopts.EquateComparable(model.GUID{}))
}

func fixture(t testing.TB, format string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/v1." + format)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Each format's golden file is written from the other's, so the two stay one
// model, and a file of version 1 stays readable.
func TestFixtures(t *testing.T) {
	for i, from := range formats {
		d, diags := from.parse("v1", fixture(t, from.name))
		if len(diags) > 0 {
			t.Fatal(diags)
		}
		if got := d.Packages[0].PCDs[1].Default; got != `L"tmp\\"` || d.Version != "1.10" || *d.ReadOnly {
			t.Errorf("%s: read %s, %s and %v", from.name, got, d.Version, *d.ReadOnly)
		}
		to := formats[1-i]
		data, err := to.write(d)
		if err != nil {
			t.Fatal(err)
		}
		testenv.Golden(t, "testdata/v1."+to.name, data)
	}
}

var hostile = rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{
	"a", "Yes", "null", "~", "1e3", "0x1", "1:30", " ", "\n", "\n", "\t", "\r", ": ", " #", "- ", "---", "...", "|", ">", "&", "*/", "<<",
	`"`, "'", `\`, "{", "]", ",", "!", "%", "@", "\x1b", "\x7f", "\u0085", "\u00a0", "\u2028", "\ufeff", "\ufffd", "é", "😀",
}), 1, 5), func(parts []string) string { return strings.Join(parts, "") })

// fill gives a value to every field that is not marked as unsaved. It does not
// use shapes, and so finds a field that they miss.
func fill(v reflect.Value, text func() string, depth int) {
	switch p := v.Addr().Interface().(type) {
	case *time.Time:
		*p = time.Unix(1e9, 0).UTC()
	case *model.GUID:
		*p = model.DeriveGUID(text())
	case *model.Revision:
		*p = 0x1001B
	case *model.Number:
		*p = "0x1f"
	case *model.Arch:
		*p = model.X64
	default:
		fillKind(v, text, depth)
	}
}

func fillKind(v reflect.Value, text func() string, depth int) {
	switch v.Kind() {
	case reflect.String:
		if list := choices(v.Interface()); list != nil {
			v.SetString(list[0])
		} else {
			v.SetString(text())
		}
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), text, depth)
	case reflect.Slice:
		if depth < 8 {
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
			fill(v.Index(0), text, depth+1)
		}
	case reflect.Struct:
		for f, value := range v.Fields() {
			if f.Tag.Get("json") == "-" {
				continue
			}
			if fill(value, text, depth); value.Kind() == reflect.String && (f.Name == "Path" || f.Name == "Header") {
				value.SetString("A b/é")
			}
		}
	default:
		v.SetInt(7)
	}
}

func filled(texts ...string) *model.Distribution {
	var d model.Distribution
	n := 0
	fill(reflect.ValueOf(&d).Elem(), func() string { n++; return texts[n%len(texts)] }, 0)
	return &d
}

func TestEveryFieldComesBack(t *testing.T) {
	want := filled("a", "b c", "d\ne")
	for _, f := range formats {
		data, _ := f.write(want)
		got, diags := f.parse(f.name, data)
		if diff := differences(want, got); diff != "" {
			t.Errorf("%s: %v\n%s", f.name, diags, diff)
		}
	}
}

func TestJSONIsWhatEncodingJSONWrites(t *testing.T) {
	d := filled("a", `"b"`, "c\n\\")
	d.Packages = append(d.Packages, d.Packages[0], &model.Package{})
	want, _ := json.MarshalIndent(file{formatVersion, *d}, "", "  ")
	got, _ := JSON(d)
	if diff := cmp.Diff(string(want)+"\n", string(got)); diff != "" {
		t.Error(diff)
	}
}

func TestTextStaysText(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := &model.Distribution{Name: hostile.Draw(t, "name")}
		for _, text := range rapid.SliceOfN(hostile, 20, 20).Draw(t, "texts") {
			want.Packages = append(want.Packages, &model.Package{Manifest: model.Manifest{Path: "a", Name: text, Layout: model.Layout{Tail: []string{text}}}})
		}
		var plain [2]any
		for i, f := range formats {
			data, _ := f.write(want)
			got, diags := f.parse(f.name, data)
			if !reflect.DeepEqual(plainJSON(want), plainJSON(got)) || bytes.ContainsAny(data, "\x1b\x7f\r\u0085") {
				t.Fatalf("%v\n%s", diags, data)
			}
			// A parser that knows no types must still find strings.
			if err := yaml.Unmarshal(data, &plain[i]); err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(plain[0], plain[1]) {
			t.Fatal(cmp.Diff(plain[0], plain[1]))
		}
	})
}

// plainJSON is a model without its positions.
func plainJSON(d *model.Distribution) []byte {
	data, _ := json.Marshal(d)
	return data
}

func TestBytesThatAreNotUTF8AreReplaced(t *testing.T) {
	if data, _ := JSON(&model.Distribution{Name: "a\xffb"}); !bytes.Contains(data, []byte(`"a\ufffdb"`)) {
		t.Errorf("%q", data)
	}
}

func FuzzParse(f *testing.F) {
	for _, format := range formats {
		f.Add(fixture(f, format.name))
	}
	f.Add([]byte("formatVersion: 1\nmodules: [&a {path: a, name: b}, {<<: [*a], name: c}, *a]"))
	f.Add([]byte(`{"formatVersion":1,"x":[{"a":-1e3},null,true],"name":"\u00e9"}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, format := range formats {
			d, diags := format.parse("f", data)
			if (d == nil) != diags.HasErrors() {
				t.Fatalf("%v with %v", d, diags)
			}
			if d == nil {
				continue
			}
			out, _ := format.write(d)
			if again, diags := format.parse("f", out); again == nil {
				t.Fatalf("%s: %v", out, diags)
			} else if last, _ := format.write(again); !bytes.Equal(out, last) {
				t.Fatalf("%s\nis read back as\n%s", out, last)
			}
		}
	})
}
