package pdsc

import (
	"slices"

	"github.com/edkpack/edkpack/model"
)

// need is a component that a condition asks for, on some architectures or on all.
type need struct {
	pos    model.Position
	filter model.Component
	archs  []model.Arch
}

// needs is what a condition asks of other components.
type needs struct {
	list []need
	// faults holds what a list of library classes cannot say. Each completes
	// "the condition ...".
	faults []string

	e    *evaluator
	seen map[string]bool
}

func (e *evaluator) needs(id string) *needs {
	n := &needs{e: e, seen: map[string]bool{}}
	n.require(id)
	return n
}

func (n *needs) require(id string) {
	c := n.e.conditions[id]
	if c == nil || n.seen[id] {
		return
	}
	n.seen[id] = true
	var choices, excuses []model.Clause
	for _, clause := range c.Clauses {
		first, asks := n.firstComponent(clause)
		switch {
		case clause.Kind == model.Require:
			n.add(clause, nil)
		case clause.Kind == model.Deny && asks:
			n.faults = append(n.faults, "excludes "+first)
		case clause.Kind == model.Accept && asks:
			choices = append(choices, clause)
		case clause.Kind == model.Accept:
			excuses = append(excuses, clause)
		}
	}
	if len(choices) > 0 && !n.choose(choices, excuses) {
		first, _ := n.firstComponent(choices[0])
		n.faults = append(n.faults, "offers a choice that includes "+first)
	}
}

func (n *needs) add(c model.Clause, archs []model.Arch) {
	if namesComponent(c) {
		n.list = append(n.list, need{c.Pos, c.Component, archs})
	}
	n.require(c.Condition)
}

// choose reads the one choice that EDK II can express: a component, unless the
// build is for another architecture.
func (n *needs) choose(choices, excuses []model.Clause) bool {
	if len(choices) > 1 || len(excuses) > 0 && choices[0].Condition != "" {
		return false
	}
	if len(excuses) == 0 {
		n.add(choices[0], nil)
		return true
	}
	var archs []model.Arch
	for _, arch := range n.e.archsFor(excuses[0].Condition) {
		var withGCC, withMSFT truth
		for _, excuse := range excuses {
			withGCC = withGCC.or(n.e.clause(excuse, build{arch: arch, compiler: gcc}))
			withMSFT = withMSFT.or(n.e.clause(excuse, build{arch: arch, compiler: msft}))
		}
		if withGCC != withMSFT || withGCC.doubt != "" {
			return false
		}
		if !withGCC.holds {
			archs = append(archs, arch)
		}
	}
	if len(archs) == len(knownArchs()) {
		n.add(choices[0], nil)
	} else if len(archs) > 0 {
		n.add(choices[0], slices.Clip(archs))
	}
	return true
}

// firstComponent names the first component that a clause tests, however indirectly.
func (n *needs) firstComponent(clause model.Clause) (name string, found bool) {
	visit := func(c model.Clause) {
		if !found && namesComponent(c) {
			name, found = label(c.Component), true
		}
	}
	visit(clause)
	n.e.walk(clause.Condition, visit)
	return name, found
}
