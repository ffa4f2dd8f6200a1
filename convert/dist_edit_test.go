package convert_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/convert"
)

// xmlEdit is one change to a description, at a site such as "change …/Header/Name@BaseName".
// The generated files must then hold want.
type xmlEdit struct{ site, line, edited, want string }

// element is the place of a standard element in a description.
type element struct {
	name, path              string
	start, open, close, end int
}

var (
	xmlTag       = regexp.MustCompile(`<(/?)(\w+)[^>]*?(/?)>`)
	xmlAttribute = regexp.MustCompile(` (\w+)="([^"]*)"`)
	guidEnd      = regexp.MustCompile(`^([[:xdigit:]]{8}-[-[:xdigit:]]{24})...$`)
)

// standardElements lists the elements of the surface areas, outside all UserExtensions.
func standardElements(xml string) (all []element) {
	open := []element{{}}
	for _, m := range xmlTag.FindAllStringSubmatchIndex(xml, -1) {
		closes, empty := m[3] > m[2], m[7] > m[6]
		if !closes && !empty {
			name, parent := xml[m[4]:m[5]], open[len(open)-1]
			open = append(open, element{name: name, path: parent.path + "/" + name, start: m[0], open: m[1]})
		} else if closes {
			e := open[len(open)-1]
			open = open[:len(open)-1]
			if strings.Contains(e.path, "SurfaceArea") && !strings.Contains(e.path, "UserExtensions") {
				e.close, e.end = m[0], m[1]
				all = append(all, e)
			}
		}
	}
	return all
}

// otherValue returns a second value of the type that the schema gives to a name, and
// the part of it that every file spells alike.
func otherValue(name, value string) (other, verbatim string) {
	choices := map[string][]string{
		"SupArchList": {"EBC"}, "SupModList": {"SEC"}, "Family": {"INTEL"}, "FileType": {"TE"}, "GuidType": {"FV"}, "GuidTypes": {"FV"},
		"Usage": {"SOMETIMES_CONSUMES", "PRODUCES"}, "PcdUsage": {"PRODUCES", "CONSUMES"}, "Lang": {"de-DE"},
		"PcdItemType": {"Pcd", "PcdEx"}, "ValidUsage": {"Pcd", "PcdEx"}, "DatumType": {"UINT64", "UINT8"}, "ModuleType": {"PEIM", "SEC"},
		"PcdIsDriver": {"PEI_PCD_DRIVER"}, "SupportedBootModes": {"MINIMAL"}, "HobType": {"LOAD_PEIM"},
		"EventType": {"EVENT_TYPE_RELATIVE_TIMER"}, "VariableName": {`L"Other"`}, "ValidValueRange": {"5 - 6"},
	}[name]
	switch {
	case len(choices) > 0:
		return choices[slices.IndexFunc(choices, func(c string) bool { return c != value })], ""
	case name == "ErrorMessage":
		// Of several copies the first counts, and a warning names the others.
		return "Other.", ""
	case value == "true":
		return "false", ""
	case guidEnd.MatchString(value):
		return guidEnd.ReplaceAllString(value, "${1}FFF"), ""
	case strings.HasSuffix(name, "Version"):
		return "7.5", ""
	}
	return value + "77", "77"
}

var (
	optionalAttribute = regexp.MustCompile(`SupArchList|SupModList|FeatureFlag|Family|Notify|Lang`)
	scopedEntry       = regexp.MustCompile(`(SourceFiles|BinaryFile)/Filename|/(LibraryClass|Package|GuidCName|Protocol|Ppi|Extern|PcdEntry|Entry|...Depex|BootMode|Event|HOB)$`)
	orderedEntry      = regexp.MustCompile(`SourceFiles/Filename|/(BinaryFile|Package|GuidCName|Protocol|Ppi|Entry)$`)
)

