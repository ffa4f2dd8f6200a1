package symbols

import (
	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/model"
)

// Set is the values that a @ValidRange or a @ValidList allows.
type Set interface{ Contains(uint64) bool }

// ParseSet reads a check that is no @Expression.
func ParseSet(check model.Check) (Set, error) {
	if check.Kind == model.ValidList {
		return expr.ParseList(string(check.Rule))
	}
	return expr.ParseRange(string(check.Rule))
}
