package xmltree_test

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

var wellFormed = []struct{ name, in, want string }{
	{"prolog", "<?xml version='1.0'?>\n<!-- c --><!DOCTYPE a [<!ELEMENT a ANY><!-- ' > -->]><a/>\n<!-- d -->", "<a/>"},
	{"references", `<a b="&lt;&#x41;&#10;">&amp;&quot;&apos;&#233;&gt;</a>`, `<a b="&lt;A&#10;">&amp;"'é&gt;</a>`},
	{"split text", "<a>x<!-- c -->y<![CDATA[<&]]><?pi ?>z<b/>tail</a>", "<a>xy&lt;&amp;z<b/>tail</a>"},
	{"attribute spaces", "<a b = 'x\n\ty\"' ></a >", `<a b="x  y&quot;"/>`},
	{"namespaces", `<p:a xmlns:p="u" p:x="1"><p:b xmlns:p="v"/><p:c xml:lang="en"/><d/></p:a>`,
		`<a xmlns="u" xmlns:a0="u" a0:x="1"><b xmlns="v"/><c xml:lang="en"/><d xmlns=""/></a>`},
	{"line endings", "<a>x\r\ny\rz&#13;</a>", "<a>x\ny\nz&#13;</a>"},
	{"accents", "<é·1>ü</é·1>", "<é·1>ü</é·1>"},
	{"declared encoding", "<?xml version='1.0' encoding='windows-1251'?><a>\xE4</a>", "<a>д</a>"},
	{"DOS code page", "<?xml version='1.0' encoding='IBM437'?><a>\x82</a>", "<a>é</a>"},
	{"stale UTF-16", "<?xml version='1.0' encoding='Unicode'?><a>é</a>", "<a>é</a>"},
	{"stale declaration", "\xEF\xBB\xBF<?xml version='1.0' encoding='ISO-8859-1'?><a>é</a>", "<a>é</a>"},
	{"UTF-16", "\xFF\xFE<\x00a\x00/\x00>\x00", "<a/>"},
}

func TestParse(t *testing.T) {
	for _, c := range wellFormed {
		root, diags := xmltree.Parse("f", []byte(c.in))
		if len(diags) > 0 {
			t.Errorf("%s: %v", c.name, diags)
		} else if got := root.Outer(""); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestUTF8UnderAStaleDeclaration(t *testing.T) {
	root, diags := xmltree.Parse("f", []byte("<?xml version='1.0' encoding='ISO-8859-1'?><a>é</a>"))
	if root.Value() != "é" || len(diags) != 1 || diags[0].Rule != model.RuleEncoding {
		t.Errorf("got %q and %v", root.Value(), diags)
	}
}

func TestPositions(t *testing.T) {
	root, _ := xmltree.Parse("f", []byte("<a>\n\n é<b/><c\n/><d/></a>"))
	var got []string
	for _, c := range root.Children {
		got = append(got, c.Pos.String())
	}
	if diff := cmp.Diff([]string{"f:3:3", "f:3:7", "f:4:3"}, got); diff != "" {
		t.Error(diff)
	}
}

var malformed = []struct{ in, at, cause string }{
	{"", "f:1:1", "no element"},
	{"text", "f:1:1", "outside the root"},
	{"<a/><b/>", "f:1:5", "follows the end"},
	{"<a>\n<b></a>", "f:2:4", "</a> does not close <b>"},
	{"<a>\ntext", "f:2:5", "ends inside <a>"},
	{"<a b", "f:1:5", "ends inside a tag"},
	{"<a></a b>", "f:1:8", "lacks its >"},
	{"<a>1 < 2</a>", "f:1:7", "&lt;"},
	{"<a>\nR & D</a>", "f:2:3", "&amp;"},
	{"<a b='&x;'/>", "f:1:7", "entities are not allowed"},
	{"<a>&#27;</a>", "f:1:4", "no character"},
	{"<a>\x1b</a>", "f:1:4", "U+001B"},
	{"<a b=c/>", "f:1:6", "in quotes"},
	{"<a b='c/><d e=''/>", "f:1:7", "closing quote"},
	{"<a b='1' b='2'/>", "f:1:17", "twice"},
	{"<a><!-- c</a>", "f:1:8", "-->"},
	{"<!DOCTYPE a [<!ENTITY x 'y'>]><a/>", "f:1:22", "entity declarations"},
	{"<!DOCTYPE a [", "f:1:2", "DOCTYPE"},
	{"<?xml version='1.0' encoding='none'?><a/>", "f:1", "declared encoding"},
	{"<?xml version='1.0' encoding='Shift_JIS'?>\n<a>\xE9</a>", "f:2", "not text in the declared encoding"},
}

func TestParseRefuses(t *testing.T) {
	for _, c := range malformed {
		root, diags := xmltree.Parse("f", []byte(c.in))
		if root != nil || len(diags) != 1 || diags[0].String() != c.at || !strings.Contains(diags[0].Summary, c.cause) {
			t.Errorf("%q: got %v, want %q at %s", c.in, diags, c.cause, c.at)
		}
	}
}

func TestDepthLimit(t *testing.T) {
	nested := func(n int) []byte { return []byte(strings.Repeat("<a>", n) + strings.Repeat("</a>", n)) }
	if _, diags := xmltree.Parse("f", nested(xmltree.MaxDepth)); len(diags) > 0 {
		t.Error(diags)
	}
	if _, diags := xmltree.Parse("f", nested(xmltree.MaxDepth+1)); len(diags) != 1 || diags[0].Rule != model.RuleLimit {
		t.Errorf("got %v, want a limit", diags)
	}
}

// FuzzParse checks that what we read we can write and read again, and that
// encoding/xml, where it also accepts the input, finds the same elements and text.
func FuzzParse(f *testing.F) {
	for _, c := range wellFormed {
		f.Add(c.in)
	}
	for _, c := range malformed {
		f.Add(c.in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		root, _ := xmltree.Parse("f", []byte(in))
		if root == nil {
			return
		}
		written := root.Outer("")
		if again, diags := xmltree.ParseText("f", written); again == nil || again.Outer("") != written {
			t.Fatalf("%q does not read back: %v", written, diags)
		}
		text, _ := xmltree.Decode("f", []byte(in))
		if want, ok := outlineByLibrary(text); ok && want != outline(root) && !strings.Contains(text, "<!DOCTYPE") {
			t.Fatalf("got %q, and encoding/xml %q", outline(root), want)
		}
	})
}

func outline(n *xmltree.Node) string {
	var b strings.Builder
	b.WriteString("<" + n.Name + ">" + n.Text)
	for _, c := range n.Children {
		b.WriteString(outline(c) + c.Tail)
	}
	return b.String() + "</>"
}

func outlineByLibrary(text string) (string, bool) {
	var b strings.Builder
	for d, depth := xml.NewDecoder(strings.NewReader(text)), 0; ; {
		token, err := d.Token()
		switch t := token.(type) {
		case nil:
			return b.String(), errors.Is(err, io.EOF)
		case xml.StartElement:
			depth++
			b.WriteString("<" + t.Name.Local + ">")
		case xml.EndElement:
			depth--
			b.WriteString("</>")
		case xml.CharData:
			if depth > 0 {
				b.Write(t)
			}
		}
	}
}
