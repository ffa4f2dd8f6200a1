package manifest

import (
	"slices"
	"strings"
	"unicode"

	"github.com/edkpack/edkpack/model"
)

// Body returns a comment without its hashes and its outer white space.
func Body(comment string) string {
	return strings.TrimSpace(strings.TrimLeft(strings.TrimSpace(comment), "#"))
}

// Uncomment returns a comment without its hashes, keeping the indentation after them.
func Uncomment(comment string) string { return strings.TrimLeft(strings.TrimSpace(comment), "#") }

// Adjoining splits the comments above a line into the block that touches the
// line, and whatever a blank line parts from it.
func Adjoining(above []string) (apart, block []string) {
	start := len(above)
	for start > 0 && above[start-1] != "" {
		start--
	}
	return above[:start:start], above[start:]
}

// CutTag returns what follows a tag such as "@Prompt" at the start of a comment.
func CutTag(comment, tag string) (rest string, found bool) {
	body := Body(comment)
	if len(body) < len(tag) || !strings.EqualFold(body[:len(tag)], tag) {
		return "", false
	}
	rest = body[len(tag):]
	return strings.TrimSpace(rest), rest == "" || !isWordy(rune(rest[0])) && rest[0] != '_'
}

// Lines returns all of a line's comments as whole lines.
func Lines(c model.Comments) []string {
	if c.Beside == "" {
		return c.Above
	}
	return append(slices.Clip(c.Above), indent+c.Beside)
}

// HasWords reports whether s is more than a rule or a blank.
func HasWords(s string) bool { return strings.ContainsFunc(s, isWordy) }

func isWordy(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// Commented returns text as comment lines: the first after one prefix, the rest after another.
func Commented(text, first, rest string) []string {
	if text == "" {
		return nil
	}
	lines := splitLines(text)
	for i, line := range lines {
		lines[i] = strings.TrimRight(first+line, " ")
		first = rest
	}
	return lines
}

// splitLines splits at whatever some reader of these files takes for the end of
// a line, and blanks the other control characters.
func splitLines(text string) []string {
	if !strings.ContainsFunc(text, isUnsafe) {
		return []string{text}
	}
	text = strings.Map(func(r rune) rune {
		switch {
		case r == '\r' || r == '\n':
			return '\n'
		case isUnsafe(r):
			return ' '
		}
		return r
	}, strings.ReplaceAll(text, "\r\n", "\n"))
	return strings.Split(text, "\n")
}

func isUnsafe(r rune) bool {
	return r != '\t' && unicode.IsControl(r) || r == '\u2028' || r == '\u2029'
}

// withoutLoneBlank drops the one blank line that a writer puts there by itself.
func withoutLoneBlank(above []string) []string {
	if len(above) == 0 || len(above) == 1 && above[0] == "" {
		return nil
	}
	return above
}

func trimBlankEnd(lines []string) []string {
	for len(lines) > 0 && strings.TrimSpace(lines[len(lines)-1]) == "" {
		lines = lines[:len(lines)-1]
	}
	if len(lines) == 0 {
		return nil
	}
	return lines
}

// The tags that say in a comment what the specifications have no statement for.
const (
	clonedFromTag  = "@ClonedFrom"
	recommendedTag = "@RecommendedInstance"
)

// takeID takes a "@Tag GUID version" line out of some comments.
func takeID(comments []string, tag string, id *model.ID) []string {
	for i, line := range comments {
		rest, found := CutTag(line, tag)
		if !found {
			continue
		}
		guid, version, _ := strings.Cut(rest, " ")
		if parsed, err := model.ParseID(guid, model.Version(strings.TrimSpace(version))); err == nil && !parsed.GUID.IsZero() {
			*id = parsed
			return slices.Concat(comments[:i], comments[i+1:])
		}
	}
	return comments
}

func idComment(tag string, id model.ID) []string {
	if id.GUID.IsZero() {
		return nil
	}
	return []string{strings.TrimSpace("# " + tag + " " + id.GUIDText() + " " + string(id.Version))}
}

// TakeRecommended takes a library class's recommended instance out of its comments.
func TakeRecommended(c *model.Comments) (id model.ID) {
	c.Above = takeID(c.Above, recommendedTag, &id)
	return id
}

// RecommendedComment returns the line that [TakeRecommended] reads, if there is an instance.
func RecommendedComment(id model.ID) []string { return idComment(recommendedTag, id) }
