package xmltree

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

// The limits on one document.
const (
	MaxDepth    = 100
	MaxElements = 4_000_000
)

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// Parse reads a document. The root is nil when there are errors.
func Parse(name string, data []byte) (*Node, model.Diagnostics) {
	text, diags := Decode(name, data)
	if diags.HasErrors() {
		return nil, diags
	}
	p := parser{file: name, decoder: xml.NewDecoder(strings.NewReader(text)), shared: map[string]string{}}
	p.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := p.run(); err != nil {
		pos, rule := p.position(), model.RuleSyntax
		if errors.Is(err, errLimit) {
			rule = model.RuleLimit
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			err = errors.New(syntax.Msg)
		}
		diags.Errorf(pos, rule, "cannot read the XML: %v", err)
		return nil, diags
	}
	return p.root, diags
}

// Decode returns a document as UTF-8. A byte-order mark outranks the declared
// encoding, which editors leave stale.
func Decode(name string, data []byte) (string, model.Diagnostics) {
	m := declaredEncoding.FindSubmatch(data[:min(len(data), 256)])
	if m != nil && !textenc.IsUnicodeMarked(data) && !strings.HasPrefix(strings.ToLower(string(m[1])), "utf") {
		enc, err := htmlindex.Get(string(m[1]))
		if err == nil {
			data, err = enc.NewDecoder().Bytes(data)
		}
		if err != nil {
			var diags model.Diagnostics
			diags.Errorf(model.Position{File: name, Line: 1}, model.RuleEncoding, "cannot read the declared encoding %q", m[1]).
				Remedy = "Save the file as UTF-8, and declare that."
			return "", diags
		}
	}
	text, diags := textenc.Decode(name, data)
	return text.Content, diags
}

var errLimit = errors.New("past the limit")

type parser struct {
	file    string
	decoder *xml.Decoder
	root    *Node
	open    []*Node
	count   int
	// text gathers character data, which comments and CDATA sections split.
	text []byte
	// shared holds one copy of each name and each indentation.
	shared map[string]string
}

func (p *parser) position() model.Position {
	line, column := p.decoder.InputPos()
	return model.Position{File: p.file, Line: line, Column: column}
}

func (p *parser) run() error {
	for {
		pos := p.position()
		token, err := p.decoder.Token()
		if errors.Is(err, io.EOF) && p.root != nil {
			return p.flushText()
		} else if errors.Is(err, io.EOF) {
			return errors.New("there is no element")
		}
		switch t := token.(type) {
		case xml.StartElement:
			err = errors.Join(p.flushText(), p.start(t, pos))
		case xml.EndElement:
			err = p.flushText()
			p.open = p.open[:len(p.open)-1]
		case xml.CharData:
			p.text = append(p.text, t...)
		case xml.Directive:
			if strings.Contains(string(t), "ENTITY") {
				err = errors.New("entity declarations are not allowed")
			}
		}
		if err != nil {
			return err
		}
	}
}

func (p *parser) start(t xml.StartElement, pos model.Position) error {
	if p.count++; len(p.open) >= MaxDepth || p.count > MaxElements {
		return fmt.Errorf("%w of %d elements, nested %d deep", errLimit, MaxElements, MaxDepth)
	}
	n := &Node{Space: t.Name.Space, Name: p.share([]byte(t.Name.Local)), Pos: pos}
	n.Attrs = slices.DeleteFunc(t.Attr, func(a xml.Attr) bool {
		return a.Name.Space == "xmlns" || a.Name == xml.Name{Local: "xmlns"}
	})
	switch {
	case len(p.open) > 0:
		parent := p.open[len(p.open)-1]
		parent.Children = append(parent.Children, n)
	case p.root != nil:
		return fmt.Errorf("<%s> follows the end of the document", n.Name)
	default:
		p.root = n
	}
	p.open = append(p.open, n)
	return repeatedAttribute(n)
}

func repeatedAttribute(n *Node) error {
	if len(n.Attrs) < 2 {
		return nil
	}
	seen := map[xml.Name]bool{}
	for _, a := range n.Attrs {
		if seen[a.Name] {
			return fmt.Errorf("<%s> has the attribute %s twice", n.Name, a.Name.Local)
		}
		seen[a.Name] = true
	}
	return nil
}

func (p *parser) flushText() error {
	if len(p.text) == 0 {
		return nil
	}
	text := p.share(p.text)
	p.text = p.text[:0]
	if len(p.open) == 0 {
		if strings.TrimSpace(text) != "" {
			return errors.New("there is text outside the root element")
		}
		return nil
	}
	if parent := p.open[len(p.open)-1]; len(parent.Children) > 0 {
		parent.Children[len(parent.Children)-1].Tail = text
	} else {
		parent.Text = text
	}
	return nil
}

func (p *parser) share(b []byte) string {
	if len(b) > 40 {
		return string(b)
	}
	s, ok := p.shared[string(b)]
	if !ok {
		s = string(b)
		p.shared[s] = s
	}
	return s
}
