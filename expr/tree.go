package expr

import "github.com/alecthomas/participle/v2/lexer"

// A node is a part of the tree of a PCD value or condition.
type node interface {
	// offset is where a fault of the node is reported: at its operator, if it
	// has one, and otherwise at its start.
	offset() int
	children() []node
}

type position int

func (p position) offset() int { return int(p) }

func positionOf(token lexer.Token) position { return position(token.Pos.Offset) }

type (
	// literal is a single token: a number, Boolean, string, name, macro,
	// DEVICE_PATH() or CODE().
	literal struct{ lexer.Token }

	// guidLiteral is a bare GUID, in either form.
	guidLiteral struct {
		position
		value guid
	}

	// guidCall is GUID(), around a name or else a value.
	guidCall struct {
		position
		name  lexer.Token
		value guid
	}

	// cast is UINT8() to UINT64().
	cast struct {
		position
		to      Type
		operand node
	}

	offsetOf struct {
		position
		label string
	}

	array struct {
		position
		items []item
	}

	item struct {
		labels []string
		value  node
	}

	group struct {
		position
		inner node
	}

	unary struct {
		position
		op      operator
		text    string
		operand node
	}

	binary struct {
		position
		op          operator
		text        string
		left, right node
	}

	conditional struct {
		position
		condition, yes, no node
	}
)

func (n *literal) offset() int { return n.Pos.Offset }

func (*literal) children() []node       { return nil }
func (*guidLiteral) children() []node   { return nil }
func (*guidCall) children() []node      { return nil }
func (*offsetOf) children() []node      { return nil }
func (n *cast) children() []node        { return []node{n.operand} }
func (n *group) children() []node       { return []node{n.inner} }
func (n *unary) children() []node       { return []node{n.operand} }
func (n *binary) children() []node      { return []node{n.left, n.right} }
func (n *conditional) children() []node { return []node{n.condition, n.yes, n.no} }

func (n *array) children() []node {
	values := make([]node, len(n.items))
	for i, item := range n.items {
		values[i] = item.value
	}
	return values
}

// walk visits n and, if visit returns true, its children from left to right.
func walk(n node, visit func(node) bool) {
	if visit(n) {
		for _, child := range n.children() {
			walk(child, visit)
		}
	}
}
