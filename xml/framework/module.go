package framework

import (
	"cmp"
	"fmt"
	"io/fs"
	"strings"

	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// ReadModule reads an MSA file. The module is nil when the file is no MSA at
// all. [Link] completes it.
func ReadModule(fsys fs.FS, name string) (*model.Module, model.Diagnostics) {
	return readModule(fsys, tree.NewFinder(fsys), name)
}

type moduleReader struct {
	manifestReader
	m *model.Module
}

func readModule(fsys fs.FS, files *tree.Finder, name string) (*model.Module, model.Diagnostics) {
	m := &model.Module{}
	r := moduleReader{newManifestReader(files, &m.Manifest, name), m}
	root := r.load(fsys, name, "ModuleSurfaceArea")
	if root == nil {
		return nil, r.diags
	}
	header, definitions := r.required(root, "MsaHeader"), root.Child("ModuleDefinitions")
	r.identify(header, "ModuleName", definitions.Child("OutputFileBasename").Value())
	r.moduleType(r.required(header, "ModuleType"))
	if archs := definitions.Child("SupportedArchitectures"); archs != nil {
		m.Supports.Archs = words[model.Arch](&r.reader, archs.Pos, archs.Value())
	}
	r.lineage(definitions, "Module")
	r.pcdUses(root.All("PcdCoded", "PcdEntry"))
	r.libraryClasses(root)
	r.sources(root, r.flag(definitions.Child("BinaryModule")))
	r.extraFiles(root)
	for _, n := range root.All("PackageDependencies", "Package") {
		m.Dependencies = append(m.Dependencies, model.Dependency{Entry: r.entry(n), ID: r.attrID(n, "Package")})
	}
	r.externs(root.Child("Externs"))
	r.uses(root)
	for _, n := range root.All("ModuleBuildOptions", "Options", "Option") {
		r.buildOption(n)
	}
	r.userExtensions(root.Child("ModuleBuildOptions"))
	r.finish(root)
	return m, r.diags
}

func (r *moduleReader) moduleType(n *xmltree.Node) {
	if n == nil {
		return
	}
	r.m.Type = model.ModuleType(r.checkName(n.Pos, strings.ToUpper(n.Value())))
	switch r.m.Type {
	case model.DXESALDriver:
		r.diags.Warnf(n.Pos, RuleMigration, "EDK II dropped DXE_SAL_DRIVER along with Itanium, so a current build refuses %s", r.m.Name).
			Remedy = "Leave the module out, build it with a release that has IPF, or port it to DXE_RUNTIME_DRIVER."
	case "TOOL":
		r.m.Type = model.UserDefined
		note(r.manifest, "EDK II lacks the type that this module had:", "TOOL")
		r.diags.Warnf(n.Pos, RuleMigration, "EDK II has no module type TOOL, so %s is USER_DEFINED", r.m.Name).
			Remedy = "Write HOST_APPLICATION, or name a makefile in CUSTOM_MAKEFILE."
	}
}

func (r *moduleReader) libraryClasses(root *xmltree.Node) {
	for _, n := range root.All("LibraryClassDefinitions", "LibraryClass") {
		usage := r.usage(n)
		use := model.LibraryUse{Entry: r.entry(n), Name: r.cName(n, "Keyword"), Recommended: r.recommended(n)}
		list, implied := &r.m.LibraryClasses, model.Consumes
		if usage.Kind == model.Produces || usage.Kind == model.SometimesProduces {
			list, implied = &r.m.Provides, model.Produces
		}
		if usage.Kind != implied || len(usage.Help) > 0 {
			use.Usages = stated(usage)
		}
		*list = append(*list, use)
	}
}

const maxBuildOptions = 100_000

// buildOption states an option once for each of its targets and architectures,
// since a key names one of each, or all.
func (r *moduleReader) buildOption(n *xmltree.Node) {
	if len(r.m.BuildOptions) > maxBuildOptions {
		r.diags.Errorf(r.m.Pos, model.RuleLimit, "the options stand for more than %d lines", maxBuildOptions)
		return
	}
	orAll := func(attribute string) []string {
		if list := words[string](&r.reader, n.Pos, n.Attr(attribute)); len(list) > 0 {
			return list
		}
		return []string{"*"}
	}
	tag, tool := cmp.Or(r.toolName(n, "TagName"), "*"), cmp.Or(r.toolName(n, "ToolCode"), "*")
	family, archs := model.Family(r.toolName(n, "ToolChainFamily")), orAll("SupArchList")
	var options []model.BuildOption
	flags := lineBreaks.Replace(n.Value())
	for _, target := range orAll("BuildTargets") {
		for _, arch := range archs {
			options = append(options, model.BuildOption{
				Entry: model.Entry{Pos: n.Pos}, Family: family,
				Key:   fmt.Sprintf("%s_%s_%s_%s_FLAGS", target, tag, arch, tool),
				Flags: flags,
			})
		}
	}
	if _, comment := syntax.CutComment(flags, syntax.HashAndC); comment == "" {
		r.m.BuildOptions = append(r.m.BuildOptions, options...)
		return
	}
	var keys []string
	for _, o := range options {
		keys = append(keys, strings.TrimPrefix(string(family)+":"+o.Key, ":"))
	}
	note(r.manifest, "This build option cannot be written as it is:", strings.Join(keys, ", ")+" = "+flags)
	r.diags.Warnf(n.Pos, RuleMigration, "EDK II would take part of the option %q for a comment, so all of it is kept as one", flags).
		Remedy = "Put that part in double quotes, and add the option to [BuildOptions]."
}

// toolName returns an optional attribute that names a family, a toolchain or a tool.
func (r *moduleReader) toolName(n *xmltree.Node, attribute string) string {
	name := n.Attr(attribute)
	if name == "" || name == "*" {
		return ""
	}
	return r.checkName(n.Pos, name)
}
