// Package uni reads and writes the UNI files that translate the prose of a
// package or a module.
package uni

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// RuleMalformed is a fault in a UNI file. The build does not read a manifest's
// UNI file, so it is never more than a warning.
const RuleMalformed model.Rule = "bad-uni"

// The limits on one UNI file, together with those that it includes.
const (
	// maxIncludes also ends a cycle.
	maxIncludes = 16
	maxTexts    = 200_000
	// maxLanguages bounds the translations of one string.
	maxLanguages = 256
	// maxWarnings ends the reading of a file that is something else.
	maxWarnings = 100
)

// File is the content of a UNI file.
type File struct {
	// Source is the file itself, under the name that it really has.
	Source    model.Document
	Languages model.Texts
	Strings   []model.NamedString
}

// Read returns the strings of a file and of those that it includes. An absent
// file gives nil and no diagnostic.
func Read(fsys fs.FS, name string) (*File, model.Diagnostics) {
	p := parser{fsys: fsys, index: map[string]int{}, current: -1, unread: textenc.MaxManifest}
	source, found := p.file(name)
	if !found {
		return nil, nil
	}
	p.Source = source
	p.flush()
	if len(p.Strings) == 0 && len(p.diags) == 0 {
		p.warn(model.Position{File: name}, "the file holds no strings")
	}
	return &p.File, p.diags
}

type parser struct {
	File
	fsys     fs.FS
	includes int
	// unread is how many more bytes may be read, and texts counts the translations so far.
	unread, texts int
	// stopped is set once a limit is reached.
	stopped bool
	index   map[string]int
	// current, lang and text are the string that is being read.
	current int
	lang    model.Lang
	text    strings.Builder
	diags   model.Diagnostics
}

func (p *parser) warn(pos model.Position, summary string) {
	p.diags.Warnf(pos, RuleMalformed, "%s", summary).Remedy = `Write each string as: #string NAME #language en-US "text", with \" for a quote.`
	if len(p.diags) >= maxWarnings {
		p.stop(pos, "%d faults", maxWarnings)
	}
}

func (p *parser) stop(pos model.Position, format string, limit int) {
	if !p.stopped {
		p.stopped = true
		p.diags.Warnf(pos, model.RuleLimit, "the rest of the file is not read, since the limit is "+format, limit)
	}
}

func (p *parser) file(name string) (source model.Document, found bool) {
	data, diags := textenc.Load(p.fsys, name, textenc.MaxManifest)
	if diags.HasErrors() {
		if name, found = tree.NewFinder(p.fsys).Find(name); !found {
			return source, false
		}
		data, diags = textenc.Load(p.fsys, name, textenc.MaxManifest)
	}
	text, more := textenc.Decode(name, data)
	for _, d := range append(diags, more...) {
		d.Severity = model.Warning
		p.diags.Add(d)
	}
	pos := model.Position{File: name}
	if p.unread -= len(data); p.unread < 0 {
		p.stop(pos, "%d MiB with the files that it includes", textenc.MaxManifest>>20)
	}
	for line := range strings.Lines(text.Content) {
		pos.Line++
		line = strings.TrimPrefix(line, "\uFEFF")
		for line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "//") && !p.stopped; line = strings.TrimSpace(line) {
			line = p.token(line, pos)
		}
	}
	return model.Document{Path: name, Data: data}, true
}

