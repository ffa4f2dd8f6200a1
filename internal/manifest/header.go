package manifest

import (
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

const (
	fileTag   = "@file"
	binaryTag = "@BinaryHeader"
)

var (
	closingLine = regexp.MustCompile(`^\s*#(#+|\s*[*-]+\*/)$`)
	fileName    = regexp.MustCompile(`^\S+\.\w+$`)
	// A licence speaks of copyright too, but without a year or the sign.
	copyrightLine = regexp.MustCompile(`(?i)^\W*(\w+\s+)?(\(c\)\s*)?copyright\b.*(\d{4}|\(c\)|©)|^(\(c\)|©).*(\d{4}|copyright)|^SPDX-FileCopyrightText`)
	// copyrightSigns are parts of which every such line has one.
	copyrightSigns = []string{"opyright", "OPYRIGHT", "opyRight", "(c)", "(C)", "©"}
)

func isCopyright(line string) bool {
	// The common form needs no regular expression, which is slow.
	line = strings.TrimSpace(line)
	if strings.HasPrefix(line, "Copyright (c)") || strings.HasPrefix(line, "Copyright (C)") {
		return true
	}
	hasSign := func(sign string) bool { return strings.Contains(line, sign) }
	return slices.ContainsFunc(copyrightSigns, hasSign) && copyrightLine.MatchString(line)
}

func isSPDX(line string) bool { return strings.Contains(line, "SPDX-License-Identifier") }

// header takes the file's header, and an as-built file's second one, out of the
// comments above the first section.
func (r *Reader) header(above *[]string) {
	m, lines := r.manifest, *above
	binary := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, binaryTag) })
	if binary < 0 {
		binary = len(lines)
	}
	var rest, afterBinary []string
	m.About, m.Layout.Title, rest = parseHeader(lines[:binary], fileTag)
	m.BinaryAbout, _, afterBinary = parseHeader(lines[binary:], binaryTag)
	if !m.BinaryAbout.IsZero() {
		rest = trimBlankEnd(rest)
	}
	rest = slices.Concat(rest, afterBinary)
	if len(rest) == len(lines) {
		// With no header, the blank lines at the top of the file mean nothing.
		rest = rest[max(slices.IndexFunc(rest, func(line string) bool { return line != "" }), 0):]
	}
	*above = takeID(rest, clonedFromTag, &m.ClonedFrom)
}

// parseHeader reads the comment block that lines starts with, if that has the tag or legal text.
func parseHeader(lines []string, tag string) (about model.About, title string, rest []string) {
	tagged := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, tag) })
	last := tagged
	for i, line := range lines {
		if isSPDX(line) || isCopyright(Body(line)) {
			last = max(last, i)
		}
	}
	if last < 0 {
		return about, "", lines
	}
	end := last + 1
	for end < len(lines) && lines[end] != "" && !closingLine.MatchString(lines[end]) {
		end++
	}
	body := make([]string, 0, end)
	for i, line := range lines[:end] {
		text := Uncomment(line)
		if i == tagged {
			before, after, _ := strings.Cut(text, tag)
			if text = strings.TrimSpace(after); tag == fileTag && fileName.MatchString(text) {
				title, text = text, ""
			}
			text = strings.TrimSpace(strings.Trim(before, "/*+ ") + " " + text)
		}
		if !HasWords(text) && len(body) == 0 {
			continue
		}
		body = append(body, text)
	}
	if about = parseAbout(body); about.IsZero() {
		return about, "", lines
	}
	if end < len(lines) && lines[end] != "" {
		end++
	}
	return about, title, lines[end:]
}

// parseAbout takes the copyright lines and the licence that follows them. Of the
// prose that is left, the first paragraph is the abstract.
func parseAbout(lines []string) model.About {
	var copyright, license []string
	prose := lines
	if start := slices.IndexFunc(lines, isCopyright); start >= 0 {
		end := start + 1
		for i := end; i < len(lines) && !isSPDX(lines[i]); i++ {
			if isCopyright(lines[i]) || i == end && strings.Contains(strings.ToLower(lines[i]), "reserved") {
				end = i + 1
			}
		}
		prose, copyright, license = lines[:start:start], lines[start:end], lines[end:]
	}
	// An SPDX line is a whole licence, so any words after it are prose again.
	if i := slices.IndexFunc(license, HasWords); i >= 0 && isSPDX(license[i]) && !slices.ContainsFunc(license[i+1:], isCopyright) {
		prose, license = slices.Concat(trimBlankEnd(prose), []string{""}, trimBlankStart(license[i+1:])), license[i:i+1]
	} else if i := slices.IndexFunc(prose, isSPDX); i >= 0 && !slices.ContainsFunc(license, HasWords) {
		prose, license = slices.Concat(prose[:i], prose[i+1:]), prose[i:i+1]
	}
	prose = trimBlankStart(prose)
	gap := slices.IndexFunc(prose, func(line string) bool { return strings.TrimSpace(line) == "" })
	if gap < 0 {
		gap = len(prose)
	}
	return model.About{Abstract: flush(prose[:gap]), Description: dedent(prose[gap:]), Copyright: flush(copyright), License: dedent(license)}
}

func trimBlankStart(lines []string) []string {
	for len(lines) > 0 && strings.TrimSpace(lines[0]) == "" {
		lines = lines[1:]
	}
	return lines
}

// flush joins lines without any of their indentation.
func flush(lines []string) model.Texts {
	trimmed := make([]string, len(lines))
	for i, line := range lines {
		trimmed[i] = strings.TrimSpace(line)
	}
	return dedent(trimmed)
}

// dedent joins lines without the indentation of the first.
func dedent(lines []string) model.Texts {
	lines = trimBlankEnd(trimBlankStart(lines))
	if !slices.ContainsFunc(lines, HasWords) {
		return nil
	}
	margin := len(lines[0]) - len(strings.TrimLeft(lines[0], " \t"))
	shifted := make([]string, len(lines))
	for i, line := range lines {
		shifted[i] = Unindent(line, margin)
	}
	return model.Plain(strings.Join(shifted, "\n"))
}

// Unindent removes up to n characters of indentation.
func Unindent(line string, n int) string {
	return line[min(n, len(line)-len(strings.TrimLeft(line, " \t"))):]
}

// headerView is one header as the template shows it: paragraphs of plain lines.
type headerView struct {
	Tag        string
	Paragraphs [][]string
}

func (w *Writer) headers() []headerView {
	var views []headerView
	add := func(tag string, about model.About) {
		view := headerView{Tag: strings.Join(splitLines(tag), " ")}
		for _, texts := range []model.Texts{about.Abstract, about.Description, about.Copyright, about.License} {
			if text := strings.TrimSpace(texts.Comment()); text != "" {
				view.Paragraphs = append(view.Paragraphs, splitLines(text))
			}
		}
		if len(view.Paragraphs) > 0 {
			views = append(views, view)
		}
	}
	add(strings.TrimSpace(fileTag+" "+w.manifest.Layout.Title), w.manifest.About)
	add(binaryTag, w.manifest.BinaryAbout)
	return views
}
