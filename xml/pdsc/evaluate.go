package pdsc

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/edkpack/edkpack/model"
)

// The toolchains that a condition is tried with. CMSIS has no name for
// Microsoft's compiler, so it passes a denial of the others and nothing else.
const (
	gcc   = "GCC"
	clang = "CLANG"
	msft  = "MSFT"
)

func knownArchs() []model.Arch {
	return []model.Arch{model.IA32, model.X64, model.IPF, model.EBC, model.ARM, model.AArch64, model.RISCV64, model.LoongArch64}
}

// build is what a condition is tried against. With linked set, the components
// that it asks for count as present, and those that it denies as absent.
type build struct {
	arch     model.Arch
	compiler string
	linked   bool
}

// truth is the value of a condition. It is unknown when doubt names a test
// that an EDK II build has no answer to.
type truth struct {
	holds bool
	doubt string
}

func (t truth) isFalse() bool { return !t.holds && t.doubt == "" }

func (t truth) not() truth { return truth{t.isFalse(), t.doubt} }

func (t truth) and(u truth) truth {
	if t.isFalse() || u.isFalse() {
		return truth{}
	}
	return truth{t.holds && u.holds, cmp.Or(t.doubt, u.doubt)}
}

func (t truth) or(u truth) truth { return t.not().and(u.not()).not() }

// evaluator gives a catalogue's conditions their meaning for EDK II.
type evaluator struct {
	conditions map[string]*model.Condition
	truths     map[trial]truth
	reaches    map[trial]reach
}

type trial struct {
	id string
	build
}

func newEvaluator(conditions []model.Condition) *evaluator {
	e := &evaluator{map[string]*model.Condition{}, map[trial]truth{}, map[trial]reach{}}
	for i := range slices.Backward(conditions) {
		e.conditions[conditions[i].ID] = &conditions[i]
	}
	return e
}

func (e *evaluator) condition(id string, b build) truth {
	if id == "" {
		return truth{holds: true}
	}
	key, c := trial{id, b}, e.conditions[id]
	if t, known := e.truths[key]; known {
		return t
	} else if c == nil {
		return truth{doubt: fmt.Sprintf("the undefined condition %q", id)}
	}
	e.truths[key] = truth{doubt: "itself"}
	all, accepted, accepts := truth{holds: true}, truth{}, false
	for _, clause := range c.Clauses {
		switch t := e.clause(clause, b); clause.Kind {
		case model.Accept:
			accepted, accepts = accepted.or(t), true
		case model.Require:
			all = all.and(t)
		case model.Deny:
			if !b.linked || !namesComponent(clause) {
				all = all.and(t.not())
			}
		}
	}
	if accepts {
		all = all.and(accepted)
	}
	e.truths[key] = all
	return all
}

func namesComponent(c model.Clause) bool { return c.Component != model.Component{} }

func (e *evaluator) clause(c model.Clause, b build) truth {
	t := e.condition(c.Condition, b)
	if namesComponent(c) && !b.linked {
		t = t.and(truth{doubt: "the component " + label(c.Component)})
	}
	if c.Compiler != "" {
		t = t.and(truth{holds: matches(c.Compiler, b.compiler)})
	}
	if c.Core != "" && slices.ContainsFunc(knownArchs(), func(a model.Arch) bool { return matches(c.Core, string(a)) }) {
		t = t.and(truth{holds: matches(c.Core, string(b.arch))})
	} else if c.Core != "" {
		t = t.and(truth{doubt: fmt.Sprintf("Dcore=%q", c.Core)})
	}
	for _, a := range c.Attributes {
		if a.Value != "" && a.Value != "*" {
			t = t.and(truth{doubt: fmt.Sprintf("%s=%q", a.Name, a.Value)})
		}
	}
	return t
}

// target is some architectures, or all, with one toolchain family, or all.
type target struct {
	archs  []model.Arch
	family model.Family
}

// reach is the builds in which a condition holds. There are none if there is a
// fault, which completes "the condition ...".
type reach struct {
	targets []target
	fault   string
}

func (e *evaluator) reach(id string, linked bool) reach {
	key := trial{id, build{linked: linked}}
	r, known := e.reaches[key]
	if !known {
		r = e.findReach(id, linked)
		e.reaches[key] = r
	}
	return r
}

func (e *evaluator) findReach(id string, linked bool) reach {
	if id == "" {
		return reach{targets: []target{{}}}
	}
	var r reach
	for _, arch := range e.archsFor(id) {
		try := func(compiler string) truth { return e.condition(id, build{arch, compiler, linked}) }
		withGCC, withMSFT := try(gcc), try(msft)
		if doubt := cmp.Or(withGCC.doubt, withMSFT.doubt); doubt != "" {
			return reach{fault: "depends on " + doubt}
		}
		switch {
		case withGCC.holds && withMSFT.holds:
			r.add(arch, "")
		case withGCC.holds:
			r.add(arch, gcc)
		case withMSFT.holds:
			r.add(arch, msft)
		}
	}
	if len(r.targets) == 0 {
		return reach{fault: "holds for neither the GCC nor the MSFT toolchain family"}
	}
	if len(r.targets[0].archs) == len(knownArchs()) {
		r.targets[0].archs = nil
	}
	return r
}

// archs returns the architectures of all the targets, or none for every one.
func (r *reach) archs() []model.Arch {
	var archs []model.Arch
	for _, t := range r.targets {
		archs = append(archs, t.archs...)
	}
	if len(archs) == len(knownArchs()) {
		return nil
	}
	return archs
}

func (r *reach) add(arch model.Arch, family model.Family) {
	i := slices.IndexFunc(r.targets, func(t target) bool { return t.family == family })
	if i < 0 {
		i, r.targets = len(r.targets), append(r.targets, target{family: family})
	}
	r.targets[i].archs = append(r.targets[i].archs, arch)
}

// archsFor returns every architecture, led by those that a condition names, in its order.
func (e *evaluator) archsFor(id string) []model.Arch {
	var archs []model.Arch
	e.walk(id, func(c model.Clause) { archs = append(archs, model.Arch(c.Core)) })
	return unique(slices.DeleteFunc(append(archs, knownArchs()...), func(a model.Arch) bool { return !a.Known() }))
}

// walk visits the clauses of a condition and of all that it refers to, each once.
func (e *evaluator) walk(id string, visit func(model.Clause)) {
	seen := map[string]bool{}
	var enter func(string)
	enter = func(id string) {
		if c := e.conditions[id]; c != nil && !seen[id] {
			seen[id] = true
			for _, clause := range c.Clauses {
				visit(clause)
				enter(clause.Condition)
			}
		}
	}
	enter(id)
}
