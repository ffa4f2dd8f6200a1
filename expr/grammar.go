package expr

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// grammar returns a function that parses tokens by the participle grammar G,
// which it builds on first use.
//
// The parser commits to a branch as soon as that takes a token. It never
// backtracks, so its time is linear and it stops at the token that is wrong.
func grammar[G any](words vocabulary) func([]lexer.Token) (*G, error) {
	parser := sync.OnceValue(func() *participle.Parser[G] {
		return participle.MustBuild[G](participle.Lexer(words), participle.UseLookahead(0))
	})
	return func(tokens []lexer.Token) (*G, error) {
		stream, err := lexer.Upgrade(&tokenStream{tokens})
		if err != nil {
			return nil, err
		}
		syntax, err := parser().ParseFromLexer(stream)
		if failure, ok := errors.AsType[participle.Error](err); ok {
			return nil, unexpected(tokens, failure.Position().Offset)
		}
		return syntax, err
	}
}

// unexpected explains why the grammar stopped at an offset. Participle's own
// messages speak of the grammar's productions, which mean nothing to a user.
func unexpected(tokens []lexer.Token, offset int) error {
	i := 0
	for !tokens[i].EOF() && tokens[i].Pos.Offset < offset {
		i++
	}
	token := tokens[i]
	if i == 0 {
		return errorAt(offset, ErrSyntax, "the expression cannot start with %s", quote(token.Value))
	}
	switch before := tokens[i-1]; {
	case token.EOF():
		return errorAt(offset, ErrSyntax, "the expression ends too soon, after %s", quote(before.Value))
	case isOperand(token) && (isOperand(before) || before.Value == ")" || before.Value == "}"):
		return errorAt(offset, ErrSyntax, "an operator or a comma is missing before %s", quote(token.Value))
	default:
		return errorAt(offset, ErrSyntax, "unexpected %s after %s", quote(token.Value), quote(before.Value))
	}
}

func isOperand(token lexer.Token) bool {
	return token.Type >= tokenNumber && token.Type <= tokenOpaque
}

// Symbols implements [lexer.Definition].
func (vocabulary) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Number": tokenNumber, "String": tokenString, "GUID": tokenGUID,
		"Name": tokenName, "Macro": tokenMacro, "Opaque": tokenOpaque,
	}
}

// Lex implements [lexer.Definition].
func (v vocabulary) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(io.LimitReader(r, MaxLength+1))
	if err != nil {
		return nil, err
	}
	tokens, err := scan(string(text), v)
	if err != nil {
		return nil, err
	}
	return &tokenStream{tokens}, nil
}

type tokenStream struct{ rest []lexer.Token }

// Next implements [lexer.Lexer].
func (s *tokenStream) Next() (lexer.Token, error) {
	token := s.rest[0]
	if !token.EOF() {
		s.rest = s.rest[1:]
	}
	return token, nil
}
