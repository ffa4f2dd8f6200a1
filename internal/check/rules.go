package check

import (
	"fmt"
	"slices"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/check/schema"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/uni"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

// The rules that only this package reports. Users name them in their
// configurations, so a name never changes.
const (
	ruleBadModuleType     model.Rule = "bad-module-type"
	ruleConflictingGUID   model.Rule = "conflicting-guid"
	ruleDefinesArch       model.Rule = "defines-arch"
	ruleDuplicateEntry    model.Rule = "duplicate-entry"
	ruleDuplicateGUID     model.Rule = "duplicate-guid"
	ruleDuplicateID       model.Rule = "duplicate-file-guid"
	ruleDuplicateToken    model.Rule = "duplicate-token"
	ruleEmptySubmodule    model.Rule = "empty-submodule"
	ruleFeaturePCDType    model.Rule = "feature-pcd-type"
	ruleFileKind          model.Rule = "file-kind"
	ruleIgnoredQualifier  model.Rule = "ignored-qualifier"
	ruleMisplacedDepex    model.Rule = "misplaced-depex"
	ruleMissingDepex      model.Rule = "missing-depex"
	ruleMissingMessage    model.Rule = "missing-error-message"
	ruleMissingString     model.Rule = "missing-string"
	ruleMisspeltWord      model.Rule = "near-miss"
	ruleMixedOperators    model.Rule = "mixed-operators"
	rulePackageVersion    model.Rule = "package-version"
	rulePathFromRoot      model.Rule = "path-from-root"
	rulePCDAccess         model.Rule = "pcd-access"
	rulePCDConflict       model.Rule = "pcd-conflict"
	rulePCDRule           model.Rule = "pcd-constraint"
	rulePCDString         model.Rule = "pcd-string"
	rulePCDType           model.Rule = "pcd-type"
	rulePCDValue          model.Rule = "pcd-value"
	rulePIVersion         model.Rule = "pi-version"
	rulePrivateUse        model.Rule = "private-use"
	ruleSharedToken       model.Rule = "shared-token"
	ruleStructurePackage  model.Rule = "structure-package"
	ruleUncalledFunction  model.Rule = "uncalled-function"
	ruleUndeclaredClass   model.Rule = "undeclared-library-class"
	ruleUndeclaredForArch model.Rule = "undeclared-for-arch"
	ruleUndeclaredName    model.Rule = "undeclared-name"
	ruleUndeclaredSpace   model.Rule = "undeclared-token-space"
	ruleUnknownArch       model.Rule = "unknown-arch"
	ruleUnknownModuleType model.Rule = "unknown-module-type"
	ruleUnknownSection    model.Rule = "unknown-section"
	ruleUnlistedFile      model.Rule = "unlisted-file"
	ruleUnlistedPCD       model.Rule = "unlisted-pcd"
	ruleUnsigned          model.Rule = "unsigned"
)

// Rule describes one kind of finding.
type Rule struct {
	Name model.Rule `json:"name"`
	// Severity is the rule's usual one. A finding is a warning in its place where
	// the build, or the reader, can go on without loss.
	Severity model.Severity `json:"severity"`
	Summary  string         `json:"summary"`
	// Remedy serves the findings that have no better one of their own.
	Remedy string `json:"remedy"`
}

// Rules returns every rule, the readers' included.
func Rules() []Rule { return slices.Concat(errorRules(), warningRules(), packRules()) }

// ValidateRule returns an error, with the likely name, unless the rule exists.
func ValidateRule(name model.Rule) error {
	var names []model.Rule
	for _, r := range Rules() {
		names = append(names, r.Name)
	}
	if slices.Contains(names, name) {
		return nil
	}
	if near := nearest(name, names); near != "" {
		return fmt.Errorf("there is no rule %q; did you mean %s?", name, near)
	}
	return fmt.Errorf("there is no rule %q; --list-rules shows them", name)
}

const someModuleTypes = "Use one such as BASE, PEIM, DXE_DRIVER, UEFI_DRIVER or UEFI_APPLICATION."

func errorRules() []Rule {
	const e = model.Error
	return []Rule{
		{model.RuleNoInput, e, "The input is nothing that edkpack reads", "Give a folder, a manifest, a description or an archive."},
		{model.RuleIO, e, "A file cannot be read", "Check the file's name and its permissions."},
		{model.RuleLimit, e, "The input is past a limit of size or nesting", "Split it, or simplify it."},
		{model.RuleEncoding, e, "A file is not text in the encoding that it claims", "Save the file as UTF-8."},
		{model.RuleSyntax, e, "The format's grammar does not allow the text", "Correct the line, or remove it."},
		{model.RuleBadGUID, e, "A GUID is malformed", "Write 8-4-4-4-12 hexadecimal digits or, in a declaration of a DEC file, the C form."},
		{model.RuleBadExpression, e, "A value, a condition or a dependency expression is malformed", "Correct the expression."},
		{ruleUnknownSection, e, "A section does not exist", "Correct its name, or move its lines to [UserExtensions]."},
		{model.RuleMissingDefine, e, "A manifest lacks its name, its GUID or its type", "Add the key to [Defines]."},
		{ruleBadModuleType, e, "MODULE_TYPE names no module type", someModuleTypes},
		{model.RuleUnsafePath, e, "A path leads out of its root", "Use a relative path that stays inside the root."},
		{model.RuleUnresolvedPackage, e, "A listed package cannot be found", "Add the package to the input, or name the folder that holds it with --workspace or --packages-path."},
		{model.RuleMissingFile, e, "A listed source, binary or other file is absent", "Correct the path, or remove the entry."},
		{model.RuleMissingHeader, e, "A library class's header, an include folder or a UNI file is absent", "Correct the path, or remove the entry."},
		{ruleEmptySubmodule, e, "A listed file is absent, and would lie under an empty folder", `Run "git submodule update --init".`},
		{model.RuleFileCase, e, "A file is listed in another letter case than it has", "Spell it as the file is named."},
		{ruleUndeclaredName, e, "No listed package declares a GUID, a protocol, a PPI or a PCD", "List the package that declares it."},
		{rulePrivateUse, e, "A private GUID, protocol, PPI or PCD is used from outside its package", "Move the module into the package, or make the declaration public."},
		{rulePCDAccess, e, "A PCD is used by an access method that its package does not allow", "Move the PCD to a section that its declaration allows."},
		{rulePCDType, e, "A PCD's datum type does not exist", "Use UINT8 to UINT64, BOOLEAN or VOID*, or give a structure its <HeaderFiles>."},
		{rulePCDValue, e, "A PCD's default does not fit its type", "Correct the value, or the type."},
		{rulePCDRule, e, "A PCD's default breaks its own range, list or expression", "Correct the value, or the rule."},
		{rulePCDConflict, e, "A PCD is declared again with another token or type", "Give every declaration of it the same token and type."},
		{ruleDuplicateToken, e, "A package uses a token twice in a token space", "Give each PCD a token of its own."},
		{model.RuleSchema, e, "XML breaks its schema", "Correct the element."},
		{schema.RuleDialect, e, "XML breaks its schema as all that UPT or MkFar writes does", "Pack it again with edkpack."},
		{archive.RuleArchive, e, "An archive is damaged, or does not match its signature or sums", "Get the archive again, or pack it again."},
	}
}

func warningRules() []Rule {
	const w = model.Warning
	return []Rule{
		{model.RuleNotManifest, w, "A file has a manifest's extension and is no manifest", "Leave it out with --exclude."},
		{model.RuleNotCarried, w, "A part of a description has no meaning to edkpack, and is ignored", "Correct it, or remove it."},
		{"unlisted-module", w, "An MSA file lies in a package whose SPD file does not list it", "Add it to <MsaFiles>, or remove it."},
		{tree.RuleSkipped, w, "A link or a special file is left out of the tree", "Replace it with the file itself, or leave it out with --exclude."},
		{rulePathFromRoot, w, "A listed file is not under the manifest's folder, but is under a root", "The build finds it only when that root is in PACKAGES_PATH. Write the path from the manifest's folder."},
		{ruleFileKind, w, "A folder is listed as a file, or a file as an include folder", "Correct the path, or remove the entry."},
		{ruleStructurePackage, w, "A package in a structured PCD's <Packages> cannot be found", "The build refuses a platform that uses the PCD. Correct the path, or name the folder that holds the package with --workspace."},
		{ruleMisspeltWord, w, "A key of [Defines] or a toolchain family is nearly one that exists", "Correct the spelling."},
		{ruleDefinesArch, w, "[Defines] names an architecture", "Move its lines to [Defines]."},
		{ruleIgnoredQualifier, w, "A section's name has a part that the build ignores", "Remove that part."},
		{ruleUnknownArch, w, "An architecture does not exist", "Use IA32, X64, AARCH64, RISCV64, LOONGARCH64, ARM, EBC or common."},
		{ruleUnknownModuleType, w, "A section or a LIBRARY_CLASS names a module type that does not exist", someModuleTypes},
		{rulePIVersion, w, "A module's type needs a later PI_SPECIFICATION_VERSION", "Raise it in [Defines]."},
		{ruleUncalledFunction, w, "A driver has a constructor, or a library an entry point", "Remove the line."},
		{ruleMisplacedDepex, w, "A module whose type has no dependency expression has a [Depex], or BEFORE, AFTER or SOR meets another section", "No dispatcher reads it. Remove the section."},
		{ruleMissingDepex, w, "A PEIM or a DXE driver has no [Depex]", "Add the section, with TRUE if the module waits for nothing."},
		{ruleMixedOperators, w, "AND is mixed with OR or XOR without parentheses", "Write the parentheses that you intend."},
		{ruleUnlistedPCD, w, "A feature flag or a [Depex] uses a PCD that the module does not list", "Add it to [FixedPcd]."},
		{ruleFeaturePCDType, w, "A feature flag PCD is not BOOLEAN", "Make it BOOLEAN, or move it to [PcdsFixedAtBuild]."},
		{rulePCDString, w, "A number's default is a string in double quotes", "Write a number, or make the PCD a VOID*."},
		{ruleUndeclaredClass, w, "No listed package declares a library class, or declares it as private", "Declare the class in its package's [LibraryClasses]."},
		{ruleUndeclaredForArch, w, "A name is not declared for an architecture that the module claims", "Move it to a section for the architectures that have it."},
		{ruleUndeclaredSpace, w, "No known package declares a PCD's token space", "Declare it in [Guids], or name the root of the package that does."},
		{rulePackageVersion, w, "A dependency asks for another version or GUID than its package has", "Use that release of the package, or correct the dependency."},
		{ruleDuplicateEntry, w, "An entry is listed or declared twice", "Remove one of the two."},
		{ruleDuplicateGUID, w, "Two names have one GUID value", "Unless one is an alias of the other, give it a new value."},
		{ruleDuplicateID, w, "Two modules, or two packages, have one GUID", "Unless one stands in for the other, give it a new GUID."},
		{ruleConflictingGUID, w, "One name has two GUID values", "Make the two agree."},
		{ruleSharedToken, w, "Two packages use one token in a token space", "A platform that uses both as DynamicEx cannot tell them apart. Change one of the tokens."},
		{uni.RuleMalformed, w, "A UNI file is malformed, or holds no strings", "Correct the line."},
		{ruleMissingString, w, "A UNI file lacks a string that its manifest needs", "Add the string."},
		{ruleMissingMessage, w, "A PCD rule's error code has no message", "Add it to the package's [Error] comment block."},
		{ruleUnsigned, w, "A .dist archive has no signature", "Pack it again with edkpack."},
		{ruleUnlistedFile, w, "A .dist archive holds a file that its description does not list", "Make sure that it belongs there, and pack the archive again with edkpack, which lists every file."},
	}
}

func packRules() []Rule {
	const e, w = model.Error, model.Warning
	return []Rule{
		{pdsc.RuleRequired, e, "A pdsc lacks a required element, attribute or text", "Add it."},
		{pdsc.RuleRepeated, e, "A pdsc repeats an element that may be there once", "Remove one of the two."},
		{pdsc.RuleName, e, "A pack's vendor or name cannot be part of a file's name", "Use only letters, digits, - and _."},
		{pdsc.RuleVersion, e, "A version or a range in a pdsc is malformed", "Write three numbers, as in 1.2.0, and a range as 1.2.0:2.0.0."},
		{pdsc.RuleLength, e, "A component's name or a description is too long or malformed", "Shorten it."},
		{pdsc.RuleFileName, e, "A pdsc or a pack is not named after its vendor, name and version", "Rename the file."},
		{pdsc.RuleReleaseOrder, e, "A pack's releases are not in order", "List each release once, the newest first."},
		{pdsc.RuleUndefined, e, "A pdsc refers to a condition, a licence set or a changelog that it lacks", "Define it, or correct its spelling."},
		{pdsc.RuleDuplicate, e, "A pdsc defines a condition, an API or a component twice", "Rename or remove one of the two."},
		{pdsc.RuleCycle, e, "A condition depends on itself", "Remove one of the references."},
		{pdsc.RuleUnmet, e, "A required pack or component is at hand in no version that will do", "Use another release of it, or widen the range."},
		{pdsc.RuleUnused, w, "Nothing uses a condition", "Remove it."},
		{pdsc.RuleStyle, w, "A pdsc has something legal that the CMSIS tools warn of", "Change it, so that packchk passes the pack."},
		{pdsc.RuleCondition, w, "A pdsc that edkpack wrote has gained a condition that EDK II cannot express", "Use the module only in a build that meets it."},
	}
}
