package expr

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

const (
	tokenNumber lexer.TokenType = iota + 1
	tokenString
	tokenGUID     // in registry form
	tokenName     // a C name, or several joined by dots
	tokenMacro    // a word that holds a $(MACRO)
	tokenOpaque   // a whole DEVICE_PATH(...) or CODE(...)
	tokenKeyword  // a reserved word that is no operator
	tokenOperator // in either spelling
	tokenPunctuation
)

// A vocabulary gives the token type of a language's reserved words, and
// tokenName for any other. It is all that the languages' scanners differ in.
type vocabulary func(word string) lexer.TokenType

// The scanner is written by hand so that it can enforce the limits and match
// brackets, which lets an unclosed one be reported where it opens.
type scanner struct {
	text      string
	words     vocabulary
	open      []lexer.Token // brackets, and each "?" that awaits its ":"
	operators int
}

// scan splits text into tokens, of which the last is the end of the text.
func scan(text string, words vocabulary) ([]lexer.Token, error) {
	if len(text) > MaxLength {
		return nil, errorAt(0, ErrLimit, "the expression is longer than %d bytes", MaxLength)
	}
	s := scanner{text: text, words: words}
	tokens := make([]lexer.Token, 0, 2)
	end := 0
	for at := skipSpace(text, 0); at < len(text); at = skipSpace(text, end) {
		kind, next, err := s.tokenAt(at)
		if err != nil {
			return nil, err
		}
		token := lexer.Token{Type: kind, Value: text[at:next], Pos: lexer.Position{Offset: at}}
		if err := s.account(token); err != nil {
			return nil, err
		}
		tokens, end = append(tokens, token), next
	}
	if len(s.open) > 0 {
		return nil, s.unclosed()
	}
	if len(tokens) == 0 {
		return nil, errorAt(0, ErrSyntax, "the expression is empty")
	}
	return append(tokens, lexer.EOFToken(lexer.Position{Offset: end})), nil
}

// tokenAt returns the type and the end of the token that starts at an offset.
func (s *scanner) tokenAt(at int) (lexer.TokenType, int, error) {
	rest := s.text[at:]
	switch c := rest[0]; {
	case isQuote(c) || c == 'L' && len(rest) > 1 && isQuote(rest[1]):
		end, ok := skipString(s.text, at+strings.IndexAny(rest, `"'`))
		if !ok {
			return 0, 0, errorAt(at, ErrSyntax, "the string has no closing quote")
		}
		return tokenString, end, nil
	case startsWithGUID(rest):
		return tokenGUID, at + registryLength, nil
	case isWordByte(c) || c == '$':
		return s.wordAt(at)
	case strings.IndexByte("(){},:", c) >= 0:
		return tokenPunctuation, at + 1, nil
	}
	switch rest[:min(2, len(rest))] {
	case "&&", "||", "==", "!=", "<=", ">=", "<<", ">>":
		return tokenOperator, at + 2, nil
	}
	if strings.IndexByte("+-*/%&|^~!<>?", rest[0]) >= 0 {
		return tokenOperator, at + 1, nil
	}
	_, size := utf8.DecodeRuneInString(rest)
	return 0, 0, errorAt(at, ErrSyntax, "unexpected character %s", quote(rest[:size]))
}

func (s *scanner) wordAt(at int) (lexer.TokenType, int, error) {
	end := at
	for end < len(s.text) {
		if c := s.text[end]; isWordByte(c) || c == '.' {
			end++
		} else if c != '$' {
			break
		} else if n := macroLength(s.text[end:]); n > 0 {
			end += n
		} else {
			return 0, 0, errorAt(end, ErrSyntax, "a macro is written $(NAME)")
		}
	}
	switch word := s.text[at:end]; {
	case strings.Contains(word, "$"):
		return tokenMacro, end, nil
	case isNumber(word):
		return tokenNumber, end, nil
	case isDigit(word[0]):
		return 0, 0, errorAt(at, ErrSyntax, "%s is not a decimal or hexadecimal number", quote(word))
	case !isName(word):
		return 0, 0, errorAt(at, ErrSyntax, "%s is not a name", quote(word))
	case s.words(word) == tokenOpaque:
		end, err := s.skipArguments(word, end)
		return tokenOpaque, end, err
	default:
		return s.words(word), end, nil
	}
}

