package dec

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/internal/uni"
	"github.com/edkpack/edkpack/model"
)

// Write returns the DEC file of a package, in its layout if it has one. Text
// that the build would read as something else is an error, and gives no file.
func Write(p *model.Package) ([]byte, model.Diagnostics) {
	w := writer{manifest.NewWriter(dialect, &p.Manifest)}
	w.Defines(uni.OfPackage(p).Path(), nil, nil)
	manifest.Add(w.Writer, model.SectionIncludes, p.Includes, func(inc model.Include) manifest.Item {
		return w.item(inc.Entry, w.Fields(inc.Pos, "|", inc.Path), helpComment(inc.Help.Comment()))
	})
	manifest.Add(w.Writer, model.SectionLibraryClasses, p.LibraryClasses, w.libraryClass)
	manifest.Add(w.Writer, model.SectionGUIDs, p.GUIDs, w.declaration)
	manifest.Add(w.Writer, model.SectionPPIs, p.PPIs, w.declaration)
	manifest.Add(w.Writer, model.SectionProtocols, p.Protocols, w.declaration)
	manifest.Add(w.Writer, model.SectionErrors, p.Errors, errorMessage)
	manifest.Add(w.Writer, model.SectionPCDs, p.PCDs, w.pcd)
	w.Drop(slices.ContainsFunc(p.Headers, func(h model.Header) bool { return len(h.Help) > 0 }), "the help of header files")

	var tail []string
	for _, rule := range p.Relations {
		tail = append(tail, "# "+relationTag+" "+manifest.OneLine(rule))
	}
	if len(tail) > 0 {
		tail = append([]string{""}, tail...)
	}
	data := w.Finish(tail)
	return data, w.Diags
}

type writer struct{ *manifest.Writer }

func (w writer) item(e model.Entry, text string, doc []string) manifest.Item {
	w.Drop(e.FeatureFlag != "", "feature flags on declarations")
	if len(e.ModuleTypes) > 0 {
		e.Comments.Beside = strings.TrimSpace("## " + manifest.Words(e.ModuleTypes) + " " + e.Comments.Beside)
	}
	return manifest.Item{Entry: e, Text: text, Doc: doc, Spaced: len(doc) > 0}
}

func (w writer) libraryClass(c model.LibraryClass) manifest.Item {
	doc := helpComment(c.Help.Comment())
	if _, tagged := manifest.CutTag(c.Help.Comment(), classTag); !tagged && len(doc) > 0 {
		lead := "##  " + classTag + "  "
		for i, line := range doc {
			doc[i] = strings.TrimRight(lead+manifest.Body(line), " ")
			lead = "#" + strings.Repeat(" ", len(lead)-1)
		}
	}
	// A DEC file that had no header for it gets none.
	if strings.TrimSpace(c.Header) == "" && !w.HasLayout() {
		w.Refuse(c.Pos, c.Name, "the library class has no header")
	}
	return w.item(c.Entry, w.Fields(c.Pos, "|", c.Name, c.Header), append(doc, manifest.RecommendedComment(c.Recommended)...))
}

func (w writer) declaration(d model.Declaration) manifest.Item {
	help := d.Help.Comment()
	if d.UIName != d.Name && !strings.Contains(help, d.UIName) {
		help = d.UIName + "\n" + help
	}
	if len(d.Types) > 0 {
		help += "\nUsed as: " + manifest.Words(d.Types)
	}
	if strings.TrimSpace(d.Name) == "" || strings.Contains(d.Name, "=") {
		w.Refuse(d.Pos, d.Name, "it is no name for a GUID")
	}
	item := w.item(d.Entry, d.Value.Initialiser(), helpComment(help))
	item.Key = d.Name
	return item
}

func errorMessage(e model.ErrorMessage) manifest.Item {
	return manifest.Item{
		Entry: model.Entry{Pos: e.Pos, Scope: model.Scope{Qualifier: e.TokenSpace}},
		Text:  strings.TrimSpace(string(e.Number) + " | " + manifest.OneLine(e.Message.Comment())),
	}
}
