package pdsc

import (
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/edkpack/edkpack/internal/textenc"
	x "github.com/edkpack/edkpack/internal/xmlrule"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// schemaVersion is the version of PACK.xsd that the grammar follows, and that a
// pack made from EDK II declares.
const schemaVersion = "1.7.60"

var (
	nameType     = x.Type{Want: "a name of letters, digits, - and _", Valid: isPackName}
	releaseType  = x.Type{Want: "a version of three parts, such as 1.2.0 or 1.2.0-rc.1", Valid: packVersion.MatchString}
	versionType  = x.Type{Want: "a version such as 1.2.0", Valid: componentVersion.MatchString}
	rangeType    = x.Type{Want: "a version of three parts, or a range such as 1.2.0:1.9.9", Valid: versionRange.MatchString}
	dateType     = x.Type{Want: "a date such as 2026-01-31", Valid: isDate}.Trimmed()
	compilerType = x.Enum("GCC ARMCC IAR Tasking GHS Cosmic G++ XC CLANG Renesas CLANG_TI *")

	partType   = brief("2 to 32 letters, digits, spaces and _+()'/-. that start with a letter or a digit", `[A-Za-z0-9][\w+()'/\-\s.]+`)
	subType    = brief("up to 32 letters, digits, spaces and _+():/-. that start with a letter or a digit", `([A-Za-z0-9][\w+():/\- .]*)?`)
	vendorType = brief("2 to 32 letters, digits, spaces and hyphens", `[A-Za-z0-9][A-Za-z0-9\-\s]+`)
	filterType = brief("a name or a pattern of up to 32 characters", `[\w+():'/\-\s.?*\[\]]*`)
)

func brief(want, expression string) x.Type {
	form := x.Pattern(want, expression)
	return x.Type{Want: want, Valid: func(s string) bool { return utf8.RuneCountInString(s) <= maxPart && form.Valid(s) }}
}

func isDate(s string) bool {
	_, plain := time.Parse(time.DateOnly, s)
	_, zoned := time.Parse(time.DateOnly+"Z07:00", s)
	return plain == nil || zoned == nil
}

// checkSchema compares a document with PACK.xsd, but for the inside of the parts
// that are only kept. A fault is an error if the document's meaning is in doubt,
// and otherwise a warning: the schema has changed with nearly every release.
func checkSchema(root *xmltree.Node) model.Diagnostics {
	diags := grammar().Check(root)
	if root.Name != "package" || root.Space != "" {
		return diags
	}
	for i, d := range diags {
		if d.Rule != RuleRequired && d.Rule != RuleRepeated && d.Rule != RuleName {
			diags[i].Severity = model.Warning
		}
	}
	return diags
}

// formalities are the children that the schema requires and the grammar does not.
// Packs in use lack them and mean the same, so only [Check] reports them.
var formalities = map[string][]string{
	"package": {"description", "url"}, "bundle": {"description", "doc"}, "component": {"description"},
}

var grammar = sync.OnceValue(func() x.Grammar {
	return x.Grammar{
		Globals: []x.Term{packElement()}, Absent: RuleRequired, Repeated: RuleRepeated,
		Malformed: map[string]model.Rule{
			nameType.Want:    RuleName,
			releaseType.Want: RuleVersion, versionType.Want: RuleVersion, rangeType.Want: RuleVersion,
			partType.Want: RuleLength, subType.Want: RuleLength, vendorType.Want: RuleLength, filterType.Want: RuleLength,
		},
	}
})

// texts is some optional attributes that take any value.
func texts(names string) x.Parts {
	var parts x.Parts
	for name := range strings.FieldsSeq(names) {
		parts = append(parts, x.Attr(name, x.Text))
	}
	return parts
}

// kept is an element whose content is not looked at.
func kept(name string) x.Term { return x.E(name, x.AnyAttrs, x.Mixed, x.Any().Many()) }

// list is an element that only groups others. Packs in use have empty ones,
// which the schema forbids; [Check] reports those.
func list(name string, item x.Term) x.Term { return x.E(name, item.Many()) }

func packElement() x.Term {
	tool := func(name string, t x.Type) x.Term { return x.E(name, x.Need("name", t), x.Need("version", x.Text)) }
	return x.E("package", x.Unordered,
		x.Attr("schemaVersion", x.Pattern("a version such as "+schemaVersion, `\d+\.\d+(\.\d+)?`)),
		texts("Dvendor Dname Dcore"), x.Attr("Tcompiler", compilerType),
		x.E("vendor", nameType.Trimmed()), x.E("name", nameType.Trimmed()),
		x.E("description", x.Text, texts("overview")).Opt(), x.E("url", x.Text).Opt(),
		x.E("supportContact", x.Text).Opt(), x.E("repository", x.Text, x.Attr("type", x.Enum("git svn other"))).Opt(),
		x.E("license", x.Text).Opt(),
		list("licenseSets", x.E("licenseSet", x.Need("id", x.Text), x.Attr("default", x.Boolean), x.Attr("gating", x.Boolean),
			x.E("license", x.Need("name", x.Text), x.Need("title", x.Text), texts("spdx url")).Some())).Opt(),
		x.E("ECCN", x.E("ECCN-EU", euCodes), x.E("ECCN-US", usCodes)).Opt(),
		x.E("dominate", x.Need("info", x.Text)).Opt(),
		x.E("releases", x.E("release", x.Text, x.Need("version", releaseType),
			x.Attr("date", dateType), x.Attr("deprecated", dateType), texts("tag replacement url")).Some()),
		list("changelogs", x.E("changelog", x.Need("id", x.Text), x.Need("name", x.Text), texts("type"), x.Attr("default", x.Boolean))).Opt(),
		list("keywords", x.E("keyword", x.Text)).Opt(),
		x.E("requirements", x.Unordered,
			list("packages", x.E("package", x.Need("vendor", x.Text), x.Need("name", x.Text), x.Attr("version", rangeType))).Opt(),
			list("languages", tool("language", x.Text)).Opt(), list("compilers", tool("compiler", compilerType)).Opt(),
			kept("targets").Opt()).Opt(),
		list("apis", x.E("api", x.Need("Cclass", partType), x.Need("Cgroup", partType), x.Attr("Capiversion", versionType),
			x.Attr("exclusive", x.Boolean), texts("condition licenseSet changelog"),
			x.E("description", x.Text).Opt(), filesElement())).Opt(),
		list("conditions", conditionElement()).Opt(), componentsElement().Opt(),
		list("generators", generatorElement()).Opt(), kept("environments").Opt(),
		kept("devices").Opt(), kept("boards").Opt(), kept("parts").Opt(), kept("taxonomy").Opt(), kept("part-taxonomy").Opt(),
		kept("examples").Opt(), kept("csolution").Opt(),
	)
}

var (
	euCodes = x.Enum(`3A001.a.2.c 3A001.a.7.a 3D001 3E001 3E002.a 3E002.b 3E002.c 5A002.a.1 5A002.a.1.a 5A002.a.2 5A002.a.4
		5D002 5D002.a 5D002.a.1 5D002.c.1 5E002.a 5E002.b NEC`)
	usNumbers = x.Enum(`3A001.a.2.c 3A001.a.7.a 3A991.a.2 3A991.a.3 3A991.b.1.a 3A991.b.1.b 3D001 3D991 3D992 3E001 3E002.a
		3E002.b 3E002.c 3E991 5A002.a 5A002.a.1 5A002.a.2 5A002.a.4 5A991.b.1 5A991.b.4.a 5A991.b.6.b 5A991.g 5A992 5A992.b
		5A992.c 5D002 5D002.a.1 5D002.c.1 5D992.c 5E002.a 5E002.b 5E992.a 5E992.b 7A994 7D994 9E515.f EAR99`)
	usCodes = x.Type{Want: usNumbers.Want + `, or "Not subject to EAR"`, Valid: func(s string) bool {
		return usNumbers.Valid(s) || textenc.OneLine(s) == "Not subject to EAR"
	}}
)

func conditionElement() x.Term {
	filter := x.Parts{
		texts("Dfamily DsubFamily Dvariant Dvendor Dname Dcore Dfpu Dmpu Dtz Ddsp Dmve Dpacbti Dsecure Dendian Pname"),
		texts("Bvendor Bname Brevision Hvendor Hname Toptions Toutput condition"), x.Attr("Tcompiler", compilerType),
		x.Attr("Cversion", rangeType), x.Attr("Capiversion", rangeType),
	}
	for _, name := range []string{"Cvendor", "Cbundle", "Cclass", "Cgroup", "Csub", "Cvariant"} {
		filter = append(filter, x.Attr(name, filterType))
	}
	return x.E("condition", x.Need("id", x.Text), x.E("description", x.Text).Opt(),
		x.Choice(x.E("accept", filter), x.E("require", filter), x.E("deny", filter)).Many())
}

func componentsElement() x.Term {
	shared := x.Parts{texts("generator licenseSet changelog"), x.Attr("isDefaultVariant", x.Boolean)}
	placed := x.Parts{x.Attr("Cvendor", vendorType), x.Need("Cclass", partType), x.Need("Cversion", versionType)}
	component := x.Parts{
		x.Unordered, shared, x.Need("Cgroup", partType), x.Attr("Csub", subType), x.Attr("Cvariant", partType),
		x.Attr("Capiversion", versionType), texts("condition maxInstances"), x.Attr("custom", x.Boolean),
		x.Attr("view", x.Enum("always never maskable")),
		x.E("description", x.Text).Opt(), filesElement(), x.E("deprecated", x.Boolean).Opt(), x.E("RTE_Components_h", x.Text).Opt(),
		x.E("Pre_Include_Global_h", x.Text).Opt(), x.E("Pre_Include_Local_Component_h", x.Text).Opt(),
		kept("environments").Opt(), kept("extensions").Opt(),
	}
	bundle := x.E("bundle", shared, placed, x.Need("Cbundle", partType), x.E("description", x.Text).Opt(), x.E("doc", x.Text).Opt(),
		x.E("component", component, x.Attr("Cversion", versionType)).Some())
	return x.E("components", texts("generator"), x.Choice(bundle, x.E("component", component, placed)).Many())
}

func filesElement() x.Term {
	return list("files", x.E("file", x.Need("name", x.Text),
		x.Need("category", x.Enum(`doc header include library object source sourceC sourceCpp sourceAsm linkerScript utility
			image other preIncludeGlobal preIncludeLocal genSource genHeader genParams genAsset`)),
		x.Attr("attr", x.Enum("config copy template interface")), x.Attr("language", x.Enum("asm c cpp c-cpp link")),
		x.Attr("scope", x.Enum("public private")), x.Attr("version", versionType), x.Attr("public", x.Boolean),
		texts("condition select path copy src projectpath")))
}

func generatorElement() x.Term {
	host := x.Attr("host", x.Enum("all win linux mac other"))
	parts := []x.Term{x.E("exe", host, x.E("command", x.Text, host).Some(), x.E("argument", x.Text, host, texts("switch mode")).Many())}
	for name := range strings.FieldsSeq("description command arguments select workingDir web eclipse gpdsc project_files files extensions") {
		parts = append(parts, kept(name))
	}
	return x.E("generator", x.Need("id", x.Text), texts("Gvendor Gtool Gversion"), x.Choice(parts...).Many())
}
