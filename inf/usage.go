package inf

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/model"
)

var (
	usageKinds = []model.UsageKind{
		model.Consumes, model.SometimesConsumes, model.Produces, model.SometimesProduces, model.ToStart, model.ByStart, model.Undefined,
	}
	guidTypes = []model.GUIDType{
		model.EventGUID, model.FileGUID, model.VolumeGUID, model.PlainGUID, model.HIIGUID, model.HOBGUID,
		model.SystemTableGUID, model.TokenSpaceGUID, model.VariableGUID, model.UndefinedGUID,
	}
	variable = regexp.MustCompile(`^Variable\s*:\s*(L?"(?:[^"\\]|\\.)*"|\w+)`)
)

const notifyWord = "NOTIFY"

// parseUsage reads a comment such as `## CONSUMES ## Variable:L"Lang" # why`.
// Only a GUID's usage has a type. stated is false if the comment is all help.
func parseUsage(comment string, typed bool) (u model.Usage, stated bool) {
	rest := manifest.Body(comment)
	for {
		word := rest
		if end := strings.IndexAny(rest, "# \t"); end >= 0 {
			word = rest[:end]
		}
		// A type is an ordinary word too, so it counts only when it stands alone.
		after := strings.TrimSpace(rest[len(word):])
		kind := slices.IndexFunc(guidTypes, func(t model.GUIDType) bool { return strings.EqualFold(string(t), word) })
		switch wantsType := typed && u.Type == ""; {
		case u.Kind == "" && slices.Contains(usageKinds, model.UsageKind(word)):
			u.Kind = model.UsageKind(word)
		case !u.Notify && word == notifyWord:
			u.Notify = true
		case wantsType && strings.HasPrefix(word, "Variable") && variable.MatchString(rest):
			m := variable.FindStringSubmatch(rest)
			u.Type, u.Variable, after = model.VariableGUID, m[1], rest[len(m[0]):]
		case wantsType && kind >= 0 && (after == "" || after[0] == '#'):
			u.Type = guidTypes[kind]
		default:
			u.Help = model.Plain(rest)
			return u, stated
		}
		rest, stated = manifest.Body(after), true
	}
}

// takeUsages takes an entry's usages out of the comments that touch it. A
// comment that follows a usage continues its help.
func takeUsages(c *model.Comments, typed bool) []model.Usage {
	var usages []model.Usage
	apart, block := manifest.Adjoining(c.Above)
	for i, line := range block {
		u, stated := parseUsage(line, typed)
		switch last := len(usages) - 1; {
		case stated:
			if last < 0 {
				c.Above = slices.Concat(apart, block[:i])
			}
			usages = addUsage(usages, u, typed)
		case last >= 0:
			usages[last].Help = model.Plain(strings.TrimSpace(usages[last].Help.Comment() + "\n" + u.Help.Comment()))
		}
	}
	if u, stated := parseUsage(c.Beside, typed); stated || len(usages) == 0 && len(u.Help) > 0 {
		usages, c.Beside = addUsage(usages, u, typed), ""
	}
	if len(c.Above) == 0 {
		c.Above = nil
	}
	return usages
}

// maxUsagesOnLine bounds the splitting of "## CONSUMES ## PRODUCES ...". The rest is help.
const maxUsagesOnLine = 8

// addUsage adds u, and the further usages that its line holds in place of help.
func addUsage(usages []model.Usage, u model.Usage, typed bool) []model.Usage {
	for range maxUsagesOnLine {
		next, _ := parseUsage(u.Help.Comment(), typed)
		if next.Kind == "" || next.Kind == model.Undefined {
			break
		}
		u.Help = nil
		usages, u = joinNotify(usages, u), next
	}
	return joinNotify(usages, u)
}

// joinNotify joins a lone NOTIFY to the usage before it, as the specification has it.
func joinNotify(usages []model.Usage, u model.Usage) []model.Usage {
	if n := len(usages); n > 0 && u.Notify && u.Kind == "" && u.Type == "" {
		if last := &usages[n-1]; !last.Notify && (len(last.Help) == 0 || len(u.Help) == 0) {
			last.Notify, last.Help = true, append(last.Help, u.Help...)
			return usages
		}
	}
	return append(usages, u)
}

// usageComment returns the lines that [parseUsage] and [takeUsages] read. With
// oneLine, there is at most one.
func usageComment(u model.Usage, oneLine bool) []string {
	var words, lines []string
	if u.Kind != "" {
		words = append(words, fmt.Sprintf("## %-*s", len(model.SometimesConsumes), u.Kind))
	}
	switch {
	case u.Variable != "" && u.Type != "" && u.Type != model.VariableGUID:
		words = append(words, "## "+string(u.Type), "# "+u.Variable)
	case u.Variable != "":
		words = append(words, "## Variable:"+u.Variable)
	case u.Type != "" && (u.Kind != "" || u.Type != model.UndefinedGUID):
		words = append(words, "## "+string(u.Type))
	}
	if u.Notify && len(words) > 0 && !oneLine {
		lines, words = []string{strings.TrimSpace(strings.Join(words, "  "))}, nil
	}
	if u.Notify {
		words = append(words, "## "+notifyWord)
	}
	help := strings.TrimSpace(u.Help.Comment())
	if oneLine {
		help = manifest.OneLine(help)
	}
	helpLines := manifest.Commented(help, "# ", "# ")
	if len(helpLines) > 0 {
		words, helpLines = append(words, helpLines[0]), helpLines[1:]
	}
	if len(words) > 0 {
		lines = append(lines, strings.TrimSpace(strings.Join(words, "  ")))
	}
	return append(lines, helpLines...)
}
