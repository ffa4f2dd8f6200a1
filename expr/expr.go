package expr

import "strings"

// Expr is a parsed PCD value or condition.
type Expr struct{ root node }

// Parse reads a PCD value or a condition. The text may span lines, but holds no
// comments.
func Parse(text string) (*Expr, error) {
	tokens, err := scan(text, valueWords)
	if err != nil {
		return nil, err
	}
	root := plainValue(tokens)
	if root == nil {
		if root, err = parseTree(tokens); err != nil {
			return nil, err
		}
	}
	return &Expr{root}, nil
}

// Eval parses text and returns its value as type t.
func Eval(text string, t Type, env Env) (Value, error) {
	e, err := Parse(text)
	if err != nil {
		return Value{}, err
	}
	return e.Eval(t, env)
}

// Eval returns the value of the expression as type t. It fails with
// [ErrNotEvaluated] if only the build can know the value.
func (e *Expr) Eval(t Type, env Env) (Value, error) {
	result, err := (&evaluator{env: env}).eval(e.root)
	if err != nil {
		return Value{}, err
	}
	return result.as(t)
}

// Holds evaluates the expression as a condition, in which any number but zero
// is true.
func (e *Expr) Holds(env Env) (bool, error) {
	result, err := (&evaluator{env: env}).eval(e.root)
	if err != nil {
		return false, err
	}
	return result.truth("a condition")
}

// String returns the expression with regular spacing. Literals, operators and
// parentheses stay as they were written, except that GUIDs take their registry
// form.
func (e *Expr) String() string {
	var p printer
	p.print(e.root)
	return p.String()
}

// Equal reports whether two expressions have the same tree, whatever their
// spacing, their redundant parentheses and their spelling of operators,
// numbers, Booleans and GUIDs.
func (e *Expr) Equal(other *Expr) bool {
	a, b := printer{canonical: true}, printer{canonical: true}
	a.print(e.root)
	b.print(other.root)
	return a.String() == b.String()
}

// Names returns each use of a name, in the order of the text. Labels are not
// listed, nor is anything inside DEVICE_PATH() or CODE().
func (e *Expr) Names() []Name {
	var names []Name
	walk(e.root, func(n node) bool {
		switch n := n.(type) {
		case *literal:
			names = appendNames(names, n.Token, WordName)
		case *guidCall:
			names = appendNames(names, n.name, GUIDName)
		}
		return true
	})
	return names
}

// Ambiguous returns the offset of the first operator that the build groups
// otherwise than the specification does, and that parentheses would settle: an
// XOR beside AND or |, or a second ?: in a row.
func (e *Expr) Ambiguous() (offset int, found bool) {
	note := func(n node) {
		if !found || n.offset() < offset {
			offset, found = n.offset(), true
		}
	}
	walk(e.root, func(n node) bool {
		switch n := n.(type) {
		case *conditional:
			if _, chained := n.condition.(*conditional); chained {
				note(n)
			}
		case *binary:
			for _, side := range n.children() {
				inner, ok := side.(*binary)
				if ok && strings.EqualFold(inner.text, "XOR") && (n.op == opAnd || n.op == opBitOr) {
					note(inner)
				}
			}
		}
		return true
	})
	return offset, found
}
