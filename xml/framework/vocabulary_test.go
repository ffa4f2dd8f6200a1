package framework

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/xmltree"
)

// schema is the top-level definitions of the XSD files, by kind and name.
type schema map[[2]string]*xmltree.Node

func loadSchema(t *testing.T) schema {
	files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "schemas/framework"), "*.xsd"))
	s := schema{}
	for _, file := range files {
		data, err := os.ReadFile(file)
		root, diags := xmltree.Parse(file, data)
		if err != nil || root == nil {
			t.Fatal(err, diags)
		}
		for _, n := range root.Children {
			s[[2]string{n.Name, n.Attr("name")}] = n
		}
	}
	return s
}

// content returns what a definition allows: its attributes, and its children with their definitions.
func (s schema) content(n *xmltree.Node, into map[string]*xmltree.Node) {
	if named := s[[2]string{"complexType", n.Attr("type")}]; named != nil {
		s.content(named, into)
	}
	for _, c := range n.Children {
		switch ref := s[[2]string{c.Name, c.Attr("ref")}]; {
		case c.Name == "attribute":
			into["@"+c.Attr("name")] = nil
		case c.Name == "attributeGroup":
			s.content(ref, into)
		case c.Name == "element" && ref != nil:
			into[c.Attr("ref")] = ref
		case c.Name == "element":
			into[c.Attr("name")] = c
		default:
			s.content(c, into)
		}
	}
}

// walk calls visit with each element under a definition, its parent, and all that it allows.
func (s schema) walk(n *xmltree.Node, parent string, visit func(parent, name string, allowed []string)) {
	content := map[string]*xmltree.Node{}
	s.content(n, content)
	visit(parent, n.Attr("name"), slices.Sorted(maps.Keys(content)))
	for _, child := range content {
		if child != nil {
			s.walk(child, n.Attr("name"), visit)
		}
	}
}

func TestVocabularyCoversTheSchemas(t *testing.T) {
	s, elements := loadSchema(t), 0
	for _, root := range []string{"PackageSurfaceArea", "ModuleSurfaceArea", "FrameworkArchiveManifest"} {
		s.walk(s[[2]string{"element", root}], "", func(parent, name string, allowed []string) {
			elements++
			for _, part := range allowed {
				if !slices.Contains(partsOf(parent, name), part) {
					t.Errorf("%s/%s may have %s, which is not read", parent, name, part)
				}
			}
		})
	}
	if elements < 150 {
		t.Errorf("the schemas gave only %d elements", elements)
	}
}

// The golden migration of testdata/tree then shows what becomes of each element.
func TestFixtureHasEveryElement(t *testing.T) {
	present := map[string]bool{}
	var collect func(n *xmltree.Node)
	collect = func(n *xmltree.Node) {
		for _, c := range n.Children {
			present[n.Name+"/"+c.Name] = true
			collect(c)
		}
		for _, a := range n.Attrs {
			present["@"+a.Name.Local] = true
		}
	}
	var documents []string
	for name, file := range demoTree(t) {
		if root, _ := xmltree.Parse(name, file.Data); root != nil {
			collect(root)
			documents = append(documents, filepath.Join("testdata", "tree", name))
		}
	}
	testenv.Validate(t, "framework/SurfaceArea.xsd", documents...)
	s := loadSchema(t)
	for _, root := range []string{"PackageSurfaceArea", "ModuleSurfaceArea"} {
		s.walk(s[[2]string{"element", root}], "", func(_, name string, allowed []string) {
			for _, part := range allowed {
				// All uses share the code that reads their help.
				if !present[name+"/"+part] && !present[part] && part != "HelpText" {
					t.Errorf("no %s in the fixture has %s", name, part)
				}
			}
		})
	}
}
