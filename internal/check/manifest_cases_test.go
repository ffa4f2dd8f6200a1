package check

import (
	"io/fs"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/uni"
	"github.com/edkpack/edkpack/model"
)

// ruleCase is a workspace that breaks one rule, and a near one that breaks none.
type ruleCase struct {
	rule       model.Rule
	fail, pass change
}

func readingCases() []ruleCase {
	nested := func(depth int) change {
		return fixed("  gDemo.PcdDeep|" + strings.Repeat("(", depth) + "1" + strings.Repeat(")", depth) + "|UINT8|0x9")
	}
	structure := func(pkg string) change {
		return fixed("  gDemo.PcdTable|{0}|TABLE|0x9 {", "    <HeaderFiles>", "      DemoLib.h", "    <Packages>", "      "+pkg, "  }")
	}
	return []ruleCase{
		{model.RuleNoInput, all(add("Notes.txt", "words"), input("Notes.txt")), input(infFile)},
		{model.RuleIO, input("AbsentPkg"), input(decFile)},
		{model.RuleLimit, nested(200), nested(20)},
		{model.RuleEncoding, inINF("# \x00"), inINF("# café")},
		{model.RuleSyntax, fixed("  gDemo.PcdShort|1|UINT8"), fixed(`  gDemo.PcdTag|"a|b #1"|VOID*|0x9 # say "hi"`)},
		{model.RuleSyntax, fixed("  gDemo.PcdWide|1|UINT8|0x100000000"), fixed("  gDemo.PcdWide|1|UINT8|4294967295")},
		// The module's use of the name that could not be read is no second fault.
		{model.RuleBadGUID, all(inDEC("[Guids]", "  gNewGuid = { 0x9, 0x0 }"), inINF("[Guids]", "  gNewGuid")), inDEC("[Guids]", guid("gNewGuid", 9))},
		{ruleUnknownSection, all(inINF("[Source]", "  Demo.c"), inDEC("[Sources]")), inINF("[sources.x64]", "[UserExtensions.Example.\"Source\"]")},
		{
			model.RuleSyntax, all(inINF("[Guids, Guids.X64]", "[Guids, Ppis]"), inDEC("[PcdsFeatureFlag, PcdsDynamic]", "[Guids.IA32, Guids.X64.Private]")),
			all(inINF("[Guids.IA32, Guids.X64] # common, too"), inDEC("[PcdsFixedAtBuild, PcdsDynamic.common]")),
		},
		{model.RuleSyntax, all(fixed("  gDemo.1st|1|UINT8|0x9"), swap(infFile, "DemoMain", "Demo Main")), fixed("  gDemo._1st|1|UINT8|0x9")},
		{model.RuleSyntax, inINF("[BuildOptions]", "  GCC:*_*_CC_FLAGS = -g"), inINF("[BuildOptions]", "  GCC:*_*_*_CC_FLAGS = -g")},
		{model.RuleMissingDefine, swap(infFile, "  BASE_NAME   = Demo\n", ""), swap(infFile, "  ENTRY_POINT = DemoMain\n", "")},
		{model.RuleNotManifest, add("DemoPkg/Setup.inf", "[Version]", `Signature="$Windows NT$"`), add("DemoPkg/Setup.txt", "[Version]")},
		{tree.RuleSkipped, special("DemoPkg/Pipe", fs.ModeNamedPipe), special("DemoPkg/Empty", fs.ModeDir)},
		{model.RuleMissingFile, inINF("[Sources]", "  Absent.c"), inINF("[Sources]", "  $(NOT_DEFINED_HERE)/Absent.c")},
		{model.RuleMissingFile, inINF("[Sources]", "  Demi.c", "  Demo.h"), inINF("[Binaries]", "  RAW|../Include/DemoLib.h")},
		{rulePathFromRoot, swap(decFile, "|Include", "|DemoPkg/Include"), swap(decFile, "|Include", "|./Include")},
		{model.RuleMissingHeader, inDEC("[LibraryClasses]", "  NewLib|Include/NewLib.h"), inDEC("[LibraryClasses]", "  NewLib|Include/DemoLib.h")},
		{
			ruleEmptySubmodule, all(inINF("[Sources]", "  zlib/src/a.c"), special("DemoPkg/Demo/zlib", fs.ModeDir)),
			all(inINF("[Sources]", "  zlib/src/a.c"), add("DemoPkg/Demo/zlib/src/a.c")),
		},
		{ruleFileKind, all(inINF("[Sources]", "  ../Include"), inDEC("[Includes]", "  Include/DemoLib.h", "[LibraryClasses]", "  NewLib|Include")), inDEC("[Includes]", "  Demo")},
		{model.RuleSyntax, fixed("  gDemo.PcdOr|1|2|UINT8|0x9"), fixed("  gDemo.PcdOr|(1|2)|UINT8|0x9")},
		{model.RuleSyntax, inINF("[Packages]", "  "+infFile), useOther},
		{ruleStructurePackage, structure("OtherPkg/OthrPkg.dec"), structure(otherFile)},
		{
			ruleUndeclaredName, all(inDEC("[Guids.IA32]", guid("gNew", 9), "[Guids.X64]", guid("gNew", 9)), inINF("[Guids.ARM]", "  gNew")),
			all(inDEC("[Guids.IA32]", guid("gNew", 9)), inINF("[Guids.IA32]", "  gNew")),
		},
		{model.RuleFileCase, swap(infFile, "Demo.c", "demo.C"), swap(infFile, "Demo.c", `..\Demo\Demo.c`)},
		{model.RuleUnresolvedPackage, inINF("[Packages]", "  OtherPkg/OthrPkg.dec"), useOther},
		// The names that the unknown package may declare are no faults.
		{model.RuleUnresolvedPackage, inINF("[Packages]", "  LostPkg/LostPkg.dec", "[Guids]", "  gLostGuid", "[Pcd]", "  gLost.PcdLost"), useOther},
	}
}

