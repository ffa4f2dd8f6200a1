// Package expr parses, prints and evaluates the expression languages of EDK II
// manifests.
//
//   - [Parse] reads a PCD value or a condition: a default, a feature flag, an
//     @Expression or a PcdCheck.
//   - [ParseRange] and [ParseList] read a @ValidRange and a @ValidList.
//   - [ParseDepex] reads a dependency expression, and [DecodeDepex] its PI bytecode.
//
// Where the EDK II specifications and the EDK II build disagree on what an
// expression means, the build wins, because that is what reaches the firmware.
//
// Every error is an [*Error], which holds an offset and wraps one of the Err
// variables. A GUID is a [16]byte in the order in which its registry form is
// written; the mixed-endian EFI layout appears only in values and in bytecode.
//
// Parsed expressions never change, and everything is safe for concurrent use.
package expr

// Limits on one expression. Exceeding one is an [ErrLimit]. The first three are
// enforced while the text is split into tokens, before any grammar runs.
const (
	// MaxLength is the length of the longest text, in bytes.
	MaxLength = 1 << 20
	// MaxDepth is the deepest nesting of parentheses, braces and ?:, and the
	// longest chain of PCDs that refer to one another.
	MaxDepth = 128
	// MaxOperators is the largest number of operators.
	MaxOperators = 4096
	// MaxReferences is the largest number of PCDs that one evaluation reads.
	MaxReferences = 1024
	// MaxValueSize is the largest number of bytes that one evaluation compares
	// or puts into arrays, those of the PCDs that it reads included.
	MaxValueSize = 4 << 20
)
