package expr

// An operator is named by its usual spelling.
type operator string

const (
	opOr           operator = "||"
	opAnd          operator = "&&"
	opBitOr        operator = "|"
	opXor          operator = "^"
	opBitAnd       operator = "&"
	opEqual        operator = "=="
	opNotEqual     operator = "!="
	opIn           operator = "IN"
	opNotIn        operator = "NOT IN"
	opLess         operator = "<"
	opLessEqual    operator = "<="
	opGreater      operator = ">"
	opGreaterEqual operator = ">="
	opShiftLeft    operator = "<<"
	opShiftRight   operator = ">>"
	opAdd          operator = "+"
	opSubtract     operator = "-"
	opMultiply     operator = "*"
	opDivide       operator = "/"
	opRemainder    operator = "%"
	opNot          operator = "!"
	opComplement   operator = "~"
)

// operatorWords holds the operators that are spelled in letters.
var operatorWords = map[string]operator{
	"OR": opOr, "or": opOr, "AND": opAnd, "and": opAnd, "XOR": opXor, "xor": opXor,
	"NOT": opNot, "not": opNot, "IN": opIn, "in": opIn,
	"EQ": opEqual, "NE": opNotEqual, "LT": opLess, "LE": opLessEqual, "GT": opGreater, "GE": opGreaterEqual,
}

func operatorOf(spelling string) operator {
	if op, ok := operatorWords[spelling]; ok {
		return op
	}
	return operator(spelling)
}

// precedence ranks the binary operators as C does; a higher one binds tighter.
// The specification puts XOR between AND and OR, but the build reads it as ^.
func (op operator) precedence() int {
	switch op {
	case opOr:
		return 1
	case opAnd:
		return 2
	case opBitOr:
		return 3
	case opXor:
		return 4
	case opBitAnd:
		return 5
	case opEqual, opNotEqual, opIn, opNotIn:
		return 6
	case opLess, opLessEqual, opGreater, opGreaterEqual:
		return 7
	case opShiftLeft, opShiftRight:
		return 8
	case opAdd, opSubtract:
		return 9
	}
	return 10
}

// accepts reports whether a comparison is true of operands in the given order,
// which is negative, zero or positive.
func (op operator) accepts(order int) bool {
	switch op {
	case opEqual:
		return order == 0
	case opLess:
		return order < 0
	case opLessEqual:
		return order <= 0
	case opGreater:
		return order > 0
	case opGreaterEqual:
		return order >= 0
	}
	return order != 0
}