func nameCases() []ruleCase {
	claims := func(archs string) change {
		return all(swap(infFile, "[Sources]", "# VALID_ARCHITECTURES = "+archs+"\n[Sources]"), inINF("[Ppis]", "  gDemoPpiGuid"))
	}
	return []ruleCase{
		{ruleUndeclaredName, inINF("[Guids]", "  gOtherGuid"), all(useOther, inINF("[Guids]", "  gOtherGuid"))},
		{ruleUndeclaredName, inINF("[Protocols]", "  gDemoProtcolGuid", "  gOtherGiud"), inINF("[Protocols]", "  gDemoProtocolGuid")},
		{ruleUndeclaredName, inINF("[Guids]", "  gDemoProtocolGuid", "  gOtherGiud", "  gSecretGuid"), inINF("[Guids]", "  gDemo")},
		{ruleUndeclaredName, inINF("[Ppis.IA32]", "  gDemoPpiGuid"), inINF("[Ppis]", "  gDemoPpiGuid")},
		{ruleUndeclaredName, inINF("[Ppis.IA32, Ppis.X64]", "  gDemoPpiGuid"), inINF("[Ppis.X64]", "  gDemoPpiGuid")},
		{ruleUndeclaredName, inINF("[Pcd]", "  gOtherGuid.PcdSize"), inINF("[Pcd]", "  gDemo.PcdSize")},
		{ruleUndeclaredName, depex("gDemoProtocolGuid AND\n  # why\n    gOtherGuid"), all(useOther, depex("gDemoProtocolGuid AND gOtherGuid"))},
		{ruleUndeclaredName, fixed("  gDemo.PcdCopy|gDemo.PcdSise + 1|UINT8|0x9"), fixed("  gDemo.PcdCopy|gDemo.PcdSize + 1|UINT8|0x9")},
		{ruleUndeclaredForArch, claims("IA32 X64"), claims("X64 EBC")},
		{
			rulePrivateUse, all(useOther, inINF("[Guids]", "  gSecretGuid")),
			all(inDEC("[Guids.common.Private]", guid("gOwnGuid", 9)), inINF("[Guids]", "  gOwnGuid"), input(infFile)),
		},
		{ruleUndeclaredClass, inINF("[LibraryClasses]", "  DemoLb"), inINF("[LibraryClasses]", "  DemoLib")},
		{ruleUndeclaredClass, all(asLibrary, swap(infFile, "DemoLib", "LoneLib")), all(asLibrary, swap(infFile, "DemoLib", "NULL"))},
		{
			ruleUndeclaredClass, all(useOther, add(otherFile, "[LibraryClasses.common.Private]", "  OwnLib|OwnLib.h"), inINF("[LibraryClasses]", "  OwnLib")),
			all(useOther, add(otherFile, "[LibraryClasses]", "  OwnLib|OwnLib.h"), inINF("[LibraryClasses]", "  OwnLib")),
		},
		{ruleUndeclaredSpace, fixed("  gDemp.PcdNew|1|UINT8|0x9"), fixed("  gOtherGuid.PcdNew|1|UINT8|0x9")},
		{ruleDuplicateEntry, inINF("[Sources.X64]", "  Demo.c"), inINF("[Guids.X64]", "  gDemo", "[Guids.IA32]", "  gDemo")},
		{ruleDuplicateEntry, fixed("  gDemo.PcdLoop|1|UINT8|0x9", "  gDemo.PcdLoop|2|UINT8|0x9"), inDEC("[PcdsFixedAtBuild.X64]", "  gDemo.PcdSize|5|UINT8|0x2")},
		{ruleDuplicateGUID, inDEC("[Guids]", guid("gCopyGuid", 2)), inDEC("[Guids]", guid("gDemoProtocolGuid", 2))},
		{ruleDuplicateID, twin("2"), twin("9")},
		{ruleConflictingGUID, inDEC("[Guids]", guid("gDemo", 9)), inDEC("[Guids.X64]", guid("gDemo", 9))},
		{
			ruleConflictingGUID, all(useOther, inDEC("[Guids]", guid("gOtherGuid", 9)), inINF("[Guids]", "  gOtherGuid")),
			all(useOther, inDEC("[Guids]", guid("gOtherGuid", 4)), inINF("[Guids]", "  gOtherGuid")),
		},
	}
}

