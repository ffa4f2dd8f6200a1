package pdsc

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

// wizard is a header that the CMSIS Configuration Wizard shows as a form. Its
// macros are those that the EDK II build generates, so PcdLib.h finds them.
type wizard struct {
	Name, Guard string
	Groups      []*settingGroup
}

type settingGroup struct {
	Name     string
	Settings []setting
}

// setting is one PCD. Control is the wizard's annotation for it, and Within is
// the preprocessor line that confines it to its architectures.
type setting struct {
	Control, Prompt, Range       string
	Choices, Help                []string
	Within, Macro, Getter, Value string
}

func wizardHeader(p *model.Package, index *symbols.Index) ([]byte, error) {
	w := wizard{Name: commentText(p.Name), Guard: strings.ToUpper(cName(p.Stem())) + "_PCD_H_"}
	groups := map[string]*settingGroup{}
	spaces := map[string]string{}
	for _, declarations := range declarationsByName(p.PCDs) {
		name := declarations[0].PCDName
		group := groups[name.TokenSpace]
		if group == nil {
			group = &settingGroup{Name: commentText(name.TokenSpace)}
			groups[name.TokenSpace], w.Groups = group, append(w.Groups, group)
		}
		macro := cName(name.Name)
		if spaces[macro] = cmp.Or(spaces[macro], name.TokenSpace); spaces[macro] != name.TokenSpace {
			macro = cName(name.TokenSpace) + "_" + macro
		}
		for i, pcd := range declarations {
			var arch model.Arch
			if len(pcd.Archs) > 0 {
				arch = pcd.Archs[0]
			}
			s := newSetting(pcd, macro, index.All(arch, p).Env())
			s.Within = within(pcd.Archs, s.Macro, i > 0)
			group.Settings = append(group.Settings, s)
		}
	}
	return execute("wizard", w)
}

// declarationsByName groups the declarations of each PCD, one for each set of
// architectures, with the one for all of them last.
func declarationsByName(pcds []model.PCD) [][]*model.PCD {
	var groups [][]*model.PCD
	places := map[model.PCDName]int{}
	for i := range pcds {
		pcd := &pcds[i]
		at, known := places[pcd.PCDName]
		if !known {
			at, places[pcd.PCDName], groups = len(groups), len(groups), append(groups, nil)
		}
		if !slices.ContainsFunc(groups[at], func(other *model.PCD) bool { return slices.Equal(other.Archs, pcd.Archs) }) {
			groups[at] = append(groups[at], pcd)
		}
	}
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b *model.PCD) int { return min(len(b.Archs), 1) - min(len(a.Archs), 1) })
	}
	return groups
}

func within(archs []model.Arch, macro string, fallback bool) string {
	var tests, cpus []string
	for _, arch := range archs {
		cpus = append(cpus, "defined (MDE_CPU_"+cName(string(arch))+")")
	}
	if len(cpus) > 0 {
		tests = append(tests, "("+strings.Join(cpus, " || ")+")")
	}
	if fallback {
		tests = append(tests, "!defined ("+macro+")")
	}
	if len(tests) == 0 {
		return ""
	}
	return "#if " + strings.Join(tests, " && ")
}

var plainString = regexp.MustCompile(`^L?"(?:[ !#-\[\]-~]|\\[\\"nrt])*"$`)

