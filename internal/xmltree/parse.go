package xmltree

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/edkpack/edkpack/model"
)

// The limits on one document.
const (
	MaxDepth = 100
	// MaxElements bounds the elements, and apart from them the attributes.
	MaxElements = 2_500_000
)

// limitError is a document past one of the limits.
type limitError struct{ error }

var (
	errTooDeep = limitError{fmt.Errorf("the elements are nested more than %d deep", MaxDepth)}
	errTooMany = limitError{fmt.Errorf("there are more than %d elements, or attributes", MaxElements)}
)

// Parse reads a document. The root is nil when there are errors.
func Parse(name string, data []byte) (*Node, model.Diagnostics) {
	text, diags := decode(name, data)
	if diags.HasErrors() {
		return nil, diags
	}
	root, more := ParseText(name, text)
	return root, append(diags, more...)
}

// ParseText reads a document that a writer made: one in UTF-8, with line feeds
// alone. The tree's strings are parts of text.
func ParseText(name, text string) (*Node, model.Diagnostics) {
	p := parser{text: text, pos: model.Position{File: name, Line: 1, Column: 1}, spaces: map[string]string{"xml": xmlSpace}}
	root, err := p.document()
	if err == nil {
		return root, nil
	}
	rule := model.RuleSyntax
	if _, ok := errors.AsType[limitError](err); ok {
		rule = model.RuleLimit
	}
	var diags model.Diagnostics
	diags.Errorf(p.position(), rule, "cannot read the XML: %v", err)
	return nil, diags
}

// parser is several times as fast as encoding/xml, which would take most of the
// time of an install: it copies no string, and allocates in blocks.
type parser struct {
	text string
	at   int
	// pos is the position of the offset counted.
	pos     model.Position
	counted int

	// spaces maps prefixes to namespaces, and shadowed undoes open elements' changes.
	spaces   map[string]string
	shadowed []binding
	// attributes counts those read so far.
	attributes int

	// The children and the attributes of open elements wait here for their block.
	children []*Node
	attrs    []xml.Attr
	nodes    block[Node]
	lists    block[*Node]
	attrSets block[xml.Attr]
}

// block hands out slices of larger allocations.
type block[T any] struct{ free []T }

const blockSize = 32

func (b *block[T]) keep(items ...T) []T {
	if len(items) == 0 {
		return nil
	}
	if len(items) > len(b.free) {
		b.free = make([]T, max(blockSize, len(items)))
	}
	kept := b.free[:len(items):len(items)]
	b.free = b.free[copy(kept, items):]
	return kept
}

func (p *parser) position() model.Position {
	passed := p.text[p.counted:p.at]
	if last := strings.LastIndexByte(passed, '\n'); last >= 0 {
		p.pos.Line += 1 + strings.Count(passed[:last], "\n")
		p.pos.Column, passed = 1, passed[last+1:]
	}
	p.pos.Column += utf8.RuneCountInString(passed)
	p.counted = p.at
	return p.pos
}

func (p *parser) document() (root *Node, err error) {
	// Counting first refuses a flood of elements before it takes any memory.
	if len(p.text) > MaxElements && strings.Count(p.text, "<")-strings.Count(p.text, "</") > MaxElements {
		return nil, errTooMany
	}
	if i := illegalAt(p.text); i >= 0 {
		r, _ := utf8.DecodeRuneInString(p.text[i:])
		p.at = i
		return nil, fmt.Errorf("the character %U is not allowed", r)
	}
	for {
		p.skipSpace()
		switch rest := p.text[p.at:]; {
		case rest == "" && root == nil:
			return nil, errors.New("there is no element")
		case rest == "":
			return root, nil
		case rest[0] != '<':
			return nil, errors.New("there is text outside the root element")
		case strings.HasPrefix(rest, "<!DOCTYPE"):
			err = p.doctype()
		case strings.HasPrefix(rest, "<!"), strings.HasPrefix(rest, "<?"):
			err = p.aside()
		case root != nil:
			return nil, errors.New("a tag follows the end of the document")
		default:
			root, err = p.element(1)
		}
		if err != nil {
			return nil, err
		}
	}
}

