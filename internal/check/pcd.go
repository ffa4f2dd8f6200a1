package check

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
)

// pcdValue checks a value, the package's default or a module's, against the
// PCD's type and rules. env must give the PCD that value.
func (c *manifestCheck) pcdValue(pcd *model.PCD, p phrase, env environment) {
	subject := "the default of " + pcd.Name
	e := c.parse(p, env, subject)
	t, builtin := expr.ParseType(string(pcd.Type))
	if e == nil || !builtin {
		return
	}
	value, err := e.Eval(t, env.Env)
	if err != nil {
		c.fault(p, err, rulePCDValue, subject)
		return
	}
	if t != expr.Pointer && isQuoted(p.text) {
		c.warnf(c.source.at(p, 0), rulePCDString, "%s is a string, which the build reads as the %s %s", subject, t, value)
	}
	if most, ok := pcd.MaxSize.Uint(); ok && t == expr.Pointer && uint64(len(value.Bytes())) > most {
		c.errorf(c.source.at(p, 0), rulePCDValue, "%s has %d bytes, and its greatest size is %d", subject, len(value.Bytes()), most)
	}
	for _, broken := range brokenChecks(pcd, value, env.Env) {
		pos := c.source.at(p, 0)
		c.errorf(pos, rulePCDRule, "%s, %.60s, breaks its @%s %s", subject, p.text, broken.Kind, broken.Rule).
			Remedy = fmt.Sprintf("Correct the value, or the rule at %s.", elsewhere(broken.Pos, pos))
	}
}

// isQuoted matches one string in double quotes. One in single quotes is how a
// signature is meant to be written.
var isQuoted = regexp.MustCompile(`^L?"([^"\\]|\\.)*"$`).MatchString

// brokenChecks returns the rules that a value fails. Ranges and lists add to
// one another, so one is enough, while every expression must hold. A rule that
// cannot be judged is no failure.
func brokenChecks(pcd *model.PCD, value expr.Value, env expr.Env) []model.Check {
	var sets, conditions []model.Check
	n, isNumber := value.Uint()
	within := !isNumber
	for _, check := range pcd.Checks {
		if check.Kind != model.ValidExpression {
			set, err := symbols.ParseSet(check)
			sets, within = append(sets, check), within || err != nil || set.Contains(n)
		} else if e, err := expr.Parse(string(check.Rule)); err == nil {
			if ok, err := e.Holds(env); err == nil && !ok {
				conditions = append(conditions, check)
			}
		}
	}
	if within || len(sets) == 0 {
		return conditions
	}
	return append(conditions, sets[0])
}

func (c *packageCheck) pcd(pcd *model.PCD) {
	env := c.environment(pcd.Scope)
	// Of several declarations, the one at hand is the one to judge.
	declared := env.PCD
	env.PCD = func(name string) (string, expr.Type, bool) {
		if name != pcd.FullName() {
			return declared(name)
		}
		t, _ := expr.ParseType(string(pcd.Type))
		return string(pcd.Default), t, true
	}
	c.pcdType(pcd)
	c.bareBar(pcd)
	c.structurePackages(pcd)
	c.pcdValue(pcd, phrase{pos: cmp.Or(pcd.DefaultPos, pcd.Pos), text: string(pcd.Default)}, env)
	for _, check := range pcd.Checks {
		p, subject := phrase{pos: cmp.Or(check.Pos, pcd.Pos), text: string(check.Rule)}, "@"+string(check.Kind)
		if check.Kind == model.ValidExpression {
			c.holds(p, env, subject)
		} else if _, err := symbols.ParseSet(check); err != nil {
			c.fault(p, err, model.RuleBadExpression, subject)
		}
		c.errorCode(pcd, check)
	}
}

// bareBar reports a default that the build would split into fields. It has a
// rule of its own for one that starts with a string.
func (c *packageCheck) bareBar(pcd *model.PCD) {
	text := string(pcd.Default)
	if bars := syntax.Separators(text, '|'); len(bars) > 0 && c.isText() && !strings.HasPrefix(strings.TrimPrefix(text, "L"), `"`) {
		c.errorf(c.source.at(phrase{pos: cmp.Or(pcd.DefaultPos, pcd.Pos), text: text}, bars[0]), model.RuleSyntax, "the build takes this bar for the end of the default of %s", pcd.Name).
			Remedy = "Put the default in parentheses."
	}
}

func (c *packageCheck) structurePackages(pcd *model.PCD) {
	if pcd.Structure == nil {
		return
	}
	for _, listed := range pcd.Structure.Packages {
		name := path.Clean(strings.ReplaceAll(listed, `\`, "/"))
		// The path may start from any root.
		is := func(known string) bool {
			return strings.HasSuffix(strings.ToLower("/"+known), strings.ToLower("/"+name))
		}
		if !hasMacro(name) && c.index.Package(model.Dependency{Path: name}) == nil && !slices.ContainsFunc(c.wider().paths, is) {
			c.warnf(pcd.Pos, ruleStructurePackage, "the package %s, which the type of %s needs, was not found", listed, pcd.Name).
				Remedy = didYouMean(nearest(name, c.wider().paths))
		}
	}
}

func (c *packageCheck) pcdType(pcd *model.PCD) {
	at := func(field string) model.Position { return c.source.find(pcd.Pos, field, 0) }
	element, _, isArray := strings.Cut(string(pcd.Type), "[")
	switch {
	case c.reading.has(pcd.Pos, model.RuleSyntax):
		// The fields may have slipped.
	case pcd.Structure == nil && len(pcd.Members) == 0 && !model.DatumType(element).Builtin() && !isArray:
		c.errorf(at(string(pcd.Type)), rulePCDType, "%q is not a datum type", pcd.Type).Remedy = didYouMean(nearest(pcd.Type,
			[]model.DatumType{model.Uint8, model.Uint16, model.Uint32, model.Uint64, model.Boolean, model.Pointer}))
	case slices.Contains(pcd.Access, model.FeatureFlag) && pcd.Type != model.Boolean:
		c.warnf(at(string(pcd.Type)), ruleFeaturePCDType, "%s is a feature flag, and so must be BOOLEAN, not %s", pcd.Name, pcd.Type)
	}
	if n, _ := pcd.Token.Uint(); n>>32 != 0 {
		c.errorf(c.source.token(pcd), model.RuleSyntax, "the token %s of %s has more than 32 bits", pcd.Token, pcd.Name).
			Remedy = "Write it as 0x and up to eight hexadecimal digits."
	}
}

func (c *packageCheck) errorCode(pcd *model.PCD, check model.Check) {
	if check.Error != "" && !slices.ContainsFunc(c.pkg.Errors, func(e model.ErrorMessage) bool {
		return e.TokenSpace == pcd.TokenSpace && e.Number.Equal(check.Error)
	}) {
		pos := cmp.Or(check.Pos, pcd.Pos)
		if check.Pos.Line > 0 && c.isText() {
			// The code comes before the rule, where the position is.
			pos.Column = 0
		}
		c.warnf(c.source.find(pos, string(check.Error), 0), ruleMissingMessage, "the error code %s has no message in %s", check.Error, pcd.TokenSpace).
			Remedy = fmt.Sprintf("Add the comment lines \"# [Error.%s]\" and \"#   %s | what is wrong\".", pcd.TokenSpace, check.Error)
	}
}
