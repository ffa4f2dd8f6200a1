// Package dec reads and writes the DEC files that declare EDK II packages.
//
// It takes what the EDK II build takes, and keeps positions and comments. The
// comments that document a declaration become its help, prompt and checks.
package dec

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
	Extension: ".dec", Subject: "package", Style: syntax.Hash,
	SyntaxKey: "DEC_SPECIFICATION", NameKey: "PACKAGE_NAME", StringsKey: "PACKAGE_UNI_FILE",
	GUIDKey: "PACKAGE_GUID", VersionKey: "PACKAGE_VERSION",
	Sections: []manifest.SectionType{
		{Name: "Defines", Kind: model.SectionDefines, Unordered: true},
		{Name: "Includes", Kind: model.SectionIncludes, Modifier: manifest.PrivateModifier},
		{Name: "LibraryClasses", Kind: model.SectionLibraryClasses, Modifier: manifest.PrivateModifier, Unordered: true},
		{Name: "Guids", Kind: model.SectionGUIDs, Modifier: manifest.PrivateModifier, Unordered: true},
		{Name: "Ppis", Kind: model.SectionPPIs, Modifier: manifest.PrivateModifier, Unordered: true},
		{Name: "Protocols", Kind: model.SectionProtocols, Modifier: manifest.PrivateModifier, Unordered: true},
		{Name: "Error", Kind: model.SectionErrors, Modifier: manifest.TokenSpaceModifier, Unordered: true, Item: numbered},
		{Name: "PcdsFeatureFlag", Kind: model.SectionPCDs, Access: model.FeatureFlag, Unordered: true},
		{Name: "PcdsFixedAtBuild", Kind: model.SectionPCDs, Access: model.Fixed},
		{Name: "PcdsPatchableInModule", Kind: model.SectionPCDs, Access: model.Patchable},
		{Name: "PcdsDynamic", Kind: model.SectionPCDs, Access: model.Dynamic},
		{Name: "PcdsDynamicEx", Kind: model.SectionPCDs, Access: model.DynamicEx},
		{Name: "UserExtensions", Kind: model.SectionExtensions},
	},
}

// numbered matches an error code and its bar, which "||" is not.
var numbered = regexp.MustCompile(`^(0[xX][0-9a-fA-F]+|\d+)\s*\|\s*([^|].*)?$`)

// Read reads a DEC file, and the UNI file that it names. The package has no
// modules yet. It is nil if the file is no DEC file, or is not text.
func Read(fsys fs.FS, name string) (*model.Package, model.Diagnostics) {
	data, diags := textenc.Load(fsys, name, textenc.MaxManifest)
	if diags.HasErrors() {
		return nil, diags
	}
	p, diags := Parse(name, data)
	if p != nil {
		diags.Add(uni.OfPackage(p).Load(fsys)...)
	}
	return p, diags
}

// Parse is [Read] for the bytes of a DEC file alone.
func Parse(name string, data []byte) (*model.Package, model.Diagnostics) {
	r := newReader()
	if !r.Read(dialect, &r.pkg.Manifest, r, name, data) {
		return nil, r.Diags
	}
	return r.pkg, r.Diags
}
