package schema

import (
	"strings"

	x "github.com/edkpack/edkpack/internal/xmlrule"
)

// The vocabulary that the parts of a distribution share.
type distTerms struct {
	guid, hex, token, datum, access, guidTypes, moduleType x.Type
	lang, archs, flag, scope, entry, executable            x.Part
	cName, help, exactID, anyID, header, clonedFrom        x.Term
}

const usages = "CONSUMES SOMETIMES_CONSUMES PRODUCES SOMETIMES_PRODUCES UNDEFINED"

func newDistTerms() *distTerms {
	t := &distTerms{
		guid:       registryGUID(),
		hex:        x.Pattern("a hexadecimal number such as 0x10", `0x[[:xdigit:]]+`).Trimmed(),
		token:      x.Pattern("0x and up to eight hexadecimal digits", `0x[[:xdigit:]]{1,8}`).Trimmed(),
		datum:      x.Enum("UINT8 UINT16 UINT32 UINT64 BOOLEAN VOID*").Exact(),
		access:     x.Enum("FeaturePcd FixedPcd PatchPcd Pcd PcdEx"),
		guidTypes:  x.Enum("Event File FV GUID HII Hii HOB SystemTable TokenSpaceGuid Variable UNDEFINED").List(),
		moduleType: x.Pattern("a module type such as DXE_DRIVER", `[A-Z]\w*`).Trimmed(),
		lang:       x.Attr("Lang", x.Language),
		archs:      x.Attr("SupArchList", capitalised("an architecture such as X64").List()),
		flag:       x.Attr("FeatureFlag", x.Text),
		executable: x.Attr("Executable", x.Boolean),
		cName:      x.E("CName", x.NCName),
	}
	t.scope = x.Parts{t.archs, x.Attr("SupModList", t.moduleType.List())}
	t.entry = x.Parts{t.scope, t.flag}
	t.help = t.prose("HelpText").Many()
	t.exactID = x.E("GUID", t.guid, x.Need("Version", x.Decimal))
	t.anyID = x.E("GUID", t.guid, x.Attr("Version", x.Decimal))
	t.clonedFrom = x.E("ClonedFrom", t.exactID).Opt()
	t.header = x.Seq(x.E("Name", x.Text, x.Need("BaseName", x.NMToken)), t.exactID,
		t.prose("Copyright").Many(), t.prose("License").Many(), t.prose("Abstract").Many(), t.prose("Description").Many())
	return t
}

func capitalised(want string) x.Type { return x.Pattern(want, `[A-Z][[:alnum:]]*`).Trimmed() }

func (t *distTerms) prose(name string) x.Term { return x.E(name, x.Text, t.lang) }

func (t *distTerms) file(more ...x.Part) x.Term {
	return x.E("Filename", x.URI, t.executable, x.Parts(more))
}

// listOf is an optional element that wraps one or more items.
func listOf(name, item string, parts ...x.Part) x.Term {
	return x.E(name, x.E(item, parts...).Some()).Opt()
}

// plain is a row of optional elements that hold any text.
func plain(names ...string) x.Term {
	var terms []x.Term
	for _, name := range names {
		terms = append(terms, x.E(name, x.Text).Opt())
	}
	return x.Seq(terms...)
}

func userExtensions(content x.Term, identifier x.Part) x.Term {
	return x.E("UserExtensions", x.Mixed|x.AnyAttrs, content, x.Need("UserId", x.NCName), identifier).Many()
}

func (t *distTerms) pcdErrors(message x.Term) x.Term {
	rule := x.Choice(t.prose("ValidValueList"), x.E("ValidValueRange", x.Text), x.E("Expression", x.Text))
	return x.E("PcdError", rule.Opt(), x.E("ErrorNumber", t.hex), message).Many()
}

