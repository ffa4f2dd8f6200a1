package pdsc

import (
	"slices"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// foreignFormat marks the parts of the model that only this package can write.
const foreignFormat = "pdsc"

// element hands out an XML element's parts and remembers which, so that the
// rest can be kept. A model cannot tell an empty value from none, so an empty
// attribute or child stays in the rest.
type element struct {
	*xmltree.Node
	attributes, children []string
}

func (e *element) attribute(name string) string {
	value, _ := e.Lookup(name)
	if value != "" {
		e.attributes = append(e.attributes, name)
	}
	return value
}

func (e *element) flag(name string) model.Flag { return model.Flag(e.attribute(name)) }

// take counts a child as read if it has content, and returns it either way.
func (e *element) take(name string) *xmltree.Node {
	child := e.Child(name)
	if child != nil && (child.Value() != "" || len(child.Children) > 0) {
		e.children = append(e.children, name)
	}
	return child
}

// prose returns the text of an optional child, with its white space.
func (e *element) prose(name string) string {
	if child := e.take(name); child.Value() != "" {
		return child.Content()
	}
	return ""
}

// always returns a child that is written again even when it is empty.
func (e *element) always(name string) *xmltree.Node {
	e.children = append(e.children, name)
	return e.Child(name)
}

func (e *element) rest() model.Rest {
	var rest model.Rest
	for _, a := range e.Attrs {
		if a.Name.Space != "" || !slices.Contains(e.attributes, a.Name.Local) {
			rest.Attributes = append(rest.Attributes, model.Attribute{Space: a.Name.Space, Name: a.Name.Local, Value: a.Value})
		}
	}
	for _, child := range e.Children {
		if !slices.Contains(e.children, child.Name) {
			rest.Foreign = append(rest.Foreign, model.Foreign{Format: foreignFormat, Name: child.Name, Markup: child.Outer("")})
		}
	}
	return rest
}

// each decodes a list of elements.
func each[T any](nodes []*xmltree.Node, decode func(*element) T) []T {
	var items []T
	for _, n := range nodes {
		items = append(items, decode(&element{Node: n}))
	}
	return items
}