// editsOf changes each value, deletes each element, and scopes and moves each entry.
func editsOf(xml string) (edits []xmlEdit) {
	add := func(site string, start, end int, text, want string) {
		edits = append(edits, xmlEdit{site, xml[strings.LastIndexByte(xml[:start], '\n')+1 : end+strings.IndexByte(xml[end:], '\n')], xml[:start] + text + xml[end:], want})
	}
	change := func(site, name string, start, end int) {
		value, verbatim := otherValue(name, xml[start:end])
		add("change "+site, start, end, value, verbatim)
	}
	elements := standardElements(xml)
	for _, e := range elements {
		site, tag := e.path, xml[e.start:e.open]
		add("delete "+site, e.start, e.end, "", "")
		if e.open < e.close && !strings.Contains(xml[e.open:e.close], "<") {
			change(site, e.name, e.open, e.close)
		}
		for _, m := range xmlAttribute.FindAllStringSubmatchIndex(tag, -1) {
			name := tag[m[2]:m[3]]
			change(site+"@"+name, name, e.start+m[4], e.start+m[5])
			if optionalAttribute.MatchString(name) {
				add("delete "+site+"@"+name, e.start+m[0], e.start+m[1], "", "")
			}
		}
		if (scopedEntry.MatchString(site) || e.name == "ModuleProperties") && !strings.Contains(tag, "SupArchList") {
			add("add "+site+"@SupArchList", e.open-1, e.open-1, ` SupArchList="EBC"`, "EBC")
		}
		next := slices.IndexFunc(elements, func(n element) bool { return n.name == e.name && n.start >= e.end })
		if next >= 0 && orderedEntry.MatchString(site) && strings.TrimSpace(xml[e.end:elements[next].start]) == "" {
			n := elements[next]
			add("swap "+site, e.start, n.end, xml[n.start:n.end]+xml[e.start:e.end], "")
		}
	}
	return edits
}

// unwritten matches the edits that docs/dist-mapping.md says no DEC or INF file shows.
var unwritten = regexp.MustCompile(strings.Join([]string{
	// What lists the files of an archive, or follows from other elements.
	`MiscellaneousFiles|IndustryStandard|PackageHeader.*Pins\.h|@BinaryModule`,
	// What the file refers to by path or by name, and its package declares.
	`(Package|LibraryInstances)/GUID@Version|(GuidCName|Protocol|Ppi)/GUID|(PatchPcd|PcdEx)Value/(DatumType|MaxDatumSize|Token)`,
	// What the file says once, and the XML may repeat.
	`^delete \S*/ErrorMessage|Largeur|^delete \S*/PeiDepex@SupModList|ModuleProperties@SupModList`,
	// What a warning names already, whatever its value.
	`BuildFlags@Tool|BootMode@FeatureFlag|PcdEntry/MaxDatumSize|PatchPcdValue/PcdError`,
}, "|"))

// generated returns the files that a description gives, and then the diagnostics.
func generated(xml string) (text string, refused bool) {
	source := convert.Source{Root: fstest.MapFS{"a.pkg": {Data: []byte(xml)}}, Names: []string{"a.pkg"}}
	in, diags := convert.Open(convert.Options{}, source)
	defer in.Close()
	if diags.HasErrors() {
		return diags.Err().Error(), true
	}
	docs, more := in.Render(convert.EDK2, convert.RenderOptions{})
	var b strings.Builder
	for _, doc := range docs {
		fmt.Fprintf(&b, "%s\n%s", doc.Path, doc.Data)
	}
	for _, d := range append(diags, more...) {
		fmt.Fprintln(&b, d.Summary)
	}
	return b.String(), more.HasErrors()
}

func TestEveryEditShows(t *testing.T) {
	for _, in := range []*convert.Input{
		openWith(t, os.DirFS("../golden/testdata/rare/in"), "."),
		openWith(t, os.DirFS("../xml/dist/testdata"), "every.pkg"),
	} {
		xml := toXML(t, in)
		before, _ := generated(xml)
		edits := editsOf(xml)
		if len(edits) < 300 {
			t.Errorf("only %d edits were made", len(edits))
		}
		for _, e := range edits {
			after, refused := generated(e.edited)
			switch {
			case refused && !strings.HasPrefix(e.site, "delete"):
				t.Errorf("%s, %s: %s", e.site, e.line, after)
			case unwritten.MatchString(e.site + " " + e.line):
			case after == before || !strings.Contains(after, e.want):
				t.Errorf("%s does not show: %s", e.site, e.line)
			}
		}
	}
}
