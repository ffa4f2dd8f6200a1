// Package xmltree reads XML into a tree that knows its line numbers. It takes
// any encoding, and refuses entities and unbounded nesting.
package xmltree

import (
	"encoding/xml"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// Node is an element. Its methods accept a nil Node, which has no content, so
// that a chain through optional elements needs no tests.
type Node struct {
	// Space is the namespace, and Name is the name without its prefix.
	Space, Name string
	// Attrs holds the attributes, without the namespace declarations.
	Attrs    []xml.Attr
	Children []*Node
	// Text is the character data before the first child, and Tail is the data
	// between this element's end and whatever follows it in its parent.
	Text, Tail string
	Pos        model.Position
}

// Child returns the first child with the name, or nil.
func (n *Node) Child(name string) *Node {
	if n != nil {
		for _, c := range n.Children {
			if c.Name == name {
				return c
			}
		}
	}
	return nil
}

// All returns the elements at the end of a path of names, in document order.
func (n *Node) All(name string, deeper ...string) []*Node {
	if n == nil {
		return nil
	}
	var found []*Node
	for _, c := range n.Children {
		switch {
		case c.Name != name:
		case len(deeper) == 0:
			found = append(found, c)
		default:
			found = append(found, c.All(deeper[0], deeper[1:]...)...)
		}
	}
	return found
}

// Lookup returns the attribute that has the name and no namespace.
func (n *Node) Lookup(name string) (value string, ok bool) {
	if n != nil {
		for _, a := range n.Attrs {
			if a.Name.Local == name && a.Name.Space == "" {
				return a.Value, true
			}
		}
	}
	return "", false
}

// Attr returns an attribute without its outer white space, or "".
func (n *Node) Attr(name string) string {
	value, _ := n.Lookup(name)
	return strings.TrimSpace(value)
}

// Content returns the element's own character data exactly.
func (n *Node) Content() string {
	if n == nil {
		return ""
	}
	if len(n.Children) == 0 {
		return n.Text
	}
	var b strings.Builder
	b.WriteString(n.Text)
	for _, c := range n.Children {
		b.WriteString(c.Tail)
	}
	return b.String()
}

// Value returns the element's own character data without its outer white space.
func (n *Node) Value() string { return strings.TrimSpace(n.Content()) }
