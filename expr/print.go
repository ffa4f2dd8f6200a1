package expr

import (
	"strconv"
	"strings"
)

// printer writes a tree as text. The canonical form has one spelling for
// everything and parentheses around each operation, so equal trees print alike.
type printer struct {
	strings.Builder
	canonical bool
}

func (p *printer) write(pieces ...string) {
	for _, piece := range pieces {
		p.WriteString(piece)
	}
}

func (p *printer) print(n node) {
	if p.canonical {
		if g, ok := n.(*group); ok {
			p.print(g.inner)
			return
		}
		p.write("(")
		defer p.write(")")
	}
	switch n := n.(type) {
	case *literal:
		p.literal(n)
	case *guidLiteral:
		p.write(n.value.String())
	case *guidCall:
		p.guidCall(n)
	case *offsetOf:
		p.write("OFFSET_OF(", n.label, ")")
	case *array:
		p.array(n)
	case *cast:
		p.write(n.to.String(), "(")
		p.print(n.operand)
		p.write(")")
	case *group:
		p.write("(")
		p.print(n.inner)
		p.write(")")
	case *unary:
		spelling := p.spelling(n.op, n.text)
		if p.write(spelling); isWordByte(spelling[0]) {
			p.write(" ")
		}
		p.print(n.operand)
	case *binary:
		p.print(n.left)
		p.write(" ", p.spelling(n.op, n.text), " ")
		p.print(n.right)
	case *conditional:
		p.print(n.condition)
		p.write(" ? ")
		p.print(n.yes)
		p.write(" : ")
		p.print(n.no)
	}
}

func (p *printer) spelling(op operator, written string) string {
	if p.canonical {
		return string(op)
	}
	return written
}

func (p *printer) literal(n *literal) {
	text := n.Value
	if p.canonical && isBoolean(n.Token) {
		text = strings.ToUpper(text)
	}
	if p.canonical && n.Type == tokenNumber {
		if number, err := parseUint(n.Token, 64); err == nil {
			text = strconv.FormatUint(number, 10)
		}
	}
	p.write(text)
}

func (p *printer) guidCall(n *guidCall) {
	if n.name.Value != "" {
		p.write("GUID(", n.name.Value, ")")
	} else {
		p.write(`GUID("`, n.value.String(), `")`)
	}
}

func (p *printer) array(n *array) {
	p.write("{")
	for i, item := range n.items {
		if i > 0 {
			p.write(", ")
		}
		for _, label := range item.labels {
			p.write("LABEL(", label, ") ")
		}
		p.print(item.value)
	}
	p.write("}")
}
