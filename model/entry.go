package model

import "slices"

// Arch is a processor architecture, in upper case. Unknown ones are kept.
type Arch string

// The architectures that EDK II has had.
const (
	IA32        Arch = "IA32"
	X64         Arch = "X64"
	IPF         Arch = "IPF"
	EBC         Arch = "EBC"
	ARM         Arch = "ARM"
	AArch64     Arch = "AARCH64"
	RISCV64     Arch = "RISCV64"
	LoongArch64 Arch = "LOONGARCH64"
)

// Known reports whether a is one of the constants above.
func (a Arch) Known() bool {
	return slices.Contains([]Arch{IA32, X64, IPF, EBC, ARM, AArch64, RISCV64, LoongArch64}, a)
}

// Family is a toolchain family, such as GCC or MSFT.
type Family string

// Expression is a value or a condition in the EDK II expression language, as
// written. Package expr gives it meaning.
type Expression string

// Scope tells which builds see an entry. An empty list means all.
type Scope struct {
	Archs       []Arch       `json:"archs,omitempty"`
	ModuleTypes []ModuleType `json:"moduleTypes,omitempty"`
	// Private hides a package's declaration from modules outside the package.
	Private bool `json:"private,omitempty"`
	// Qualifier is whatever else follows the architecture in a section's name.
	// The build gives it no meaning, as with AARCH64 in [Binaries.common.AARCH64].
	Qualifier string `json:"qualifier,omitempty"`
}

// Covers reports whether a build for arch sees the scope.
func (s Scope) Covers(arch Arch) bool { return len(s.Archs) == 0 || slices.Contains(s.Archs, arch) }

// Overlaps reports whether some architecture sees both scopes.
func (s Scope) Overlaps(t Scope) bool {
	return len(s.Archs) == 0 || slices.ContainsFunc(s.Archs, t.Covers)
}

// Same reports whether s and t name the same builds, in whatever order.
func (s Scope) Same(t Scope) bool {
	return s.Private == t.Private && s.Qualifier == t.Qualifier &&
		sameSet(s.Archs, t.Archs) && sameSet(s.ModuleTypes, t.ModuleTypes)
}

func sameSet[T comparable](a, b []T) bool {
	within := func(some, all []T) bool {
		return !slices.ContainsFunc(some, func(v T) bool { return !slices.Contains(all, v) })
	}
	return within(a, b) && within(b, a)
}

// Comments are the loose comments around one line: those that no field claims.
type Comments struct {
	// Above holds whole lines as written, with their indentation and their "#".
	// An empty string is a blank line. A writer adds the "#" where it is missing.
	Above []string `json:"above,omitempty"`
	// Beside ends the line, and starts with its "#".
	Beside string `json:"beside,omitempty"`
}

// IsZero reports whether there is no comment and no blank line.
func (c Comments) IsZero() bool { return len(c.Above) == 0 && c.Beside == "" }

// Entry is what every item of a manifest's lists has.
type Entry struct {
	Pos Position `json:"-"`
	Scope
	// FeatureFlag is the condition under which a module's entry applies.
	FeatureFlag Expression `json:"featureFlag,omitempty"`
	Comments    Comments   `json:"comments,omitzero"`
	// Macros names the DEFINE macros that the line used. Its fields hold the
	// expanded text, and a writer may put the macros back where they still fit.
	Macros []string `json:"macros,omitempty"`
}
