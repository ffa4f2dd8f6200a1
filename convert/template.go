package convert

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"text/template"
	"unicode/utf8"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/templates"
)

// RenderTemplate renders the input's [model.Distribution] through a user's own
// Go template, which may call [templates.Funcs], eval and declaration. The
// result is UTF-8, with CRLF line endings if the template has them.
func (in *Input) RenderTemplate(doc model.Document) ([]byte, model.Diagnostics) {
	text, diags := textenc.Decode(doc.Path, doc.Data)
	if diags.HasErrors() {
		return nil, diags
	}
	var out boundedBuffer
	t, err := template.New(templateName).Funcs(templates.Funcs()).Funcs(in.templateFuncs()).Parse(text.Content)
	if err == nil {
		err = t.Execute(&out, in.Distribution)
	}
	if err != nil {
		return nil, append(diags, templateError(doc.Path, text.Content, err))
	}
	if text.Newline == model.CRLF {
		return bytes.ReplaceAll(out.data, []byte("\n"), []byte("\r\n")), diags
	}
	return out.data, diags
}

// templateFuncs returns the functions that need the input's declarations.
func (in *Input) templateFuncs() template.FuncMap {
	view := symbols.New(in.Distribution.Packages, in.External).All("")
	return template.FuncMap{
		"eval": func(t model.DatumType, e model.Expression) string {
			typ, _ := expr.ParseType(string(t))
			if value, err := expr.Eval(string(e), typ, view.Env()); err == nil {
				return value.String()
			}
			return ""
		},
		"declaration": func(name string) *symbols.Symbol {
			if s, ok := view.Find(name); ok {
				return &s
			}
			return nil
		},
	}
}

// templateName stands for the file in errors, as a path could hold a colon.
const templateName = "template"

var templatePlace = regexp.MustCompile(`^template: ` + templateName + `:(\d+)(?::(\d+))?: (?:executing "[^"]*" at )?`)

func templateError(name, text string, err error) model.Diagnostic {
	d := model.Diagnostic{Position: model.Position{File: name}, Severity: model.Error, Rule: model.RuleSyntax, Summary: err.Error()}
	if errors.Is(err, errOutputTooLarge) {
		d.Rule = model.RuleLimit
	}
	place := templatePlace.FindStringSubmatch(d.Summary)
	if place == nil {
		return d
	}
	d.Summary = strings.ReplaceAll(d.Summary[len(place[0]):], " at "+templateName+":", " at line ")
	d.Line, _ = strconv.Atoi(place[1])
	// The library counts bytes from 0.
	if offset, err := strconv.Atoi(place[2]); err == nil {
		line := strings.Split(text, "\n")[d.Line-1]
		d.Column = utf8.RuneCountInString(line[:min(offset, len(line))]) + 1
	}
	if strings.Contains(d.Summary, "can't evaluate field") {
		d.Remedy = "Fields have their Go names, such as .Packages and .GUIDs; docs/scripting.md lists them."
	}
	return d
}

const maxTemplateOutput = 64 << 20

var errOutputTooLarge = fmt.Errorf("the template writes more than %d MiB", maxTemplateOutput>>20)

// boundedBuffer stops a template that would fill the memory.
type boundedBuffer struct{ data []byte }

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if len(b.data)+len(p) > maxTemplateOutput {
		return 0, errOutputTooLarge
	}
	b.data = append(b.data, p...)
	return len(p), nil
}
