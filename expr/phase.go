package expr

import "fmt"

// Phase is the dispatcher that reads a dependency expression.
type Phase uint8

// The phases of the Platform Initialization specification.
const (
	PEI Phase = iota + 1
	DXE
	MM
)

// PhaseOf returns the phase for which the build compiles the dependency
// expression of a MODULE_TYPE. BASE and USER_DEFINED, among others, have none.
func PhaseOf(moduleType string) (Phase, bool) {
	switch moduleType {
	case "SEC", "PEI_CORE", "PEIM":
		return PEI, true
	case "DXE_CORE", "DXE_DRIVER", "DXE_RUNTIME_DRIVER", "DXE_SAL_DRIVER", "DXE_SMM_DRIVER",
		"SMM_CORE", "UEFI_DRIVER", "UEFI_APPLICATION":
		return DXE, true
	case "MM_STANDALONE", "MM_CORE_STANDALONE":
		return MM, true
	}
	return 0, false
}

// String returns PEI, DXE or MM.
func (p Phase) String() string {
	if p < PEI || p > MM {
		return fmt.Sprintf("Phase(%d)", uint8(p))
	}
	return [...]string{PEI: "PEI", DXE: "DXE", MM: "MM"}[p]
}

// CheckPhase returns an [ErrPhase] if the phase lacks an instruction that the
// expression needs: PEI has no BEFORE, AFTER or SOR.
func (d *Depex) CheckPhase(phase Phase) error {
	if op := d.root.op; phase == PEI && op.schedules() {
		return errorAt(d.root.offset, ErrPhase, "%s is not allowed in %s", op, phase)
	}
	return nil
}
