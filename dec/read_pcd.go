package dec

import (
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
)

var (
	pcdName   = regexp.MustCompile(`^([^.\s\[]+)\.([^.\s\[]+)\s*([.\[].*)?$`)
	codeStart = regexp.MustCompile(`\{\s*CODE\s*\(`)
)

const pcdForm = "a PCD has the form TokenSpace.Name|default|TYPE|token"

func (r *reader) pcds(access []model.Access, statements []manifest.Statement) {
	for len(statements) > 0 {
		var st manifest.Statement
		st, statements = joinCode(statements)
		text, structured := strings.CutSuffix(st.Text, "{")
		st.Text = strings.TrimSpace(text)
		var structure *model.Structure
		if structured {
			structure, statements = r.structure(st, statements)
		}
		if open, first := syntax.Braces(st.Text); open > 0 {
			r.Errorf(st.At(first), "this brace is never closed")
			continue
		}
		bars := syntax.Separators(st.Text, '|')
		name := pcdName.FindStringSubmatch(syntax.Fields(st.Text, 2)[0])
		switch {
		case name != nil && name[3] != "" && len(bars) > 0:
			r.member(model.PCDName{TokenSpace: name[1], Name: name[2]}, name[3], st, bars[0])
		case name != nil && len(bars) >= 3:
			pcd := model.PCD{PCDName: model.PCDName{TokenSpace: name[1], Name: name[2]}, Access: slices.Clone(access), Structure: structure}
			r.pcd(pcd, st, bars)
		default:
			r.Errorf(st.Pos, pcdForm)
		}
	}
}

// joinCode joins the lines of a {CODE(...)} value into the first statement. The
// comments between them move above it.
func joinCode(statements []manifest.Statement) (joined manifest.Statement, rest []manifest.Statement) {
	joined = statements[0]
	open, _ := syntax.Braces(joined.Text)
	if open <= 0 || !codeStart.MatchString(joined.Text) {
		return joined, statements[1:]
	}
	lines := []string{joined.Text}
	comments := joined.Comments
	var inner []string
	for i, st := range statements[1:] {
		lines = append(lines, st.Indent+st.Text)
		for _, line := range manifest.Lines(st.Comments) {
			if line != "" {
				inner = append(inner, line)
			}
		}
		more, _ := syntax.Braces(strings.TrimSuffix(st.Text, "{"))
		if open += more; open <= 0 {
			joined.Text = strings.Join(lines, "\n")
			if len(inner) > 0 {
				joined.Comments.Above = slices.Concat(inner, []string{""}, comments.Above)
			}
			return joined, statements[i+2:]
		}
		if strings.HasSuffix(st.Text, "{") {
			open++
		}
	}
	// The brace is reported by the caller, and must not open a structure's block.
	joined.Text = strings.TrimRight(joined.Text, "{ ")
	return joined, nil
}

// pcd takes the type and the token from the right, as the build does, so that a
// default may hold a bare bar.
func (r *reader) pcd(pcd model.PCD, st manifest.Statement, bars []int) {
	typeBar, tokenBar := bars[len(bars)-2], bars[len(bars)-1]
	value := st.Text[bars[0]+1 : typeBar]
	pcd.Entry, pcd.Default = st.Entry, model.Expression(strings.TrimSpace(value))
	pcd.DefaultPos = st.At(typeBar - len(strings.TrimLeft(value, " \t")))
	pcd.Type = model.DatumType(strings.TrimSpace(st.Text[typeBar+1 : tokenBar]))
	pcd.Token = model.Number(strings.TrimSpace(st.Text[tokenBar+1:]))
	r.checkToken(pcd.Token, st.At(len(st.Text)-len(pcd.Token)))
	if pcd.Type == "" {
		r.Errorf(st.At(typeBar), "the type is missing: %s", pcdForm)
	}
	takeTags(&pcd)
	pcd.Help = takeHelp(&pcd.Entry, len(pcd.Prompt)+len(pcd.Checks) > 0)
	r.declared[pcd.PCDName] = len(r.pkg.PCDs)
	r.pkg.PCDs = append(r.pkg.PCDs, pcd)
}

// checkToken tells a mistyped number, which can be carried, from fields that are out of order.
func (r *reader) checkToken(token model.Number, pos model.Position) {
	switch _, ok := token.Uint(); {
	case ok || strings.Contains(string(token), "$("):
	case token != "" && '0' <= token[0] && token[0] <= '9':
		r.Diags.Warnf(pos, model.RuleSyntax, "the token %q is not a number; it is kept as written", token).Remedy = "Write it as 0x00010001."
	default:
		r.Errorf(pos, "the token %q is not a number: %s", token, pcdForm)
	}
}

func (r *reader) member(name model.PCDName, selector string, st manifest.Statement, bar int) {
	i, known := r.declared[name]
	if !known {
		r.Errorf(st.Pos, "this sets a member of %s, which is not declared above", name.FullName())
		return
	}
	value := model.Expression(strings.TrimSpace(st.Text[bar+1:]))
	r.pkg.PCDs[i].Members = append(r.pkg.PCDs[i].Members, model.Member{Pos: st.Pos, Selector: selector, Value: value, Comments: st.Comments})
}

// The parts of a structured PCD's block.
const (
	headersPart  = "<HeaderFiles>"
	packagesPart = "<Packages>"
)

// structure reads the block in braces that follows a structured PCD.
func (r *reader) structure(owner manifest.Statement, statements []manifest.Statement) (*model.Structure, []manifest.Statement) {
	s := &model.Structure{}
	var list *[]string
	for i, st := range statements {
		for _, line := range manifest.Lines(st.Comments) {
			if line != "" {
				s.Comments = append(s.Comments, line)
			}
		}
		switch {
		case st.Text == "}":
			return s, statements[i+1:]
		case strings.EqualFold(st.Text, headersPart):
			list = &s.Headers
		case strings.EqualFold(st.Text, packagesPart):
			list = &s.Packages
		case list != nil && !strings.Contains(st.Text, "|"):
			*list = append(*list, st.Text)
		default:
			r.unclosedBlock(owner)
			return s, statements[i:]
		}
	}
	r.unclosedBlock(owner)
	return s, nil
}

func (r *reader) unclosedBlock(owner manifest.Statement) {
	r.Errorf(owner.At(len(owner.Text)), "the block of this structured PCD is never closed").
		Remedy = "List only " + headersPart + " and " + packagesPart + ` in it, and end it with "}" on a line of its own.`
}
