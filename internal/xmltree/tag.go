package xmltree

import (
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// binding is what a prefix meant before an element declared it again.
type binding struct{ prefix, space string }

func (p *parser) bind(prefix, space string) {
	p.shadowed = append(p.shadowed, binding{prefix, p.spaces[prefix]})
	p.spaces[prefix] = space
}

func (p *parser) unbind(keep int) {
	for _, b := range slices.Backward(p.shadowed[keep:]) {
		p.spaces[b.prefix] = b.space
	}
	p.shadowed = p.shadowed[:keep]
}

// space returns a prefix's namespace. An undeclared prefix stands for itself.
func (p *parser) space(prefix string) string {
	if space := p.spaces[prefix]; space != "" {
		return space
	}
	return prefix
}

// name reads a name, and returns it as written and as a prefix and a local part.
func (p *parser) name() (written string, parts xml.Name, err error) {
	start := p.at
	p.at += nameLength(p.text[p.at:])
	parts.Local = p.text[start:p.at]
	if parts.Local != "" && p.skip(":") {
		local := p.at
		p.at += nameLength(p.text[p.at:])
		parts = xml.Name{Space: parts.Local, Local: p.text[local:p.at]}
	}
	switch {
	case p.at == len(p.text):
		err = errors.New("the document ends inside a tag")
	case parts.Local == "":
		err = errors.New("a name is expected here (in text, write < as &lt;)")
	}
	return p.text[start:p.at], parts, err
}

// startTag fills n's name and attributes, and returns the name as written.
func (p *parser) startTag(n *Node) (tag string, empty bool, err error) {
	p.at++
	tag, name, err := p.name()
	p.attrs = p.attrs[:0]
	for err == nil {
		p.skipSpace()
		if empty = p.skip("/>"); empty || p.skip(">") {
			break
		}
		err = p.attribute()
	}
	if err != nil {
		return "", false, err
	}
	n.Space, n.Name, n.Attrs = p.space(name.Space), name.Local, p.attrSets.keep(p.attrs...)
	for i, a := range n.Attrs {
		if a.Name.Space != "" {
			n.Attrs[i].Name.Space = p.space(a.Name.Space)
		}
	}
	return tag, empty, repeatedAttribute(n)
}

var attributeSpaces = strings.NewReplacer("\n", " ", "\t", " ")

func (p *parser) attribute() error {
	if p.attributes++; p.attributes > MaxElements {
		return errTooMany
	}
	written, name, err := p.name()
	if err != nil {
		return err
	}
	p.skipSpace()
	assigned := p.skip("=")
	p.skipSpace()
	if !assigned || !p.skip(`"`) && !p.skip("'") {
		return fmt.Errorf("the attribute %s has no value in quotes", written)
	}
	quote := p.text[p.at-1]
	end := strings.IndexByte(p.text[p.at:], quote)
	if end < 0 || strings.Contains(p.text[p.at:p.at+end], "<") {
		return fmt.Errorf("the value of the attribute %s lacks its closing quote, or holds a <", written)
	}
	value, err := p.unescape(attributeSpaces.Replace(p.text[p.at : p.at+end]))
	if err != nil {
		return err
	}
	switch p.at += end + 1; {
	case written == "xmlns":
		p.bind("", value)
	case name.Space == "xmlns":
		p.bind(name.Local, value)
	default:
		p.attrs = append(p.attrs, xml.Attr{Name: name, Value: value})
	}
	return nil
}

func repeatedAttribute(n *Node) error {
	if len(n.Attrs) < 2 {
		return nil
	}
	seen := map[xml.Name]bool{}
	for _, a := range n.Attrs {
		if seen[a.Name] {
			return fmt.Errorf("<%s> has the attribute %s twice", n.Name, a.Name.Local)
		}
		seen[a.Name] = true
	}
	return nil
}

func (p *parser) endTag(tag string, n *Node) error {
	start := p.at
	p.at += len("</")
	written, _, err := p.name()
	p.skipSpace()
	switch {
	case err != nil:
		return err
	case written != tag:
		p.at = start
		return fmt.Errorf("</%s> does not close <%s>, which starts on line %d", written, tag, n.Pos.Line)
	case !p.skip(">"):
		return fmt.Errorf("</%s lacks its >", tag)
	}
	return nil
}
