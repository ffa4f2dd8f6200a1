package syntax

import (
	"slices"
	"strings"
	"testing"
)

func statements(f *File) (texts []string) {
	for _, line := range f.Stray {
		texts = append(texts, line.Text)
	}
	for _, s := range f.Sections {
		texts = append(texts, s.Header.Text)
		for _, line := range s.Lines {
			texts = append(texts, line.Text)
		}
	}
	return texts
}

func TestWhatIsAStatement(t *testing.T) {
	for text, want := range map[string][]string{
		"# Header\n--*/\n[A]\n":              {"[A]"},
		"/*++\nprose\n--*/\n[A]\n  a // b\n": {"[A]", "a"},
		"[A]\n  FLAGS = -Ia/*/\n":            {"[A]", "FLAGS = -Ia/*/"},
		"[A]\n\uFEFF[B]\n":                   {"[A]", "[B]"},
		"[A]\n  \"a#b\" it's # c\n":          {"[A]", `"a#b" it's`},
	} {
		if f, diags := Parse("a", text, HashAndC); len(diags) > 0 || !slices.Equal(statements(f), want) {
			t.Errorf("%q gave %q and %v", text, statements(f), diags)
		}
	}
}

// FuzzParse holds that statements are a fixed point: alone, they read as themselves.
func FuzzParse(f *testing.F) {
	f.Add("/* a\n*/\n[A] # b\n  DEFINE X = 'c#' | (d|e) // f\n  $(X) {\n")
	f.Fuzz(func(t *testing.T, text string) {
		file, _ := Parse("a", text, HashAndC)
		want := statements(file)
		again, diags := Parse("a", " "+strings.Join(want, "\n "), HashAndC)
		if len(diags) > 0 || !slices.Equal(statements(again), want) {
			t.Errorf("%q became %q: %v", want, statements(again), diags)
		}
		for _, statement := range want {
			if fields := Fields(statement, 3); len(fields) != 3 {
				t.Errorf("%q has the fields %q", statement, fields)
			}
		}
	})
}
