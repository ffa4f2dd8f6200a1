package expr

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of PCD values and conditions. It reads binary operators as a flat
// chain, which treeBuilder then groups by precedence.
type (
	exprSyntax struct {
		First   chainSyntax    `parser:"@@"`
		Choices []choiceSyntax `parser:"@@*"`
	}

	choiceSyntax struct {
		Mark lexer.Token `parser:"@'?'"`
		Yes  *exprSyntax `parser:"@@ ':'"`
		No   chainSyntax `parser:"@@"`
	}

	chainSyntax struct {
		First operandSyntax `parser:"@@"`
		Links []linkSyntax  `parser:"@@*"`
	}

	linkSyntax struct {
		Operator []lexer.Token `parser:"@( '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^' | 'XOR' | 'xor' | '<' | '<=' | '>' | '>=' | '==' | '!=' | 'LT' | 'LE' | 'GT' | 'GE' | 'EQ' | 'NE' | '&&' | 'AND' | 'and' | '||' | 'OR' | 'or' | 'IN' | 'in' | ( '!' | 'NOT' | 'not' ) ( 'IN' | 'in' ) )"`
		Operand  operandSyntax `parser:"@@"`
	}

	operandSyntax struct {
		Literal  *lexer.Token    `parser:"  @( Number | String | Name | Macro | Opaque | 'TRUE' | 'True' | 'true' | 'FALSE' | 'False' | 'false' )"`
		Registry *lexer.Token    `parser:"| @GUID"`
		Unary    *unarySyntax    `parser:"| @@"`
		Group    *groupSyntax    `parser:"| @@"`
		Array    *arraySyntax    `parser:"| @@"`
		Cast     *castSyntax     `parser:"| @@"`
		GUID     *guidCallSyntax `parser:"| @@"`
		OffsetOf *offsetOfSyntax `parser:"| @@"`
	}

	unarySyntax struct {
		Operator lexer.Token    `parser:"@( '!' | 'NOT' | 'not' | '~' | '+' | '-' )"`
		Operand  *operandSyntax `parser:"@@"`
	}

	groupSyntax struct {
		Open  lexer.Token `parser:"@'('"`
		Inner exprSyntax  `parser:"@@ ')'"`
	}

	// The build passes over an empty item, as after a last comma.
	arraySyntax struct {
		Open  lexer.Token  `parser:"@'{'"`
		Items []itemSyntax `parser:"( @@ ( ',' @@? )* )? '}'"`
	}

	itemSyntax struct {
		Labels []string   `parser:"( 'LABEL' '(' @Name ')' )*"`
		Value  exprSyntax `parser:"@@"`
	}

	castSyntax struct {
		Type    lexer.Token `parser:"@( 'UINT8' | 'UINT16' | 'UINT32' | 'UINT64' )"`
		Operand exprSyntax  `parser:"'(' @@ ')'"`
	}

	guidCallSyntax struct {
		Keyword  lexer.Token  `parser:"@'GUID' '('"`
		Argument lexer.Token  `parser:"( @( String | GUID | Name | Macro )"`
		Fields   *cGUIDSyntax `parser:"| @@ ) ')'"`
	}

	offsetOfSyntax struct {
		Keyword lexer.Token `parser:"@'OFFSET_OF'"`
		Label   string      `parser:"'(' @Name ')'"`
	}
)

var valueGrammar = grammar[exprSyntax](valueWords)

func valueWords(word string) lexer.TokenType {
	switch word {
	case "TRUE", "True", "true", "FALSE", "False", "false",
		"UINT8", "UINT16", "UINT32", "UINT64", "GUID", "LABEL", "OFFSET_OF":
		return tokenKeyword
	case "DEVICE_PATH", "CODE":
		return tokenOpaque
	}
	if _, ok := operatorWords[word]; ok {
		return tokenOperator
	}
	return tokenName
}

// plainValue returns the tree of one literal or of an array of numbers, and
// otherwise nil. Nearly every real value is one of these, and is spared the
// cost of the grammar.
func plainValue(tokens []lexer.Token) node {
	first := tokens[0]
	if len(tokens) == 2 && (isOperand(first) && first.Type != tokenGUID || isBoolean(first)) {
		return &literal{first}
	}
	if first.Value != "{" {
		return nil
	}
	var items []item
	for rest := tokens[1:]; rest[0].Type == tokenNumber; rest = rest[2:] {
		items = append(items, item{value: &literal{rest[0]}})
		if rest[1].Value == "}" && rest[2].EOF() {
			return &array{positionOf(first), items}
		}
		if rest[1].Value != "," {
			break
		}
	}
	return nil
}