// distGrammar is the UEFI PI distribution package, version 1.1, with the five
// corrections that docs/check.md lists.
func distGrammar() x.Grammar {
	t := newDistTerms()
	header := x.E("DistributionHeader", x.Attr("ReadOnly", x.Boolean), x.Attr("RePackage", x.Boolean),
		x.E("Name", x.Text, x.Attr("BaseName", x.NMToken)), t.exactID, x.E("Vendor", x.Text), x.E("Date", x.DateTime),
		t.prose("Copyright").Some(), t.prose("License").Some(), t.prose("Abstract").Some(), t.prose("Description").Many(),
		x.E("Signature", x.Pattern("the 32 digits of an MD5 sum", `[[:alnum:]]{32}`)).Opt(),
		x.E("XmlSpecification", x.Decimal, x.Defaulted))
	tools := x.E("Tools",
		x.E("Header", x.E("Name", x.Text), plain("Copyright", "License"), t.prose("Abstract").Opt(), t.prose("Description").Opt()).Opt(),
		t.file(x.Attr("OS", x.Pattern("a system such as GenericNix or Win64", `[[:alpha:]][[:alnum:]]*|OS/X(32|64)`))).Some())
	files := x.E("MiscellaneousFiles",
		x.E("Header", plain("Name", "Copyright", "License", "Abstract"), t.prose("Description").Many()).Opt(), t.file().Many())
	extensions := userExtensions(x.Any().Many(), x.Attr("Identifier", x.Text))
	module := t.module()
	pkg := t.pkg(module)
	root := x.E("DistributionPackage", header, pkg.Many(), module.Many(), tools.Many(), files.Many(), extensions)
	return x.Grammar{Space: distSpace, Globals: []x.Term{root, header, pkg, module, tools, files, extensions, t.help}}
}

func (t *distTerms) pkg(module x.Term) x.Term {
	declaration := x.Parts{t.cName, x.E("GuidValue", t.guid), t.help, x.Attr("UiName", x.Text), t.scope}
	return x.E("PackageSurfaceArea",
		x.E("Header", t.header, x.E("PackagePath", x.URI)),
		t.clonedFrom,
		listOf("LibraryClassDeclarations", "LibraryClass", x.Need("Keyword", x.NCName), t.scope,
			x.E("HeaderFile", x.URI), x.E("RecommendedInstance", t.anyID).Opt(), t.help),
		listOf("IndustryStandardIncludes", "IndustryStandardHeader", x.E("HeaderFile", x.URI), t.help),
		listOf("PackageIncludes", "PackageHeader", x.E("HeaderFile", x.URI, t.scope), t.help),
		x.E("Modules", module.Some()).Opt(),
		listOf("GuidDeclarations", "Entry", declaration, x.Attr("GuidTypes", t.guidTypes)),
		listOf("ProtocolDeclarations", "Entry", declaration),
		listOf("PpiDeclarations", "Entry", declaration),
		listOf("PcdDeclarations", "PcdEntry", t.scope,
			x.E("TokenSpaceGuidCname", x.NCName), x.E("Token", t.token), t.cName, x.E("DatumType", t.datum),
			x.E("ValidUsage", t.access.List()), x.E("DefaultValue", x.Text), x.E("MaxDatumSize", t.hex).Opt(),
			t.prose("Prompt").Many(), t.help, t.pcdErrors(t.prose("ErrorMessage").Some())),
		listOf("PcdRelationshipChecks", "PcdCheck", x.Text),
		x.E("MiscellaneousFiles", plain("Copyright", "License", "Abstract"), plain("Description").Many(), t.file().Some()).Many(),
		userExtensions(x.Any().Opt(), x.Need("Identifier", x.Text)))
}

