package check

import (
	"fmt"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// hasStrings reports whether the manifest names a UNI file that was read.
// A description from another tool has no Syntax, and there the name is only that
// of a file to write.
func (c *manifestCheck) hasStrings() bool {
	m := c.manifest
	return m.Strings.Path != "" && (c.isText() || m.Syntax != 0) &&
		!c.reading.has(stringsPos(m), model.RuleMissingHeader)
}

func stringsPos(m *model.Manifest) model.Position {
	return definePos(m, "MODULE_UNI_FILE", "PACKAGE_UNI_FILE")
}

// expectStrings reports those of the named strings that have no translation.
func (c *manifestCheck) expectStrings(pos model.Position, wanted ...model.NamedString) {
	var missing []string
	for _, s := range wanted {
		if len(s.Texts.Translations()) == 0 {
			missing = append(missing, s.Name)
		}
	}
	if len(missing) > 0 {
		c.warnf(pos, ruleMissingString, "%s lacks %s", c.manifest.Strings.Path, strings.Join(missing, " and ")).
			Remedy = "Add a line such as: #string " + missing[0] + ` #language en-US "..."`
	}
}

func (c *manifestCheck) headerStrings(prefix string) {
	if c.hasStrings() {
		c.expectStrings(stringsPos(c.manifest), model.NamedString{Name: prefix + "_ABSTRACT", Texts: c.manifest.Abstract},
			model.NamedString{Name: prefix + "_DESCRIPTION", Texts: c.manifest.Description})
	}
}

func (c *packageCheck) pcdStrings() {
	if !c.hasStrings() {
		return
	}
	seen := map[string]bool{}
	for _, pcd := range c.pkg.PCDs {
		stem := "STR_" + pcd.TokenSpace + "_" + pcd.Name
		if !seen[stem] {
			c.expectStrings(pcd.Pos, model.NamedString{Name: stem + "_PROMPT", Texts: pcd.Prompt}, model.NamedString{Name: stem + "_HELP", Texts: pcd.Help})
		}
		seen[stem] = true
	}
	for _, e := range c.pkg.Errors {
		if n, ok := e.Number.Uint(); ok {
			c.expectStrings(e.Pos, model.NamedString{Name: fmt.Sprintf("STR_%s_ERR_%X", e.TokenSpace, n), Texts: e.Message})
		}
	}
}
