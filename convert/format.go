package convert

import (
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/modelfile"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Format is a way to describe packages and modules.
type Format string

// The formats.
const (
	// PKG is the XML of a UEFI/PI distribution package.
	PKG Format = "pkg"
	// EDK2 is DEC, INF and UNI files.
	EDK2 Format = "edk2"
	// Framework is SPD, MSA and FPD files. It is only read.
	Framework Format = "framework"
	// PDSC is one CMSIS pack description for each package.
	PDSC Format = "pdsc"
	// JSON and YAML are the whole model.
	JSON Format = "json"
	YAML Format = "yaml"
	// CycloneDX is a software bill of materials. It is only written.
	CycloneDX Format = "cyclonedx"
	// DOT and Mermaid are dependency graphs. They are only written.
	DOT     Format = "dot"
	Mermaid Format = "mermaid"
)

// codec is one row of the table of formats. A format that is made of manifests
// in a tree has readTree, and one that is a description of a whole has read.
type codec struct {
	format Format
	// endings are those of the files that are written in this format by default.
	endings []string
	// manifests are the extensions that are looked for in a folder.
	manifests []string
	// recognise is given the start of a file, as text.
	recognise func(head string) bool
	read      func(root fs.FS, doc model.Document) (*Part, model.Diagnostics)
	readTree  func(root fs.FS, files selection) (*Part, model.Diagnostics)
	write     func(in *Input, o RenderOptions) ([]model.Document, model.Diagnostics)
}

// codecs is a function because its rows' functions refer back to it.
func codecs() []codec {
	return []codec{
		{format: PKG, endings: []string{".pkg", ".xml"}, recognise: xmlRoot("DistributionPackage"), read: readPKG, write: writePKG},
		{format: PDSC, endings: []string{".pdsc"}, recognise: xmlRoot("package"), read: readPDSC, write: writePDSC},
		{format: CycloneDX, endings: []string{".cdx.json", ".bom.json", ".sbom.json", ".cdx"}, write: writeCycloneDX},
		{format: JSON, endings: []string{".json"}, recognise: modelfile.IsJSON, read: readJSON, write: writeJSON},
		{format: YAML, endings: []string{".yaml", ".yml"}, recognise: modelfile.IsYAML, read: readYAML, write: writeYAML},
		{format: DOT, endings: []string{".dot", ".gv"}, write: writeDOT},
		{format: Mermaid, endings: []string{".mmd", ".mermaid"}, write: writeMermaid},
		{format: EDK2, manifests: []string{".dec", ".inf"}, recognise: isEDK2, readTree: readEDK2, write: writeEDK2},
		{
			format: Framework, manifests: []string{".spd", ".msa", ".fpd"}, readTree: readFramework,
			recognise: xmlRoot("PackageSurfaceArea", "ModuleSurfaceArea", "PlatformSurfaceArea"),
		},
	}
}

func findCodec(match func(codec) bool) (codec, bool) {
	all := codecs()
	if i := slices.IndexFunc(all, match); i >= 0 {
		return all[i], true
	}
	return codec{}, false
}

func (c codec) endsName(name string) bool {
	return slices.ContainsFunc(c.endings, func(ending string) bool { return strings.HasSuffix(strings.ToLower(name), ending) })
}

func (c codec) hasManifest(name string) bool { return slices.Contains(c.manifests, tree.Ext(name)) }

// Formats returns the formats that can be written.
func Formats() []Format {
	var all []Format
	for _, c := range codecs() {
		if c.write != nil {
			all = append(all, c.format)
		}
	}
	return all
}

// ParseFormat returns the writable format with the name, in any letter case.
func ParseFormat(name string) (Format, error) {
	if f := Format(strings.ToLower(name)); slices.Contains(Formats(), f) {
		return f, nil
	}
	return "", fmt.Errorf("%q is not one of the formats %v", name, Formats())
}

// FormatOf returns the format that the name of an output file implies.
func FormatOf(name string) (Format, bool) {
	c, ok := findCodec(func(c codec) bool { return c.endsName(name) })
	return c.format, ok
}

var firstElement = regexp.MustCompile(`(?s)^\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>)\s*)*<(?:[\w.-]+:)?([\w.-]+)`)

// xmlRoot recognises an XML document by the name of its root element.
func xmlRoot(names ...string) func(head string) bool {
	return func(head string) bool {
		m := firstElement.FindStringSubmatch(head)
		return m != nil && slices.Contains(names, m[1])
	}
}
