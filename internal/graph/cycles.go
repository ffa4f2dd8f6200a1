package graph

// markCycles marks the nodes and edges that lie on a cycle: those within one
// strongly connected component, as Tarjan's algorithm finds them.
func (g *Graph) markCycles() {
	s := search{order: map[*Node]int{}, root: map[*Node]*Node{}}
	for _, n := range g.Nodes {
		s.visit(n)
	}
	for i, e := range g.Edges {
		if s.root[e.From] == s.root[e.To] {
			g.Edges[i].InCycle, e.From.InCycle = true, true
		}
	}
}

type search struct {
	order map[*Node]int
	stack []*Node
	// root names a node's component, once that is complete.
	root map[*Node]*Node
}

// visit returns the order of the earliest node on the stack that n reaches.
func (s *search) visit(n *Node) int {
	if order, seen := s.order[n]; seen {
		return order
	}
	low, base := len(s.order), len(s.stack)
	s.order[n], s.stack = low, append(s.stack, n)
	for _, next := range n.next {
		if s.root[next] == nil {
			low = min(low, s.visit(next))
		}
	}
	if low == s.order[n] {
		for _, member := range s.stack[base:] {
			s.root[member] = n
		}
		s.stack = s.stack[:base]
	}
	return low
}