// twin copies the module, with another last digit in its GUID.
func twin(digit string) change {
	return func(f *fixture) {
		add("DemoPkg/Demo/Twin.inf", strings.Replace(f.text(infFile), "000000000002", "00000000000"+digit, 1))(f)
	}
}

func pcdCases() []ruleCase {
	shared := func(token string) change {
		return all(useOther, add(otherFile, "[PcdsDynamicEx]", "  gDemo.PcdGuest|0|UINT8|"+token))
	}
	flagged := func(flag string, more ...string) change {
		return all(swap(infFile, "Demo.c", "Demo.c||||"+flag), inINF(more...))
	}
	withMessage := inDEC("# [Error.gDemo]", "#  0x80000001 | Too large.")
	return []ruleCase{
		{model.RuleBadExpression, fixed("  gDemo.PcdSum|(1 + )|UINT8|0x9"), fixed("  gDemo.PcdSum|(0x10 | 0x03) + 1|UINT32|0x9")},
		{model.RuleBadExpression, fixed("  # @ValidRange 1 - x", "  gDemo.PcdNew|1|UINT8|0x9"), fixed("  gDemo.PcdNew|{CODE({1, 2})}|VOID*|0x9")},
		{model.RuleBadExpression, flagged("NOT AND"), flagged("NOT gDemo.PcdOn", "[FeaturePcd]", "  gDemo.PcdOn")},
		{rulePCDValue, fixed("  gDemo.PcdBig|0x100|UINT8|0x9", "  gDemo.PcdZero|4 / 0|UINT8|0xA"), fixed("  gDemo.PcdBig|0xFF|UINT8|0x9")},
		{rulePCDValue, fixed("  gDemo.PcdLoop|gDemo.PcdLoop|UINT8|0x9"), fixed("  gDemo.PcdLater|$(SET_BY_THE_BUILD)|UINT8|0x9")},
		{rulePCDValue, inINF("[Pcd]", "  gDemo.PcdOn|2"), inINF("[Pcd]", "  gDemo.PcdOn|TRUE")},
		{rulePCDRule, swap(decFile, "PcdSize|4", "PcdSize|11"), swap(decFile, "1 - 10", "1 - 2\n  # @ValidRange 4 - 5")},
		{rulePCDRule, inINF("[Pcd]", "  gDemo.PcdSize|0"), inINF("[Pcd]", "  gDemo.PcdSize|10")},
		{
			rulePCDRule, fixed("  # @ValidList 1, 2", "  # @Expression gDemo.PcdNew > gDemo.PcdSize", "  gDemo.PcdNew|3|UINT64|0x9"),
			fixed("  # @ValidList 1, 0xFFFFFFFFFFFFFFFF", "  # @Expression gDemo.PcdNew > gDemo.PcdSize", "  gDemo.PcdNew|0xFFFFFFFFFFFFFFFF|UINT64|0x9"),
		},
		{
			rulePCDType, fixed("  gDemo.PcdNew|1|UNIT32|0x9"),
			fixed("  gDemo.PcdCfg|{0}|CFG|0x9 {", "    <HeaderFiles>", "      DemoLib.h", "    <Packages>", "      "+decFile, "  }", "  gDemo.PcdCfg.Speed|9"),
		},
		{rulePCDString, fixed(`  gDemo.PcdNew|"abc"|UINT32|0x9`), fixed(`  gDemo.PcdNew|'abcd'|UINT32|0x9`, `  gDemo.PcdSame|"a" == "b"|BOOLEAN|0xA`)},
		{rulePCDAccess, inINF("[FixedPcd]", "  gDemo.PcdSize", "[Pcd.X64]", "  gDemo.PcdSize"), inINF("[Pcd.IA32]", "  gDemo.PcdSize", "[Pcd.X64]", "  gDemo.PcdSize")},
		{ruleMisspeltWord, inINF("[Pcd]", "  gDemo.PcdSize|4|UINT8|0x2"), inINF("[Pcd]", "  gDemo.PcdSize|4|TRUE")},
		{ruleFeaturePCDType, inDEC("[PcdsFeatureFlag]", "  gDemo.PcdNew|1|UINT8|0x9"), fixed("  gDemo.PcdNew|TRUE|BOOLEAN|0x9")},
		{rulePCDAccess, inINF("[FixedPcd]", "  gDemo.PcdLate", "[FeaturePcd]", "  gDemo.PcdSize"), inINF("[Pcd]", "  gDemo.PcdLate", "  gDemo.PcdSize")},
		{rulePCDAccess, flagged("gDemo.PcdLate", "[Pcd]", "  gDemo.PcdLate"), flagged("gDemo.PcdSize > 1", "[Pcd]", "  gDemo.PcdSize")},
		{ruleUnlistedPCD, flagged("gDemo.PcdOn"), flagged("FALSE")},
		{rulePCDConflict, fixed("  gDemo.PcdLate|0|UINT32|0x9"), fixed("  gDemo.PcdLate|0|UINT32|4")},
		{rulePCDConflict, fixed("  gDemo.PcdLate|0|UINT64|0x4"), fixed("  gDemo.PcdLate|1|UINT32|0x4")},
		{
			ruleDuplicateToken, fixed("  gDemo.PcdNew|1|UINT8|0x00000002"),
			inDEC("[PcdsFixedAtBuild.X64]", "  gDemo.PcdA|1|UINT8|0x9", "[PcdsFixedAtBuild.IA32]", "  gDemo.PcdB|1|UINT8|0x9"),
		},
		{ruleSharedToken, all(shared("0x4"), add(otherFile, "[Guids]", guid("gDemo", 1))), shared("0x9")},
		{ruleMissingMessage, swap(decFile, "1 - 10", "0x80000001 | 1 - 10"), all(swap(decFile, "1 - 10", "0x80000001 | 1 - 10"), withMessage)},
	}
}

