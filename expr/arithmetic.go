package expr

import (
	"math/big"
	"slices"
	"strings"
)

// maxBits bounds the numbers between operators. It holds the product of any two
// 64-bit values.
const maxBits = 128

func (n *cast) apply(x operand) (operand, error) {
	value, err := x.fit(n.to)
	result := numberAt(n.offset(), value)
	result.width = n.to.size()
	return result, err
}

func (n *conditional) apply(condition, yes, no operand) (operand, error) {
	holds, err := condition.truth("the condition of `?`")
	if holds {
		return yes, err
	}
	return no, err
}

func (n *unary) apply(x operand) (operand, error) {
	if err := x.numeric(quote(n.text)); err != nil {
		return operand{}, err
	}
	result := new(big.Int)
	switch n.op {
	case opNot:
		return booleanAt(n.offset(), x.number.Sign() == 0), nil
	case opComplement:
		result.Not(x.number)
	case opSubtract:
		result.Neg(x.number)
	default:
		result.Set(x.number)
	}
	return operand{offset: n.offset(), number: result}, nil
}

func (n *binary) apply(x, y operand) (operand, error) {
	switch n.op {
	case opEqual, opNotEqual, opLess, opLessEqual, opGreater, opGreaterEqual:
		holds, err := n.compare(x, y)
		return booleanAt(n.offset(), holds), err
	case opIn, opNotIn:
		found, err := n.member(x, y)
		return booleanAt(n.offset(), found == (n.op == opIn)), err
	}
	for _, side := range [...]operand{x, y} {
		if err := side.numeric(quote(n.text)); err != nil {
			return operand{}, err
		}
	}
	switch n.op {
	case opAnd:
		return booleanAt(n.offset(), x.number.Sign() != 0 && y.number.Sign() != 0), nil
	case opOr:
		return booleanAt(n.offset(), x.number.Sign() != 0 || y.number.Sign() != 0), nil
	}
	number, err := n.calculate(x.number, y.number)
	if err != nil {
		return operand{}, err
	}
	if number.BitLen() > maxBits {
		return operand{}, errorAt(n.offset(), ErrOverflow, "the result of %s needs more than %d bits", quote(n.text), maxBits)
	}
	result := operand{offset: n.offset(), number: number}
	if x.kind == kindBoolean && y.kind == kindBoolean && (n.op == opBitAnd || n.op == opBitOr || n.op == opXor) {
		result.kind = kindBoolean
	}
	return result, nil
}

func (n *binary) calculate(x, y *big.Int) (*big.Int, error) {
	z := new(big.Int)
	switch n.op {
	case opAdd:
		return z.Add(x, y), nil
	case opSubtract:
		return z.Sub(x, y), nil
	case opMultiply:
		return z.Mul(x, y), nil
	case opBitAnd:
		return z.And(x, y), nil
	case opBitOr:
		return z.Or(x, y), nil
	case opXor:
		return z.Xor(x, y), nil
	case opDivide, opRemainder:
		return n.divide(x, y)
	default:
		return n.shift(x, y)
	}
}

// divide rounds down, as the build does, and not towards zero as C does.
func (n *binary) divide(x, y *big.Int) (*big.Int, error) {
	if y.Sign() == 0 {
		return nil, errorAt(n.offset(), ErrDivideByZero, "division by zero")
	}
	quotient, remainder := new(big.Int).QuoRem(x, y, new(big.Int))
	if remainder.Sign()*y.Sign() < 0 {
		quotient.Sub(quotient, big.NewInt(1))
		remainder.Add(remainder, y)
	}
	if n.op == opRemainder {
		return remainder, nil
	}
	return quotient, nil
}

func (n *binary) shift(x, y *big.Int) (*big.Int, error) {
	if y.Sign() < 0 {
		return nil, errorAt(n.offset(), ErrOverflow, "the shift count %d is negative", y)
	}
	// Any larger count has the same outcome, at a cost that grows with it.
	count := uint(maxBits + 1)
	if y.IsUint64() && y.Uint64() <= maxBits {
		count = uint(y.Uint64())
	}
	if n.op == opShiftLeft {
		return new(big.Int).Lsh(x, count), nil
	}
	return new(big.Int).Rsh(x, count), nil
}

func (n *binary) compare(x, y operand) (bool, error) {
	if x.isNumeric() && y.isNumeric() {
		return n.op.accepts(x.number.Cmp(y.number)), nil
	}
	if x.isNumeric() || y.isNumeric() {
		for _, side := range [...]operand{x, y} {
			if side.kind == kindWord {
				return false, side.numeric(quote(n.text))
			}
		}
		// To the build a number is simply not equal to a string.
		if n.op == opEqual || n.op == opNotEqual {
			return n.op == opNotEqual, nil
		}
		return false, n.mismatch(x, y)
	}
	if x.kind == kindArray || y.kind == kindArray {
		return n.op.accepts(strings.Compare(x.bytes(), y.bytes())), nil
	}
	if (x.kind == kindWideString) != (y.kind == kindWideString) {
		return false, n.mismatch(x, y)
	}
	return n.op.accepts(slices.Compare(x.characters(), y.characters())), nil
}

// member reports whether x is one of the words of the string y.
func (n *binary) member(x, y operand) (bool, error) {
	isText := func(o operand) bool { return !o.isNumeric() && o.kind != kindArray }
	if !isText(x) || !isText(y) || (x.kind == kindWideString) != (y.kind == kindWideString) {
		return false, n.mismatch(x, y)
	}
	return slices.Contains(strings.Fields(string(y.characters())), string(x.characters())), nil
}

func (n *binary) mismatch(x, y operand) error {
	return errorAt(n.offset(), ErrType, "%s cannot compare %s with %s", quote(n.text), x.kind, y.kind)
}

// characters returns the text of a string or word.
func (o operand) characters() []rune {
	chars := make([]rune, 0, len(o.data))
	for i := 0; i < len(o.data); i++ {
		char := rune(o.data[i])
		if o.kind == kindWideString {
			i++
			char |= rune(o.data[i]) << 8
		}
		chars = append(chars, char)
	}
	return chars
}
