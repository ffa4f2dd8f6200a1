package expr

import (
	"cmp"

	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of dependency expressions.
type (
	depexSyntax struct {
		Schedule *lexer.Token    `parser:"@( 'BEFORE' | 'AFTER' | 'SOR' )?"`
		Body     depexBodySyntax `parser:"@@ 'END'?"`
	}

	depexBodySyntax struct {
		Left     depexTermSyntax  `parser:"@@"`
		Operator lexer.Token      `parser:"( @( 'AND' | 'OR' )"`
		Right    *depexBodySyntax `parser:"  @@ )?"`
	}

	depexTermSyntax struct {
		Pos      lexer.Position
		Constant string           `parser:"  @( 'TRUE' | 'FALSE' )"`
		Negated  *depexTermSyntax `parser:"| 'NOT' @@"`
		Group    *depexBodySyntax `parser:"| '(' @@ ')'"`
		GUID     *depexGUIDSyntax `parser:"| 'PUSH' @@ | @@"`
	}

	depexGUIDSyntax struct {
		Name     lexer.Token  `parser:"  @( Name | Macro )"`
		Registry string       `parser:"| @GUID"`
		Fields   *cGUIDSyntax `parser:"| @@"`
	}
)

var depexGrammar = grammar[depexSyntax](depexWords)

func depexWords(word string) lexer.TokenType {
	switch word {
	case "AND", "OR", "NOT":
		return tokenOperator
	case "BEFORE", "AFTER", "SOR", "PUSH", "TRUE", "FALSE", "END":
		return tokenKeyword
	}
	return tokenName
}

// ParseDepex reads the dependency expression of a [Depex] section. The text may
// span lines, but holds no comments. An operand is TRUE, FALSE, the name of a
// GUID, a GUID in C or registry form, a PCD that holds a GUID, or a $(MACRO).
func ParseDepex(text string) (*Depex, error) {
	tokens, err := scan(text, depexWords)
	if err != nil {
		return nil, err
	}
	syntax, err := depexGrammar(tokens)
	if err != nil {
		return nil, err
	}
	var b depexBuilder
	root := b.schedule(syntax.Schedule, b.body(&syntax.Body, ""))
	if err := cmp.Or(b.err, root.checkDepth(0)); err != nil {
		return nil, err
	}
	return &Depex{root, b.mixed}, nil
}

// depexBuilder turns syntax into a tree, and keeps the first error.
type depexBuilder struct {
	mixed int
	err   error
}

func (b *depexBuilder) schedule(keyword *lexer.Token, body *dependency) *dependency {
	if keyword == nil {
		return body
	}
	n := &dependency{op: opcodeOf(keyword.Value), offset: keyword.Pos.Offset}
	switch {
	case n.op == codeSOR:
		n.operands = []*dependency{body}
	case body.op == codePush:
		n.name, n.value = body.name, body.value
	default:
		b.err = cmp.Or(b.err, errorAt(body.offset, ErrSyntax, "%s takes one GUID and nothing else", n.op))
	}
	return n
}

// body builds a run of AND and OR, which follows the operator before.
func (b *depexBuilder) body(s *depexBodySyntax, before string) *dependency {
	left := b.term(&s.Left)
	if s.Right == nil {
		return left
	}
	op := s.Operator
	if before != "" && before != op.Value && b.mixed == 0 {
		b.mixed = op.Pos.Offset
	}
	return &dependency{op: opcodeOf(op.Value), offset: op.Pos.Offset, operands: []*dependency{left, b.body(s.Right, op.Value)}}
}

func (b *depexBuilder) term(s *depexTermSyntax) *dependency {
	n := &dependency{op: codePush, offset: s.Pos.Offset}
	switch {
	case s.Group != nil:
		return b.body(s.Group, "")
	case s.Negated != nil:
		n.op, n.operands = codeNot, []*dependency{b.term(s.Negated)}
	case s.GUID == nil:
		n.op = opcodeOf(s.Constant)
	case s.GUID.Fields != nil:
		var err error
		n.value, err = s.GUID.Fields.guid()
		b.err = cmp.Or(b.err, err)
	case s.GUID.Registry != "":
		n.value, _ = registryGUID(s.GUID.Registry)
	default:
		n.name = s.GUID.Name
	}
	return n
}
