// Package syntax splits DEC and INF text into sections and statements. It knows
// only lines, positions and the comments attached to them; meaning comes later.
package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/edkpack/edkpack/model"
)

// The limits on one file.
const (
	// MaxLine is the longest line in bytes, before or after macros are expanded.
	MaxLine = 1 << 20
	// MaxLines is the largest number of lines.
	MaxLines = 200_000
	// MaxSections is the largest number of sections, each name in a header being one.
	MaxSections = 5000
)

// Style is which comments a format has.
type Style int

const (
	// Hash is a DEC file's style: comments start with "#".
	Hash Style = iota
	// HashAndC is an INF file's style, which also has "//" and "/* */".
	HashAndC
)

// File is a whole manifest.
type File struct {
	// Stray holds the statements before the first section.
	Stray    []Line
	Sections []Section
	// Tail holds the comments and blank lines after the last statement.
	Tail []string
	// End is the line after the last, as a position for Tail.
	End model.Position

	// lines holds the statements of all sections.
	lines []Line
}

// Section is a line in square brackets, and the statements up to the next one.
type Section struct {
	Header Line
	Lines  []Line
}

// Line is a statement or a section's header. Every comment starts with "#",
// whatever its style was, and those above are the lines right before Pos.
type Line struct {
	Pos model.Position
	// Text is without its comment and its outer white space.
	Text     string
	Comments model.Comments
	// Raw is the whole line as written.
	Raw string
}

// Parse splits text whose lines end in a line feed.
func Parse(name, text string, style Style) (*File, model.Diagnostics) {
	f := new(File)
	return f, f.Parse(name, text, style)
}

// Parse fills f anew. It reuses the memory of the
// lines that f had, and never that of their comments.
func (f *File) Parse(name, text string, style Style) model.Diagnostics {
	*f = File{End: model.Position{File: name}, Sections: f.Sections[:0], lines: f.lines[:0]}
	s := scanner{style: style, file: f, above: make([]string, 0, min(commentChunk, len(text)))}
	for raw := range strings.Lines(text) {
		s.file.End.Line++
		switch {
		case len(raw) > MaxLine:
			s.diags.Errorf(s.file.End, model.RuleLimit, "the line is longer than %d MiB", MaxLine>>20)
			return s.diags
		case s.file.End.Line > MaxLines:
			s.diags.Errorf(s.file.End, model.RuleLimit, "the file has more than %d lines", MaxLines)
			return s.diags
		}
		// Files that were joined keep their byte-order marks.
		s.line(strings.TrimRightFunc(strings.TrimLeft(raw, "\uFEFF"), unicode.IsSpace))
	}
	if s.openComment.Line > 0 {
		s.diags.Errorf(s.openComment, model.RuleSyntax, "this comment is never closed").Remedy = `End it with "*/".`
	}
	s.file.End.Line++
	s.file.Tail = s.takeAbove()
	return s.diags
}

type scanner struct {
	style       Style
	file        *File
	above       []string
	openComment model.Position
	diags       model.Diagnostics
}

func (s *scanner) line(raw string) {
	body := strings.TrimLeftFunc(raw, unicode.IsSpace)
	indent := raw[:len(raw)-len(body)]
	pos := s.file.End
	pos.Column = utf8.RuneCountInString(indent) + 1
	if s.style == HashAndC && s.openComment.Line == 0 && strings.HasPrefix(body, "/*") {
		s.openComment = pos
	}
	if s.openComment.Line > 0 {
		if strings.Contains(body, "*/") {
			s.openComment = model.Position{}
		}
		s.above = append(s.above, strings.TrimSpace("# "+raw))
		return
	}
	text, comment := CutComment(body, s.style)
	if s.style == HashAndC && IsCommentEnd(text) {
		s.above = append(s.above, "# "+body)
		return
	}
	if text == "" {
		if comment != body {
			raw = indent + comment
		}
		s.above = append(s.above, raw)
		return
	}
	line := Line{Pos: pos, Text: text, Raw: raw, Comments: model.Comments{Above: s.takeAbove(), Beside: comment}}
	switch last := len(s.file.Sections) - 1; {
	case IsHeader(text):
		s.file.Sections = append(s.file.Sections, Section{Header: line})
	case last < 0:
		s.file.Stray = append(s.file.Stray, line)
	default:
		s.file.lines = append(s.file.lines, line)
		section, end := &s.file.Sections[last], len(s.file.lines)
		section.Lines = s.file.lines[end-len(section.Lines)-1 : end : end]
	}
}

// commentChunk is how many lines of comments most manifests stay under.
const commentChunk = 48

// takeAbove returns the comments since the last statement. The room after them serves the next.
func (s *scanner) takeAbove() (above []string) {
	if n := len(s.above); n > 0 {
		above, s.above = s.above[:n:n], s.above[n:]
	}
	return above
}

// IsHeader reports whether a line without its comment opens a section.
func IsHeader(text string) bool { return strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") }

// IsCommentEnd reports whether a line without its comment is only the end of a C
// comment, such as "--*/". Old INF files have one that nothing opens, and the build skips it.
func IsCommentEnd(text string) bool {
	return strings.HasSuffix(text, "*/") && strings.Trim(text, "*-+=/ \t") == ""
}
