package expr

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// Depex is a parsed dependency expression.
type Depex struct {
	// root is the only place for BEFORE, AFTER and SOR.
	root *dependency
	// mixed is the offset of the first AND or OR that follows the other without
	// parentheses, or 0.
	mixed int
}

// dependency is a part of the tree of a dependency expression. Each is one
// instruction of the bytecode.
type dependency struct {
	op     opcode
	offset int
	// PUSH, BEFORE and AFTER have a name or else a value.
	name  lexer.Token
	value guid
	// AND and OR have two operands; NOT and SOR have one.
	operands []*dependency
}

// String returns the expression on one line, without PUSH and END, with GUIDs in
// registry form, and with parentheses wherever AND meets OR.
func (d *Depex) String() string {
	var b strings.Builder
	d.root.print(&b)
	return b.String()
}

// Equal reports whether two dependency expressions have the same tree.
func (d *Depex) Equal(other *Depex) bool { return d.String() == other.String() }

// Names returns each use of a GUID's name, a PCD or a macro, in the order of the text.
func (d *Depex) Names() []Name { return d.root.appendNames(nil) }

// Ambiguous returns the offset of the first operator that mixes AND with OR
// without parentheses. The two have equal precedence and group from the right,
// so A AND B OR C means A AND (B OR C), which few readers expect.
func (d *Depex) Ambiguous() (offset int, found bool) { return d.mixed, d.mixed > 0 }

func (n *dependency) appendNames(names []Name) []Name {
	names = appendNames(names, n.name, GUIDName)
	for _, operand := range n.operands {
		names = operand.appendNames(names)
	}
	return names
}

func (n *dependency) print(b *strings.Builder) {
	switch n.op {
	case codeTrue, codeFalse:
		b.WriteString(n.op.String())
	case codeAnd, codeOr:
		n.printOperand(b, 0)
		b.WriteString(" " + n.op.String() + " ")
		n.printOperand(b, 1)
	case codeNot, codeSOR:
		b.WriteString(n.op.String() + " ")
		n.printOperand(b, 0)
	default:
		if n.op != codePush {
			b.WriteString(n.op.String() + " ")
		}
		if n.name.Value != "" {
			b.WriteString(n.name.Value)
		} else {
			b.WriteString(n.value.String())
		}
	}
}

func (n *dependency) printOperand(b *strings.Builder, i int) {
	if n.encloses(i) {
		b.WriteString("(")
		defer b.WriteString(")")
	}
	n.operands[i].print(b)
}

// encloses reports whether operand i is printed in parentheses.
func (n *dependency) encloses(i int) bool {
	inner := n.operands[i]
	return len(inner.operands) == 2 && n.op != codeSOR && (i == 0 || inner.op != n.op)
}

// checkDepth refuses a tree whose printed form would be too deep to read again.
func (n *dependency) checkDepth(depth int) error {
	if depth > MaxDepth {
		return tooDeep(n.offset)
	}
	for i, operand := range n.operands {
		inner := depth
		if n.encloses(i) {
			inner++
		}
		if err := operand.checkDepth(inner); err != nil {
			return err
		}
	}
	return nil
}
