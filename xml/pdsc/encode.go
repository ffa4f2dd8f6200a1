package pdsc

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/templates"
)

var set = templates.NewSet("pdsc")

func execute(template string, data any) ([]byte, error) {
	var b bytes.Buffer
	err := set.Execute(&b, template, data)
	return b.Bytes(), err
}

func encodeCatalog(c *model.Catalog) ([]byte, error) {
	return execute("pack", struct {
		*model.Catalog
		Shelf []shelved
	}{c, shelf(c)})
}

var xmlName = regexp.MustCompile(`^[\pL_][\pL\pN_.-]*$`)

// checkVerbatim vets the parts of a catalogue that the templates write without
// escaping, since a model file can put any text there.
func checkVerbatim(c *model.Catalog) model.Diagnostics {
	var diags model.Diagnostics
	for _, rest := range rests(c) {
		for _, a := range rest.Attributes {
			if !xmlName.MatchString(a.Name) || a.Name == "xmlns" {
				diags.Errorf(c.Pos, model.RuleSyntax, "%q cannot be the name of an attribute", a.Name)
			}
		}
		for _, f := range rest.Foreign {
			n, _ := xmltree.ParseFragment(f.Name, f.Markup, "")
			if n == nil || len(n.Children) != 1 || n.Value() != "" || strings.Contains(f.Markup, "<!") || strings.Contains(f.Markup, "<?") {
				diags.Errorf(c.Pos, model.RuleSyntax, "the markup of %q is not one XML element", f.Name)
			}
		}
	}
	for _, condition := range c.Conditions {
		for _, clause := range condition.Clauses {
			if !isClause(clause.Kind) {
				diags.Errorf(c.Pos, model.RuleSyntax, "the condition %q has a clause of the kind %q", condition.ID, clause.Kind).
					Remedy = "The kinds are require, accept and deny."
			}
		}
	}
	return diags
}

func isClause(kind model.ClauseKind) bool {
	return kind == model.Require || kind == model.Accept || kind == model.Deny
}

// rests returns the Rest of a catalogue and of everything in it.
func rests(c *model.Catalog) []model.Rest {
	all := []model.Rest{c.Rest, c.Requirements.Rest}
	for _, s := range c.LicenseSets {
		all = append(all, s.Rest)
		for _, l := range s.Licenses {
			all = append(all, l.Rest)
		}
	}
	for _, r := range c.Releases {
		all = append(all, r.Rest)
	}
	for _, l := range c.Changelogs {
		all = append(all, l.Rest)
	}
	for _, r := range slices.Concat(c.Requirements.Packages, c.Requirements.Languages, c.Requirements.Compilers) {
		all = append(all, r.Rest)
	}
	for _, condition := range c.Conditions {
		all = append(all, condition.Rest)
		for _, clause := range condition.Clauses {
			all = append(all, clause.Rest)
		}
	}
	for _, b := range c.Bundles {
		all = append(all, b.Rest)
	}
	for _, a := range c.APIs {
		all = append(all, a.Rest)
	}
	for _, o := range offerings(c) {
		all = append(all, o.Rest)
	}
	for _, f := range componentFiles(c) {
		all = append(all, f.Rest)
	}
	return all
}

// componentFiles returns the files of every API and component.
func componentFiles(c *model.Catalog) []model.ComponentFile {
	var files []model.ComponentFile
	for _, a := range c.APIs {
		files = append(files, a.Files...)
	}
	for _, o := range offerings(c) {
		files = append(files, o.Files...)
	}
	return files
}
