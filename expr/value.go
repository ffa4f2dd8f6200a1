package expr

import (
	"fmt"
	"strings"
)

// Type is the datum type of a PCD.
type Type uint8

// The datum types.
const (
	// Auto takes the type from the result: Boolean, Uint64 or Pointer.
	Auto Type = iota
	Boolean
	Uint8
	Uint16
	Uint32
	Uint64
	// Pointer is VOID*. It also serves for a structured PCD.
	Pointer
)

// ParseType returns the type that a manifest calls name: BOOLEAN, UINT8 to
// UINT64, or VOID*. For any other name, such as that of a C structure, it
// returns Pointer and false.
func ParseType(name string) (Type, bool) {
	name = strings.ReplaceAll(name, " ", "")
	for t := Boolean; t <= Pointer; t++ {
		if name == t.String() {
			return t, true
		}
	}
	return Pointer, false
}

// String returns the name that a manifest uses.
func (t Type) String() string {
	if t > Pointer {
		return fmt.Sprintf("Type(%d)", uint8(t))
	}
	return [...]string{"auto", "BOOLEAN", "UINT8", "UINT16", "UINT32", "UINT64", "VOID*"}[t]
}

// size returns the number of bytes of a fixed-size type, and otherwise 0.
func (t Type) size() int {
	switch t {
	case Boolean:
		return 1
	case Uint8, Uint16, Uint32, Uint64:
		return 1 << (t - Uint8)
	}
	return 0
}

// Value is the result of an evaluation. Values can be compared with ==.
type Value struct {
	typ    Type
	number uint64
	bytes  string
}

// Type returns the value's type, which is never Auto after an evaluation.
func (v Value) Type() Type { return v.typ }

// Uint returns an integer's value, and 1 or 0 for a Boolean. For a Pointer it
// returns 0 and false.
func (v Value) Uint() (uint64, bool) { return v.number, v.typ.size() > 0 }

// Bytes returns the value as it lies in the firmware's memory: integers are
// little-endian, and strings in double quotes end in a NUL.
func (v Value) Bytes() []byte {
	if v.typ == Pointer {
		return []byte(v.bytes)
	}
	return littleEndian(v.number, v.typ.size())
}

// String returns the value as an expression: 0x14, TRUE or {0x01, 0x02}.
func (v Value) String() string {
	switch v.typ {
	case Boolean:
		return boolText(v.number != 0)
	case Pointer:
		return "{" + strings.ReplaceAll(fmt.Sprintf("% #x", v.bytes), " ", ", ") + "}"
	}
	return fmt.Sprintf("%#x", v.number)
}

func boolText(b bool) string {
	if b {
		return "TRUE"
	}
	return "FALSE"
}
