package xmlrule

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// Grammar is the rules of one XML dialect.
type Grammar struct {
	// Space is the namespace of every element.
	Space string
	// Globals are the elements, made by [E], that may be a document's root.
	Globals []Term
	// Absent and Repeated, if set, are the rules for a required part that is not
	// there, and for a second element where only one may be.
	Absent, Repeated model.Rule
	// Malformed gives the rule for a bad value by its type's Want.
	Malformed map[string]model.Rule
}

// Check returns every fault of a document, as errors of [model.RuleSchema] unless
// the grammar names another rule. A root in the wrong namespace is one fault,
// and its content is still checked.
func (g Grammar) Check(root *xmltree.Node) model.Diagnostics {
	c := checker{Grammar: g}
	if root.Space != g.Space {
		c.fault(root, "<%s> is in %s", root.Name, describeSpace(root.Space)).Remedy = fmt.Sprintf("Write xmlns=%q.", g.Space)
		c.Space = root.Space
	}
	if e := c.global(root); e != nil {
		c.element(root, e)
	} else {
		c.fault(root, "<%s> cannot be the root", root.Name).Remedy = "The root is <" + g.Globals[0].leaf.name + ">."
	}
	return c.diags
}

type checker struct {
	Grammar
	diags model.Diagnostics
}

func (c *checker) fault(n *xmltree.Node, format string, args ...any) *model.Diagnostic {
	return c.faultOf("", n, format, args...)
}

func (c *checker) faultOf(rule model.Rule, n *xmltree.Node, format string, args ...any) *model.Diagnostic {
	return c.diags.Errorf(n.Pos, cmp.Or(rule, model.RuleSchema), format, args...)
}

func (c *checker) global(n *xmltree.Node) *element {
	for _, t := range c.Globals {
		if n.Space == c.Space && n.Name == t.leaf.name {
			return t.leaf
		}
	}
	return nil
}

func (c *checker) element(n *xmltree.Node, e *element) {
	if e.name == anyName {
		if e = c.global(n); e == nil {
			for _, child := range n.Children {
				c.element(child, &element{name: anyName})
			}
			return
		}
	}
	switch isNil := c.attributes(n, e); {
	case isNil:
		if n.Text != "" || len(n.Children) > 0 {
			c.fault(n, "<%s> is nil, and yet has content", n.Name).Remedy = "Remove xsi:nil."
		}
	case e.text != nil:
		c.text(n, e)
	default:
		if e.traits&Unordered != 0 {
			c.children(inOrder(n, e.content), e.content)
		} else {
			c.children(n, e.content)
		}
		if text := strings.Trim(n.Content(), space); text != "" && e.traits&Mixed == 0 {
			c.fault(n, "<%s> cannot hold the text %s", n.Name, quote(text)).Remedy = "Remove the text, or make it an XML comment."
		}
	}
}

// inOrder returns a copy of n with its children in the order of the model.
func inOrder(n *xmltree.Node, a *automaton) *xmltree.Node {
	sorted := *n
	sorted.Children = slices.SortedStableFunc(slices.Values(n.Children), func(x, y *xmltree.Node) int {
		return a.find(x.Name) - a.find(y.Name)
	})
	return &sorted
}

func (c *checker) text(n *xmltree.Node, e *element) {
	switch {
	case len(n.Children) > 0:
		c.fault(n.Children[0], "<%s> holds text, and cannot hold <%s>", n.Name, n.Children[0].Name).
			Remedy = "Remove the element, or write its < as &lt;."
	case n.Text == "" && e.traits&Defaulted != 0:
	case !e.text.Valid(n.Text):
		c.faultOf(c.Malformed[e.text.Want], n, "<%s> cannot be %s", n.Name, quote(n.Text)).Remedy = "It must be " + e.text.Want + "."
	}
}

const instanceSpace = "http://www.w3.org/2001/XMLSchema-instance"

