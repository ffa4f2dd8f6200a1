package pdsc

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// version is MAJOR.MINOR.PATCH[-prerelease][+build], less the build, which has
// no part in the order. The numbers are text, so that none is too large.
type version struct {
	numbers    [3]string
	prerelease string
}

const (
	identifier  = `(?:0|[1-9]\d*|\d*[a-zA-Z-][0-9a-zA-Z-]*)`
	prerelease  = `(?:-` + identifier + `(?:\.` + identifier + `)*)?`
	threeParts  = `\d+\.\d+\.\d+` + prerelease
	identifiers = `[0-9A-Za-z-]+(?:\.[0-9A-Za-z-]+)*`
)

// The specification reads more forms than its schema lets anyone write.
var (
	readableVersion  = regexp.MustCompile(`^(\d+)\.(\d+)(?:\.(\d+))?(?:-(` + identifiers + `)|([A-Za-z][0-9A-Za-z.-]*))?(?:\+` + identifiers + `)?$`)
	packVersion      = regexp.MustCompile(`^` + threeParts + `(?:\+` + identifiers + `)?$`)
	componentVersion = regexp.MustCompile(`^(?:0|[1-9]\d*)\.\d+(?:\.\d+)?` + prerelease + `$`)
	versionRange     = regexp.MustCompile(`^` + threeParts + `(?::` + threeParts + `)?$`)
)

func parseVersion(v model.Version) (version, bool) {
	m := readableVersion.FindStringSubmatch(strings.TrimSpace(string(v)))
	if m == nil {
		return version{}, false
	}
	return version{[3]string{bare(m[1]), bare(m[2]), bare(m[3])}, m[4] + m[5]}, true
}

// bare drops a number's leading zeros.
func bare(digits string) string { return cmp.Or(strings.TrimLeft(digits, "0"), "0") }

func (v version) String() string {
	return strings.TrimSuffix(strings.Join(v.numbers[:], ".")+"-"+v.prerelease, "-")
}

func (v version) compare(w version) int {
	for i := range v.numbers {
		if c := compareNumbers(v.numbers[i], w.numbers[i]); c != 0 {
			return c
		}
	}
	if v.prerelease == "" || w.prerelease == "" {
		return cmp.Compare(len(w.prerelease), len(v.prerelease))
	}
	a, b := strings.Split(v.prerelease, "."), strings.Split(w.prerelease, ".")
	for i := range min(len(a), len(b)) {
		if c := compareIdentifiers(a[i], b[i]); c != 0 {
			return c
		}
	}
	return cmp.Compare(len(a), len(b))
}

func compareNumbers(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }

// compareIdentifiers follows Semantic Versioning: numbers precede words, and
// words go by their letters, so that rc10 precedes rc2.
func compareIdentifiers(a, b string) int {
	switch x, y := isNumber(a), isNumber(b); {
	case x && y:
		return compareNumbers(bare(a), bare(b))
	case x:
		return -1
	case y:
		return 1
	}
	return cmp.Compare(a, b)
}

func isNumber(s string) bool { return strings.Trim(s, "0123456789") == "" }

// compareVersions orders two versions. A malformed one is the oldest.
func compareVersions(a, b model.Version) int {
	v, _ := parseVersion(a)
	w, _ := parseVersion(b)
	return v.compare(w)
}

// meetsRequirement reports whether v is within a requirement's "min" or "min:max".
func meetsRequirement(v model.Version, versions string) bool {
	low, high, closed := strings.Cut(versions, ":")
	return compareVersions(v, model.Version(low)) >= 0 && (!closed || compareVersions(v, model.Version(high)) <= 0)
}

// meetsCondition is meetsRequirement for a condition, where a lone version
// admits only its own major version.
func meetsCondition(v, versions model.Version) bool {
	have, _ := parseVersion(v)
	if want, lone := parseVersion(versions); lone && have.numbers[0] != want.numbers[0] {
		return false
	}
	return meetsRequirement(v, string(versions))
}

var leadingNumbers = regexp.MustCompile(`^[vV]?(\d+)(?:\.(\d+))?(?:\.(\d+))?`)

// semantic returns the nearest version that CMSIS takes anywhere: 1.08 is 1.8.0.
func semantic(v model.Version) model.Version {
	if _, isNumber := model.Number(v).Uint(); isNumber {
		v = v.Decimal()
	}
	if parsed, ok := parseVersion(v); ok && versionRange.MatchString(parsed.String()) {
		return model.Version(parsed.String())
	}
	if m := leadingNumbers.FindStringSubmatch(string(v)); m != nil {
		return model.Version(bare(m[1]) + "." + bare(m[2]) + "." + bare(m[3]))
	}
	return "0.0.0"
}

// customary returns a version as EDK II would write it: 1.8.0 is 1.8.
func customary(v model.Version) model.Version {
	if parsed, ok := parseVersion(v); ok && parsed.numbers[2] == "0" && parsed.prerelease == "" {
		return model.Version(parsed.numbers[0] + "." + parsed.numbers[1])
	}
	return model.Version(strings.TrimSpace(string(v)))
}
