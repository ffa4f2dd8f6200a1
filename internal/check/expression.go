package check

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

// environment is where an expression's names are looked up.
type environment struct {
	expr.Env
	// undefined reports a name that Env lacks, unless it may be declared out of sight.
	undefined func(p phrase, name expr.Name)
}

func firstArch(s model.Scope) model.Arch {
	if len(s.Archs) == 0 {
		return ""
	}
	return s.Archs[0]
}

func (c *moduleCheck) environment(scope model.Scope) environment {
	return environment{c.index.Module(c.module, c.owner, firstArch(scope)).Env(), func(p phrase, name expr.Name) {
		c.resolve(c.nameReference(p, name, scope))
	}}
}

func (c *moduleCheck) nameReference(p phrase, name expr.Name, scope model.Scope) reference {
	return reference{name.Text, kindsOf(name), scope, func() model.Position { return c.source.at(p, name.Offset) }}
}

func kindsOf(name expr.Name) []symbols.Kind {
	if name.Kind == expr.PCDName {
		return []symbols.Kind{symbols.PCD}
	}
	return []symbols.Kind{symbols.GUID, symbols.Protocol, symbols.PPI}
}

// fault reports an error of package expr at its column. It leaves out what only
// the build can know, and what is reported at another PCD's declaration.
func (c *manifestCheck) fault(p phrase, err error, rule model.Rule, subject string) {
	e, ok := errors.AsType[*expr.Error](err)
	switch {
	case !ok || errors.Is(err, expr.ErrNotEvaluated) || e.PCD != "" && !errors.Is(err, expr.ErrCycle):
		return
	case errors.Is(err, expr.ErrLimit):
		rule = model.RuleLimit
	case errors.Is(err, expr.ErrSyntax) && hasMacro(p.text):
		// A macro may stand for any part of an expression.
		return
	}
	if pos := c.source.at(p, e.Offset); !c.reading.has(pos, rule) && !c.reading.has(pos, model.RuleSyntax) {
		c.errorf(pos, rule, "%s: %s", subject, e.Message)
	}
}

// parse returns nil unless the expression is well formed and all its names are known.
func (c *manifestCheck) parse(p phrase, env environment, subject string) *expr.Expr {
	e, err := expr.Parse(p.text)
	if err != nil {
		c.fault(p, err, model.RuleBadExpression, subject)
		return nil
	}
	if offset, found := e.Ambiguous(); found {
		c.warnf(c.source.at(p, offset), ruleMixedOperators, "the build groups this operator otherwise than the specification does")
	}
	known := true
	for _, name := range e.Names() {
		found := true
		switch name.Kind {
		case expr.PCDName:
			_, _, found = env.PCD(name.Text)
		case expr.GUIDName:
			_, found = env.GUID(name.Text)
		}
		if !found {
			env.undefined(p, name)
			known = false
		}
	}
	if !known {
		return nil
	}
	return e
}

// holds reports whether a condition is true, or cannot be judged.
func (c *manifestCheck) holds(p phrase, env environment, subject string) bool {
	e := c.parse(p, env, subject)
	if e == nil {
		return true
	}
	ok, err := e.Holds(env.Env)
	if !errors.Is(err, expr.ErrUndefined) {
		c.fault(p, err, model.RuleBadExpression, subject)
	}
	return ok || err != nil
}

func (c *moduleCheck) featureFlag(e model.Entry) {
	if e.FeatureFlag == "" {
		return
	}
	p := phrase{pos: e.Pos, text: string(e.FeatureFlag)}
	if first, _, more := strings.Cut(p.text, "|"); more && model.DatumType(strings.TrimSpace(first)).Builtin() {
		c.warnf(c.source.at(p, 0), ruleMisspeltWord, "a type and a token belong in the DEC file, and the build ignores them here").
			Remedy = "Remove |" + p.text + "."
		return
	}
	c.holds(p, c.environment(e.Scope), "the feature flag")
	flag, err := expr.Parse(p.text)
	if err != nil {
		return
	}
	for _, name := range flag.Names() {
		if name.Kind == expr.PCDName {
			c.fixedPCD(c.nameReference(p, name, e.Scope), "a feature flag", model.FeatureFlag, model.Fixed)
		}
	}
}

// fixedPCD checks that the build can know a PCD's value, by one of the access
// methods, and returns its declaration if so.
func (c *moduleCheck) fixedPCD(r reference, purpose string, methods ...model.Access) *model.PCD {
	found := c.visible(r)
	if len(found) == 0 {
		return nil
	}
	sections := "[" + join(methods, "] or [") + "]"
	i := slices.IndexFunc(c.module.PCDs, func(use model.PCDUse) bool { return use.FullName() == r.name && use.Overlaps(r.scope) })
	fixed := func(a model.Access) bool { return slices.Contains(methods, a) }
	switch {
	case !slices.ContainsFunc(accessOf(found), fixed):
		c.errorf(r.pos(), rulePCDAccess, "%s is never fixed at build time, as %s must be", r.name, purpose).
			Remedy = fmt.Sprintf("Use another PCD, or declare it in [PcdsFixedAtBuild] in %s.", found[0].Package.Path)
		return nil
	case i < 0:
		c.warnf(r.pos(), ruleUnlistedPCD, "the build refuses %s in %s, as the module does not list it", r.name, purpose).
			Remedy = "Add it to " + sections + "."
	case !fixed(c.module.PCDs[i].Access) && c.module.PCDs[i].Access != model.Dynamic:
		c.errorf(r.pos(), rulePCDAccess, "%s is listed in [%s], and %s must be fixed at build time", r.name, c.module.PCDs[i].Access, purpose).
			Remedy = "Move it to " + sections + "."
	}
	return found[0].PCD
}