// token reads what a line starts with, and returns the rest.
func (p *parser) token(line string, pos model.Position) string {
	if line[0] == '"' {
		text, rest := p.quoted(line, pos)
		if p.current < 0 || p.lang == "" {
			p.warn(pos, "this text has no #string and #language before it")
			return ""
		}
		p.text.WriteString(text)
		return rest
	}
	directive, rest := word(line)
	if directive == "#include" {
		name, _ := p.quoted(rest, pos)
		if p.includes++; p.includes > maxIncludes {
			p.warn(pos, "there are too many #include lines")
		} else if _, found := p.file(path.Join(path.Dir(pos.File), strings.ReplaceAll(name, `\`, "/"))); !found {
			p.warn(pos, "the included file is absent")
		}
		return ""
	}
	argument, rest := word(rest)
	if directive == "#language" || directive == "#langdef" {
		p.texts++
	}
	switch {
	case p.texts > maxTexts || len(p.Strings) > maxTexts:
		p.stop(pos, "%d texts", maxTexts)
	case p.current >= 0 && len(p.Strings[p.current].Texts) > maxLanguages:
		p.stop(pos, "%d languages", maxLanguages)
	case directive == "#string" && argument != "":
		p.flush()
		p.open(argument)
	case directive == "#language" && argument != "":
		p.flush()
		p.lang = model.Lang(argument)
	case directive == "#langdef" && argument != "":
		name, _ := p.quoted(rest, pos)
		p.Languages = append(p.Languages, model.Text{Lang: model.Lang(argument), Text: name})
		return ""
	case strings.HasPrefix(directive, "/=") || strings.HasPrefix(directive, "#font"):
		return ""
	case directive == "#" || strings.HasPrefix(directive, "##"):
		// The build passes over a header that was copied from an INF file.
		return ""
	default:
		p.warn(pos, "this line is neither a string nor a comment")
		return ""
	}
	return rest
}

func word(s string) (first, rest string) {
	end := strings.IndexFunc(s, func(r rune) bool { return r == '"' || unicode.IsSpace(r) })
	if end < 0 {
		return s, ""
	}
	return s[:end], strings.TrimSpace(s[end:])
}

func (p *parser) open(name string) {
	i, known := p.index[name]
	if !known {
		i = len(p.Strings)
		p.index[name], p.Strings = i, append(p.Strings, model.NamedString{Name: name})
	}
	p.current = i
}

// flush ends the text of one language. A later one of the same language replaces it.
func (p *parser) flush() {
	if p.current >= 0 && p.lang != "" {
		texts := &p.Strings[p.current].Texts
		*texts = slices.DeleteFunc(*texts, func(t model.Text) bool { return t.Lang == p.lang })
		*texts = append(*texts, model.Text{Lang: p.lang, Text: p.text.String()})
	}
	p.lang = ""
	p.text.Reset()
}

// quoted reads the string that s starts with. If text follows its closing quote,
// the author forgot to escape, and the string runs to the last quote.
func (p *parser) quoted(s string, pos model.Position) (text, rest string) {
	s = strings.TrimPrefix(s, `"`)
	end := 0
	for end < len(s) && s[end] != '"' {
		if s[end] == '\\' {
			end++
			if code := characterCode.FindString(s[end-1 : min(end+6, len(s))]); code != "" {
				end += len(code) - 2
			}
		}
		end++
	}
	if end >= len(s) {
		p.warn(pos, "the string is not closed")
		return unescape(s), ""
	}
	rest = strings.TrimSpace(s[end+1:])
	if rest != "" && rest[0] != '"' && rest[0] != '#' && !strings.HasPrefix(rest, "//") {
		p.warn(pos, "the string holds a quote that is not escaped")
		return unescape(s[:strings.LastIndexByte(s, '"')]), ""
	}
	return unescape(s[:end]), rest
}

var (
	characterCode = regexp.MustCompile(`^\\x[0-9a-fA-F]{4}\\`)
	escape        = regexp.MustCompile(`\\x[0-9a-fA-F]{4}\\?|\\r\\n|\\[nrt"'\\]`)
)

func unescape(s string) string {
	if !strings.Contains(s, `\`) {
		return s
	}
	return escape.ReplaceAllStringFunc(s, func(e string) string {
		switch e[1] {
		case 'x':
			code, _ := strconv.ParseUint(e[2:6], 16, 16)
			return string(rune(code))
		case 'n', 'r':
			return "\n"
		case 't':
			return "\t"
		}
		return e[1:]
	})
}