// attributes checks an element's attributes, and reports whether they make it nil.
func (c *checker) attributes(n *xmltree.Node, e *element) (isNil bool) {
	for _, a := range n.Attrs {
		i := slices.IndexFunc(e.attrs, func(d attribute) bool { return a.Name == xml.Name{Local: d.name} })
		instance := a.Name.Space == instanceSpace
		switch {
		case i >= 0:
			c.value(n, a, e.attrs[i].kind)
		case instance && a.Name.Local == "nil" && e.traits&Nillable != 0:
			c.value(n, a, Boolean)
			isNil = Enum("true 1").Valid(a.Value)
		case instance && (a.Name.Local == "schemaLocation" || a.Name.Local == "noNamespaceSchemaLocation"):
		case e.traits&AnyAttrs == 0 || instance && a.Name.Local == "nil":
			c.fault(n, "<%s> cannot have the attribute %s", n.Name, a.Name.Local).Remedy = attributeChoices(e)
		}
	}
	for _, d := range e.attrs {
		if _, ok := n.Lookup(d.name); d.required && !ok {
			c.faultOf(c.Absent, n, "<%s> lacks the attribute %s", n.Name, d.name).Remedy = "Add it. It must be " + d.kind.Want + "."
		}
	}
	return isNil
}

func (c *checker) value(n *xmltree.Node, a xml.Attr, t Type) {
	if !t.Valid(a.Value) {
		c.faultOf(c.Malformed[t.Want], n, "%s of <%s> cannot be %s", a.Name.Local, n.Name, quote(a.Value)).Remedy = "It must be " + t.Want + "."
	}
}

func attributeChoices(e *element) string {
	if len(e.attrs) == 0 {
		return "It takes no attributes."
	}
	var names []string
	for _, d := range e.attrs {
		names = append(names, d.name)
	}
	return "It takes " + strings.Join(names, ", ") + "."
}

func (c *checker) children(n *xmltree.Node, a *automaton) {
	names := make([]string, len(n.Children))
	for i, child := range n.Children {
		if names[i] = child.Name; child.Space != c.Space {
			names[i] = child.Space + " " + child.Name
		}
	}
	states, last := a.align(names), 0
	placed, misplaced := map[int]bool{}, map[string]bool{}
	for i, state := range states {
		if state == stray {
			misplaced[names[i]] = true
		}
	}
	step := func(goal int) {
		if a.reaches(last, goal) {
			return
		}
		for _, s := range a.gap(last, goal) {
			if name := a.leaves[s].name; !misplaced[name] {
				c.faultOf(c.Absent, n, "<%s> lacks <%s>", n.Name, name).Remedy = "Add it. " + order(n, a)
			}
		}
	}
	for i, child := range n.Children {
		state := states[i]
		if state == stray {
			state = a.find(names[i])
			c.stray(n, child, a, state, placed[state] && !a.reaches(state, state))
		} else {
			step(state)
			last, placed[state] = state, true
		}
		if state != stray {
			c.element(child, a.leaves[state])
		}
	}
	step(a.end())
}

// stray explains a child that has no place. Its state is where it would belong.
func (c *checker) stray(n, child *xmltree.Node, a *automaton, state int, repeated bool) {
	switch {
	case repeated && a.leaves[state].name == anyName:
		c.fault(child, "<%s> can hold only one element", n.Name).Remedy = "Wrap its elements in one."
	case repeated:
		c.faultOf(c.Repeated, child, "<%s> can hold only one <%s>", n.Name, child.Name).Remedy = "Remove one of them."
	case state != stray:
		c.fault(child, "<%s> is out of place in <%s>", child.Name, n.Name).Remedy = order(n, a)
	case child.Space != c.Space:
		c.fault(child, "<%s> cannot hold <%s> in %s", n.Name, child.Name, describeSpace(child.Space)).Remedy = order(n, a)
	default:
		c.fault(child, "<%s> cannot hold <%s>", n.Name, child.Name).Remedy = order(n, a)
	}
}

func order(n *xmltree.Node, a *automaton) string {
	names := a.names()
	switch len(names) {
	case 0:
		return fmt.Sprintf("<%s> holds no elements.", n.Name)
	case 1:
		return fmt.Sprintf("<%s> holds only <%s>.", n.Name, names[0])
	}
	return fmt.Sprintf("The elements of <%s> are, in order: %s.", n.Name, strings.Join(names, ", "))
}

func describeSpace(name string) string {
	if name == "" {
		return "no namespace"
	}
	return "the namespace " + quote(name)
}

func quote(s string) string {
	const most = 60
	if len(s) > most {
		return fmt.Sprintf("%.*q...", most, s)
	}
	return fmt.Sprintf("%q", s)
}
