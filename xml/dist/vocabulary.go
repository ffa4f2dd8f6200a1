package dist

import (
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// enum is a set of words, with spaces between them.
type enum string

func (e enum) has(word string) bool {
	for rest := string(e); word != ""; {
		i := strings.Index(rest, word)
		if i < 0 {
			break
		}
		end := i + len(word)
		if (i == 0 || rest[i-1] == ' ') && (end == len(rest) || rest[end] == ' ') {
			return !strings.Contains(word, " ")
		}
		_, rest, _ = strings.Cut(rest[i:], " ")
	}
	return false
}

// or returns word if the schema allows it, and otherwise the fallback.
func or[T ~string](word T, allowed enum, fallback string) string {
	if allowed.has(string(word)) {
		return string(word)
	}
	return fallback
}

// The schema's enumerations, less UNDEFINED.
const (
	accessMethods  enum = "FeaturePcd FixedPcd PatchPcd Pcd PcdEx"
	usageKinds     enum = "CONSUMES SOMETIMES_CONSUMES PRODUCES SOMETIMES_PRODUCES"
	protocolUsages      = usageKinds + " TO_START BY_START"
	guidTypeNames  enum = "Event File FV GUID HII HOB SystemTable TokenSpaceGuid Variable"
	fileTypes      enum = "GUID FREEFORM PE32 PIC PEI_DEPEX DXE_DEPEX SMM_DEPEX COMPAT16 DISPOSABLE TE VER UI BIN FV"
	pcdDrivers     enum = "PEI_PCD_DRIVER DXE_PCD_DRIVER"
	eventTypes     enum = "EVENT_TYPE_PERIODIC_TIMER EVENT_TYPE_RELATIVE_TIMER"
	hobTypes       enum = "PHIT MEMORY_ALLOCATION RESOURCE_DESCRIPTOR FIRMWARE_VOLUME LOAD_PEIM"
	bootModes      enum = "FULL MINIMAL NO_CHANGE DIAGNOSTICS DEFAULT S2_RESUME S3_RESUME S4_RESUME S5_RESUME FLASH_UPDATE " +
		"RECOVERY_FULL RECOVERY_MINIMAL RECOVERY_NO_CHANGE RECOVERY_DIAGNOSTICS RECOVERY_DEFAULT " +
		"RECOVERY_S2_RESUME RECOVERY_S3_RESUME RECOVERY_S4_RESUME RECOVERY_S5_RESUME RECOVERY_FLASH_UPDATE"
)

// globalElements are validated wherever they occur, even inside UserExtensions.
const globalElements enum = "DistributionPackage DistributionHeader PackageSurfaceArea ModuleSurfaceArea " +
	"Tools MiscellaneousFiles UserExtensions HelpText"

const (
	aboutElements enum = " Abstract Description Copyright License"
	builtElements enum = "TokenSpaceGuidValue Token DatumType MaxDatumSize Value HelpText PcdError"
)

// knownChildren holds what the reader looks for in each element. Elements that
// share a name share a row. Order and number are for a validator to judge.
var knownChildren = map[string]enum{
	"DistributionPackage": "DistributionHeader PackageSurfaceArea ModuleSurfaceArea Tools MiscellaneousFiles UserExtensions",
	"DistributionHeader":  "Name GUID Vendor Date Signature XmlSpecification" + aboutElements,
	"Header":              "Name GUID PackagePath" + aboutElements,
	"Tools":               "Header Filename",
	"MiscellaneousFiles":  "Filename Header" + aboutElements,
	"ClonedFrom":          "GUID",
	"RecommendedInstance": "GUID",
	"LibraryClass":        "Keyword HeaderFile RecommendedInstance HelpText",
	"PcdError":            "ValidValueList ValidValueRange Expression ErrorNumber ErrorMessage",
	"PcdEntry": "CName TokenSpaceGuidCName TokenSpaceGuidCname Token DatumType ValidUsage DefaultValue MaxDatumSize " +
		"Prompt HelpText PcdError",

	"PackageSurfaceArea": "Header ClonedFrom LibraryClassDeclarations IndustryStandardIncludes PackageIncludes Modules " +
		"GuidDeclarations ProtocolDeclarations PpiDeclarations PcdDeclarations PcdRelationshipChecks MiscellaneousFiles UserExtensions",
	"LibraryClassDeclarations": "LibraryClass",
	"IndustryStandardIncludes": "IndustryStandardHeader",
	"IndustryStandardHeader":   "HeaderFile HelpText",
	"PackageIncludes":          "PackageHeader",
	"PackageHeader":            "HeaderFile HelpText",
	"Modules":                  "ModuleSurfaceArea",
	"GuidDeclarations":         "Entry",
	"ProtocolDeclarations":     "Entry",
	"PpiDeclarations":          "Entry",
	"Entry":                    "CName GuidValue HelpText",
	"PcdDeclarations":          "PcdEntry",
	"PcdRelationshipChecks":    "PcdCheck",

	"ModuleSurfaceArea": "Header ModuleProperties ClonedFrom LibraryClassDefinitions SourceFiles BinaryFiles PackageDependencies " +
		"Guids Protocols PPIs Externs PcdCoded PeiDepex DxeDepex SmmDepex MiscellaneousFiles UserExtensions",
	"ModuleProperties":        "ModuleType Path PcdIsDriver UefiSpecificationVersion PiSpecificationVersion Specification BootMode Event HOB",
	"BootMode":                "SupportedBootModes HelpText",
	"Event":                   "HelpText",
	"HOB":                     "HelpText",
	"LibraryClassDefinitions": "LibraryClass",
	"SourceFiles":             "Filename HelpText",
	"BinaryFiles":             "BinaryFile",
	"BinaryFile":              "Filename AsBuilt HelpText",
	"AsBuilt":                 "PatchPcdValue PcdExValue LibraryInstances BuildFlags",
	"PatchPcdValue":           builtElements + " PcdCName Offset",
	"PcdExValue":              builtElements,
	"LibraryInstances":        "GUID",
	"PackageDependencies":     "Package",
	"Package":                 "GUID Description",
	"Guids":                   "GuidCName",
	"GuidCName":               "CName GUID VariableName HelpText",
	"Protocols":               "Protocol",
	"Protocol":                "CName GUID HelpText",
	"PPIs":                    "Ppi",
	"Ppi":                     "CName GUID HelpText",
	"Externs":                 "Extern",
	"Extern":                  "EntryPoint UnloadImage Constructor Destructor HelpText",
	"PcdCoded":                "PcdEntry",
	"PeiDepex":                "Expression HelpText",
	"DxeDepex":                "Expression HelpText",
	"SmmDepex":                "Expression HelpText",
}

const knownAttributes enum = "Usage SupArchList Lang Version SupModList FeatureFlag BaseName Family GuidType GuidTypes Notify " +
	"PcdItemType PcdUsage Keyword UiName Executable OS FileType GUID EventType HobType BinaryModule ReadOnly RePackage"

// warnUnknown names what the reader would pass over in one surface area, since
// a misspelled element would otherwise just vanish.
func (r *reader) warnUnknown(n *xmltree.Node) {
	const remedy = "Check its spelling and its place. Data of your own belongs in <UserExtensions>."
	for _, a := range n.Attrs {
		if a.Name.Space == "" && !knownAttributes.has(a.Name.Local) {
			r.diags.Warnf(n.Pos, model.RuleNotCarried, "the schema gives <%s> no attribute %s, so it is ignored", n.Name, a.Name.Local).Remedy = remedy
		}
	}
	if len(n.Children) == 0 {
		return
	}
	known := knownChildren[n.Name]
	for _, c := range n.Children {
		switch {
		case !known.has(c.Name):
			r.diags.Warnf(c.Pos, model.RuleNotCarried, "the schema has no <%s> in <%s>, so it is ignored", c.Name, n.Name).Remedy = remedy
		case c.Name != "UserExtensions" && c.Name != "BuildFlags" && !isSurfaceArea(c):
			r.warnUnknown(c)
		}
	}
}
