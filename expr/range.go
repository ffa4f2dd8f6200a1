package expr

import (
	"cmp"

	"github.com/alecthomas/participle/v2/lexer"
)

// Range is a parsed @ValidRange: a set of unsigned 64-bit numbers.
type Range struct{ root set }

// ParseRange reads a @ValidRange, without the error code before it. A range is
// made of intervals (1 - 10) and comparisons (LT 5, EQ 0x10, XOR 3 for anything
// but 3), joined by NOT, AND, XOR and OR. A $(MACRO) is an [ErrNotEvaluated].
func ParseRange(text string) (*Range, error) {
	tokens, err := scanConstraint(text)
	if err != nil {
		return nil, err
	}
	return parseRange(tokens)
}

// Contains reports whether n is in the range.
func (r *Range) Contains(n uint64) bool { return r.root.contains(n) }

// String returns the range with regular spacing. Numbers, operators and
// parentheses stay as they were written.
func (r *Range) String() string { return r.root.String() }

// A set is a part of the tree of a range.
type set interface {
	contains(n uint64) bool
	String() string
	// condition returns the set as a condition on a PCD.
	condition(pcd string) string
}

type (
	bound struct {
		value uint64
		text  string
	}

	interval struct{ low, high bound }

	// comparison has no operator if it is a lone number.
	comparison struct {
		operator string
		bound
	}

	complement struct {
		operator string
		inner    set
	}

	bracketed struct{ inner set }

	combination struct {
		operator    string
		left, right set
	}
)

func (s interval) contains(n uint64) bool   { return s.low.value <= n && n <= s.high.value }
func (s complement) contains(n uint64) bool { return !s.inner.contains(n) }
func (s bracketed) contains(n uint64) bool  { return s.inner.contains(n) }

func (s comparison) contains(n uint64) bool {
	return operatorOf(cmp.Or(s.operator, "EQ")).accepts(cmp.Compare(n, s.value))
}

func (s combination) contains(n uint64) bool {
	switch operatorOf(s.operator) {
	case opAnd:
		return s.left.contains(n) && s.right.contains(n)
	case opOr:
		return s.left.contains(n) || s.right.contains(n)
	}
	return s.left.contains(n) != s.right.contains(n)
}

func (s interval) String() string   { return s.low.text + " - " + s.high.text }
func (s complement) String() string { return s.operator + " " + s.inner.String() }
func (s bracketed) String() string  { return "(" + s.inner.String() + ")" }
func (s combination) String() string {
	return s.left.String() + " " + s.operator + " " + s.right.String()
}

func (s comparison) String() string {
	if s.operator == "" {
		return s.text
	}
	return s.operator + " " + s.text
}

// The grammar of ranges, from the loosest operator to the tightest.
type (
	unionSyntax struct {
		Left     differenceSyntax `parser:"@@"`
		Operator string           `parser:"( @( 'OR' | 'or' | '||' )"`
		Right    *unionSyntax     `parser:"  @@ )?"`
	}

	differenceSyntax struct {
		Left     intersectionSyntax `parser:"@@"`
		Operator string             `parser:"( @( 'XOR' | 'xor' )"`
		Right    *differenceSyntax  `parser:"  @@ )?"`
	}

	intersectionSyntax struct {
		Left     termSyntax          `parser:"@@"`
		Operator string              `parser:"( @( 'AND' | 'and' | '&&' )"`
		Right    *intersectionSyntax `parser:"  @@ )?"`
	}

	termSyntax struct {
		Not      string       `parser:"  @( 'NOT' | 'not' | '!' )"`
		Negated  *termSyntax  `parser:"  @@"`
		Group    *unionSyntax `parser:"| '(' @@ ')'"`
		Operator string       `parser:"| @( 'LT' | 'LE' | 'GT' | 'GE' | 'EQ' | 'NE' | 'XOR' | 'xor' | '<' | '<=' | '>' | '>=' | '==' | '!=' )"`
		Limit    *lexer.Token `parser:"  @Number"`
		Low      *lexer.Token `parser:"| @Number"`
		High     *lexer.Token `parser:"  ( '-' @Number )?"`
	}
)

var rangeGrammar = grammar[unionSyntax](valueWords)

func parseRange(tokens []lexer.Token) (*Range, error) {
	syntax, err := rangeGrammar(tokens)
	if err != nil {
		return nil, err
	}
	var b setBuilder
	root := b.union(syntax)
	if b.err != nil {
		return nil, b.err
	}
	return &Range{root}, nil
}

// setBuilder turns syntax into a tree, and keeps the first error.
type setBuilder struct{ err error }

func (b *setBuilder) union(s *unionSyntax) set {
	if s.Right == nil {
		return b.difference(&s.Left)
	}
	return combination{s.Operator, b.difference(&s.Left), b.union(s.Right)}
}

func (b *setBuilder) difference(s *differenceSyntax) set {
	if s.Right == nil {
		return b.intersection(&s.Left)
	}
	return combination{s.Operator, b.intersection(&s.Left), b.difference(s.Right)}
}

func (b *setBuilder) intersection(s *intersectionSyntax) set {
	if s.Right == nil {
		return b.term(&s.Left)
	}
	return combination{s.Operator, b.term(&s.Left), b.intersection(s.Right)}
}

func (b *setBuilder) term(s *termSyntax) set {
	switch {
	case s.Negated != nil:
		return complement{s.Not, b.term(s.Negated)}
	case s.Group != nil:
		return bracketed{b.union(s.Group)}
	case s.Limit != nil:
		return comparison{s.Operator, b.bound(*s.Limit)}
	case s.High == nil:
		return comparison{bound: b.bound(*s.Low)}
	}
	span := interval{b.bound(*s.Low), b.bound(*s.High)}
	if b.err == nil && span.low.value > span.high.value {
		b.err = errorAt(s.Low.Pos.Offset, ErrSyntax, "the interval %s ends before it starts", quote(span.String()))
	}
	return span
}

func (b *setBuilder) bound(number lexer.Token) bound {
	value, err := parseUint(number, 64)
	b.err = cmp.Or(b.err, err)
	return bound{value, number.Value}
}
