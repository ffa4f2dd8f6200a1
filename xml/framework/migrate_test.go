package framework

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/dec"
	"github.com/edkpack/edkpack/inf"
	"github.com/edkpack/edkpack/model"
)

// outlineOf counts the entries of a manifest, so that text that became a statement shows.
func outlineOf(m *model.Module) string {
	return fmt.Sprint(len(m.Sources), len(m.Binaries), len(m.LibraryClasses), len(m.Provides), len(m.GUIDs),
		len(m.Protocols), len(m.PPIs), len(m.PCDs), len(m.Externs), len(m.BuildOptions), len(m.Extensions))
}

// migrates checks that a package either is refused by a writer, or can be read back.
func migrates(p *model.Package) error {
	if data, diags := dec.Write(p); !diags.HasErrors() {
		back, diags := dec.Read(fstest.MapFS{"P.dec": {Data: data}}, "P.dec")
		if diags.HasErrors() || len(back.PCDs) != len(p.PCDs) || len(back.GUIDs) != len(p.GUIDs) || len(back.LibraryClasses) != len(p.LibraryClasses) {
			return fmt.Errorf("the DEC file reads differently: %v", diags)
		}
	}
	for _, m := range p.Modules {
		if data, diags := inf.Write(m); !diags.HasErrors() {
			back, diags := inf.Read(fstest.MapFS{"M.inf": {Data: data}}, "M.inf")
			if diags.HasErrors() || back == nil || outlineOf(back) != outlineOf(m) {
				return fmt.Errorf("the INF file of %s reads differently: %v", m.Path, diags)
			}
		}
	}
	return nil
}

var anyValue = regexp.MustCompile(`>([^<]*[^<\s][^<]*)</|="([^"]*)"`)

// TestTextStaysText puts EDK II syntax in each value of an SPD and an MSA file in turn.
func TestTextStaysText(t *testing.T) {
	files := demoTree(t)
	for _, name := range []string{coreSPD, lampMSA} {
		original := files[name].Data
		for _, at := range anyValue.FindAllSubmatchIndex(original, -1) {
			end := max(at[3], at[5])
			for _, text := range []string{"&#10;[Guids]&#10;gStray", " # a | b", "|&quot;"} {
				files[name].Data = slices.Concat(original[:end], []byte(text), original[end:])
				if p, diags := readCore(files); !diags.HasErrors() {
					if err := migrates(p); err != nil {
						t.Errorf("with %q after %s: %v", text, original[at[0]:end], err)
					}
				}
			}
		}
		files[name].Data = original
	}
}

func TestWhatEDK2WouldMisreadBecomesAComment(t *testing.T) {
	files := demoTree(t)
	data := replace(t, files[lampMSA].Data, "</Options>", `<Option ToolCode="CC">-DY #z</Option></Options>`)
	files[lampMSA].Data = replace(t, data, "</ModuleSurfaceArea>", "<UserExtensions UserID='Me'>t\n[Sources]\nstray.c</UserExtensions></ModuleSurfaceArea>")
	p, diags := readCore(files)
	var all []byte
	for _, m := range p.Modules {
		data, more := inf.Write(m)
		all, diags = append(all, data...), append(diags, more...)
	}
	if diags.HasErrors() || strings.Count(fmt.Sprint(diags), " is kept as ") != 2 {
		t.Errorf("got %v", diags)
	}
	for _, want := range []string{`(?m)^# .*CC_FLAGS = -DY #z`, `(?m)^# +stray\.c`} {
		if !regexp.MustCompile(want).Match(all) {
			t.Errorf("no %s in\n%s", want, all)
		}
	}
}
