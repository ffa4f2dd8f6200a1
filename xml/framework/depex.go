package framework

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// dispatched lists the types of module that EDK II refuses to build without a
// dependency expression.
var dispatched = []model.ModuleType{
	model.PEIM, model.DXEDriver, model.DXERuntimeDriver, model.DXESALDriver, model.DXESMMDriver,
}

func isDepexSource(s model.Source) bool { return tree.Ext(s.Path) == ".dxs" }

// defaultDepex gives TRUE to a driver that had no dependency expression.
func (r *moduleReader) defaultDepex(pos model.Position) {
	m := r.m
	if m.IsLibrary() || m.IsBinary() || !slices.Contains(dispatched, m.Type) || slices.ContainsFunc(m.Sources, isDepexSource) {
		return
	}
	depex := model.Depex{Entry: model.Entry{Pos: pos}, Expression: "TRUE"}
	if m.Type != model.PEIM {
		depex.Comments.Above = []string{"  # Without an expression, this driver waited for all architectural protocols."}
		r.diags.Warnf(pos, RuleMigration, "%s had no dependency expression, and EDK II needs one of a %s; it is given TRUE", m.Name, m.Type).
			Remedy = "It no longer waits for the architectural protocols. Make it a UEFI_DRIVER, or write in [Depex] what it needs."
	}
	m.Depexes = []model.Depex{depex}
}

// depexes restates each .dxs file in [Depex]. The file stays a source, since the
// build still prefers it and a macro may not mean what its name suggests.
func (l *linker) depexes(m *model.Module, view symbols.View) {
	if m.IsLibrary() || !slices.Contains(dispatched, m.Type) {
		return
	}
	var unread []string
	for _, s := range m.Sources {
		if !isDepexSource(s) {
			continue
		}
		text, ok := translateDepex(l.fsys, m.Resolve(s.Path), func(macro string) string { return l.cName(macro, view) })
		if !ok {
			unread = append(unread, s.Path)
			l.diags.Warnf(s.Pos, RuleMigration, "%s could not be restated in [Depex]", s.Path).
				Remedy = "The build still reads it. Write its expression in [Depex] with C names, then take it out of [Sources]."
			continue
		}
		entry := model.Entry{Pos: s.Pos, Scope: s.Scope, FeatureFlag: s.FeatureFlag}
		entry.Comments.Above = []string{"  # From " + s.Path + ", which the build prefers while [Sources] lists it."}
		m.Depexes = append(m.Depexes, model.Depex{Entry: entry, Expression: text})
	}
	if len(unread) > 0 { // The build's parser wants the section even then.
		entry := model.Entry{Pos: m.Pos}
		entry.Comments.Above = []string{"  # A stand-in: the build takes the expression from " + strings.Join(unread, ", ") + "."}
		m.Depexes = append(m.Depexes, model.Depex{Entry: entry, Expression: "TRUE"})
	}
}

var (
	cComment     = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*`)
	conditional  = regexp.MustCompile(`(?m)^\s*#\s*(if|define)`)
	depexBody    = regexp.MustCompile(`(?s)DEPENDENCY_START(.*)DEPENDENCY_END`)
	depexWord    = regexp.MustCompile(`\w+`)
	depexKeyword = regexp.MustCompile(`^(AND|OR|NOT|TRUE|FALSE|BEFORE|AFTER|SOR)$`)
)

// translateDepex returns a .dxs file as the text of a [Depex] section, provided
// that it needs no preprocessor and that cName knows each of its macros.
func translateDepex(fsys fs.FS, name string, cName func(macro string) string) (string, bool) {
	data, err := textenc.ReadFile(fsys, name, maxFileSize)
	if err != nil {
		return "", false
	}
	decoded, _ := textenc.Decode(name, data)
	source := cComment.ReplaceAllString(decoded.Content, " ")
	body := depexBody.FindStringSubmatch(source)
	if body == nil || conditional.MatchString(source) {
		return "", false
	}
	known := true
	text := depexWord.ReplaceAllStringFunc(oneLine(body[1]), func(word string) string {
		if !depexKeyword.MatchString(word) {
			word = cName(word)
			known = known && word != ""
		}
		return word
	})
	_, err = expr.ParseDepex(text)
	return text, known && err == nil
}

// macroKey is what a GUID's macro and its C name share by convention:
// EFI_HII_PROTOCOL_GUID is gEfiHiiProtocolGuid.
func macroKey(name string) string {
	return strings.ToUpper(strings.ReplaceAll(strings.TrimPrefix(name, "g"), "_", ""))
}
