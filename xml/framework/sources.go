package framework

import (
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// skipped is the tool code of a file that the Framework build left alone.
const skipped = "DUMMY"

// compiled lists the extensions of the files that EDK II builds when [Sources] has them.
var compiled = []string{".c", ".cpp", ".asm", ".s", ".nasm", ".vfr", ".asl", ".aslc", ".dxs"}

var binaryTypes = map[string]model.BinaryType{
	".efi": "PE32", ".pe32": "PE32", ".te": "TE", ".pic": "PIC", ".fv": "FV", ".ui": "UI", ".ver": "VER",
	".lib": "LIB", ".a": "LIB", ".aml": "ASL", ".acpi": "ACPI", ".raw": "RAW", ".pdb": "DISPOSABLE",
}

// sources reads the one list in which an MSA has both sources and binaries.
func (r *moduleReader) sources(root *xmltree.Node, binaryModule bool) {
	for _, n := range root.All("SourceFiles", "Filename") {
		s := model.Source{
			Entry: r.entry(n), Path: r.listed(n), Family: model.Family(r.toolName(n, "ToolChainFamily")),
			Tag: r.toolName(n, "TagName"), ToolCode: r.toolName(n, "ToolCode"),
		}
		ext := tree.Ext(s.Path)
		isCompiled := slices.Contains(compiled, ext)
		if binaryModule && !isCompiled && ext != ".h" && ext != ".uni" {
			r.m.Binaries = append(r.m.Binaries, r.binary(s))
			continue
		}
		if isCompiled && s.ToolCode == skipped {
			r.diags.Warnf(n.Pos, RuleMigration, "EDK II will build %s, which the tool code %s kept from the Framework build", s.Path, skipped).
				Remedy = "If another source includes it, take it out of [Sources]."
		}
		if strings.EqualFold(s.Path, r.m.Name+"_build.xml") {
			r.diags.Warnf(n.Pos, RuleMigration, "EDK II does not run the Ant script %s, which built this module", s.Path).
				Remedy = "State its flags in [BuildOptions], or write a makefile and name it in CUSTOM_MAKEFILE."
		}
		r.m.Sources = append(r.m.Sources, s)
	}
	groupBy(r.m.Sources, func(s model.Source) string { return fmt.Sprint(s.Archs) })
	groupBy(r.m.Binaries, func(b model.Binary) string { return fmt.Sprint(b.Archs) })
}

// binary gives a file the type that the Framework build took from its extension.
func (r *moduleReader) binary(s model.Source) model.Binary {
	b := model.Binary{Entry: s.Entry, Type: "BIN", Path: s.Path, Family: s.Family, Tag: s.Tag}
	switch ext := tree.Ext(s.Path); {
	case s.ToolCode == skipped:
		b.Type = "DISPOSABLE"
	case ext == ".depex" || ext == ".dpx":
		b.Type = depexType(r.m.Type)
	case binaryTypes[ext] != "":
		b.Type = binaryTypes[ext]
	}
	if s.ToolCode != "" && s.ToolCode != skipped {
		b.Help = model.Plain("Its tool code was " + s.ToolCode + ".")
	}
	return b
}

func depexType(t model.ModuleType) model.BinaryType {
	switch t {
	case model.PEIM:
		return "PEI_DEPEX"
	case model.DXESMMDriver:
		return "SMM_DEPEX"
	default:
		return "DXE_DEPEX"
	}
}

// extraFiles reads the files that belong to a module and that no build reads.
// An INF file lists them in the section that UPT defined for the purpose.
func (r *moduleReader) extraFiles(root *xmltree.Node) {
	nodes := root.All("NonProcessedFiles", "Filename")
	if len(nodes) == 0 {
		return
	}
	var files []model.File
	var lines []string
	for _, n := range nodes {
		f := model.File{Pos: n.Pos, Path: r.listed(n)}
		files, lines = append(files, f), append(lines, "  "+f.Path)
	}
	r.m.Files = []model.FileSet{{Files: files}}
	r.m.Extensions = append(r.m.Extensions, model.Extension{
		Entry: model.Entry{Pos: nodes[0].Pos}, UserID: "TianoCore", Identifier: "ExtraFiles", Text: strings.Join(lines, "\n"),
	})
}
