package dist

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// commentLang is how UPT marks comment text in a manifest that has a UNI file.
const commentLang = "en-x-tianocore"

// hasCommentLang looks through one surface area, and not those inside it.
func hasCommentLang(n *xmltree.Node) bool {
	return strings.EqualFold(n.Attr("Lang"), commentLang) ||
		slices.ContainsFunc(n.Children, func(c *xmltree.Node) bool { return !isSurfaceArea(c) && hasCommentLang(c) })
}

func isSurfaceArea(n *xmltree.Node) bool {
	return n.Name == "PackageSurfaceArea" || n.Name == "ModuleSurfaceArea"
}

// about reads the texts of a header, whose elements' names may share a prefix.
func (r *reader) about(n *xmltree.Node, prefix string) model.About {
	return model.About{
		Abstract:    r.texts(n, prefix+"Abstract"),
		Description: r.texts(n, prefix+"Description"),
		Copyright:   r.texts(n, prefix+"Copyright"),
		License:     r.texts(n, prefix+"License"),
	}
}

func (r *reader) help(n *xmltree.Node) model.Texts { return r.texts(n, "HelpText") }

func (r *reader) texts(n *xmltree.Node, name string) model.Texts {
	var texts model.Texts
	for _, c := range n.All(name) {
		t := model.Text{Lang: model.Lang(c.Attr("Lang")), Text: c.Content()}
		if !r.own {
			t.Text = strings.TrimSpace(t.Text)
		}
		if stated(t.Text) != "" {
			texts = append(texts, t)
		}
	}
	if !r.own {
		texts = r.promote(texts)
	}
	r.translated = r.translated || slices.ContainsFunc(texts, func(t model.Text) bool { return t.Lang != "" })
	return texts
}

// promote finds the comment text where another tool gave every text a language.
func (r *reader) promote(texts model.Texts) model.Texts {
	for i, t := range texts {
		if strings.EqualFold(string(t.Lang), commentLang) {
			texts[i].Lang = ""
		}
	}
	english := slices.IndexFunc(texts, func(t model.Text) bool {
		language, _, _ := strings.Cut(string(t.Lang), "-")
		return strings.EqualFold(language, "en")
	})
	if english < 0 || texts.Comment() != "" {
		return texts
	}
	if r.tagged {
		// It came from the UNI file, and goes back there too.
		return append(model.Plain(texts[english].Text), texts...)
	}
	lang := texts[english].Lang
	for i, t := range texts {
		if t.Lang == lang {
			texts[i].Lang = ""
		}
	}
	return texts
}

// nameStrings gives translations a UNI file to live in, since only our extension
// records one. The name must not be that of a file that the manifest lists.
func (r *reader) nameStrings(m *model.Manifest, sources []model.Source) {
	if r.own || !r.translated {
		return
	}
	listed := map[string]bool{}
	for _, s := range sources {
		listed[strings.ToLower(path.Clean(s.Path))] = true
	}
	for _, set := range m.Files {
		for _, f := range set.Files {
			listed[strings.ToLower(path.Clean(f.Path))] = true
		}
	}
	m.Strings.Path = m.Stem() + ".uni"
	for n := 2; listed[strings.ToLower(m.Strings.Path)]; n++ {
		m.Strings.Path = fmt.Sprintf("%s%d.uni", m.Stem(), n)
	}
}
