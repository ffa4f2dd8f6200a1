package dist

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/edkpack/edkpack/model"
)

// The views are what the templates print. Every string in them is escaped and
// fits its type in the schema. A field named Attrs or Lang holds whole attributes.

type textView struct{ Lang, Text string }

func textViews(texts model.Texts) []textView {
	return each(texts, func(t model.Text) textView { return textView{attr("Lang", language(t.Lang)), escape(t.Text)} })
}

// requiredTexts is for the elements that must be there, and that UPT wants filled.
func requiredTexts(texts model.Texts) []textView {
	if isBlank(texts.String()) {
		return []textView{{Text: noAssertion}}
	}
	return textViews(texts)
}

// oneText is for the elements that occur once, and have no language.
func oneText(texts model.Texts) []textView { return textViews(model.Plain(texts.String())) }

func required[T ~string](s T) string {
	if isBlank(s) {
		return noAssertion
	}
	return escape(s)
}

type aboutView struct{ Copyright, License, Abstract, Description []textView }

func newAboutView(a model.About, view func(model.Texts) []textView) aboutView {
	return aboutView{view(a.Copyright), view(a.License), view(a.Abstract), view(a.Description)}
}

type idView struct{ Attrs, GUID string }

// identity is for the elements whose Version is required.
func identity(id model.ID) idView { return idView{attr("Version", decimal(id.Version)), id.GUIDText()} }

// reference is for those in which an absent Version accepts any.
func reference(id model.ID) idView {
	if id.Version == "" {
		return idView{GUID: id.GUIDText()}
	}
	return identity(id)
}

func optionalID(id model.ID, view func(model.ID) idView) *idView {
	if id.GUID.IsZero() {
		return nil
	}
	return new(view(id))
}

// itemView is an element with attributes, one value and help.
type itemView struct {
	Attrs, Value string
	Help         []textView
}

type fileSetView struct {
	Name  string
	About aboutView
	Files []itemView
}

// fileViews lists files. Only a tool has a system.
func fileViews(files []model.File, tools bool) (views []itemView) {
	for _, f := range files {
		view := itemView{Attrs: trueAttr("Executable", f.Executable), Value: uri(f.Path)}
		if tools && f.OS != "" {
			view.Attrs = attr("OS", or(f.OS, "OS/X32 OS/X64", capitalised(f.OS, 'x'))) + view.Attrs
		}
		if !isBlank(f.Path) {
			views = append(views, view)
		}
	}
	return views
}

// fileSetViews leaves out the sets without files, which the schema or UPT refuses.
func fileSetViews(sets []model.FileSet, tools bool) (views []fileSetView) {
	for _, set := range sets {
		if files := fileViews(set.Files, tools); len(files) > 0 {
			views = append(views, fileSetView{required(set.Name), newAboutView(set.About, oneText), files})
		}
	}
	return views
}

type headerView struct {
	Name, BaseName string
	ID             idView
	About          aboutView
}

func newHeaderView(m *model.Manifest) headerView {
	stem := strings.ReplaceAll(m.Stem(), `\`, "_")
	return headerView{escape(stem), nmtoken(m.Name), identity(m.ID), newAboutView(m.About, textViews)}
}

type distributionView struct {
	Namespace, Attrs        string
	Name                    itemView
	ID                      idView
	Vendor, Date, Signature string
	About                   aboutView
	Members                 string
	Tools, Files            []fileSetView
	Extensions              extensionsView
}

var md5Sum = regexp.MustCompile(`^[a-zA-Z0-9]{32}$`)

func newDistributionView(d *model.Distribution) *distributionView {
	v := &distributionView{
		Namespace:  namespace,
		Attrs:      flagAttr("ReadOnly", d.ReadOnly) + flagAttr("RePackage", d.RePackage),
		Name:       itemView{Value: escape(d.Name)},
		ID:         identity(d.ID),
		Vendor:     required(d.Vendor),
		Date:       dateTime(d.Date),
		Signature:  md5Sum.FindString(d.Signature),
		About:      newAboutView(d.About, requiredTexts),
		Members:    membersMark,
		Tools:      fileSetViews(d.Tools, true),
		Files:      fileSetViews(d.Files, false),
		Extensions: newExtensionsView(d.Extensions, false),
	}
	v.About.Description = textViews(d.Description)
	if d.BaseName != "" {
		v.Name.Attrs = attr("BaseName", nmtoken(d.BaseName))
	}
	return v
}

func flagAttr(name string, value *bool) string {
	if value == nil {
		return ""
	}
	return attr(name, strconv.FormatBool(*value))
}

// dateTime gives no date as the first day of the year 1, which reads back as none.
func dateTime(t time.Time) string {
	if _, offset := t.Zone(); offset%60 != 0 || max(offset, -offset) > 14*60*60 {
		t = t.UTC()
	}
	if t.Year() < 1 || t.Year() > 9999 {
		t = time.Time{}
	}
	return t.Format(time.RFC3339Nano)
}
