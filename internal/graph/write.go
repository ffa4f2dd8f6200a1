package graph

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/templates"
)

// MermaidEdges is the most edges that Mermaid draws unless its host allows more.
const MermaidEdges = 500

var set = templates.NewSet("graph")

// DOT returns the graph for Graphviz.
func (g *Graph) DOT() ([]byte, error) { return g.render("dot.tmpl") }

// Mermaid returns the graph as a Mermaid flowchart.
func (g *Graph) Mermaid() ([]byte, error) { return g.render("mermaid.tmpl") }

func (g *Graph) render(name string) ([]byte, error) {
	var out bytes.Buffer
	err := set.Execute(&out, name, g)
	return out.Bytes(), err
}

// ID returns the graph's name as an identifier.
func (g *Graph) ID() string { return identifier(g.Name) }

// Large reports whether Graphviz would take minutes over its best layout.
func (g *Graph) Large() bool { return len(g.Edges) > 300 }

// CycleEdges returns the numbers of the edges on cycles, by which Mermaid styles them.
func (g *Graph) CycleEdges() []string {
	var numbers []string
	for i, e := range g.Edges {
		if e.InCycle {
			numbers = append(numbers, strconv.Itoa(i))
		}
	}
	return numbers
}

var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// DOTLabel returns the label for use between quotes.
func (n *Node) DOTLabel() string { return n.escaped(dotEscaper.Replace, `\n`) }

// MermaidLabel returns the label for use between quotes, where Mermaid would
// read HTML, Markdown and its own directives.
func (n *Node) MermaidLabel() string {
	return n.escaped(func(line string) string {
		var b strings.Builder
		for _, r := range line {
			if isAlphanumeric(r) || strings.ContainsRune("_./-", r) {
				b.WriteRune(r)
			} else {
				fmt.Fprintf(&b, "#%d;", r)
			}
		}
		return b.String()
	}, "<br>")
}

func (n *Node) escaped(escape func(string) string, lineBreak string) string {
	lines := strings.Split(shorten(n.Label), "\n")
	for i, line := range lines {
		lines[i] = escape(report.Safe(line))
	}
	return strings.Join(lines, lineBreak)
}

// shorten keeps a name within what Graphviz reads as one string.
func shorten(name string) string { return fmt.Sprintf("%.500s", name) }
