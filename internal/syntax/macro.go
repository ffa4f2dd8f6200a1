package syntax

import (
	"fmt"
	"regexp"
	"strings"
)

// MaxExpansion is the most text that macros may add to one file, in bytes.
const MaxExpansion = 16 << 20

// Macros holds the DEFINE statements met so far. The zero Macros has none.
type Macros struct {
	values map[string]string
	added  int
}

// Define sets a macro to a value that is already expanded.
func (m *Macros) Define(name, value string) {
	if m.values == nil {
		m.values = map[string]string{}
	}
	m.values[name] = value
}

var (
	macroUse        = regexp.MustCompile(`\$\(\w+\)`)
	macroDefinition = regexp.MustCompile(`^DEFINE\s+(\w+)\s*=\s*(.*)$`)
)

// CutDefinition splits a "DEFINE NAME = value" statement.
func CutDefinition(text string) (name, value string, ok bool) {
	if !strings.HasPrefix(text, "DEFINE") {
		return "", "", false
	}
	m := macroDefinition.FindStringSubmatch(text)
	if m == nil {
		return "", "", false
	}
	return m[1], m[2], true
}

// Expand replaces each $(NAME) that is defined, and lists those uses in order.
// An unknown one stays, since the build may define it.
func (m *Macros) Expand(text string) (expanded string, uses []string, err error) {
	if len(m.values) == 0 || !strings.Contains(text, "$(") {
		return text, nil, nil
	}
	length := len(text)
	expanded = macroUse.ReplaceAllStringFunc(text, func(use string) string {
		name := use[2 : len(use)-1]
		value, defined := m.values[name]
		if !defined || err != nil {
			return use
		}
		length, m.added = length+len(value), m.added+len(value)
		if length > MaxLine || m.added > MaxExpansion {
			err = fmt.Errorf("macros expand to more than %d MiB on a line, or %d MiB in all", MaxLine>>20, MaxExpansion>>20)
		}
		uses = append(uses, name)
		return value
	})
	return strings.TrimSpace(expanded), uses, err
}

// Contract undoes [Macros.Expand] for each use whose value the text still holds.
func (m *Macros) Contract(text string, uses []string) string {
	var b strings.Builder
	for _, name := range uses {
		value := m.values[name]
		if before, after, found := strings.Cut(text, value); found && value != "" {
			b.WriteString(before + "$(" + name + ")")
			text = after
		}
	}
	if b.Len() == 0 {
		return text
	}
	return b.String() + text
}
