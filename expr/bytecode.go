package expr

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
)

// opcode is an instruction of the PI dependency bytecode.
type opcode byte

const (
	codeBefore opcode = iota
	codeAfter
	codePush
	codeAnd
	codeOr
	codeNot
	codeTrue
	codeFalse
	codeEnd
	codeSOR
)

var opcodeNames = [...]string{"BEFORE", "AFTER", "PUSH", "AND", "OR", "NOT", "TRUE", "FALSE", "END", "SOR"}

func opcodeOf(keyword string) opcode { return opcode(slices.Index(opcodeNames[:], keyword)) }

func (op opcode) String() string { return opcodeNames[op] }

// hasGUID reports whether a GUID follows the opcode.
func (op opcode) hasGUID() bool { return op <= codePush }

// schedules reports whether the opcode can only come first.
func (op opcode) schedules() bool { return op == codeBefore || op == codeAfter || op == codeSOR }

// pops returns how many values the opcode takes from the stack.
func (op opcode) pops() int {
	switch op {
	case codeAnd, codeOr:
		return 2
	case codeNot:
		return 1
	}
	return 0
}

// Compile returns the expression as PI bytecode, the content of a .depex file.
// It does not optimise. A PCD operand must be a VOID* of 16 bytes.
func (d *Depex) Compile(phase Phase, env Env) ([]byte, error) {
	if err := d.CheckPhase(phase); err != nil {
		return nil, err
	}
	code, err := d.root.compile(nil, &evaluator{env: env})
	if err != nil {
		return nil, err
	}
	return append(code, byte(codeEnd)), nil
}

func (n *dependency) compile(code []byte, e *evaluator) (_ []byte, err error) {
	if n.op == codeSOR {
		return n.operands[0].compile(append(code, byte(codeSOR)), e)
	}
	for _, operand := range n.operands {
		if code, err = operand.compile(code, e); err != nil {
			return nil, err
		}
	}
	code = append(code, byte(n.op))
	if !n.op.hasGUID() {
		return code, nil
	}
	value := n.value
	if n.name.Value != "" {
		if value, err = e.guid(n.name); err != nil {
			return nil, err
		}
	}
	return append(code, value.bytes()...), nil
}

// DecodeDepex validates PI bytecode and returns its expression, which compiles
// to the same bytes. Each GUID takes the name that nameOf gives it, and keeps
// its value if there is none or nameOf is nil. Offsets, in errors and in Names,
// count bytes of the bytecode.
func DecodeDepex(code []byte, nameOf func([16]byte) (string, bool)) (*Depex, error) {
	d := decoder{code: code, nameOf: nameOf}
	for d.at < len(code) {
		n, err := d.instruction()
		if err != nil {
			return nil, err
		}
		if n.op == codeEnd {
			return d.finish(n)
		}
		if err := d.execute(n); err != nil {
			return nil, err
		}
	}
	return nil, errorAt(len(code), ErrBytecode, "the bytecode has no END")
}

// decoder runs bytecode on a stack of trees.
type decoder struct {
	code      []byte
	at        int
	nameOf    func([16]byte) (string, bool)
	stack     []*dependency
	sor       *dependency
	operators int
}

func (d *decoder) instruction() (*dependency, error) {
	n := &dependency{op: opcode(d.code[d.at]), offset: d.at}
	if n.op > codeSOR {
		return nil, errorAt(n.offset, ErrBytecode, "unknown opcode %#02x", byte(n.op))
	}
	d.at++
	if !n.op.hasGUID() {
		return n, nil
	}
	if len(d.code)-d.at < len(n.value) {
		return nil, errorAt(n.offset, ErrBytecode, "the GUID of %s is cut short", n.op)
	}
	n.value = guid(d.code[d.at:]).swapped()
	if d.nameOf != nil {
		// Anything but a name would not be read back as this GUID.
		if name, ok := d.nameOf(n.value); ok && isName(name) && depexWords(name) == tokenName {
			n.name = lexer.Token{Type: tokenName, Value: name, Pos: lexer.Position{Offset: d.at}}
		}
	}
	d.at += len(n.value)
	return n, nil
}

func (d *decoder) execute(n *dependency) error {
	keep := len(d.stack) - n.op.pops()
	switch {
	case n.op.schedules() && n.offset > 0:
		return errorAt(n.offset, ErrBytecode, "%s must be the first instruction", n.op)
	case n.op == codeSOR:
		d.sor = n
		return nil
	case len(d.stack) > 0 && d.stack[0].op.schedules():
		return errorAt(n.offset, ErrBytecode, "only END may follow %s and its GUID", d.stack[0].op)
	case keep < 0:
		return errorAt(n.offset, ErrBytecode, "%s lacks an operand", n.op)
	case n.op.pops() > 0:
		d.operators++
	}
	// Each value on the stack but one needs an operator still to come.
	if d.operators+keep > MaxOperators {
		return tooManyOperators(n.offset)
	}
	n.operands = slices.Clone(d.stack[keep:])
	d.stack = append(d.stack[:keep], n)
	return nil
}

func (d *decoder) finish(end *dependency) (*Depex, error) {
	if len(d.stack) != 1 {
		return nil, errorAt(end.offset, ErrBytecode, "END needs one value on the stack, and finds %d", len(d.stack))
	}
	if d.at < len(d.code) {
		return nil, errorAt(d.at, ErrBytecode, "the bytecode goes on after END")
	}
	root := d.stack[0]
	if d.sor != nil {
		root, d.sor.operands = d.sor, d.stack
	}
	if err := root.checkDepth(0); err != nil {
		return nil, err
	}
	return &Depex{root: root}, nil
}
