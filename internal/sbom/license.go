package sbom

import (
	"regexp"
	"slices"
	"strings"

	cdx "github.com/CycloneDX/cyclonedx-go"

	"github.com/edkpack/edkpack/model"
)

// commonIDs are the SPDX identifiers that firmware uses. CycloneDX allows only
// listed ones as an id or in an expression, so any other is written as a name.
var commonIDs = strings.Fields(`0BSD Apache-2.0 BSD-1-Clause BSD-2-Clause BSD-2-Clause-Patent BSD-3-Clause
	BSD-3-Clause-Clear BSD-4-Clause BSL-1.0 CC-BY-4.0 CC0-1.0 EPL-1.0 EPL-2.0 GPL-2.0 GPL-2.0-only GPL-2.0-or-later
	GPL-3.0-only GPL-3.0-or-later ISC LGPL-2.1-only LGPL-2.1-or-later LGPL-3.0-only LGPL-3.0-or-later MIT MIT-0
	MPL-2.0 OpenSSL Python-2.0 Unlicense Zlib`)

// commonExceptions are those that may follow WITH.
var commonExceptions = strings.Fields(`Classpath-exception-2.0 GCC-exception-2.0 GCC-exception-3.1 Linux-syscall-note LLVM-exception`)

const term = `\(*[\w.+:-]+\)*`

var (
	spdxTag        = regexp.MustCompile(`(?i)SPDX-License-Identifier:[ \t]*(` + term + `(?: +(?:AND|OR|WITH) +` + term + `)*)`)
	spdxExpression = regexp.MustCompile(`^` + term + `(?: +(?:AND|OR|WITH) +` + term + `)+$`)
)

// notices are the addresses by which headers older than SPDX name one licence.
var notices = []struct{ address, id string }{
	{"opensource.org/licenses/bsd-license", "BSD-2-Clause"},
	{"apache.org/licenses/license-2.0", "Apache-2.0"},
}

// licenses names the licence of a header. One that it cannot name is attached whole.
func licenses(text string) *cdx.Licenses {
	if text = strings.TrimSpace(text); text == "" {
		return nil
	}
	found := expressions(text)
	if len(found) == 0 {
		attached := &cdx.AttachedText{ContentType: "text/plain", Content: text}
		return &cdx.Licenses{{License: &cdx.License{Name: "Unidentified license", Text: attached}}}
	}
	if id := commonID(found[0]); id != "" && len(found) == 1 {
		return &cdx.Licenses{{License: &cdx.License{ID: id}}}
	}
	for i, expression := range found {
		if len(found) > 1 && strings.Contains(expression, " ") {
			found[i] = "(" + expression + ")"
		}
	}
	all := strings.Join(found, " AND ")
	if !isKnown(all) {
		return &cdx.Licenses{{License: &cdx.License{Name: all}}}
	}
	return &cdx.Licenses{{Expression: all}}
}

// isKnown reports whether an expression is sure to be valid SPDX.
func isKnown(expression string) bool {
	words := strings.Fields(strings.NewReplacer("(", " ", ")", " ").Replace(expression))
	for i := 0; i < len(words); i += 2 {
		known := commonID(strings.TrimSuffix(words[i], "+")) != "" || strings.HasPrefix(words[i], "LicenseRef-")
		if i > 0 && words[i-1] == "WITH" {
			known = slices.Contains(commonExceptions, words[i])
		}
		if !known {
			return false
		}
	}
	return strings.Count(expression, "(") == strings.Count(expression, ")")
}

// licenseText returns a header's licence. The model takes the first SPDX line
// for all of it, and so has any further ones in the prose.
func licenseText(about model.About) string {
	text := about.License.String()
	if !spdxTag.MatchString(text) {
		return text
	}
	further := spdxTag.FindAllString(about.Abstract.Comment()+"\n"+about.Description.Comment(), -1)
	return strings.Join(append([]string{text}, further...), "\n")
}

// catalogLicenses names the licences of a pack's sets, if each has an SPDX identifier.
func catalogLicenses(c *model.Catalog) *cdx.Licenses {
	var tags strings.Builder
	for _, set := range c.LicenseSets {
		for _, license := range set.Licenses {
			if license.SPDX == "" {
				return nil
			}
			tags.WriteString("SPDX-License-Identifier: " + license.SPDX + "\n")
		}
	}
	return licenses(tags.String())
}

func expressions(text string) []string {
	if commonID(text) != "" || spdxExpression.MatchString(text) {
		return []string{text}
	}
	var found []string
	for _, match := range spdxTag.FindAllStringSubmatch(text, -1) {
		found = append(found, strings.TrimRight(match[1], "."))
	}
	for _, notice := range notices {
		if len(found) == 0 && strings.Contains(strings.ToLower(text), notice.address) {
			found = append(found, notice.id)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func commonID(text string) string {
	if i := slices.IndexFunc(commonIDs, func(id string) bool { return strings.EqualFold(id, text) }); i >= 0 {
		return commonIDs[i]
	}
	return ""
}
