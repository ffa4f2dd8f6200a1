// Package inf reads and writes the INF files that describe EDK II modules.
//
// It takes what the EDK II build takes, and keeps positions and comments. Usage
// comments, and the [BootMode], [Event] and [Hob] blocks, become fields.
package inf

import (
	"io/fs"
	"regexp"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/uni"
	"github.com/edkpack/edkpack/model"
)

var dialect = &manifest.Dialect{
	Extension: ".inf", Subject: "module", Style: syntax.HashAndC,
	SyntaxKey: "INF_VERSION", NameKey: "BASE_NAME", StringsKey: "MODULE_UNI_FILE",
	GUIDKey: "FILE_GUID", VersionKey: "VERSION_STRING",
	Sections: []manifest.SectionType{
		{Name: "Defines", Kind: model.SectionDefines, Unordered: true},
		{Name: "Sources", Kind: model.SectionSources},
		{Name: "Binaries", Kind: model.SectionBinaries},
		{Name: "Packages", Kind: model.SectionPackages},
		{Name: "LibraryClasses", Kind: model.SectionLibraryClasses, Modifier: manifest.ModuleTypeModifier},
		{Name: "Guids", Kind: model.SectionGUIDs},
		{Name: "Ppis", Kind: model.SectionPPIs},
		{Name: "Protocols", Kind: model.SectionProtocols},
		{Name: "FeaturePcd", Kind: model.SectionPCDs, Access: model.FeatureFlag},
		{Name: "FixedPcd", Kind: model.SectionPCDs, Access: model.Fixed},
		{Name: "PatchPcd", Kind: model.SectionPCDs, Access: model.Patchable},
		{Name: "Pcd", Kind: model.SectionPCDs, Access: model.Dynamic},
		{Name: "PcdEx", Kind: model.SectionPCDs, Access: model.DynamicEx},
		{Name: "Depex", Kind: model.SectionDepex, Modifier: manifest.ModuleTypeModifier},
		{Name: "BuildOptions", Kind: model.SectionBuildOptions},
		{Name: "BootMode", Kind: model.SectionBootModes, Item: blockItem},
		{Name: "Event", Kind: model.SectionEvents, Item: blockItem},
		{Name: "Hob", Kind: model.SectionHOBs, Item: blockItem},
		{Name: "UserExtensions", Kind: model.SectionExtensions},
	},
}

// blockItem matches a line such as "S3_RESUME ## CONSUMES".
var blockItem = regexp.MustCompile(`^[A-Z][A-Z0-9_]+\s*(#.*)?$`)

// The keys of the defines that only a module has.
const (
	typeKey      = "MODULE_TYPE"
	uefiKey      = "UEFI_SPECIFICATION_VERSION"
	piKey        = "PI_SPECIFICATION_VERSION"
	pcdDriverKey = "PCD_IS_DRIVER"
	classKey     = "LIBRARY_CLASS"
	specPrefix   = "SPEC "
)

// The tags that open the comment blocks of an as-built module.
const (
	instancesTag = "@LIB_INSTANCES"
	asBuiltTag   = "@AsBuilt"
)

// Read reads an INF file, and the UNI file that it names. The module is nil if
// the file is no EDK II module, as the INF of a Windows driver is not.
func Read(fsys fs.FS, name string) (*model.Module, model.Diagnostics) {
	data, diags := textenc.Load(fsys, name, textenc.MaxManifest)
	if diags.HasErrors() {
		return nil, diags
	}
	m, diags := Parse(name, data)
	if m != nil {
		diags.Add(uni.OfModule(m).Load(fsys)...)
	}
	return m, diags
}

// Parse is [Read] for the bytes of an INF file alone.
func Parse(name string, data []byte) (*model.Module, model.Diagnostics) {
	r := reader{module: &model.Module{}}
	if !r.Read(dialect, &r.module.Manifest, &r, name, data) {
		return nil, r.Diags
	}
	if r.module.Type == "" {
		r.Missing(typeKey, "the build needs")
	}
	return r.module, r.Diags
}
