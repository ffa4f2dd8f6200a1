// Package graph draws what depends on what, for Graphviz and Mermaid.
package graph

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Kind is what a node stands for.
type Kind string

// The kinds of node.
const (
	Package Kind = "package"
	Module  Kind = "module"
	Class   Kind = "class"
)

// Node is a package, a module or a library class.
type Node struct {
	// ID is unique, and an identifier in both languages.
	ID    string
	Label string
	Kind  Kind
	// Outside marks what is needed, but is not part of what is drawn.
	Outside bool
	InCycle bool

	path string
	next []*Node
}

// Edge says that one node needs another.
type Edge struct {
	From, To *Node
	InCycle  bool
}

// Implements reports whether the edge leads from a class to one of its libraries.
func (e Edge) Implements() bool { return e.From.Kind == Class }

// Graph keeps its nodes and edges in the order of the input.
type Graph struct {
	Name  string
	Nodes []*Node
	Edges []Edge
}

// New returns the graph of the package that focus names: its modules and library
// classes. Without a focus it is the graph of packages, to which a lone package
// adds its own.
func New(d *model.Distribution, external []*model.Package, focus string) (*Graph, error) {
	b := builder{index: symbols.New(d.Packages, external), nodes: map[nodeKey]*Node{}, linked: map[Edge]bool{}}
	if focus != "" {
		p, err := find(d.Packages, focus)
		if err != nil {
			return nil, err
		}
		b.Name = p.Name
		b.addModules(p)
	} else if b.addPackages(d); len(d.Packages) == 1 {
		b.Name = d.Packages[0].Name
		b.addModules(d.Packages[0])
	}
	b.Name = cmp.Or(b.Name, "Packages")
	b.nameNodes()
	b.markCycles()
	return &b.Graph, nil
}

func find(packages []*model.Package, focus string) (*model.Package, error) {
	want := tree.Slashed(focus)
	var found []*model.Package
	var names, paths []string
	for _, p := range packages {
		if strings.EqualFold(p.Name, want) || strings.EqualFold(p.Path, want) || strings.EqualFold(p.Dir(), want) {
			found, paths = append(found, p), append(paths, p.Path)
		}
		names = append(names, p.Name)
	}
	switch len(found) {
	case 0:
		return nil, fmt.Errorf("the input has no package %q; it has %s", focus, cmp.Or(strings.Join(names, ", "), "none"))
	case 1:
		return found[0], nil
	}
	return nil, fmt.Errorf("%q names several packages; choose one of %s", focus, strings.Join(paths, ", "))
}

type builder struct {
	Graph
	index  *symbols.Index
	nodes  map[nodeKey]*Node
	linked map[Edge]bool
}

type nodeKey struct {
	kind Kind
	path string
}

// node returns the node of a manifest's path or a class's name. The first call decides the rest.
func (b *builder) node(kind Kind, path, label string, outside bool) *Node {
	key := nodeKey{kind, path}
	if b.nodes[key] == nil {
		b.nodes[key] = &Node{Label: cmp.Or(label, path), Kind: kind, Outside: outside, path: path}
		b.Nodes = append(b.Nodes, b.nodes[key])
	}
	return b.nodes[key]
}

func (b *builder) link(from, to *Node) {
	if e := (Edge{From: from, To: to}); from != to && !b.linked[e] {
		b.linked[e], b.Edges, from.next = true, append(b.Edges, e), append(from.next, to)
	}
}

func (b *builder) addPackages(d *model.Distribution) {
	for _, p := range d.Packages {
		b.node(Package, p.Path, p.Name, false)
	}
	for _, p := range d.Packages {
		b.addDependencies(b.node(Package, p.Path, p.Name, false), symbols.Needs(p))
	}
	for _, m := range d.Modules {
		b.addDependencies(b.node(Module, m.Path, m.Name, false), m.Dependencies)
	}
}

func (b *builder) addDependencies(from *Node, dependencies []model.Dependency) {
	for _, dependency := range dependencies {
		p, _ := b.index.PackageOrStandIn(dependency)
		b.link(from, b.node(Package, cmp.Or(p.Path, p.Name), p.Name, true))
	}
}

func (b *builder) addModules(p *model.Package) {
	for _, class := range p.LibraryClasses {
		b.node(Class, class.Name, "", false)
	}
	for _, m := range p.Modules {
		module := b.node(Module, m.Path, m.Name, false)
		for _, class := range m.Provides {
			// Nothing can ask for a NULL library: the platform adds it.
			if class.Name != "NULL" {
				b.link(b.node(Class, class.Name, "", true), module)
			}
		}
		for _, class := range m.LibraryClasses {
			b.link(module, b.node(Class, class.Name, "", true))
		}
	}
}

// nameNodes gives each node its ID, and tells manifests of one name apart by their paths.
func (g *Graph) nameNodes() {
	labels := map[nodeKey]int{}
	for _, n := range g.Nodes {
		labels[nodeKey{n.Kind, n.Label}]++
	}
	// An identifier has no "__", so a number after one makes it unique.
	ids := map[string]int{}
	for _, n := range g.Nodes {
		n.ID = identifier(n.Label)
		if ids[n.ID]++; ids[n.ID] > 1 {
			n.ID = fmt.Sprintf("%s__%d", n.ID, ids[n.ID])
		}
		if labels[nodeKey{n.Kind, n.Label}] > 1 {
			n.Label += "\n" + n.path
		}
	}
}

// identifier starts with a capital, as none of Mermaid's keywords does.
func identifier(label string) string {
	words := strings.FieldsFunc(shorten(label), func(r rune) bool { return !isAlphanumeric(r) })
	if len(words) == 0 || words[0][0] < 'A' || words[0][0] > 'Z' {
		words = slices.Insert(words, 0, "N")
	}
	return strings.Join(words, "_")
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}
