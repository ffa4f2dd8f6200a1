package framework

import (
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

// architectural lists the protocols that a DXE driver without an expression
// waits for. Given exactly these, the EDK II build leaves the expression out.
var architectural = []string{
	"gEfiBdsArchProtocolGuid", "gEfiCpuArchProtocolGuid", "gEfiMetronomeArchProtocolGuid",
	"gEfiMonotonicCounterArchProtocolGuid", "gEfiRealTimeClockArchProtocolGuid", "gEfiResetArchProtocolGuid",
	"gEfiRuntimeArchProtocolGuid", "gEfiSecurityArchProtocolGuid", "gEfiTimerArchProtocolGuid",
	"gEfiVariableArchProtocolGuid", "gEfiVariableWriteArchProtocolGuid", "gEfiWatchdogTimerArchProtocolGuid",
}

// depexes restates each .dxs file in [Depex]. The file stays a source, so that
// the module builds as it did even where the expression is beyond us.
func (l *linker) depexes(m *model.Module, view symbols.View) {
	if m.IsLibrary() || m.IsBinary() || !slices.Contains(dispatched, m.Type) {
		return
	}
	var unread []string
	for _, s := range m.Sources {
		if tree.Ext(s.Path) != ".dxs" {
			continue
		}
		text, ok := translateDepex(readC(l.fsys, m.Resolve(s.Path)), func(macro string) string { return l.cName(macro, m, view) })
		if !ok {
			unread = append(unread, s.Path)
			l.diags.Warnf(s.Pos, RuleMigration, "%s could not be restated in [Depex]", s.Path).
				Remedy = "The build still reads it. Write its expression in [Depex] with C names, then take it out of [Sources]."
			continue
		}
		addDepex(m, s.Entry, text, "From "+s.Path+", which the build prefers while [Sources] lists it.")
	}
	switch {
	case len(unread) > 0: // The build's parser wants the section even then.
		addDepex(m, model.Entry{Pos: m.Pos}, "TRUE", "A stand-in: the build takes the expression from "+strings.Join(unread, ", ")+".")
	case len(m.Depexes) == 0:
		l.impliedDepex(m, view)
	}
}

// impliedDepex states what a driver without an expression waited for.
func (l *linker) impliedDepex(m *model.Module, view symbols.View) {
	const waited = "Without an expression, this driver waited for all architectural protocols."
	undeclared := func(name string) bool {
		_, found := view.Find(name, symbols.Protocol)
		return !found
	}
	switch entry := (model.Entry{Pos: m.Pos}); {
	case m.Type == model.PEIM:
		m.Depexes = []model.Depex{{Entry: entry, Expression: "TRUE"}}
	case slices.ContainsFunc(architectural, undeclared):
		addDepex(m, entry, "TRUE", waited)
		l.diags.Warnf(m.Pos, RuleMigration, "%s had no dependency expression, and EDK II needs one of a %s; it is given TRUE", m.Name, m.Type).
			Remedy = "It no longer waits for the architectural protocols, which its packages do not declare. " +
			"Make it a UEFI_DRIVER, or write in [Depex] what it needs."
	default:
		addDepex(m, entry, strings.Join(architectural, " AND\n"), waited)
	}
}

func addDepex(m *model.Module, entry model.Entry, expression, comment string) {
	entry.Comments.Above = []string{"  # " + comment}
	m.Depexes = append(m.Depexes, model.Depex{Entry: entry, Expression: expression})
}

var (
	conditional  = regexp.MustCompile(`(?m)^\s*#\s*(if|define)`)
	depexBody    = regexp.MustCompile(`(?s)DEPENDENCY_START(.*)DEPENDENCY_END`)
	depexWord    = regexp.MustCompile(`\w+`)
	depexKeyword = regexp.MustCompile(`^(AND|OR|NOT|TRUE|FALSE|BEFORE|AFTER|SOR)$`)
)

// translateDepex returns the source of a .dxs file as the text of a [Depex] section,
// provided that it needs no preprocessor and that cName knows each of its macros.
func translateDepex(source string, cName func(macro string) string) (string, bool) {
	body := depexBody.FindStringSubmatch(source)
	if body == nil || conditional.MatchString(source) {
		return "", false
	}
	known := true
	text := depexWord.ReplaceAllStringFunc(textenc.OneLine(body[1]), func(word string) string {
		if !depexKeyword.MatchString(word) {
			word = cName(word)
			known = known && word != ""
		}
		return word
	})
	_, err := expr.ParseDepex(text)
	return text, known && err == nil
}
