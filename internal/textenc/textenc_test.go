package textenc_test

import (
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf8"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

func TestSavedForms(t *testing.T) {
	for form, data := range testenv.SavedForms("one\nThé €\n") {
		text, diags := textenc.Decode("a", data)
		if strings.TrimSpace(text.Content) != "one\nThé €" || (len(diags) > 0) != (form == "Windows-1252") {
			t.Errorf("%s gave %q and %v", form, text.Content, diags)
		}
	}
}

func TestMixedLineEndings(t *testing.T) {
	if text, _ := textenc.Decode("a", []byte("a\r\nb\rc\n\r\r\r\nd\r")); text.Content != "a\nb\nc\n\n\nd\n" {
		t.Errorf("got %q", text.Content)
	}
}

func TestUTF16HasSurrogatePairs(t *testing.T) {
	if text, diags := textenc.Decode("a", []byte("\xFF\xFE\x3D\xD8\x00\xDE")); text.Content != "\U0001F600" || len(diags) > 0 {
		t.Errorf("got %q and %v", text.Content, diags)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for data, want := range map[string]string{
		"one\ntwo\x00":                  "a:2: error: the file is not text",
		"\xFF\xFEa\x00b":                "a:1: error: the file is UTF-16, but",
		"\xFF\xFE\n\x00\x00\xD8a\x00":   "a:2: error: the file is UTF-16, but",
		"\xFF\xFEa\x00\x00\xD8":         "a:1: error: the file is UTF-16, but",
		"\xFF\xFE\x00\x00a\x00\x00\x00": "a:1: error: the file is UTF-32",
	} {
		if _, diags := textenc.Decode("a", []byte(data)); len(diags) != 1 || !strings.HasPrefix(diags[0].Error(), want) {
			t.Errorf("%q gave %v", data, diags)
		}
	}
	if _, diags := textenc.Load(fstest.MapFS{"a": {Data: []byte("12345")}}, "a", 4); len(diags) != 1 || diags[0].Rule != model.RuleLimit {
		t.Errorf("a file past the limit gave %v", diags)
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range testenv.SavedForms("a\né\n") {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, _ := textenc.Decode("a", data); !utf8.ValidString(text.Content) || strings.ContainsAny(text.Content, "\r\x00") {
			t.Errorf("got %q", text.Content)
		}
	})
}
