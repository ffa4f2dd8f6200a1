package manifest

import (
	"strings"

	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
)

// claim takes all that has meaning out of the comments that end right before a
// position, and returns the rest.
func (r *Reader) claim(comments []string, next model.Position) []string {
	if len(comments) == 0 {
		return nil
	}
	for i := 0; i < len(comments); i++ {
		// What is taken is always a prefix, so lines can be counted from the end.
		pos := model.Position{File: next.File, Line: next.Line - len(comments) + i}
		if n := r.block(comments[:i:i], comments[i:], pos); n > 0 {
			comments, i = comments[i+n:], -1
		}
	}
	return r.claimLoose(comments)
}

func (r *Reader) claimLoose(comments []string) []string {
	sections := r.manifest.Layout.Sections
	for i := len(sections) - 1; i >= max(len(sections)-maxLookBack, 0); i-- {
		if t, _ := r.dialect.typeOf(sections[i].Kind, ""); t.Item == nil {
			comments = r.handler.Claim(sections[i], comments)
			break
		}
	}
	if len(comments) == 0 {
		return nil
	}
	return comments
}

// block reads a section that lives in a comment, such as "# [BootMode]", if
// lines starts with one. It returns how many lines that took.
func (r *Reader) block(above, lines []string, pos model.Position) int {
	t, ok := r.blockTitle(lines[0])
	if !ok {
		return 0
	}
	var statements []Statement
	taken := 1
	for i := 1; i < len(lines) && lines[i] != ""; i++ {
		body := Body(lines[i])
		if syntax.IsHeader(body) {
			break
		}
		if t.Type.Item.MatchString(body) {
			at := model.Position{File: pos.File, Line: pos.Line + i, Column: strings.Index(lines[i], body) + 1}
			entry := model.Entry{Pos: at, Scope: t.Scope, Comments: model.Comments{Above: withoutLoneBlank(lines[taken:i:i])}}
			statements, taken = append(statements, Statement{Entry: entry, Text: body}), i+1
		}
	}
	if len(statements) == 0 {
		return 0
	}
	t.Pos, t.Comments.Above = pos, withoutLoneBlank(r.claimLoose(above))
	r.open(t.Section, statements[0].Text)
	r.handler.Section(t.Section, statements)
	return taken
}

func (r *Reader) blockTitle(comment string) (title, bool) {
	if !strings.HasSuffix(comment, "]") || !syntax.IsHeader(Body(comment)) {
		return title{}, false
	}
	titles, _ := r.dialect.parseTitles(Body(comment))
	if len(titles) != 1 || titles[0].Type.Item == nil {
		return title{}, false
	}
	return titles[0], true
}