func (t *distTerms) module() x.Term {
	usage := func(words string) x.Part { return x.Need("Usage", x.Enum(words)) }
	named := x.Parts{t.entry, t.cName, x.E("GUID", t.guid).Opt()}
	notified := x.Parts{named, t.help, x.Nillable, x.Attr("Notify", x.Boolean)}
	functions := func(a, b string) x.Term { return x.Seq(x.E(a, x.NCName).Opt(), x.E(b, x.NCName).Opt()) }
	oneHelp := t.prose("HelpText").Opt()
	depex := func(name string) x.Term { return x.E(name, t.entry, x.E("Expression", x.Text), oneHelp).Many() }
	return x.E("ModuleSurfaceArea", x.Attr("BinaryModule", x.Boolean),
		x.E("Header", t.header),
		t.properties().Opt(),
		t.clonedFrom,
		listOf("LibraryClassDefinitions", "LibraryClass", t.entry, usage("PRODUCES CONSUMES SOMETIMES_CONSUMES UNDEFINED"),
			x.E("Keyword", x.NCName), x.E("RecommendedInstance", t.anyID).Opt(), t.help),
		x.E("SourceFiles", x.E("Filename", x.URI, t.entry, x.Attr("Family", capitalised("a toolchain family such as GCC"))).Some(), t.help).Opt(),
		listOf("BinaryFiles", "BinaryFile", t.binary().Some(), t.asBuilt().Many(), t.help),
		listOf("PackageDependencies", "Package", t.entry, t.prose("Description").Many(), t.anyID),
		listOf("Guids", "GuidCName", named, plain("VariableName"), t.help, usage(usages), x.Need("GuidType", t.guidTypes)),
		listOf("Protocols", "Protocol", notified, usage(usages+" TO_START BY_START")),
		listOf("PPIs", "Ppi", notified, usage(usages)),
		listOf("Externs", "Extern", t.entry, x.Choice(functions("EntryPoint", "UnloadImage"), functions("Constructor", "Destructor")), oneHelp),
		listOf("PcdCoded", "PcdEntry", t.entry, x.Need("PcdItemType", t.access), x.Need("PcdUsage", x.Enum(usages)),
			t.cName, x.E("TokenSpaceGuidCName", x.NCName), plain("DefaultValue"), t.help),
		depex("PeiDepex"), depex("DxeDepex"), depex("SmmDepex"),
		x.E("MiscellaneousFiles", t.prose("Description").Many(), t.file().Some()).Opt(),
		userExtensions(x.Any().Many(), x.Need("Identifier", x.Text)))
}

func (t *distTerms) properties() x.Term {
	const (
		modes = "FULL MINIMAL NO_CHANGE DIAGNOSTICS DEFAULT S2_RESUME S3_RESUME S4_RESUME S5_RESUME FLASH_UPDATE"
		// A recovery boot has each of the same modes.
		recovery = " RECOVERY_"
	)
	bootModes := x.Enum(modes + strings.ReplaceAll(" "+modes, " ", recovery) + " UNDEFINED").List()
	noted := x.Parts{t.archs, t.flag, x.Need("Usage", x.Enum(usages)), t.help}
	return x.E("ModuleProperties", t.scope,
		x.E("ModuleType", t.moduleType), x.E("Path", x.URI), x.E("PcdIsDriver", x.Enum("PEI_PCD_DRIVER DXE_PCD_DRIVER")).Opt(),
		x.E("UefiSpecificationVersion", x.Decimal).Opt(), x.E("PiSpecificationVersion", x.Decimal).Opt(),
		x.E("Specification", x.NCName, x.Need("Version", x.Decimal)).Many(),
		x.E("BootMode", t.archs, t.flag, x.Need("Usage", x.Enum(usages+" SOMETIME_PRODUCES")),
			x.Seq(x.E("SupportedBootModes", bootModes), t.help).Opt()).Many(),
		x.E("Event", noted, x.Nillable, x.Need("EventType", x.Enum("EVENT_TYPE_PERIODIC_TIMER EVENT_TYPE_RELATIVE_TIMER UNDEFINED"))).Many(),
		x.E("HOB", noted, x.Need("HobType", x.Enum("PHIT MEMORY_ALLOCATION RESOURCE_DESCRIPTOR FIRMWARE_VOLUME LOAD_PEIM UNDEFINED"))).Many())
}

func (t *distTerms) binary() x.Term {
	kinds := x.Enum("BIN COMPAT16 DISPOSABLE DXE_DEPEX FREEFORM FV GUID PE32 PEI_DEPEX PIC SMM_DEPEX TE UEFI_IMAGE UI VER")
	return x.E("Filename", x.URI, t.entry, x.Attr("FileType", kinds), x.Attr("GUID", t.guid))
}

func (t *distTerms) asBuilt() x.Term {
	space := x.E("TokenSpaceGuidValue", t.guid)
	value := x.Seq(x.E("Token", t.token), x.E("DatumType", t.datum), x.E("MaxDatumSize", t.hex).Opt(), x.E("Value", x.Text))
	notes := x.Seq(t.help, t.pcdErrors(t.prose("ErrorMessage").Many()))
	return x.E("AsBuilt",
		x.E("PatchPcdValue", space, x.E("PcdCName", x.NCName), value, x.E("Offset", t.hex), notes).Many(),
		x.E("PcdExValue", space, value, notes).Many(),
		x.E("LibraryInstances", t.exactID.Some()).Opt(),
		x.E("BuildFlags", x.Text, x.AnyAttrs).Many())
}
