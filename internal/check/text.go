package check

import (
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// This file holds what the readers take so as to lose nothing, and the build
// refuses or ignores.

// isText reports whether the manifest was read from a DEC or INF file.
func (c *manifestCheck) isText() bool {
	ext := tree.Ext(c.manifest.Pos.File)
	return ext == ".dec" || ext == ".inf"
}

// sections checks the headers. known holds the names that the manifest's kind has.
func (c *manifestCheck) sections(isPackage bool, known string) {
	for _, s := range c.manifest.Unknown {
		d := c.errorf(s.Pos, ruleUnknownSection, "there is no section [%s]", s.Name)
		d.Remedy = didYouMean(nearest(s.Name, strings.Fields(known)))
		if !isPackage && c.manifest.Syntax < firstEDK2 {
			// EDK I had other sections.
			d.Severity = model.Warning
		}
	}
	for _, s := range c.manifest.Layout.Sections {
		if !c.isText() || s.Kind == model.SectionExtensions {
			continue
		}
		if fault := headerFault(c.source.line(s.Pos), isPackage); fault != "" {
			c.errorf(s.Pos, model.RuleSyntax, "the build refuses a section that %s", fault).Remedy = "Split it into two sections."
		}
	}
}

const (
	moduleSections  = "Defines Sources Binaries Packages LibraryClasses Guids Protocols Ppis Pcd PcdEx FixedPcd PatchPcd FeaturePcd Depex BuildOptions UserExtensions"
	packageSections = "Defines Includes LibraryClasses Guids Protocols Ppis PcdsFeatureFlag PcdsFixedAtBuild PcdsPatchableInModule PcdsDynamic PcdsDynamicEx UserExtensions"
)

// headerFault tells what is wrong with the names that one header joins, or "".
func headerFault(line string, isPackage bool) string {
	header, _, _ := strings.Cut(strings.ToUpper(strings.TrimSpace(line)), "]")
	if !strings.HasPrefix(header, "[") || !strings.Contains(header, ",") || hasMacro(header) {
		return ""
	}
	names, archs, private := map[string]bool{}, map[string]bool{}, map[bool]bool{}
	for tag := range strings.SplitSeq(header[1:], ",") {
		if tag = strings.TrimSpace(tag); tag != "" {
			parts := append(strings.Split(tag, "."), "COMMON")
			names[parts[0]], archs[parts[1]], private[slices.Contains(parts, "PRIVATE")] = true, true, true
		}
	}
	switch {
	case len(archs) > 1 && archs["COMMON"]:
		return "is both for every architecture and for named ones"
	case len(names) > 1 && !isPackage:
		return "has two different names"
	case len(names) > 1 && names["PCDSFEATUREFLAG"]:
		return "joins PcdsFeatureFlag with another kind"
	case len(private) > 1 && isPackage:
		return "is both private and public"
	}
	return ""
}

const (
	singleKeys = "INF_VERSION BASE_NAME FILE_GUID MODULE_TYPE VERSION_STRING MODULE_UNI_FILE PI_SPECIFICATION_VERSION UEFI_SPECIFICATION_VERSION " +
		"DEC_SPECIFICATION PACKAGE_NAME PACKAGE_GUID PACKAGE_VERSION PACKAGE_UNI_FILE"
	otherKeys = "ENTRY_POINT UNLOAD_IMAGE CONSTRUCTOR DESTRUCTOR LIBRARY_CLASS PCD_IS_DRIVER UEFI_HII_RESOURCE_SECTION DPX_SOURCE " +
		"EFI_SPECIFICATION_VERSION PCI_VENDOR_ID PCI_DEVICE_ID PCI_CLASS_CODE PCI_REVISION PCI_COMPRESS"
)

// keys checks [Defines]. The build takes any key as a macro, so only one that is
// nearly a known one is suspect.
func (c *manifestCheck) keys() {
	for _, d := range c.manifest.Defines {
		if near := nearest(d.Name, strings.Fields(singleKeys+" "+otherKeys)); !d.Macro && near != "" && near != d.Name {
			c.warnf(d.Pos, ruleMisspeltWord, "the key %s means nothing to the build", d.Name).Remedy = didYouMean(near)
		}
	}
	single := strings.Fields(singleKeys)
	for _, s := range c.manifest.Layout.Sections {
		earlier := map[string]model.Position{}
		for _, k := range s.Keys {
			if pos, repeated := earlier[k.Name]; repeated && slices.Contains(single, k.Name) {
				c.warnf(k.Pos, ruleDuplicateEntry, "%s is already set at %s", k.Name, elsewhere(pos, k.Pos)).Remedy = lastWins
			}
			earlier[k.Name] = k.Pos
		}
	}
}

const lastWins = "The build takes the last. Remove one of the two."

var cName = regexp.MustCompile(`^[A-Za-z_]\w*$`)

// identifier checks a name that the build writes into C code.
func (c *manifestCheck) identifier(pos model.Position, name string) {
	if name != "" && !cName.MatchString(name) && !hasMacro(name) {
		c.errorf(c.source.find(pos, name, 0), model.RuleSyntax, "%q is not a C name", name).
			Remedy = "Use letters, digits and _, and do not start with a digit."
	}
}

// tools checks the words that pick a toolchain. A platform may define its own family.
func (c *moduleCheck) tools() {
	family := func(pos model.Position, f model.Family) {
		known := []model.Family{"MSFT", "GCC", "INTEL", "RVCT", "XCODE", "CLANGPDB", "CLANGDWARF"}
		if f == "" || hasMacro(string(f)) || slices.Contains(known, f) {
			return
		}
		remedy := didYouMean(nearest(f, known))
		if strings.Contains(string(f), ".") {
			remedy = "A feature flag is the fifth field: File.c||||" + string(f)
		}
		if remedy != "" {
			c.warnf(c.source.find(pos, string(f), 0), ruleMisspeltWord, "%s is not a toolchain family, so no build sees this entry", f).Remedy = remedy
		}
	}
	for _, s := range c.module.Sources {
		family(s.Pos, s.Family)
	}
	for _, o := range c.module.BuildOptions {
		family(o.Pos, o.Family)
		if strings.Count(o.Key, "_") != 4 && !hasMacro(o.Key) {
			c.errorf(c.source.find(o.Pos, o.Key, 0), model.RuleSyntax, "%s does not have the five parts TARGET_TAG_ARCH_TOOL_FLAGS", o.Key).
				Remedy = "Write * for a part that may be anything, as in *_*_*_CC_FLAGS."
		}
	}
}

var validArchs = regexp.MustCompile(`^[\s#]*VALID_ARCHITECTURES\s*=([\w\s]*)`)

// claimedArchs returns what the author says that the module builds for, less the
// architectures that old comments name and EDK II has dropped.
func (c *moduleCheck) claimedArchs() []model.Arch {
	archs := slices.Clone(c.module.Supports.Archs)
	if lines := c.source.file(c.module.Pos.File); len(archs) == 0 && c.isText() {
		if i := slices.IndexFunc(lines, validArchs.MatchString); i >= 0 {
			for word := range strings.FieldsSeq(validArchs.FindStringSubmatch(lines[i])[1]) {
				archs = append(archs, model.Arch(word))
			}
		}
	}
	return slices.DeleteFunc(archs, func(a model.Arch) bool {
		return !a.Known() || a == model.IPF || a == model.EBC || a == model.ARM
	})
}