func moduleCases() []ruleCase {
	listed := func(pcd string) change { return all(depex(pcd), inINF("[FixedPcd]", "  "+pcd)) }
	strung := func(names ...string) change {
		lines := []string{`#langdef en-US "English"`}
		for _, name := range names {
			lines = append(lines, "#string "+name+` #language en-US "Text"`)
		}
		return all(swap(infFile, "[Sources]", "  MODULE_UNI_FILE = Demo.uni\n[Sources]"), add(uniFile, lines...))
	}
	whole := strung("STR_MODULE_ABSTRACT", "STR_MODULE_DESCRIPTION")
	standalone := moduleType("MM_STANDALONE")
	return []ruleCase{
		{model.RuleBadExpression, depex("gDemoProtocolGuid AND"), depex("NOT (gDemoProtocolGuid)")},
		{model.RuleBadExpression, all(moduleType("PEIM"), depex("BEFORE gDemo")), depex("BEFORE gDemo")},
		{model.RuleBadExpression, listed("gDemo.PcdSize"), listed("gDemo.PcdWaitFor")},
		{ruleMixedOperators, depex("gDemo AND gDemoProtocolGuid OR TRUE"), depex("gDemo AND (gDemoProtocolGuid OR TRUE)")},
		{ruleMisplacedDepex, moduleType("UEFI_DRIVER"), all(moduleType("UEFI_DRIVER"), asLibrary)},
		{ruleMisplacedDepex, moduleType("UEFI_APPLICATION"), all(moduleType("UEFI_APPLICATION"), noDepex)},
		{ruleMisplacedDepex, moduleType("USER_DEFINED"), all(moduleType("USER_DEFINED"), swap(infFile, "[Depex]", "[Depex.common.PEIM]"))},
		{ruleMisplacedDepex, inINF("[Depex.X64]", "  SOR gDemo"), inINF("[Depex.X64]", "  gDemo")},
		{ruleMissingDepex, swap(infFile, "[Depex]", "[Depex.IA32]"), inINF("[Depex.IA32]", "  TRUE")},
		{ruleMissingDepex, noDepex, all(noDepex, inINF("[Sources]", "  Demo.dxs"), add("DemoPkg/Demo/Demo.dxs"))},
		{ruleDefinesArch, inINF("[Defines.AARCH64]", "  UNLOAD_IMAGE = Unload"), inINF("[Defines]", "  UNLOAD_IMAGE = Unload")},
		{ruleIgnoredQualifier, inINF("[Binaries.common.AARCH64]", "  RAW|Demo.c"), inINF("[Binaries.AARCH64]", "  RAW|Demo.c")},
		{ruleUnknownArch, inINF("[Guids.AARCH46]", "  gDemo"), inINF("[Guids.Ia32]", "  gDemo")},
		{ruleBadModuleType, moduleType("DXE_DRIVR"), moduleType("DXE_SMM_DRIVER")},
		{ruleUnknownModuleType, all(asLibrary, swap(infFile, "DemoLib", "DemoLib|PEIM UEFI_DRIVE")), all(asLibrary, swap(infFile, "DemoLib", "DemoLib|PEIM SEC"))},
		{ruleMisspeltWord, swap(infFile, "ENTRY_POINT", "ENTRYPOINT"), swap(infFile, "ENTRY_POINT", "OWN_KEY")},
		{ruleMisspeltWord, inINF("[Sources]", "  Demo.c|GGC", "  Demo.c|gDemo.PcdOn"), inINF("[Sources]", "  Demo.c|OWNCC")},
		{ruleDuplicateEntry, swap(infFile, "[Sources]", "  BASE_NAME = Other\n[Sources]"), swap(infFile, "[Sources]", "  ENTRY_POINT = Other\n[Sources]")},
		{rulePIVersion, standalone, all(standalone, inINF("[Defines]", "  PI_SPECIFICATION_VERSION = 0x00010032"))},
		{ruleUncalledFunction, swap(infFile, "ENTRY_POINT", "CONSTRUCTOR"), all(asLibrary, inINF("[Defines]", "  CONSTRUCTOR = Make"))},
		{uni.RuleMalformed, all(whole, add(uniFile, `#string STR_MORE #language en-US "a "b" c"`)), all(whole, add(uniFile, `#string STR_MORE #language en-US "a//b \"q\""`))},
		{
			ruleMissingString, all(swap(decFile, "[Includes]", "  PACKAGE_UNI_FILE = DemoPkg.uni\n[Includes]"),
				add("DemoPkg/DemoPkg.uni", `#string STR_PACKAGE_ABSTRACT #language en-US "Text"`, `#string STR_gDemo_PcdOn_HELP #language en-US "Text"`)),
			unchanged,
		},
		{ruleMissingString, strung("STR_MODULE_ABSTRACT"), whole},
	}
}
