package pdsc

import "github.com/edkpack/edkpack/model"

// The rules that reading reports.
const (
	// RuleRequired is an element or an attribute that the schema requires, and that is absent.
	RuleRequired model.Rule = "pdsc-required"
	// RuleRepeated is a second element where only one may be.
	RuleRepeated model.Rule = "pdsc-repeated"
	// RuleName is a vendor or a pack name that cannot be part of a file's name.
	RuleName model.Rule = "pdsc-name"
	// RuleVersion is a malformed version or range.
	RuleVersion model.Rule = "pdsc-version"
	// RuleLength is a component's name or a description that is too long or malformed.
	RuleLength model.Rule = "pdsc-length"
)

// The rules that only [Check] reports.
const (
	// RuleFileName is a pdsc or a pack that is not named after its vendor, name and version.
	RuleFileName model.Rule = "pdsc-file-name"
	// RuleReleaseOrder is a release that is not older than the one above it.
	RuleReleaseOrder model.Rule = "pdsc-release-order"
	// RuleUndefined is a reference to a condition, a licence set or a changelog that is not defined.
	RuleUndefined model.Rule = "pdsc-undefined"
	// RuleDuplicate is a condition, an API or a component that is defined twice.
	RuleDuplicate model.Rule = "pdsc-duplicate"
	// RuleCycle is a condition that depends on itself.
	RuleCycle model.Rule = "pdsc-condition-cycle"
	// RuleUnused is a condition that nothing refers to.
	RuleUnused model.Rule = "pdsc-unused-condition"
	// RuleUnmet is a required pack or component that is there, but not in a version that will do.
	RuleUnmet model.Rule = "pdsc-unmet-version"
	// RuleStyle is something legal that the CMSIS tools warn of.
	RuleStyle model.Rule = "pdsc-style"
)

// RuleCondition is a condition that EDK II cannot express.
const RuleCondition model.Rule = "pdsc-condition"
