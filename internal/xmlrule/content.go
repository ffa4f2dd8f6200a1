package xmlrule

import "slices"

// automaton is a content model with one state for each element that it names.
// State 0 is the start. XML Schema demands that a child never fits two states.
type automaton struct {
	leaves []*element
	next   [][]int
	final  []bool
}

// fragment is where a term can start and end, and whether it can be empty.
type fragment struct {
	first, last []int
	empty       bool
}

func compile(t Term) *automaton {
	a := &automaton{leaves: []*element{nil}, next: [][]int{nil}}
	f := a.add(t)
	a.next[0] = f.first
	a.final = make([]bool, len(a.leaves))
	a.final[0] = f.empty
	for _, s := range f.last {
		a.final[s] = true
	}
	return a
}

func (a *automaton) add(t Term) fragment {
	f := fragment{empty: t.leaf == nil && !t.choice}
	if t.leaf != nil {
		f.first, f.last = []int{len(a.leaves)}, []int{len(a.leaves)}
		a.leaves, a.next = append(a.leaves, t.leaf), append(a.next, nil)
	}
	for _, member := range t.group {
		g := a.add(member)
		if t.choice {
			f = fragment{slices.Concat(f.first, g.first), slices.Concat(f.last, g.last), f.empty || g.empty}
			continue
		}
		a.link(f.last, g.first)
		if f.empty {
			f.first = slices.Concat(f.first, g.first)
		}
		if !g.empty {
			f.last = nil
		}
		f.last, f.empty = slices.Concat(f.last, g.last), f.empty && g.empty
	}
	if t.repeated {
		a.link(f.last, f.first)
	}
	f.empty = f.empty || t.optional
	return f
}

func (a *automaton) link(from, to []int) {
	for _, s := range from {
		a.next[s] = append(a.next[s], to...)
	}
}

func (a *automaton) fits(state int, name string) bool {
	return state > 0 && (a.leaves[state].name == name || a.leaves[state].name == anyName)
}

// find returns the first state that takes the name, or -1.
func (a *automaton) find(name string) int {
	for s := range a.leaves {
		if a.fits(s, name) {
			return s
		}
	}
	return -1
}

// stray marks a child that has no state.
const stray = -1

// align gives each child its state. Where the children break the model, it
// finds the reading with the fewest stray and missing elements, so that one
// fault is not reported as many.
func (a *automaton) align(names []string) []int {
	states, state, valid := make([]int, len(names)), 0, true
	for i, name := range names {
		states[i] = stray
		if j := slices.IndexFunc(a.next[state], func(s int) bool { return a.fits(s, name) }); j >= 0 {
			state = a.next[state][j]
			states[i] = state
		} else {
			valid = false
		}
	}
	if !valid && len(names) <= maxRepaired {
		a.repair(names, states)
	}
	return states
}

// maxRepaired bounds the table of repair. Past it the verdict is the same, and
// only the blame may fall on more children than it must.
const maxRepaired = 20_000

func (a *automaton) repair(names []string, states []int) {
	const never = 1 << 30
	cost := slices.Repeat([]int{never}, len(a.leaves))
	cost[0] = 0
	// cheapest finds the best state from which to reach a goal.
	cheapest := func(gaps [][]int) (from, least int) {
		least = never
		for s, gap := range gaps {
			if gap != nil && cost[s]+len(gap) <= least {
				from, least = s, cost[s]+len(gap)
			}
		}
		return from, least
	}
	gaps := make([][][]int, len(a.leaves)+1)
	for goal := range gaps {
		for s := range a.leaves {
			gaps[goal] = append(gaps[goal], a.gap(s, goal))
		}
	}
	back := make([][]int, len(names))
	for i, name := range names {
		after := make([]int, len(cost))
		back[i] = slices.Repeat([]int{stray}, len(cost))
		for s := range cost {
			after[s] = min(cost[s]+1, never)
			if !a.fits(s, name) {
				continue
			}
			if from, c := cheapest(gaps[s]); c < after[s] {
				after[s], back[i][s] = c, from
			}
		}
		cost = after
	}
	state, _ := cheapest(gaps[a.end()])
	for i := range slices.Backward(names) {
		states[i] = stray
		if from := back[i][state]; from != stray {
			states[i], state = state, from
		}
	}
}

// end is the goal that any final state reaches.
func (a *automaton) end() int { return len(a.leaves) }

func (a *automaton) reaches(state, goal int) bool {
	return goal == a.end() && a.final[state] || slices.Contains(a.next[state], goal)
}

// gap returns the fewest states that must lie between a state and a goal, or
// nil when there is no way.
func (a *automaton) gap(from, goal int) []int {
	paths := map[int][]int{from: {}}
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		state := queue[0]
		if a.reaches(state, goal) {
			return paths[state]
		}
		for _, s := range a.next[state] {
			if paths[s] == nil {
				paths[s], queue = append(slices.Clone(paths[state]), s), append(queue, s)
			}
		}
	}
	return nil
}

// names returns the elements of the model in their order, each once.
func (a *automaton) names() []string {
	var names []string
	for _, e := range a.leaves[1:] {
		if !slices.Contains(names, e.name) {
			names = append(names, e.name)
		}
	}
	return names
}
