package framework

import (
	"cmp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

const (
	headerParts = " GuidValue Version Abstract Description Copyright License Specification"
	useParts    = " HelpText @Usage @SupArchList @FeatureFlag"
	scopeParts  = " @SupArchList @SupModuleList"
)

// vocabulary gives the children and the @attributes that are read of each
// element of an SPD, an MSA or a FAR manifest. A key of the form parent/child
// outranks the child's own.
var vocabulary = map[string]string{
	"License":        "@URL",
	"ClonedFrom":     "Cloned",
	"Cloned":         "PackageGuid PackageVersion ModuleGuid ModuleVersion @Id @FarGuid",
	"UserExtensions": "@UserID @Identifier",

	"PackageSurfaceArea": "SpdHeader PackageDefinitions LibraryClassDeclarations IndustryStdIncludes MsaFiles " +
		"PackageHeaders GuidDeclarations ProtocolDeclarations PpiDeclarations PcdDeclarations UserExtensions",
	"SpdHeader":                "PackageName" + headerParts,
	"PackageDefinitions":       "ReadOnly RePackage ClonedFrom",
	"LibraryClassDeclarations": "LibraryClass",
	"LibraryClassDeclarations/LibraryClass": "IncludeHeader HelpText @Name @RecommendedInstanceGuid " +
		"@RecommendedInstanceVersion" + scopeParts,
	"IndustryStdIncludes":      "IndustryStdHeader",
	"IndustryStdHeader":        "IncludeHeader HelpText @Name" + scopeParts,
	"MsaFiles":                 "Filename",
	"PackageHeaders":           "IncludePkgHeader",
	"IncludePkgHeader":         "@ModuleType",
	"GuidDeclarations":         "Entry",
	"ProtocolDeclarations":     "Entry",
	"PpiDeclarations":          "Entry",
	"Entry":                    "C_Name GuidValue HelpText @Name @GuidTypeList" + scopeParts,
	"PcdDeclarations":          "PcdEntry",
	"PcdDeclarations/PcdEntry": "C_Name Token TokenSpaceGuidCName DatumType ValidUsage DefaultValue HelpText" + scopeParts,

	"ModuleSurfaceArea": "MsaHeader ModuleDefinitions LibraryClassDefinitions SourceFiles NonProcessedFiles " +
		"PackageDependencies Protocols Events Hobs PPIs Variables BootModes SystemTables DataHubs HiiPackages " +
		"Guids Externs PcdCoded ModuleBuildOptions UserExtensions",
	"MsaHeader":               "ModuleName ModuleType" + headerParts,
	"ModuleDefinitions":       "SupportedArchitectures BinaryModule OutputFileBasename ClonedFrom",
	"LibraryClassDefinitions": "LibraryClass",
	"LibraryClass":            "Keyword @RecommendedInstanceGuid @RecommendedInstanceVersion @SupModuleList" + useParts,
	"SourceFiles":             "Filename",
	"SourceFiles/Filename":    "@TagName @ToolCode @ToolChainFamily @SupArchList @FeatureFlag",
	"NonProcessedFiles":       "Filename",
	"PackageDependencies":     "Package",
	"Package":                 "@PackageGuid @PackageVersion @SupArchList @FeatureFlag",
	"Protocols":               "Protocol ProtocolNotify",
	"Protocol":                "ProtocolCName" + useParts,
	"ProtocolNotify":          "ProtocolNotifyCName" + useParts,
	"Events":                  "CreateEvents SignalEvents",
	"CreateEvents":            "EventTypes",
	"SignalEvents":            "EventTypes",
	"EventTypes":              "EventType @EventGuidCName" + useParts,
	"Hobs":                    "HobTypes",
	"HobTypes":                "HobType @HobGuidCName" + useParts,
	"PPIs":                    "Ppi PpiNotify",
	"Ppi":                     "PpiCName" + useParts,
	"PpiNotify":               "PpiNotifyCName" + useParts,
	"Variables":               "Variable",
	"Variable":                "VariableName GuidC_Name" + useParts,
	"BootModes":               "BootMode",
	"BootMode":                "@BootModeName" + useParts,
	"SystemTables":            "SystemTableCNames",
	"SystemTableCNames":       "SystemTableCName" + useParts,
	"DataHubs":                "DataHubRecord",
	"DataHubRecord":           "DataHubCName" + useParts,
	"HiiPackages":             "HiiPackage",
	"HiiPackage":              "HiiCName" + useParts,
	"Guids":                   "GuidCNames",
	"GuidCNames":              "GuidCName" + useParts,
	"Externs":                 "PcdIsDriver TianoR8FlashMap_h Specification Extern",
	"Extern": "ModuleEntryPoint ModuleUnloadImage Constructor Destructor DriverBinding ComponentName DriverConfig " +
		"DriverDiag SetVirtualAddressMapCallBack ExitBootServicesCallBack @SupArchList @FeatureFlag",
	"PcdCoded":           "PcdEntry",
	"PcdEntry":           "C_Name TokenSpaceGuidCName DefaultValue @PcdItemType" + useParts,
	"ModuleBuildOptions": "Options UserExtensions",
	"Options":            "Option",
	"Option":             "@BuildTargets @ToolChainFamily @TagName @ToolCode @SupArchList",

	"FrameworkArchiveManifest": "FarHeader FarPackageList FarPlatformList Contents UserExtensions",
	"FarHeader":                "FarName" + headerParts,
	"FarPackageList":           "FarPackage",
	"FarPackage":               "FarFilename GuidValue Version DefaultPath FarPlatformList Contents UserExtensions",
	"FarPlatformList":          "FarPlatform",
	"FarPlatform":              "FarFilename GuidValue Version UserExtensions",
	"Contents":                 "FarFilename",
	"FarFilename":              "@Md5sum @Md5Sum @FarGuid",
}

func partsOf(parent, name string) []string {
	return strings.Fields(cmp.Or(vocabulary[parent+"/"+name], vocabulary[name]))
}

// strays warns of each element and attribute under n that the schema lacks, and
// returns them as text. Otherwise a misspelt name would pass for an absent one.
func (r *reader) strays(n *xmltree.Node, parent string) []string {
	names := partsOf(parent, n.Name)
	var found []string
	for _, a := range n.Attrs {
		if a.Name.Space == "" && !slices.Contains(names, "@"+a.Name.Local) {
			r.diags.Warnf(n.Pos, model.RuleSchema, "<%s> has no attribute %s in the Framework schema, so it has no effect", n.Name, a.Name.Local)
			found = append(found, n.Name+" "+a.Name.Local+`="`+a.Value+`"`)
		}
	}
	if n.Name == "UserExtensions" {
		return found
	}
	for _, c := range n.Children {
		if slices.Contains(names, c.Name) {
			found = append(found, r.strays(c, n.Name)...)
			continue
		}
		r.diags.Warnf(c.Pos, model.RuleSchema, "<%s> has no element <%s> in the Framework schema, so it has no effect", n.Name, c.Name)
		found = append(found, c.Outer(c.Space))
	}
	return found
}
