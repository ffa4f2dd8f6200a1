package workspace

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

const (
	toolsDefFile = "Conf/tools_def.txt"
	// toolsDefID is the Identifier of the UserExtensions that add to it.
	toolsDefID = "ToolsDef"
	// toolsDefMark starts the comments around what was added.
	toolsDefMark = "# edkpack: "
)

// toolsDefBlock is what a distribution added to tools_def.txt.
type toolsDefBlock struct {
	Lines []string `json:"lines"`
	// Created tells that the file came with an installation, and may go with the last.
	Created bool `json:"created,omitempty"`
}

// toolsDef is the file while a plan edits it. It is kept as bytes, so that
// whatever is outside the blocks stays exactly as it was.
type toolsDef struct {
	before, text string
	mode         fs.FileMode
	created      bool
}

func (p *Plan) openToolsDef() *toolsDef {
	if p.toolsDef != nil {
		return p.toolsDef
	}
	p.toolsDef = &toolsDef{mode: 0o666, created: true}
	e := p.home.view.entry(toolsDefFile)
	if e == nil {
		return p.toolsDef
	}
	data, err := textenc.ReadFile(p.home.view.fsys, toolsDefFile, textenc.MaxManifest)
	info, infoErr := e.Info()
	if err != nil || infoErr != nil || !e.Type().IsRegular() || slices.Contains(data, 0) {
		p.diags.Errorf(model.Position{File: toolsDefFile}, ruleTools, "this is not a plain file of 8-bit text that can be read, so it cannot be changed")
		return p.toolsDef
	}
	created := slices.ContainsFunc(p.workspace.installed, func(d *Distribution) bool { return d.ToolsDef != nil && d.ToolsDef.Created })
	p.toolsDef = &toolsDef{before: string(data), text: string(data), mode: info.Mode().Perm(), created: created}
	return p.toolsDef
}

func markers(guid model.GUID) (begin, end string) {
	return toolsDefMark + "begin " + guid.String(), toolsDefMark + "end " + guid.String()
}

// add starts with a line ending, as the last line may have none.
func (t *toolsDef) add(guid model.GUID, lines []string) {
	newline := "\n"
	if strings.Contains(t.text, "\r\n") {
		newline = "\r\n"
	}
	begin, end := markers(guid)
	t.text += newline + strings.Join(slices.Concat([]string{begin}, lines, []string{end}), newline) + newline
}

// cut takes a block out, and returns its lines as they are now.
func (t *toolsDef) cut(guid model.GUID) (lines []string, found bool) {
	begin, end := markers(guid)
	head, rest, _ := strings.Cut(t.text, begin)
	inner, tail, found := strings.Cut(rest, end)
	if !found {
		return nil, false
	}
	tail = strings.TrimPrefix(strings.TrimPrefix(tail, "\r"), "\n")
	short := strings.TrimSuffix(strings.TrimSuffix(head, "\n"), "\r")
	// The line ending that add put first must stay if it now divides two lines.
	if tail == "" || short == "" || strings.HasSuffix(short, "\n") || tail[0] == '\r' || tail[0] == '\n' {
		head = short
	}
	t.text = head + tail
	return splitLines(inner), true
}

func splitLines(text string) (lines []string) {
	for _, line := range strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if line = strings.TrimSpace(line); line != "" && !strings.Contains(line, toolsDefMark) {
			lines = append(lines, line)
		}
	}
	return lines
}

func (p *Plan) takeToolsDef(d *Distribution) {
	if d.ToolsDef == nil {
		return
	}
	if lines, found := p.openToolsDef().cut(d.GUID); found && !slices.Equal(lines, d.ToolsDef.Lines) {
		p.edited = append(p.edited, fmt.Sprintf("%s (the lines of %s)", toolsDefFile, d.Name))
	}
}

func (p *Plan) planToolsDef() {
	for _, a := range p.arriving {
		p.applyToolsDef(a)
	}
	t := p.toolsDef
	if t == nil || t.text == t.before {
		return
	}
	p.home.remove(toolsDefFile)
	if t.text != "" || !t.created {
		f := document(toolsDefFile, []byte(t.text))
		f.mode = t.mode
		p.home.put(f)
	}
}

// applyToolsDef needs consent, since those lines choose the programs that a
// build runs. A replacement has it for the very lines that are there already.
func (p *Plan) applyToolsDef(a *arrival) {
	var lines []string
	all := slices.Clone(a.source.Extensions)
	for _, pkg := range a.source.Packages {
		all = append(all, pkg.Extensions...)
	}
	for _, e := range all {
		if identifier(e) == toolsDefID && e.Markup {
			p.diags.Warnf(e.Pos, ruleTools, "this ToolsDef extension holds XML and not lines of %s, so it is ignored", toolsDefFile)
		} else if identifier(e) == toolsDefID {
			lines = append(lines, splitLines(e.Text)...)
		}
	}
	if len(lines) == 0 {
		return
	}
	if old := a.replaces; !p.request.ApplyToolsDef && (old == nil || old.ToolsDef == nil || !slices.Equal(old.ToolsDef.Lines, lines)) {
		p.diags.Warnf(model.Position{}, ruleTools, "%s has lines for %s, which were not applied", a.Archive, toolsDefFile).
			Remedy = strings.Join(append(p.shorten(lines), "Give --apply-tools-def to add them."), "\n")
		return
	}
	t := p.openToolsDef()
	if p.home.view.entry(toolsDefFile) == nil {
		p.diags.Warnf(model.Position{}, ruleTools, "there was no %s, so it holds nothing but the lines of %s", toolsDefFile, a.Name).
			Remedy = "edksetup copies its template only where there is no such file; put the template's text above those lines."
	}
	t.add(a.GUID, lines)
	a.ToolsDef, a.ModifiedToolsDef = &toolsDefBlock{Lines: lines, Created: t.created}, true
}
