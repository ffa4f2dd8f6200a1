package check

import (
	"cmp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/edkpack/edkpack/model"
)

// source gives the lines of the files that findings point into. The model keeps
// where an entry starts; the text tells where in it a fault lies.
type source struct {
	text  func(file string) string
	mu    sync.Mutex
	lines map[string][]string
}

func newSource(text func(file string) string) *source {
	return &source{text: text, lines: map[string][]string{}}
}

func (s *source) file(name string) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	lines, known := s.lines[name]
	if !known {
		lines = strings.Split(s.text(name), "\n")
		s.lines[name] = lines
	}
	return lines
}

// line returns the line at a position, or "".
func (s *source) line(pos model.Position) string {
	lines := s.file(pos.File)
	if pos.Line < 1 || pos.Line > len(lines) {
		return ""
	}
	return lines[pos.Line-1]
}

func (s *source) indent(pos model.Position) int {
	line := s.line(pos)
	return len(line) - len(strings.TrimLeft(line, " \t"))
}

// maxSearched bounds the line in which a fragment is looked for, as a whole
// description may be one line.
const maxSearched = 64 << 10

// find returns the place of fragment[offset:] in the line at pos, or pos itself
// where the line says it otherwise, as it does with a macro or an XML escape.
func (s *source) find(pos model.Position, fragment string, offset int) model.Position {
	line := s.line(pos)
	if len(line) > maxSearched {
		return pos
	}
	runes := []rune(line)
	skipped := min(max(pos.Column-1, 0), len(runes))
	rest := string(runes[skipped:])
	// A value may also occur in the name before it, which a bar or a tag ends.
	i := strings.Index(rest, fragment)
	if j := strings.IndexAny(rest, "|>"); i > 0 && j > i && strings.Contains(rest[j:], fragment) {
		i = j + strings.Index(rest[j:], fragment)
	}
	if i >= 0 {
		pos.Column = skipped + utf8.RuneCountInString(rest[:i+min(offset, len(fragment))]) + 1
	}
	return pos
}

// token returns the place of a PCD's token, which its default may spell too.
func (s *source) token(pcd *model.PCD) model.Position {
	return s.find(s.find(cmp.Or(pcd.DefaultPos, pcd.Pos), string(pcd.Type), 0), string(pcd.Token), 0)
}

// phrase is an expression and where it was written.
type phrase struct {
	pos  model.Position
	text string
	// more holds the place of each line after the first, where the model has it.
	more []model.Line
}

// at returns the place of a byte of the phrase.
func (s *source) at(p phrase, offset int) model.Position {
	offset = min(offset, len(p.text))
	start := strings.LastIndexByte(p.text[:offset], '\n') + 1
	pos := p.pos
	if n := strings.Count(p.text[:start], "\n"); n > 0 && n <= len(p.more) && p.more[n-1].Pos.Line > 0 {
		pos = p.more[n-1].Pos
	} else if n > 0 && pos.Line > 0 {
		pos.Line, pos.Column = pos.Line+n, 0
	}
	line, _, _ := strings.Cut(p.text[start:], "\n")
	fragment := strings.TrimLeft(line, " \t")
	return s.find(pos, fragment, max(offset-start-(len(line)-len(fragment)), 0))
}
