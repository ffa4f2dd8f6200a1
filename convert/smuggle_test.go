package convert_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/testenv"
)

var (
	// Each pattern ends where a value does.
	xmlValue  = regexp.MustCompile(`>[^<>]*[^<>\s]|="[^"]*`)
	jsonValue = regexp.MustCompile(`(?m)(: |^\s*)"(\\.|[^"\\])*`)
	// A line that some reader of these files would take for a section, or for a string.
	smuggledSection = regexp.MustCompile(`[\r\n\x{85}\x{2028}][ \t]*\[Smuggled\][\r\n]`)
	smuggledString  = regexp.MustCompile(`[\r\n\x{85}\x{2028}][ \t]*#string SMUGGLED`)
)

// TestNoValueBecomesALine ends each value of each format, in turn, with a line
// break and a section. YAML shares the decoder of JSON.
func TestNoValueBecomesALine(t *testing.T) {
	t.Parallel()
	demo := openWith(t, os.DirFS(filepath.Join(testenv.Root(), "examples")), "DemoPkg")
	described := func(f convert.Format, name string) fstest.MapFS {
		docs, diags := demo.Render(f, convert.RenderOptions{})
		if diags.HasErrors() {
			t.Fatal(diags)
		}
		return fstest.MapFS{name: {Data: docs[0].Data}}
	}
	const inXML, inJSON = "&#10;[Smuggled]&#10;&#13;[Smuggled]&#13;&#x85;#string SMUGGLED&#10;x", `\n[Smuggled]\r[Smuggled]\n\u2028#string SMUGGLED\nx`
	for _, c := range []struct {
		files       fstest.MapFS
		input, name string
		value       *regexp.Regexp
		payload     string
	}{
		{described(convert.PKG, "a.pkg"), "a.pkg", "a.pkg", xmlValue, inXML},
		{described(convert.PDSC, "a.pdsc"), "a.pdsc", "a.pdsc", xmlValue, inXML},
		{described(convert.JSON, "a.json"), "a.json", "a.json", jsonValue, inJSON},
		{frameworkTree(t), "CorePkg", "CorePkg/CorePkg.spd", xmlValue, inXML},
		{frameworkTree(t), "CorePkg", "CorePkg/LampDxe/Lamp.msa", xmlValue, inXML},
	} {
		text, written := string(c.files[c.name].Data), 0
		for _, value := range c.value.FindAllStringIndex(text, -1) {
			c.files[c.name] = &fstest.MapFile{Data: []byte(text[:value[1]] + c.payload + text[value[1]:])}
			in, diags := convert.Open(convert.Options{}, convert.Source{Root: c.files, Names: []string{c.input}})
			if diags.HasErrors() {
				continue
			}
			docs, diags := in.Render(convert.EDK2, convert.RenderOptions{})
			if diags.HasErrors() {
				continue
			}
			for _, doc := range docs {
				if strings.Contains(string(doc.Data), "Smuggled") {
					written++
				}
				if smuggledSection.Match(doc.Data) || filepath.Ext(doc.Path) == ".uni" && smuggledString.Match(doc.Data) || strings.Contains(doc.Path, "\n") {
					t.Errorf("the value %s of %s puts a line into %q:\n%s", text[value[0]:value[1]], c.name, doc.Path, doc.Data)
				}
			}
		}
		if written == 0 {
			t.Errorf("no text of %s reached a file", c.name)
		}
	}
}
