package expr

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// List is a parsed @ValidList.
type List struct {
	values  []uint64
	written []string
}

type listSyntax struct {
	Values []lexer.Token `parser:"@( ( Number | 'TRUE' | 'FALSE' ) ( ','? ( Number | 'TRUE' | 'FALSE' ) )* )"`
}

var listGrammar = grammar[listSyntax](valueWords)

// ParseList reads the values of a @ValidList, without the error code before
// them. They are unsigned 64-bit numbers, separated by commas or, as in a
// distribution's XML, by spaces. A $(MACRO) is an [ErrNotEvaluated].
func ParseList(text string) (*List, error) {
	tokens, err := scanConstraint(text)
	if err != nil {
		return nil, err
	}
	syntax, err := listGrammar(tokens)
	if err != nil {
		return nil, err
	}
	var list List
	for _, token := range syntax.Values {
		var value uint64
		switch {
		case token.Value == ",":
			continue
		case isTrue(token):
			value = 1
		case token.Type == tokenNumber:
			if value, err = parseUint(token, 64); err != nil {
				return nil, err
			}
		}
		list.values, list.written = append(list.values, value), append(list.written, token.Value)
	}
	return &list, nil
}

// Contains reports whether n is in the list.
func (l *List) Contains(n uint64) bool { return slices.Contains(l.values, n) }

// Values returns the numbers in their order.
func (l *List) Values() []uint64 { return slices.Clone(l.values) }

// String returns the numbers as they were written, separated by commas.
func (l *List) String() string { return strings.Join(l.written, ", ") }

// scanConstraint scans a range or list, neither of which can be read while a
// macro stands in it.
func scanConstraint(text string) ([]lexer.Token, error) {
	tokens, err := scan(text, valueWords)
	for _, token := range tokens {
		if token.Type == tokenMacro {
			return nil, notEvaluated(token.Pos.Offset, token.Value)
		}
	}
	return tokens, err
}
