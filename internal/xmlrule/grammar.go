// Package xmlrule checks an XML tree against a grammar that is stated in Go:
// which children an element holds and in what order, its attributes, and the
// form of each value. It covers the part of XML Schema that firmware formats
// use, and reports every fault where a validator stops at an element's first.
package xmlrule

// Part is something that an element has: a [Type] for its text, an attribute,
// a [Term] for its children, or a [Trait].
type Part interface{ addTo(e *element) }

type element struct {
	name     string
	text     *Type
	attrs    []attribute
	traits   Trait
	children []Term
	content  *automaton
}

// Term is a child element, or a group of them. It occurs once unless
// [Term.Opt], [Term.Many] or [Term.Some] says otherwise.
type Term struct {
	// leaf is nil for a group.
	leaf               *element
	group              []Term
	choice             bool
	optional, repeated bool
}

// E is an element. The terms among its parts are its children, in their order.
func E(name string, parts ...Part) Term {
	e := &element{name: name}
	for _, p := range parts {
		p.addTo(e)
	}
	e.content = compile(Seq(e.children...))
	return Term{leaf: e}
}

// anyName is the name of the element that stands for all others.
const anyName = ""

// Any is an element of any name and namespace. It is checked only as far as it
// is, or holds, one of the grammar's [Grammar.Globals].
func Any() Term { return Term{leaf: &element{name: anyName}} }

// Seq is several terms in their order.
func Seq(terms ...Term) Term { return Term{group: terms} }

// Choice is one of several terms.
func Choice(terms ...Term) Term { return Term{group: terms, choice: true} }

// Opt lets the term be absent.
func (t Term) Opt() Term {
	t.optional = true
	return t
}

// Some lets the term repeat.
func (t Term) Some() Term {
	t.repeated = true
	return t
}

// Many lets the term be absent, or repeat.
func (t Term) Many() Term { return t.Opt().Some() }

func (t Term) addTo(e *element) { e.children = append(e.children, t) }

func (t Type) addTo(e *element) { e.text = &t }

type attribute struct {
	name     string
	kind     Type
	required bool
}

// Attr is an attribute that may be absent.
func Attr(name string, t Type) Part { return attribute{name, t, false} }

// Need is an attribute that must be there.
func Need(name string, t Type) Part { return attribute{name, t, true} }

func (a attribute) addTo(e *element) { e.attrs = append(e.attrs, a) }

// Parts names several parts that elements share.
type Parts []Part

func (ps Parts) addTo(e *element) {
	for _, p := range ps {
		p.addTo(e)
	}
}

// Trait relaxes the rules on an element.
type Trait uint8

const (
	// Mixed allows text between the children.
	Mixed Trait = 1 << iota
	// AnyAttrs allows attributes that the grammar does not name.
	AnyAttrs
	// Defaulted allows no text at all, whatever the type.
	Defaulted
	// Nillable allows xsi:nil, and with it no content.
	Nillable
	// Unordered lets the children come in any order, as xs:all does.
	Unordered
)

func (t Trait) addTo(e *element) { e.traits |= t }
