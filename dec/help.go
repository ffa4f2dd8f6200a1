package dec

import (
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/model"
)

const (
	classTag  = "@libraryclass"
	promptTag = "@Prompt"
)

// takeHelp takes an entry's help out of the comments that touch it, and its
// module types out of the one beside it. Help starts at a line with "##". A
// tagged entry, one that had a prompt or a check, may do without that mark.
func takeHelp(e *model.Entry, tagged bool) model.Texts {
	takeModuleTypes(e)
	apart, block := manifest.Adjoining(e.Comments.Above)
	start := slices.IndexFunc(block, opensHelp)
	if start < 0 && tagged {
		start = slices.IndexFunc(block, manifest.HasWords)
	}
	help := ""
	if start >= 0 {
		help = helpText(block[start:])
	}
	if help != "" {
		e.Comments.Above = slices.Concat(apart, block[:start])
	}
	// The writer parts documented entries with a blank line of its own.
	if len(e.Comments.Above) == 0 || (help != "" || tagged) && slices.Equal(e.Comments.Above, []string{""}) {
		e.Comments.Above = nil
	}
	return model.Plain(help)
}

func opensHelp(line string) bool {
	_, isClass := manifest.CutTag(line, classTag)
	return isClass || strings.HasPrefix(strings.TrimSpace(line), "##") && manifest.HasWords(line)
}

func helpText(lines []string) string {
	text := make([]string, len(lines))
	for i, line := range lines {
		text[i] = manifest.Unindent(manifest.Uncomment(line), 2)
	}
	return strings.TrimSpace(strings.Join(text, "\n"))
}

// classHelp is a library class's help without its tag, and the indentation that aligned with that.
func classHelp(help model.Texts) model.Texts {
	text, tagged := manifest.CutTag(help.Comment(), classTag)
	if !tagged || text == "" {
		return help
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return model.Plain(strings.Join(lines, "\n"))
}

// takeModuleTypes reads a comment such as "## PEIM DXE_DRIVER".
func takeModuleTypes(e *model.Entry) {
	list, found := strings.CutPrefix(e.Comments.Beside, "##")
	if !found {
		return
	}
	list, rest, more := strings.Cut(list, "#")
	var types []model.ModuleType
	for word := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' || r == ' ' || r == '\t' }) {
		if types = append(types, model.ModuleType(word)); !model.ModuleType(word).Known() {
			return
		}
	}
	if len(types) > 0 {
		e.ModuleTypes, e.Comments.Beside = types, ""
		if more {
			e.Comments.Beside = "#" + rest
		}
	}
}

var checkLine = regexp.MustCompile(`^\s*#+\s*@(ValidRange|ValidList|Expression)\b\s*(.*)$`)

// takeTags takes a PCD's prompt and checks out of its comments. As in the build,
// every check since the statement before counts, however far above it stands.
func takeTags(pcd *model.PCD) {
	above := pcd.Comments.Above
	apart, _ := manifest.Adjoining(above)
	var kept, prompts []string
	for i, line := range above {
		if !strings.Contains(line, "@") {
			kept = append(kept, line)
		} else if m := checkLine.FindStringSubmatch(line); m != nil {
			pcd.Checks = append(pcd.Checks, parseCheck(m, model.Position{File: pcd.Pos.File, Line: pcd.Pos.Line - len(above) + i}))
		} else if prompt, found := manifest.CutTag(line, promptTag); found && prompt != "" && i >= len(apart) {
			prompts = append(prompts, prompt)
		} else {
			kept = append(kept, line)
		}
	}
	pcd.Comments.Above, pcd.Prompt = kept, model.Plain(strings.Join(prompts, "\n"))
}

func parseCheck(match []string, pos model.Position) model.Check {
	line, rule := match[0], match[2]
	c := model.Check{Kind: model.CheckKind(match[1])}
	if m := numbered.FindStringSubmatch(rule); m != nil {
		c.Error, rule = model.Number(m[1]), m[2]
	}
	pos.Column = len([]rune(line[:len(line)-len(rule)])) + 1
	c.Pos, c.Rule = pos, model.Expression(rule)
	return c
}

// helpComment returns the lines that [takeHelp] reads.
func helpComment(help string) []string {
	lines := manifest.Commented(strings.TrimSpace(help), "## ", "#  ")
	for i, line := range lines {
		// Help that starts like a check must not become one.
		if strings.Contains(line, "@") && checkLine.MatchString(line) {
			lines[i] = strings.Replace(line, "@", "(@)", 1)
		}
	}
	return lines
}
