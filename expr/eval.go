package expr

import (
	"errors"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// An evaluator holds the state of one evaluation.
type evaluator struct {
	env Env
	// known holds the PCDs already read, so that none is evaluated twice.
	known map[string]operand
	// reading is the chain of PCDs whose values are being evaluated.
	reading []string
	// labels are those of the innermost array.
	labels map[string]int
	// spent counts bytes against MaxValueSize.
	spent int
}

// spend accounts for bytes that are copied or compared. A few short PCDs that
// each hold the last one twice would otherwise fill the memory.
func (e *evaluator) spend(offset, size int) error {
	if e.spent += size; e.spent > MaxValueSize {
		return errorAt(offset, ErrLimit, "the strings and arrays come to more than %d bytes", MaxValueSize)
	}
	return nil
}

// eval evaluates every operand, even one that cannot change the result, because
// the build does and would stop at its fault.
func (e *evaluator) eval(n node) (operand, error) {
	switch n := n.(type) {
	case *literal:
		return e.literal(n.Token)
	case *guidLiteral:
		return guidAt(n.offset(), n.value), nil
	case *guidCall:
		if n.name.Value == "" {
			return guidAt(n.offset(), n.value), nil
		}
		value, err := e.guid(n.name)
		return guidAt(n.offset(), value), err
	case *array:
		return e.array(n)
	case *offsetOf:
		offset, ok := e.labels[n.label]
		if !ok {
			return operand{}, errorAt(n.offset(), ErrUndefined, "no LABEL in this array is named %s", quote(n.label))
		}
		return numberAt(n.offset(), uint64(offset)), nil
	}
	var operands [3]operand
	for i, child := range n.children() {
		var err error
		if operands[i], err = e.eval(child); err != nil {
			return operand{}, err
		}
	}
	switch n := n.(type) {
	case *cast:
		return n.apply(operands[0])
	case *unary:
		return n.apply(operands[0])
	case *binary:
		if err := e.spend(n.offset(), len(operands[0].data)+len(operands[1].data)); err != nil {
			return operand{}, err
		}
		return n.apply(operands[0], operands[1])
	case *conditional:
		return n.apply(operands[0], operands[1], operands[2])
	default: // a group
		return operands[0], nil
	}
}

func guidAt(offset int, g guid) operand {
	return operand{kind: kindArray, offset: offset, data: string(g.bytes())}
}

func (e *evaluator) literal(token lexer.Token) (operand, error) {
	switch offset := token.Pos.Offset; {
	case token.Type == tokenNumber:
		n, err := parseUint(token, 64)
		return numberAt(offset, n), err
	case token.Type == tokenKeyword:
		return booleanAt(offset, isTrue(token)), nil
	case token.Type == tokenString:
		return stringOperand(token)
	case token.Type == tokenMacro:
		return operand{}, notEvaluated(offset, token.Value)
	case token.Type == tokenOpaque:
		function, _, _ := strings.Cut(token.Value, "(")
		return operand{}, notEvaluated(offset, strings.TrimSpace(function)+"()")
	case isPCD(token):
		return e.pcd(token.Value, offset)
	default:
		return operand{kind: kindWord, offset: offset, data: token.Value, terminator: 1}, nil
	}
}

// guid resolves a GUID's name, or a PCD that holds a GUID.
func (e *evaluator) guid(name lexer.Token) (guid, error) {
	if !isPCD(name) {
		return e.env.guid(name)
	}
	value, err := e.pcd(name.Value, name.Pos.Offset)
	if err != nil {
		return guid{}, err
	}
	if value.isNumeric() || len(value.bytes()) != len(guid{}) {
		return guid{}, errorAt(name.Pos.Offset, ErrType, "%s stands for a GUID, so it must be a VOID* of 16 bytes", quote(name.Value))
	}
	return guid([]byte(value.bytes())).swapped(), nil
}

// pcd returns the value of the PCD that is referred to at an offset.
func (e *evaluator) pcd(name string, offset int) (operand, error) {
	value, ok := e.known[name]
	if !ok {
		text, t, err := e.lookUp(name, offset)
		if err != nil {
			return operand{}, err
		}
		labels := e.labels
		e.reading, e.labels = append(e.reading, name), nil
		value, err = e.typed(text, t)
		e.reading, e.labels = e.reading[:len(e.reading)-1], labels
		if err != nil {
			return operand{}, inPCD(err, name, offset)
		}
		if e.known == nil {
			e.known = map[string]operand{}
		}
		e.known[name] = value
	}
	value.offset = offset
	return value, nil
}

func (e *evaluator) lookUp(name string, offset int) (string, Type, error) {
	if i := slices.Index(e.reading, name); i >= 0 {
		return "", 0, errorAt(offset, ErrCycle, "the value depends on itself: %s -> %s", strings.Join(e.reading[i:], " -> "), name)
	}
	if len(e.reading) == MaxDepth {
		return "", 0, errorAt(offset, ErrLimit, "PCDs refer to one another more than %d deep", MaxDepth)
	}
	if len(e.known)+len(e.reading) == MaxReferences {
		return "", 0, errorAt(offset, ErrLimit, "the value depends on more than %d PCDs", MaxReferences)
	}
	if e.env.PCD != nil {
		if text, t, ok := e.env.PCD(name); ok {
			return text, t, nil
		}
	}
	return "", 0, errorAt(offset, ErrUndefined, "unknown PCD %s", quote(name))
}

// typed evaluates the text of a PCD as its type. A string stays a string, so
// that it compares with others.
func (e *evaluator) typed(text string, t Type) (operand, error) {
	parsed, err := Parse(text)
	if err != nil {
		return operand{}, err
	}
	result, err := e.eval(parsed.root)
	if err != nil {
		return operand{}, err
	}
	value, err := result.as(t)
	switch {
	case err != nil:
		return operand{}, err
	case value.typ == Boolean:
		return booleanAt(0, value.number != 0), nil
	case value.typ != Pointer:
		return numberAt(0, value.number), nil
	case result.isNumeric():
		return operand{kind: kindArray, data: value.bytes}, nil
	case result.kind == kindWord:
		result.kind = kindString
	}
	return result, nil
}

// inPCD moves an error in the value of a PCD to the reference to it.
func inPCD(err error, name string, offset int) error {
	if inner, ok := errors.AsType[*Error](err); ok {
		inner.Offset = offset
		if inner.PCD == "" {
			inner.PCD, inner.Message = name, "in "+name+": "+inner.Message
		}
	}
	return err
}
