package expr

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// Env resolves the names in an expression. It is asked only for those that an
// evaluation meets. A nil function knows no names, so the zero Env is ready to use.
type Env struct {
	// PCD returns the value, as text, and the type of the PCD named
	// TokenSpace.Name. The text may refer to other PCDs. One evaluation asks
	// for each PCD once.
	PCD func(name string) (text string, t Type, ok bool)
	// GUID returns the value of a GUID, protocol or PPI.
	GUID func(name string) ([16]byte, bool)
}

func (env Env) guid(name lexer.Token) (guid, error) {
	if name.Type == tokenMacro {
		return guid{}, notEvaluated(name.Pos.Offset, name.Value)
	}
	if env.GUID != nil {
		if g, ok := env.GUID(name.Value); ok {
			return g, nil
		}
	}
	return guid{}, errorAt(name.Pos.Offset, ErrUndefined, "unknown GUID %s", quote(name.Value))
}

// Name is one use of a name in an expression.
type Name struct {
	Kind NameKind
	// Text is the name, without the $() of a macro.
	Text string
	// Offset counts bytes from the start of the expression, from 0.
	Offset int
}

// NameKind says what a [Name] stands for.
type NameKind uint8

// The kinds of name.
const (
	// PCDName is TokenSpace.Name.
	PCDName NameKind = iota + 1
	// GUIDName is the C name of a GUID, protocol or PPI.
	GUIDName
	// MacroName is the NAME of $(NAME).
	MacroName
	// WordName is any other bare word, such as a C enumerator or X64.
	WordName
)

// appendNames appends the names in a token, a name without a dot as the kind given.
func appendNames(names []Name, token lexer.Token, bare NameKind) []Name {
	switch {
	case isPCD(token):
		return append(names, Name{PCDName, token.Value, token.Pos.Offset})
	case token.Type == tokenName:
		return append(names, Name{bare, token.Value, token.Pos.Offset})
	case token.Type == tokenMacro || token.Type == tokenString:
		return append(names, macrosIn(token)...)
	}
	return names
}

func macrosIn(token lexer.Token) []Name {
	var macros []Name
	for i := range len(token.Value) {
		if n := macroLength(token.Value[i:]); n > 0 {
			macros = append(macros, Name{MacroName, token.Value[i+2 : i+n-1], token.Pos.Offset + i})
		}
	}
	return macros
}

func isPCD(token lexer.Token) bool {
	return token.Type == tokenName && strings.Contains(token.Value, ".")
}

func notEvaluated(offset int, what string) error {
	return errorAt(offset, ErrNotEvaluated, "%s is not evaluated: only the build knows its value", quote(what))
}
