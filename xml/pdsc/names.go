package pdsc

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

// The lengths that CMSIS allows.
const (
	maxPart            = 32
	maxDescription     = 256
	advisedDescription = 128
)

// ascii drops accents, and replaces whatever else is not printable ASCII.
func ascii(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsSpace(r) || unicode.IsControl(r):
			return ' '
		case r == '‘' || r == '’':
			return '\''
		case r == '“' || r == '”':
			return '"'
		case unicode.Is(unicode.Pd, r):
			return '-'
		case r > '~':
			return '?'
		}
		return r
	}, norm.NFKD.String(s))
}

// summary returns text as a description: one short line of ASCII.
func summary(text string) string {
	text = textenc.OneLine(ascii(text))
	if len(text) <= advisedDescription {
		return text
	}
	text = text[:advisedDescription-len("...")]
	if space := strings.LastIndexByte(text, ' '); space > advisedDescription/2 {
		text = text[:space]
	}
	return text + "..."
}

var (
	notInCName    = regexp.MustCompile(`[^A-Za-z0-9_]+`)
	notInPackName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)
)

// cName returns the C identifier nearest to name.
func cName(name string) string {
	name = strings.Trim(notInCName.ReplaceAllString(ascii(strings.ReplaceAll(name, "+", "Plus")), "_"), "_")
	if name == "" || name[0] <= '9' {
		return "X" + name
	}
	return name
}

// packName returns the nearest name that a pack or its vendor may have.
func packName(name string) string {
	if isPackName(name) {
		return name
	}
	return strings.Trim(notInPackName.ReplaceAllString(ascii(name), "_"), "_")
}

func isPackName(name string) bool { return name != "" && !notInPackName.MatchString(name) }

// part returns name as a Cgroup, Csub or Cvariant. One that does not fit gets
// the short form, which depends on nothing but the name.
func part(name string) string {
	if isPackName(name) && len(name) >= 2 && len(name) <= maxPart && name[0] != '_' && name[0] != '-' {
		return name
	}
	return marked(name, name)
}

// marked returns as much of name's two ends as fits before a checksum of key.
// Names in a family tend to differ at their ends.
func marked(name, key string) string {
	mark := fmt.Sprintf("-%04x", crc32.ChecksumIEEE([]byte(key))&0xFFFF)
	name = cmp.Or(strings.TrimLeft(packName(name), "_-"), "X")
	if room := maxPart - len(mark); len(name) > room {
		const tail = 10
		name = name[:room-tail-1] + "-" + name[len(name)-tail:]
	}
	return name + mark
}

// distinct gives each item the first of its candidate names that no other item
// wants, so that no name depends on the order of the items. All must have
// equally many candidates. Letter case makes no difference, as on Windows.
func distinct(candidates [][]string) []string {
	names := make([]string, len(candidates))
	taken := map[string]bool{}
	for round := 0; len(candidates) > 0 && round < len(candidates[0]); round++ {
		wanted := map[string]int{}
		for i, c := range candidates {
			if names[i] == "" {
				wanted[strings.ToLower(c[round])]++
			}
		}
		for i, c := range candidates {
			if key := strings.ToLower(c[round]); names[i] == "" && wanted[key] == 1 && !taken[key] {
				names[i], taken[key] = c[round], true
			}
		}
	}
	for i, n := 0, 1; i < len(names); i++ {
		for ; names[i] == ""; n++ {
			if name := numbered(candidates[i][0], n); !taken[strings.ToLower(name)] {
				names[i], taken[strings.ToLower(name)] = name, true
			}
		}
	}
	return names
}

func archList(archs []model.Arch, separator string) string {
	names := make([]string, len(archs))
	for i, arch := range archs {
		names[i] = string(arch)
	}
	return strings.Join(names, separator)
}

// numbered is the last resort for items that nothing tells apart.
func numbered(name string, n int) string {
	suffix := fmt.Sprintf("_%d", n)
	return name[:min(len(name), maxPart-len(suffix))] + suffix
}
