package ledger

import (
	"cmp"
	"errors"
	"io"
	"path"
	"strings"
	"time"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/templates"
)

var set = templates.NewSet("ledger")

// Write writes a ledger that is valid against WorkspaceContent.xsd, which
// allows none without a distribution.
func Write(w io.Writer, l *Ledger) error {
	if len(l.Distributions) == 0 {
		return errors.New("a ledger must list a distribution")
	}
	view := ledgerView{Name: templates.XMLText(textenc.OneLine(l.Name)), Path: uri(l.Path), Modified: dateTime(l.Modified), Specification: specification}
	for _, d := range l.Distributions {
		v := distributionView{
			identityView: identify(d.Name, d.BaseName, d.ID),
			Description:  uri(d.Description), Manifest: uri(d.Manifest),
			Installed: dateTime(d.Installed), Properties: d.Properties, Modules: members(d.Modules),
		}
		for _, p := range d.Packages {
			v.Packages = append(v.Packages, packageView{member(p.Member), members(p.Modules)})
		}
		view.Distributions = append(view.Distributions, v)
	}
	return set.Execute(w, "ledger", view)
}

// BaseName returns the nearest to name that is both an XML NCName and a
// portable file name.
func BaseName(name string) string {
	name = strings.Map(func(r rune) rune {
		if isLetter(r) || r >= '0' && r <= '9' || r == '-' || r == '.' {
			return r
		}
		return '_'
	}, name)
	if name == "" || !isLetter(rune(name[0])) {
		return "_" + name
	}
	return name
}

func isLetter(r rune) bool { return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r == '_' }

// The views hold text that is already escaped.
type (
	ledgerView struct {
		Name, Path, Modified string
		Specification        model.Version
		Distributions        []distributionView
	}
	distributionView struct {
		identityView
		Description, Manifest, Installed string
		Properties                       Properties
		Packages                         []packageView
		Modules                          []memberView
	}
	packageView struct {
		memberView
		Modules []memberView
	}
	memberView struct {
		identityView
		Folder, File string
	}
	identityView struct{ Name, BaseName, GUID, Version string }
)

func identify(name, baseName string, id model.ID) identityView {
	return identityView{templates.XMLText(textenc.OneLine(name)), BaseName(cmp.Or(baseName, name)), id.GUIDText(), string(id.Version.Decimal())}
}

func member(m Member) memberView {
	return memberView{identify(m.Name, m.BaseName, m.ID), uri(path.Dir(m.Path)), uri(path.Base(m.Path))}
}

func members(list []Member) []memberView {
	views := make([]memberView, len(list))
	for i, m := range list {
		views[i] = member(m)
	}
	return views
}

func dateTime(t time.Time) string { return t.UTC().Format(time.RFC3339) }

// uriEscaper escapes only what would change the meaning of an xs:anyURI, so
// that ordinary paths read as they are.
var uriEscaper = strings.NewReplacer("%", "%25", "#", "%23", "?", "%3F", "[", "%5B", "]", "%5D")

func uri(name string) string { return templates.XMLText(uriEscaper.Replace(name)) }
