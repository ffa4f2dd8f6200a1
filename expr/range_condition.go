package expr

import (
	"cmp"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// ParseRangeCondition reads a range in the form that UPT writes into a
// distribution's XML: a condition on the PCD named TokenSpace.Name, such as
//
//	(gTs.Pcd GE 1) AND (gTs.Pcd LE 10)
//
// The String of the result is the text for @ValidRange, here "1 - 10". Text that
// is already in that form is taken too.
func ParseRangeCondition(text, pcd string) (*Range, error) {
	tokens, err := scanConstraint(text)
	if err != nil {
		return nil, err
	}
	var plain []lexer.Token
	for len(tokens) > 0 {
		// UPT puts the pair in the place of an interval with no parentheses
		// around it, so it binds tighter than a NOT before it.
		if low, high, ok := leadingInterval(tokens, pcd); ok {
			dash := lexer.Token{Type: tokenOperator, Value: "-", Pos: high.Pos}
			plain, tokens = append(plain, low, dash, high), tokens[intervalTokens:]
			continue
		}
		switch token := tokens[0]; {
		case token.Type != tokenName:
			plain = append(plain, token)
		case token.Value != pcd:
			return nil, errorAt(token.Pos.Offset, ErrUndefined, "a range of %s cannot refer to %s", quote(pcd), quote(token.Value))
		case tokens[1].Type != tokenOperator || !comparesWithNumber(operatorOf(tokens[1].Value)):
			return nil, errorAt(tokens[1].Pos.Offset, ErrSyntax, "a comparison must follow %s", quote(pcd))
		}
		tokens = tokens[1:]
	}
	return parseRange(plain)
}

func comparesWithNumber(op operator) bool {
	switch op {
	case opEqual, opNotEqual, opLess, opLessEqual, opGreater, opGreaterEqual, opXor:
		return true
	}
	return false
}

const intervalTokens = 11

// leadingInterval matches (pcd GE low) AND (pcd LE high) at the start of tokens.
func leadingInterval(tokens []lexer.Token, pcd string) (low, high lexer.Token, ok bool) {
	if len(tokens) <= intervalTokens {
		return low, high, false
	}
	low, high = tokens[3], tokens[9]
	for i, want := range [intervalTokens]string{"(", pcd, "GE", low.Value, ")", "AND", "(", pcd, "LE", high.Value, ")"} {
		if tokens[i].Value != want {
			return low, high, false
		}
	}
	from, lowErr := parseUint(low, 64)
	to, highErr := parseUint(high, 64)
	return low, high, lowErr == nil && highErr == nil && from <= to
}

// Condition returns the range as a condition on the PCD named TokenSpace.Name,
// in the form that UPT and [ParseRangeCondition] read. [Parse] reads it too.
func (r *Range) Condition(pcd string) string { return r.root.condition(pcd) }

func (s interval) condition(pcd string) string {
	return "(" + pcd + " GE " + s.low.text + ") AND (" + pcd + " LE " + s.high.text + ")"
}

func (s comparison) condition(pcd string) string {
	return pcd + " " + cmp.Or(s.operator, "EQ") + " " + s.text
}

func (s bracketed) condition(pcd string) string { return "(" + s.inner.condition(pcd) + ")" }

func (s complement) condition(pcd string) string {
	return s.operator + " " + enclosed(s.inner).condition(pcd)
}

func (s combination) condition(pcd string) string {
	if operatorOf(s.operator) == opXor {
		// In a condition XOR is bitwise, and binds tighter than AND.
		return truthValue(s.left, pcd) + " " + s.operator + " " + truthValue(s.right, pcd)
	}
	left, right := s.left.condition(pcd), s.right.condition(pcd)
	if _, negated := s.left.(complement); negated && strings.HasPrefix(right, "("+pcd+" LE ") {
		// NOT (pcd GE 1) AND (pcd LE 9) would be read back as NOT 1 - 9.
		left = "(" + left + ")"
	}
	return left + " " + s.operator + " " + right
}

// truthValue returns a condition in parentheses whose value is 0 or 1, which
// that of "pcd XOR 3" is not.
func truthValue(s set, pcd string) string {
	switch s := s.(type) {
	case bracketed:
		return truthValue(s.inner, pcd)
	case comparison:
		if operatorOf(s.operator) == opXor {
			return bracketed{comparison{"NE", s.bound}}.condition(pcd)
		}
	}
	return bracketed{s}.condition(pcd)
}

func enclosed(s set) set {
	if _, ok := s.(bracketed); ok {
		return s
	}
	return bracketed{s}
}
