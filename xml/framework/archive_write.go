package framework

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"regexp"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/templates"
)

var archiveTemplates = templates.NewSet("framework")

// The data of the templates.
type (
	archiveView struct {
		Name, GUID                                string
		Version                                   model.Version
		Abstract, Description, Copyright, License string
		Packages                                  []*itemView
		listingView
	}
	// itemView is a package, or a platform, which has no Dir and lists nothing.
	itemView struct {
		File      fileView
		GUID, Dir string
		Version   model.Version
		listingView
	}
	listingView struct {
		Platforms  []itemView
		Contents   []fileView
		Extensions []model.Extension
		// Own is edkpack's extension, or empty.
		Own string
	}
	fileView struct{ Path, MD5 string }
)

// WriteArchive returns a manifest that passes FarManifest.xsd. Each file is
// listed with the innermost package whose folder holds it. A package's Path may
// be an SPD or a DEC file, and must be among the files, as must a platform's.
//
// What the header cannot say of the distribution goes into edkpack's extension.
func WriteArchive(a *Archive) ([]byte, model.Diagnostics) {
	w := archiveWriter{d: a.Distribution, files: map[string]File{}, items: map[*model.Package]*itemView{}}
	for _, f := range a.Files {
		w.files[f.Path] = f
	}
	w.header()
	w.Own = w.beyondHeader()
	for _, p := range w.d.Packages {
		w.addPackage(p)
	}
	described := w.addPlatforms()
	for _, f := range a.Files {
		p := tree.Owner(w.d.Packages, f.Path)
		if !described[f.Path] && (p == nil || p.Path != f.Path) {
			listing, dir := w.listingOf(p)
			listing.Contents = append(listing.Contents, w.file(f.Path, dir))
		}
	}
	for _, item := range w.Packages {
		if len(item.Contents) == 0 { // The schema has no empty list.
			item.Contents = []fileView{{tree.Rel(item.Dir, item.File.Path), item.File.MD5}}
		}
	}
	if data := w.render(); !w.diags.HasErrors() {
		return data, w.diags
	}
	return nil, w.diags
}

type archiveWriter struct {
	archiveView
	d     *model.Distribution
	files map[string]File
	items map[*model.Package]*itemView
	diags model.Diagnostics
}

func (w *archiveWriter) render() []byte {
	var b bytes.Buffer
	if err := archiveTemplates.Execute(&b, "manifest", w.archiveView); err != nil {
		w.diags.Errorf(w.d.Pos, model.RuleIO, "cannot write the manifest: %v", err)
	}
	return b.Bytes()
}

var (
	dotted   = regexp.MustCompile(`^\d+(\.\d+)*$`)
	sentence = regexp.MustCompile(`^[\pL\pN].* `)
	ncName   = regexp.MustCompile(`^[A-Za-z_][\w.-]*$`)
)

// schemaVersion returns the nearest version that the schema allows.
func schemaVersion(v model.Version) model.Version {
	if dotted.MatchString(string(v)) {
		return v
	}
	return v.Decimal()
}

func (w *archiveWriter) header() {
	d := w.d
	w.Name, w.GUID, w.Version = cmp.Or(textenc.OneLine(d.Name), "Archive"), d.GUIDText(), schemaVersion(d.Version)
	if w.Abstract = textenc.OneLine(d.Abstract.String()); !sentence.MatchString(w.Abstract) {
		w.Abstract = "Framework archive: " + cmp.Or(w.Abstract, w.Name)
	}
	w.Description, w.Copyright, w.License = d.Description.String(), d.Copyright.String(), d.License.String()
	for _, e := range d.Extensions {
		if markup, ok := elementsOnly(e); ok {
			e.Text = markup
			w.Extensions = append(w.Extensions, e)
		}
	}
}

// elementsOnly returns an extension's content, if the schema's UserExtensions can hold it.
func elementsOnly(e model.Extension) (string, bool) {
	fragment, _ := xmltree.ParseFragment("", e.Text, namespace)
	if fragment == nil || fragment.Value() != "" || !ncName.MatchString(e.UserID) {
		return "", false
	}
	return fragment.Inner(), true
}

// beyondHeader returns the extension for what a reader would not find in the header.
func (w *archiveWriter) beyondHeader() string {
	standard, diags := ParseArchive(ArchiveManifest, w.render())
	if w.diags.Add(diags...); standard == nil {
		return ""
	}
	full := *w.d
	full.Platforms, full.Signature = nil, ""
	return difference(standard.Distribution, &full, "\t\t")
}

// difference returns edkpack's extension, or nothing where it would be empty.
func difference[T any](standard, full *T, indent string) string {
	if diff := xmlext.Diff(standard, full, indent); diff != xmlext.Diff(standard, standard, indent) {
		return diff
	}
	return ""
}

func (w *archiveWriter) addPackage(p *model.Package) {
	item := &itemView{File: w.file(p.Path, "."), GUID: p.GUIDText(), Version: schemaVersion(p.Version), Dir: p.Dir()}
	stated := model.Package{Catalog: p.Catalog}
	if tree.Ext(p.Path) != ".spd" {
		stated.Terms = p.Terms
	}
	item.Own = difference(&model.Package{}, &stated, "\t\t\t\t")
	for _, part := range p.Foreign {
		if part.Format != foreignFormat {
			continue
		}
		fragment, _ := xmltree.ParseFragment("", part.Markup, namespace)
		for _, e := range extensions(fragment) {
			var ok bool
			if e.Text, ok = elementsOnly(e); ok {
				item.Extensions = append(item.Extensions, e)
			} else {
				w.diags.Warnf(p.Pos, model.RuleNotCarried, "the UserExtensions %q of %s is left out, as the schema does not allow it", e.UserID, p.Name)
			}
		}
	}
	w.Packages, w.items[p] = append(w.Packages, item), item
}

// addPlatforms lists the platforms, and returns their paths.
func (w *archiveWriter) addPlatforms() map[string]bool {
	paths := map[string]bool{}
	for _, p := range w.d.Platforms {
		listing, dir := w.listingOf(tree.Owner(w.d.Packages, p.Path))
		listing.Platforms = append(listing.Platforms, itemView{File: w.file(p.Path, dir), GUID: p.GUIDText(), Version: schemaVersion(p.Version)})
		paths[p.Path] = true
	}
	return paths
}

// listingOf returns the lists of a package, or for nil the archive's, and where their paths start.
func (w *archiveWriter) listingOf(p *model.Package) (*listingView, string) {
	if p == nil {
		return &w.listingView, "."
	}
	return &w.items[p].listingView, p.Dir()
}

func (w *archiveWriter) file(name, dir string) fileView {
	f, listed := w.files[name]
	view := fileView{Path: tree.Rel(dir, name)}
	switch {
	case !listed:
		w.diags.Errorf(model.Position{File: name}, model.RuleMissingFile, "the archive describes this file, and does not hold it")
	case view.Path != strings.TrimSpace(view.Path):
		w.diags.Errorf(model.Position{File: name}, model.RuleUnsafePath, "a manifest cannot name a file that starts or ends in a space").
			Remedy = "Rename the file, or exclude it."
	case f.MD5 != File{}.MD5:
		view.MD5 = hex.EncodeToString(f.MD5[:])
	}
	return view
}