func newSetting(pcd *model.PCD, name string, env expr.Env) setting {
	s := setting{Macro: "_PCD_VALUE_" + name, Prompt: cmp.Or(commentText(pcd.Prompt.String()), name)}
	if len(pcd.Archs) > 0 {
		s.Prompt += " (" + commentText(archList(pcd.Archs, ", ")) + ")"
	}
	s.Help = append([]string{commentText(pcd.FullName())}, commentLines(pcd.Help.String())...)
	for _, check := range pcd.Checks {
		if check.Kind != model.ValidList {
			s.Help = append(s.Help, commentText("Valid: "+string(check.Rule)))
		}
	}
	text := strings.TrimSpace(string(pcd.Default))
	kind, builtin := expr.ParseType(string(pcd.Type))
	value, err := expr.Eval(text, kind, env)
	n, _ := value.Uint()
	switch {
	case err != nil || !builtin || len(pcd.Members) > 0:
		s.Control, s.Prompt = "n", s.Prompt+": only the EDK II build can compute this value"
	case kind == expr.Boolean:
		s.Control, s.Value, s.Getter = "q", strconv.FormatUint(n, 10), "_PCD_GET_MODE_BOOL_"+name
	case kind != expr.Pointer:
		bits := 8 * len(value.Bytes())
		format := numberFormat(text)
		s.Control, s.Value, s.Getter = "o", format(n), fmt.Sprintf("_PCD_GET_MODE_%d_%s", bits, name)
		s.limit(pcd.Checks, math.MaxUint64>>(64-bits), format)
	case plainString.MatchString(text):
		s.Control, s.Value, s.Getter = "s", strings.ReplaceAll(text, "??", `?\?`), "_PCD_GET_MODE_PTR_"+name
	case len(value.Bytes()) == 0:
		s.Control, s.Prompt = "n", s.Prompt+": empty"
	default:
		s.Control, s.Value, s.Range = fmt.Sprintf("a.%d %s", len(value.Bytes()), s.Macro), value.String(), "0..255"
	}
	return s
}

// numberFormat keeps decimal for a default that was written so, because the
// wizard shows a number as the header spells it.
func numberFormat(text string) func(uint64) string {
	return func(n uint64) string {
		if isNumber(text) && n <= math.MaxUint32 {
			return strconv.FormatUint(n, 10)
		}
		return fmt.Sprintf("0x%X", n)
	}
}

// limit gives a number its choices, or else the one range that spans all its
// valid values. The help quotes the exact rule.
func (s *setting) limit(checks []model.Check, largest uint64, format func(uint64) string) {
	var listed, ends []uint64
	for _, check := range checks {
		if list, err := expr.ParseList(string(check.Rule)); check.Kind == model.ValidList && err == nil {
			listed = append(listed, list.Values()...)
		} else if check.Kind == model.ValidRange {
			ends = append(ends, validEnds(string(check.Rule), largest)...)
		}
	}
	if len(ends) > 0 {
		ends = append(ends, listed...)
		s.Range = format(slices.Min(ends)) + "-" + format(slices.Max(ends))
		return
	}
	for _, n := range listed {
		if choice := format(n); !slices.Contains(s.Choices, choice) {
			s.Choices = append(s.Choices, choice)
		}
	}
}

var numbers = regexp.MustCompile(`0[xX][0-9a-fA-F]+|\d+`)

// validEnds returns values of a range that include its least and its greatest.
// Each of those is an end of the type, or next to a number of the rule.
func validEnds(rule string, largest uint64) []uint64 {
	r, err := expr.ParseRange(rule)
	if err != nil {
		return nil
	}
	candidates := []uint64{0, largest}
	for _, text := range numbers.FindAllString(rule, -1) {
		n, _ := model.Number(text).Uint()
		candidates = append(candidates, n-1, n, n+1)
	}
	return slices.DeleteFunc(candidates, func(n uint64) bool { return n > largest || !r.Contains(n) })
}

var (
	lineBreak = regexp.MustCompile(`(?i)<br ?/?>|[\r\n]`)
	bracketed = regexp.MustCompile(`<(\w[^<>]*)>`)
	// The wizard reads anything in angle brackets as an annotation, and has no
	// escape. The operators become the words that EDK II has for them.
	commentSafe = strings.NewReplacer("<<", " SHL ", ">>", " SHR ", "<=", " LE ", ">=", " GE ", "->", " to ", "=>", " to ",
		"<", " LT ", ">", " GT ", "*/", "* /", "/*", "/ *", "??/", "?? /")
)

func commentLines(text string) []string {
	var lines []string
	for _, line := range lineBreak.Split(text, -1) {
		if line = commentText(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// commentText makes text safe for one line of a C comment that the wizard reads.
func commentText(text string) string {
	text = bracketed.ReplaceAllString(lineBreak.ReplaceAllString(text, " "), "[$1]")
	// A replacement can complete another sequence, as in */*.
	text = textenc.OneLine(commentSafe.Replace(commentSafe.Replace(ascii(text))))
	if strings.HasSuffix(text, `\`) {
		text += " ." // or the compiler would join the next line to the comment
	}
	return text
}
