package diff

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"

	"github.com/edkpack/edkpack/model"
)

// The two halves of the rule.
const (
	RuleNewGUID       model.Rule = "needs-new-guid"
	RuleHigherVersion model.Rule = "needs-higher-version"
)

// Report is the outcome of a comparison. Its own unit is the distribution.
type Report struct {
	*Unit
}

// Violations returns an error for each unit whose GUID and version do not tell
// of its changes. A package's may speak for its modules, and the parts of a
// distribution for it, unless strict is set.
func (r *Report) Violations(strict bool) model.Diagnostics {
	var diags model.Diagnostics
	if identified := !r.New.GUID.IsZero(); identified && strict {
		r.judge(r.Impact, &diags)
	} else if identified {
		r.judge(r.ownImpact(), &diags)
	}
	for _, top := range r.Parts {
		impact := top.ownImpact()
		for _, module := range top.Parts {
			if strict {
				module.judge(module.Impact, &diags)
			}
			if strict || !module.meets(module.Impact) {
				impact = max(impact, module.Impact)
			}
		}
		top.judge(impact, &diags)
	}
	return diags
}

func (u *Unit) ownImpact() Impact {
	impact := None
	for _, c := range u.Changes {
		impact = max(impact, c.Impact)
	}
	return impact
}

// meets reports whether the unit's new identity tells of a change of some impact.
func (u *Unit) meets(impact Impact) bool {
	return impact <= Cosmetic || u.Old.GUID != u.New.GUID ||
		impact == Compatible && compareVersions(u.New.Version, u.Old.Version) > 0
}

func (u *Unit) judge(impact Impact, diags *model.Diagnostics) {
	if u.meets(impact) {
		return
	}
	keys := map[string][2]string{
		"package": {"PACKAGE_GUID", "PACKAGE_VERSION"}, "module": {"FILE_GUID", "VERSION_STRING"}, "distribution": {"guid", "version"},
	}[u.Kind]
	orModules := ""
	if u.ownImpact() < impact && u.Kind == "package" {
		orModules = " The changes are in its modules."
	}
	if impact == Breaking {
		diags.Errorf(u.place(keys[0]), RuleNewGUID, "%s %s has breaking changes, but keeps its GUID", u.Kind, u.Name).
			Remedy = fmt.Sprintf("Give it a new %s, or undo them.%s", keys[0], orModules)
		return
	}
	diags.Errorf(u.place(keys[1]), RuleHigherVersion, "%s %s has changed, but its version, %s, is not higher than %s",
		u.Kind, u.Name, cmp.Or(u.New.Version, "none"), cmp.Or(u.Old.Version, "none")).
		Remedy = fmt.Sprintf("Raise its %s.%s", keys[1], orModules)
}

func (u *Unit) place(key string) model.Position {
	for _, k := range u.keys {
		if k.Name == key {
			return cmp.Or(k.Pos, u.pos)
		}
	}
	return u.pos
}

var paddedDecimal = regexp.MustCompile(`^\d+\.0\d+$`)

// compareVersions orders part by part, so that 1.10 follows 1.9. A leading zero
// shows that the author counts in decimals, where 1.1 follows 1.08.
func compareVersions(a, b model.Version) int {
	x, errX := strconv.ParseFloat(string(a), 64)
	y, errY := strconv.ParseFloat(string(b), 64)
	if errX == nil && errY == nil && (paddedDecimal.MatchString(string(a)) || paddedDecimal.MatchString(string(b))) {
		return cmp.Compare(x, y)
	}
	return a.Compare(b)
}