// skipArguments passes the parentheses after DEVICE_PATH or CODE, which hold
// another language.
func (s *scanner) skipArguments(function string, from int) (int, error) {
	open := skipSpace(s.text, from)
	if !strings.HasPrefix(s.text[open:], "(") {
		return 0, errorAt(from, ErrSyntax, "%s needs an argument in parentheses", function)
	}
	depth := 0
	for at := open; at < len(s.text); {
		switch rest := s.text[at:]; {
		case isQuote(rest[0]):
			at, _ = skipString(s.text, at)
		case function == "CODE" && strings.HasPrefix(rest, "/*"):
			at = skipPast(s.text, at+2, "*/")
		case function == "CODE" && strings.HasPrefix(rest, "//"):
			at = skipPast(s.text, at+2, "\n")
		case rest[0] == '(':
			depth, at = depth+1, at+1
		case rest[0] == ')' && depth == 1:
			return at + 1, nil
		case rest[0] == ')':
			depth, at = depth-1, at+1
		default:
			at++
		}
	}
	return 0, errorAt(open, ErrSyntax, "`(` has no matching `)`")
}

// account holds a token against the limits and the open brackets.
func (s *scanner) account(token lexer.Token) error {
	if token.Type == tokenOperator {
		if s.operators++; s.operators > MaxOperators {
			return tooManyOperators(token.Pos.Offset)
		}
	}
	switch token.Value {
	case "(", "{", "?":
		if len(s.open) == MaxDepth {
			return tooDeep(token.Pos.Offset)
		}
		s.open = append(s.open, token)
	case ")", "}", ":":
		closes := func(open lexer.Token) bool { return closer(open) == token.Value }
		if !slices.ContainsFunc(s.open, closes) {
			return errorAt(token.Pos.Offset, ErrSyntax, "unmatched %s", quote(token.Value))
		}
		if !closes(s.open[len(s.open)-1]) {
			return s.unclosed()
		}
		s.open = s.open[:len(s.open)-1]
	}
	return nil
}

func (s *scanner) unclosed() error {
	open := s.open[len(s.open)-1]
	return errorAt(open.Pos.Offset, ErrSyntax, "%s has no matching %s", quote(open.Value), quote(closer(open)))
}

func closer(open lexer.Token) string {
	switch open.Value {
	case "(":
		return ")"
	case "{":
		return "}"
	}
	return ":"
}

func tooDeep(offset int) error {
	return errorAt(offset, ErrLimit, "the expression is nested more than %d deep", MaxDepth)
}

func tooManyOperators(offset int) error {
	return errorAt(offset, ErrLimit, "the expression has more than %d operators", MaxOperators)
}

func skipSpace(text string, at int) int {
	for at < len(text) && (text[at] == ' ' || '\t' <= text[at] && text[at] <= '\r') {
		at++
	}
	return at
}

// skipString returns the end of the string whose opening quote is at an offset,
// or the end of the text and false.
func skipString(text string, open int) (int, bool) {
	for at := open + 1; at < len(text); at++ {
		switch text[at] {
		case '\\':
			at++
		case text[open]:
			return at + 1, true
		}
	}
	return len(text), false
}

func skipPast(text string, at int, marker string) int {
	if i := strings.Index(text[at:], marker); i >= 0 {
		return at + i + len(marker)
	}
	return len(text)
}

// macroLength returns the length of the $(MACRO) that starts text, or 0.
func macroLength(text string) int {
	if !strings.HasPrefix(text, "$(") {
		return 0
	}
	end := 2
	for end < len(text) && (isWordByte(text[end]) || text[end] == '.') {
		end++
	}
	if end == 2 || !strings.HasPrefix(text[end:], ")") {
		return 0
	}
	return end + 1
}

// isName reports whether word is C names joined by dots.
func isName(word string) bool {
	for part := range strings.SplitSeq(word, ".") {
		if !all(part, isWordByte) || isDigit(part[0]) {
			return false
		}
	}
	return true
}

func isNumber(word string) bool {
	digits, base := radix(word)
	if base == 16 {
		return all(digits, isHexDigit)
	}
	return all(digits, isDigit)
}

// radix takes the prefix off a number. A leading zero does not mean octal.
func radix(number string) (digits string, base int) {
	if strings.HasPrefix(number, "0x") || strings.HasPrefix(number, "0X") {
		return number[2:], 16
	}
	return number, 10
}

// all reports whether text has bytes, and all of them pass the test.
func all(text string, test func(byte) bool) bool {
	for i := range len(text) {
		if !test(text[i]) {
			return false
		}
	}
	return text != ""
}

func isQuote(c byte) bool    { return c == '"' || c == '\'' }
func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isHexDigit(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }
func isWordByte(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' }
