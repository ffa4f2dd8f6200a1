package expr

import (
	"errors"
	"fmt"
	"strconv"
)

// The kinds of [Error], to be tested with [errors.Is].
var (
	// ErrSyntax means that the text is not an expression.
	ErrSyntax = errors.New("syntax error")
	// ErrLimit means that one of the Max limits is exceeded.
	ErrLimit = errors.New("limit exceeded")
	// ErrType means that a value is of a type that cannot stand where it does.
	ErrType = errors.New("wrong type")
	// ErrOverflow means that a value is negative or too large for its type.
	ErrOverflow = errors.New("overflow")
	// ErrDivideByZero means that the right operand of / or % is zero.
	ErrDivideByZero = errors.New("division by zero")
	// ErrUndefined means that a PCD, GUID, label or other name is unknown.
	ErrUndefined = errors.New("undefined name")
	// ErrCycle means that the value of a PCD depends on itself.
	ErrCycle = errors.New("reference cycle")
	// ErrPhase means that a dependency expression is not allowed in the phase.
	ErrPhase = errors.New("wrong phase")
	// ErrBytecode means that bytes are not a compiled dependency expression.
	ErrBytecode = errors.New("invalid bytecode")
	// ErrNotEvaluated is no fault of the expression: it holds DEVICE_PATH(),
	// CODE() or a $(MACRO), so only the build can know its value.
	ErrNotEvaluated = errors.New("not evaluated")
)

// Error is a fault at one place in an expression.
type Error struct {
	// Kind is one of the Err variables.
	Kind error
	// Offset counts bytes from the start of the text or bytecode, from 0.
	Offset int
	// Message says what is wrong, without the place.
	Message string
	// PCD is set if the fault lies in the value of another PCD, and names it.
	// Offset is then that of the reference which led there.
	PCD string
}

// Error returns the message after its column, which is Offset+1.
func (e *Error) Error() string {
	if errors.Is(e.Kind, ErrBytecode) {
		return fmt.Sprintf("byte %d: %s", e.Offset, e.Message)
	}
	return fmt.Sprintf("column %d: %s", e.Offset+1, e.Message)
}

// Unwrap returns the Kind.
func (e *Error) Unwrap() error { return e.Kind }

func errorAt(offset int, kind error, format string, args ...any) error {
	return &Error{Kind: kind, Offset: offset, Message: fmt.Sprintf(format, args...)}
}

// quote makes a piece of input safe and short enough for a message.
func quote(text string) string {
	const most = 80
	if len(text) > most {
		text = text[:most] + "..."
	}
	if strconv.CanBackquote(text) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}
