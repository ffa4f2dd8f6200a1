package expr

import (
	"math/big"
	"slices"
	"strings"
)

type operandKind uint8

const (
	kindNumber operandKind = iota
	kindBoolean
	kindString
	kindWideString
	kindArray
	// kindWord is a bare word. The build takes it for a string; where a number
	// is needed, it is a name that nothing defines.
	kindWord
)

func (k operandKind) String() string {
	return [...]string{"a number", "a Boolean", "a string", "a Unicode string", "a byte array", "a word"}[k]
}

// An operand is a value in the middle of an evaluation.
type operand struct {
	kind   operandKind
	offset int
	// number is exact and signed, as in the build: 1 - 2 + 3 and (1 << 64) - 1
	// are sound, and only a result has to fit its type. It is never modified.
	number *big.Int
	// width is the size that UINT8() to UINT64() gave a number, or 0.
	width int
	// data is the bytes of a string or array, without the terminator.
	data       string
	terminator int
}

func numberAt(offset int, n uint64) operand {
	return operand{kind: kindNumber, offset: offset, number: new(big.Int).SetUint64(n)}
}

func booleanAt(offset int, b bool) operand {
	result := operand{kind: kindBoolean, offset: offset, number: new(big.Int)}
	if b {
		result.number.SetInt64(1)
	}
	return result
}

func (o operand) isNumeric() bool { return o.kind == kindNumber || o.kind == kindBoolean }

// numeric fails unless the operand is a number or a Boolean, as user needs.
func (o operand) numeric(user string) error {
	switch {
	case o.isNumeric():
		return nil
	case o.kind == kindWord:
		return errorAt(o.offset, ErrUndefined, "unknown name %s", quote(o.data))
	}
	return errorAt(o.offset, ErrType, "%s needs a number or a Boolean, not %s", user, o.kind)
}

func (o operand) truth(user string) (bool, error) {
	if err := o.numeric(user); err != nil {
		return false, err
	}
	return o.number.Sign() != 0, nil
}

// bytes returns a string, an array or a number of known width as it lies in memory.
func (o operand) bytes() string {
	if o.isNumeric() {
		return string(littleEndian(o.number.Uint64(), o.width))
	}
	return o.data + strings.Repeat("\x00", o.terminator)
}

// as converts the operand to a datum type.
func (o operand) as(t Type) (Value, error) {
	if t == Auto {
		t = o.naturalType()
	}
	if t.size() > 0 {
		n, err := o.fit(t)
		if err != nil {
			return Value{}, err
		}
		return Value{typ: t, number: n}, nil
	}
	if o.isNumeric() && o.width == 0 {
		return Value{}, errorAt(o.offset, ErrType, "VOID* needs a string or a byte array in braces, not %s", o.kind)
	}
	return Value{typ: Pointer, bytes: o.bytes()}, nil
}

func (o operand) naturalType() Type {
	switch o.kind {
	case kindBoolean:
		return Boolean
	case kindNumber, kindWord:
		return Uint64
	}
	return Pointer
}

// fit returns the operand as a number of a fixed-size type. Strings and arrays
// are read as little-endian numbers, and must fit with their terminator.
func (o operand) fit(t Type) (uint64, error) {
	n := o.number
	switch {
	case o.kind == kindWord:
		return 0, o.numeric(t.String())
	case !o.isNumeric():
		if size := len(o.data) + o.terminator; size > t.size() {
			return 0, errorAt(o.offset, ErrOverflow, "%s of %d bytes does not fit in %s", o.kind, size, t)
		}
		bytes := []byte(o.data)
		slices.Reverse(bytes)
		n = new(big.Int).SetBytes(bytes)
	}
	switch {
	case n.Sign() < 0:
		return 0, errorAt(o.offset, ErrOverflow, "%d is negative, and %s is unsigned", n, t)
	case t == Boolean && n.BitLen() > 1:
		return 0, errorAt(o.offset, ErrOverflow, "%#x does not fit in BOOLEAN, which is 0 or 1", n)
	case n.BitLen() > t.size()*8:
		return 0, errorAt(o.offset, ErrOverflow, "%#x does not fit in %s", n, t)
	}
	return n.Uint64(), nil
}
