package pdsc

import (
	"slices"

	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

const (
	environments    = "environments"
	environmentName = "edkpack"
)

// takeExtension removes edkpack's environment from a package or a component
// element, and returns the extension in it. Other tools' environments stay.
func takeExtension(n *xmltree.Node) *xmltree.Node {
	group := n.Child(environments)
	for _, environment := range group.All("environment") {
		extension := xmlext.Find(environment)
		if extension == nil {
			continue
		}
		group.Children = slices.DeleteFunc(group.Children, func(c *xmltree.Node) bool { return c == environment })
		if len(group.Children) == 0 {
			n.Children = slices.DeleteFunc(n.Children, func(c *xmltree.Node) bool { return c == group })
		}
		return extension
	}
	return nil
}

// disown drops what a derivation made up for a manifest that has an extension.
// Otherwise, to rename a component or its vendor would be to change its GUID.
func disown(m *model.Manifest) { m.GUID, m.Syntax = model.GUID{}, 0 }

// withExtension adds the difference between standard and full to an element's
// foreign parts, as an environment beside those that it has.
func withExtension[T any](parts []model.Foreign, standard, full *T, indent string) []model.Foreign {
	others := "\n" + indent
	parts = slices.DeleteFunc(slices.Clone(parts), func(f model.Foreign) bool {
		if f.Name == environments {
			fragment, _ := xmltree.ParseFragment(f.Name, f.Markup, "")
			others = fragment.Children[0].Inner()
		}
		return f.Name == environments
	})
	inner := "\n" + indent + "  "
	markup := "<environments>" + inner + `<environment name="` + environmentName + `">` + inner + "  " +
		xmlext.Diff(standard, full, indent+"    ") + inner + "</environment>" + others + "</environments>"
	return append(parts, model.Foreign{Format: foreignFormat, Name: environments, Markup: markup})
}