func isBoolean(token lexer.Token) bool {
	return token.Type == tokenKeyword && (isTrue(token) || strings.EqualFold(token.Value, "FALSE"))
}

func isTrue(token lexer.Token) bool { return strings.EqualFold(token.Value, "TRUE") }

func parseTree(tokens []lexer.Token) (node, error) {
	syntax, err := valueGrammar(tokens)
	if err != nil {
		return nil, err
	}
	var b treeBuilder
	root := b.expr(syntax)
	return root, b.err
}

// treeBuilder turns syntax into a tree, and keeps the first error.
type treeBuilder struct{ err error }

func (b *treeBuilder) keep(g guid, err error) guid {
	if b.err == nil {
		b.err = err
	}
	return g
}

// expr groups a run of ?: from the left, as the build does.
func (b *treeBuilder) expr(s *exprSyntax) node {
	n := b.chain(&s.First)
	for _, choice := range s.Choices {
		n = &conditional{positionOf(choice.Mark), n, b.expr(choice.Yes), b.chain(&choice.No)}
	}
	return n
}

func (b *treeBuilder) chain(s *chainSyntax) node {
	n, _ := b.climb(b.operand(&s.First), s.Links, 0)
	return n
}

// climb joins to left the leading links that bind tighter than floor, and
// returns the others.
func (b *treeBuilder) climb(left node, links []linkSyntax, floor int) (node, []linkSyntax) {
	for len(links) > 0 {
		link := &links[0]
		text := link.Operator[0].Value
		op := operatorOf(text)
		if op == opNot {
			op, text = opNotIn, text+" "+link.Operator[1].Value
		}
		if op.precedence() <= floor {
			break
		}
		var right node
		right, links = b.climb(b.operand(&link.Operand), links[1:], op.precedence())
		left = &binary{positionOf(link.Operator[0]), op, text, left, right}
	}
	return left, links
}

func (b *treeBuilder) operand(s *operandSyntax) node {
	switch {
	case s.Literal != nil:
		return &literal{*s.Literal}
	case s.Registry != nil:
		value, _ := registryGUID(s.Registry.Value)
		return &guidLiteral{positionOf(*s.Registry), value}
	case s.Unary != nil:
		op := s.Unary.Operator
		return &unary{positionOf(op), operatorOf(op.Value), op.Value, b.operand(s.Unary.Operand)}
	case s.Group != nil:
		return &group{positionOf(s.Group.Open), b.expr(&s.Group.Inner)}
	case s.Array != nil:
		return b.array(s.Array)
	case s.Cast != nil:
		to, _ := ParseType(s.Cast.Type.Value)
		return &cast{positionOf(s.Cast.Type), to, b.expr(&s.Cast.Operand)}
	case s.GUID != nil:
		return b.guidCall(s.GUID)
	default:
		return &offsetOf{positionOf(s.OffsetOf.Keyword), s.OffsetOf.Label}
	}
}

func (b *treeBuilder) array(s *arraySyntax) node {
	n := &array{position: positionOf(s.Open)}
	for i := range s.Items {
		n.items = append(n.items, item{s.Items[i].Labels, b.expr(&s.Items[i].Value)})
	}
	if fields := guidFields(n); fields != nil {
		return &guidLiteral{n.position, b.keep(cGUID(n.offset(), fields))}
	}
	return n
}

// guidFields returns the numbers of an array that has the shape of a GUID in C
// form, which is three numbers and an array of eight.
func guidFields(n *array) []lexer.Token {
	if len(n.items) != 4 {
		return nil
	}
	last, ok := n.items[3].value.(*array)
	if !ok || len(last.items) != 8 || n.items[3].labels != nil {
		return nil
	}
	var fields []lexer.Token
	for _, item := range append(n.items[:3:3], last.items...) {
		number, ok := item.value.(*literal)
		if !ok || number.Type != tokenNumber || item.labels != nil {
			return nil
		}
		fields = append(fields, number.Token)
	}
	return fields
}

func (b *treeBuilder) guidCall(s *guidCallSyntax) node {
	n := &guidCall{position: positionOf(s.Keyword)}
	switch argument := s.Argument; {
	case s.Fields != nil:
		n.value = b.keep(s.Fields.guid())
	case argument.Type == tokenName:
		n.name = argument
	case len(macrosIn(argument)) > 0:
		n.name, n.name.Type = argument, tokenMacro
	default:
		var ok bool
		if n.value, ok = registryGUID(strings.Trim(argument.Value, `"`)); !ok {
			b.keep(n.value, errorAt(argument.Pos.Offset, ErrSyntax, "%s is not a GUID in registry form", quote(argument.Value)))
		}
	}
	return n
}
