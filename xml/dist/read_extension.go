package dist

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// isOwn reports whether n is the element for our extension. UPT empties it.
func isOwn(n *xmltree.Node) bool {
	return is(n, ownUserID, ownIdentifier) && n.Value() == "" &&
		(len(n.Children) == 0 || len(n.Children) == 1 && xmlext.Find(n) != nil)
}

func is(n *xmltree.Node, userID, identifier string) bool {
	return n.Name == "UserExtensions" && n.Attr("UserId") == userID && n.Attr("Identifier") == identifier
}

// extensions returns the UserExtensions that are not ours, and that understand declines.
func (r *reader) extensions(n *xmltree.Node, understand func(*xmltree.Node) bool) (extensions []model.Extension) {
	for _, e := range n.All("UserExtensions") {
		if !isOwn(e) && !understand(e) {
			extensions = append(extensions, r.extension(e))
		}
	}
	return extensions
}

// extensionAttributes are those that have a field of their own.
var extensionAttributes = []string{"UserId", "Identifier", "SupArchList"}

func (r *reader) extension(n *xmltree.Node) model.Extension {
	e := model.Extension{
		Entry:      model.Entry{Pos: n.Pos, Scope: model.Scope{Archs: scope(n).Archs}},
		UserID:     n.Attr("UserId"),
		Identifier: stated(n.Attr("Identifier")),
		Text:       n.Content(),
		Attributes: attributes(n, extensionAttributes...),
	}
	switch {
	case len(n.Children) > 0:
		e.Text, e.Markup = n.Inner(), true
	case !r.own:
		e.Text = trimBlankLines(e.Text)
	}
	if e.UserID == "" {
		r.diags.Errorf(n.Pos, model.RuleSchema, "<UserExtensions> has no UserId").Remedy = "Add it: it tells whose data this is."
	}
	return e
}

// trimBlankLines keeps the indentation of the first line.
func trimBlankLines(text string) string {
	indentation := text[:len(text)-len(strings.TrimLeft(text, " \t\n"))]
	return strings.TrimRight(text[strings.LastIndexByte(indentation, '\n')+1:], " \t\n")
}

func attributes(n *xmltree.Node, except ...string) (list []model.Attribute) {
	for _, a := range n.Attrs {
		if a.Name.Space != "" || !slices.Contains(except, a.Name.Local) {
			list = append(list, model.Attribute{Space: a.Name.Space, Name: a.Name.Local, Value: a.Value})
		}
	}
	return list
}
