package convert

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Archive is a kind of archive. Its value is the extension of such a file.
type Archive string

// The kinds of archive.
const (
	// Dist is a UEFI/PI distribution package.
	Dist Archive = "dist"
	// FAR is a Framework archive.
	FAR Archive = "far"
	// CMSISPack is a CMSIS pack, which holds one package.
	CMSISPack Archive = "pack"
)

// archiveKind is one row of the table of archives.
type archiveKind struct {
	archive Archive
	// description is how the name of the member that describes the rest ends, in lower case.
	description string
	open        func(z *archive.Reader, description string) (*Part, model.Diagnostics)
	// bundle is given every file but the DEC and INF files that in describes.
	bundle func(in *Input, files []archive.Member, o PackOptions) ([]*Bundle, model.Diagnostics)
}

// archiveKinds is in the order of recognition: a FAR may hold any file at its
// top, and a pack may hold a .pkg, but a .dist holds little else.
func archiveKinds() []archiveKind {
	return []archiveKind{
		{FAR, "frameworkarchivemanifest.xml", openFAR, bundleFAR},
		{CMSISPack, ".pdsc", openCMSISPack, bundleCMSISPack},
		{Dist, ".pkg", openDist, bundleDist},
	}
}

// ParseArchive returns the kind of archive with the name, in any letter case.
func ParseArchive(name string) (Archive, error) {
	if kind, ok := findArchiveKind(Archive(strings.ToLower(name))); ok {
		return kind.archive, nil
	}
	return "", fmt.Errorf("%q is not one of the archives %s, %s and %s", name, Dist, FAR, CMSISPack)
}

// ArchiveOf returns the kind of archive that the name of a file implies.
func ArchiveOf(name string) (Archive, bool) {
	kind, ok := findArchiveKind(Archive(strings.TrimPrefix(tree.Ext(name), ".")))
	return kind.archive, ok
}

func findArchiveKind(a Archive) (archiveKind, bool) {
	for _, kind := range archiveKinds() {
		if kind.archive == a {
			return kind, true
		}
	}
	return archiveKind{}, false
}

// maxWrapping is how many folders may have been zipped around an archive's content.
const maxWrapping = 8

func openArchive(root fs.FS, name string) (*Part, model.Diagnostics) {
	z, diags := archive.Open(root, name)
	if z == nil {
		return nil, diags
	}
	part, more := openByDescription(z)
	if diags.Add(more...); part == nil || part.Distribution == nil {
		z.Close()
		return nil, diags
	}
	part.Names, part.closers = []string{name}, append(part.closers, z)
	return part, diags
}

func openByDescription(z *archive.Reader) (*Part, model.Diagnostics) {
	var diags model.Diagnostics
	for range maxWrapping {
		for _, kind := range archiveKinds() {
			if len(topMembers(z, kind.description)) == 0 {
				continue
			}
			description, diags := onlyMember(z, kind.description)
			if diags.HasErrors() {
				return nil, diags
			}
			part, diags := kind.open(z, description)
			if part != nil {
				part.Archive = kind.archive
			}
			return part, diags
		}
		if !z.Unwrap() {
			break
		}
	}
	diags.Errorf(model.Position{File: z.Label(".")}, model.RuleNoInput, "this zip is not a .dist, a .far or a .pack").
		Remedy = "Those have a .pkg, a FrameworkArchiveManifest.xml or a .pdsc at their top. To read a zipped tree, unzip it."
	return nil, diags
}

// topMembers returns the files in no folder whose names have an ending.
func topMembers(z *archive.Reader, ending string) []string {
	return slices.DeleteFunc(z.Names(), func(name string) bool {
		return strings.Contains(name, "/") || !strings.HasSuffix(strings.ToLower(name), ending)
	})
}

func onlyMember(z *archive.Reader, ending string) (name string, diags model.Diagnostics) {
	pos := model.Position{File: z.Label(".")}
	switch names := topMembers(z, ending); len(names) {
	case 0:
		diags.Errorf(pos, archive.RuleArchive, "the archive has no member that ends in %s", ending)
	case 1:
		name = names[0]
	default:
		diags.Errorf(pos, archive.RuleArchive, "the archive holds both %s and %s, and can have only one of them", names[0], names[1])
	}
	return name, diags
}
