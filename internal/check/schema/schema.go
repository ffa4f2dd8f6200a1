// Package schema holds the grammars of the DIST description and of the FAR
// manifest, and knows how the tools that first wrote them depart from those.
package schema

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/xmlrule"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// RuleDialect is a breach of the schema that UPT or MkFar makes in all it writes.
const RuleDialect model.Rule = "schema-dialect"

const (
	distSpace = "http://www.uefi.org/2012/1.0"
	uptSpace  = "http://www.uefi.org/2011/1.1"
	farSpace  = "http://www.TianoCore.org/2006/Edk2.0"
)

func registryGUID() xmlrule.Type {
	return xmlrule.Pattern("a GUID of 8-4-4-4-12 hexadecimal digits", `[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}`).Trimmed()
}

// Check returns the faults of a DIST description or a FAR manifest, and nothing
// for another kind of document. It changes the tree.
func Check(root *xmltree.Node) model.Diagnostics {
	switch root.Name {
	case "DistributionPackage":
		return append(mend(root, "UPT", uptHabits()), distGrammar().Check(root)...)
	case "FrameworkArchiveManifest":
		return append(mend(root, "MkFar", mkFarHabits()), farGrammar().Check(root)...)
	}
	return nil
}

// habit is one way in which a tool breaks its schema.
type habit struct {
	what string
	// mend reports whether the element has the fault, and then removes it.
	mend func(n *xmltree.Node) bool
}

// mend reports each habit once and removes it from the tree, so that thousands
// of repeats do not bury the faults that are the document's own.
func mend(root *xmltree.Node, tool string, habits []habit) model.Diagnostics {
	var diags model.Diagnostics
	for _, h := range habits {
		var found []model.Position
		walk(root, func(n *xmltree.Node) {
			if h.mend(n) {
				found = append(found, n.Pos)
			}
		})
		if len(found) == 0 {
			continue
		}
		d := diags.Errorf(found[0], RuleDialect, "the schema does not allow %s, which %s writes", h.what, tool)
		d.Remedy = "edkpack reads it all the same, and `edkpack pack` writes a valid archive from this one."
		if len(found) > 1 {
			d.Summary += fmt.Sprintf(" (%d elements)", len(found))
		}
	}
	return diags
}

func walk(n *xmltree.Node, visit func(*xmltree.Node)) {
	visit(n)
	for _, child := range n.Children {
		walk(child, visit)
	}
}

func uptHabits() []habit {
	return []habit{
		moveSpace("the namespace "+uptSpace, "DistributionPackage", uptSpace, distSpace),
		{`Lang="en-x-tianocore"`, func(n *xmltree.Node) bool {
			return editAttr(n, "Lang", func(a *xml.Attr) bool { return replace(&a.Value, "en-x-tianocore", "en") })
		}},
		{"UNDEFINED as a <MaxDatumSize>", func(n *xmltree.Node) bool {
			return n.Name == "MaxDatumSize" && replace(&n.Text, "UNDEFINED", "0x0")
		}},
	}
}

func mkFarHabits() []habit {
	isEmptyList := func(n *xmltree.Node) bool {
		return slices.Contains([]string{"FarPackageList", "FarPlatformList", "Contents", "UserExtensions"}, n.Name) &&
			len(n.Children)+len(n.Attrs) == 0 && n.Value()+strings.TrimSpace(n.Tail) == ""
	}
	return []habit{
		moveSpace("a manifest without a namespace", "FrameworkArchiveManifest", "", farSpace),
		{"Md5Sum for Md5sum", func(n *xmltree.Node) bool {
			return editAttr(n, "Md5Sum", func(a *xml.Attr) bool { return replace(&a.Name.Local, "Md5Sum", "Md5sum") })
		}},
		{"empty lists", func(n *xmltree.Node) bool {
			before := len(n.Children)
			n.Children = slices.DeleteFunc(n.Children, isEmptyList)
			return len(n.Children) < before
		}},
		{"a platform without its GUID and version", func(n *xmltree.Node) bool {
			if n.Name != "FarPlatform" || len(n.Children) != 1 {
				return false
			}
			n.Children = append(n.Children, &xmltree.Node{Space: n.Space, Name: "GuidValue", Text: model.GUID{}.String()},
				&xmltree.Node{Space: n.Space, Name: "Version", Text: "0"})
			return true
		}},
	}
}

// moveSpace is the habit of putting a whole document into the wrong namespace.
func moveSpace(what, root, from, to string) habit {
	return habit{what, func(n *xmltree.Node) bool {
		if n.Name != root || n.Space != from {
			return false
		}
		walk(n, func(n *xmltree.Node) { replace(&n.Space, from, to) })
		return true
	}}
}

func editAttr(n *xmltree.Node, name string, edit func(*xml.Attr) bool) bool {
	i := slices.IndexFunc(n.Attrs, func(a xml.Attr) bool { return a.Name == xml.Name{Local: name} })
	return i >= 0 && edit(&n.Attrs[i])
}

func replace(s *string, from, to string) bool {
	found := *s == from
	if found {
		*s = to
	}
	return found
}