// element reads from a start tag to its end.
func (p *parser) element(depth int) (*Node, error) {
	if depth > MaxDepth {
		return nil, errTooDeep
	}
	n := &p.nodes.keep(Node{Pos: p.position()})[0]
	defer p.unbind(len(p.shadowed))
	tag, empty, err := p.startTag(n)
	if err != nil || empty {
		return n, err
	}
	first, text := len(p.children), &n.Text
	for {
		if *text, err = p.characters(); err != nil {
			return nil, err
		}
		if p.at == len(p.text) {
			return nil, fmt.Errorf("the document ends inside <%s>, which starts on line %d", tag, n.Pos.Line)
		}
		if strings.HasPrefix(p.text[p.at:], "</") {
			break
		}
		child, err := p.element(depth + 1)
		if err != nil {
			return nil, err
		}
		p.children, text = append(p.children, child), &child.Tail
	}
	n.Children, p.children = p.lists.keep(p.children[first:]...), p.children[:first]
	return n, p.endTag(tag, n)
}

// characters reads up to the next tag, across comments and CDATA sections.
func (p *parser) characters() (string, error) {
	var joined []byte
	for {
		end := strings.IndexByte(p.text[p.at:], '<')
		if end < 0 {
			end = len(p.text) - p.at
		}
		run, err := p.unescape(p.text[p.at : p.at+end])
		if err != nil {
			return "", err
		}
		p.at += end
		if rest := p.text[p.at:]; len(rest) < 2 || rest[1] != '!' && rest[1] != '?' {
			if len(joined) > 0 {
				run = string(joined) + run
			}
			return run, nil
		}
		joined = append(joined, run...)
		if p.skip("<![CDATA[") {
			run, err = p.upTo("]]>")
			joined = append(joined, run...)
		} else {
			err = p.aside()
		}
		if err != nil {
			return "", err
		}
	}
}

// aside skips a comment or a processing instruction.
func (p *parser) aside() (err error) {
	switch {
	case p.skip("<!--"):
		_, err = p.upTo("-->")
	case p.skip("<?"):
		_, err = p.upTo("?>")
	case p.skip("<!ENTITY"):
		err = errEntity
	default:
		err = errors.New("<! starts neither a comment nor a CDATA section")
	}
	return err
}

var errEntity = errors.New("entity declarations are not allowed")

// doctype skips a document type. Nothing that it names is fetched.
func (p *parser) doctype() (err error) {
	for depth := 0; err == nil; {
		next := strings.IndexAny(p.text[p.at:], `<>"'`)
		if next < 0 {
			return errors.New("the document ends inside its DOCTYPE")
		}
		p.at += next
		switch mark := p.text[p.at : p.at+1]; {
		case p.skip("<!ENTITY"):
			return errEntity
		case p.skip("<!--"):
			_, err = p.upTo("-->")
		case p.skip("<"):
			depth++
		case p.skip(">"):
			if depth--; depth == 0 {
				return nil
			}
		default:
			p.at++
			_, err = p.upTo(mark)
		}
	}
	return err
}

func (p *parser) skip(s string) bool {
	found := strings.HasPrefix(p.text[p.at:], s)
	if found {
		p.at += len(s)
	}
	return found
}

func (p *parser) skipSpace() {
	for p.at < len(p.text) && p.text[p.at] <= ' ' {
		p.at++
	}
}

// upTo returns the text before the next end, and skips both.
func (p *parser) upTo(end string) (string, error) {
	before, _, found := strings.Cut(p.text[p.at:], end)
	if !found {
		return "", fmt.Errorf("the document ends before the closing %s", end)
	}
	p.at += len(before) + len(end)
	return before, nil
}
