package xmltree

import (
	"fmt"
	"strings"

	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/templates"
)

const xmlSpace = "http://www.w3.org/XML/1998/namespace"

// ParseFragment reads what [Node.Inner] wrote, into the children of a nameless
// node. Markup that came from a user must pass here before it is written again.
func ParseFragment(name, markup, space string) (*Node, model.Diagnostics) {
	return Parse(name, fmt.Appendf(nil, `<fragment xmlns="%s">%s</fragment>`, templates.XMLAttr(space), markup))
}

// Inner returns the element's content as XML, to be placed where the default
// namespace is the element's own.
func (n *Node) Inner() string {
	var b strings.Builder
	n.writeInner(&b)
	return b.String()
}

// Outer returns the element as XML, to be placed where the default namespace is space.
func (n *Node) Outer(space string) string {
	var b strings.Builder
	n.writeOuter(&b, space)
	return b.String()
}

func (n *Node) writeInner(b *strings.Builder) {
	b.WriteString(templates.XMLText(n.Text))
	for _, c := range n.Children {
		c.writeOuter(b, n.Space)
		b.WriteString(templates.XMLText(c.Tail))
	}
}

func (n *Node) writeOuter(b *strings.Builder, space string) {
	b.WriteString("<" + n.Name)
	if n.Space != space {
		fmt.Fprintf(b, ` xmlns="%s"`, templates.XMLAttr(n.Space))
	}
	for i, a := range n.Attrs {
		name := a.Name.Local
		switch a.Name.Space {
		case "":
		case xmlSpace:
			name = "xml:" + name
		default:
			fmt.Fprintf(b, ` xmlns:a%d="%s"`, i, templates.XMLAttr(a.Name.Space))
			name = fmt.Sprintf("a%d:%s", i, name)
		}
		fmt.Fprintf(b, ` %s="%s"`, name, templates.XMLAttr(a.Value))
	}
	if n.Text == "" && len(n.Children) == 0 {
		b.WriteString("/>")
		return
	}
	b.WriteString(">")
	n.writeInner(b)
	b.WriteString("</" + n.Name + ">")
}
