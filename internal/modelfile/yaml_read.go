package modelfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/edkpack/edkpack/model"
)

func yamlTokens(name, text string) (tokens, model.Diagnostics) {
	var diags model.Diagnostics
	pos := model.Position{File: name}
	items := 0
	for _, mark := range []string{"\n", ",", "[", "{", "- ", "? ", "\u0085", "\u2028", "\u2029"} {
		items += strings.Count(text, mark)
	}
	if items > maxYAMLItems {
		diags.Errorf(pos, model.RuleLimit, "the file has more than %d lines and list items", maxYAMLItems).
			Remedy = "Use JSON, or one file for each package."
		return nil, diags
	}
	var first, second yaml.Node
	documents := yaml.NewDecoder(strings.NewReader(text))
	err := documents.Decode(&first)
	if err == nil {
		err = documents.Decode(&second)
	}
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		var message string
		pos.Line, message = splitYAMLError(err)
		remedy := "Check the quotes and the indentation of the value that starts near this line."
		if strings.Contains(text, "\n\t") {
			remedy = "YAML cannot be indented with tabs; use spaces."
		}
		diags.Errorf(pos, model.RuleSyntax, "the file is not YAML: %s", message).Remedy = remedy
	case len(first.Content) == 0:
		diags.Errorf(pos, model.RuleSyntax, "the file is empty")
	case err == nil && second.Content[0].ShortTag() != "!!null":
		pos.Line = second.Line
		diags.Errorf(pos, model.RuleSyntax, "a second YAML document starts here").Remedy = "Put each document in its own file."
	}
	return &yamlWalker{name: name, open: []yamlLevel{{rest: first.Content}}}, diags
}

var yamlErrorPrefix = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

func splitYAMLError(err error) (line int, message string) {
	match := yamlErrorPrefix.FindStringSubmatch(err.Error())
	if match == nil {
		return 0, err.Error()
	}
	line, _ = strconv.Atoi(match[1])
	return line, err.Error()[len(match[0]):]
}

// yamlWalker yields the tokens of a parsed document, with its aliases and
// merge keys expanded.
type yamlWalker struct {
	name    string
	open    []yamlLevel
	aliased int
}

type yamlLevel struct {
	rest    []*yaml.Node
	aliased bool
}

func (w *yamlWalker) next() (token, error) {
	level := &w.open[len(w.open)-1]
	if len(level.rest) == 0 {
		w.open = w.open[:len(w.open)-1]
		return token{kind: kindEnd}, nil
	}
	n := level.rest[0]
	level.rest = level.rest[1:]
	t := token{pos: model.Position{File: w.name, Line: n.Line, Column: n.Column}}
	aliased := level.aliased || n.Kind == yaml.AliasNode
	if n = unalias(n); aliased {
		if err := w.spend(n); err != nil {
			return t, err
		}
	}
	switch n.Kind {
	case yaml.SequenceNode:
		t.kind, w.open = kindList, append(w.open, yamlLevel{n.Content, aliased})
	case yaml.MappingNode:
		pairs, err := w.pairs(n, 0)
		t.kind, w.open = kindObject, append(w.open, yamlLevel{pairs, aliased || slices.ContainsFunc(n.Content, isMerge)})
		return t, err
	default:
		return scalar(t, n)
	}
	return t, nil
}

func unalias(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

func isMerge(n *yaml.Node) bool { return n.Tag == "!!merge" }

// spend counts one use of a node through an alias.
func (w *yamlWalker) spend(n *yaml.Node) error {
	const perNode = 16
	if w.aliased += perNode*(1+len(n.Content)) + len(n.Value); w.aliased > maxAliased {
		return limitError(fmt.Sprintf("the file's aliases expand to more than %d MiB", maxAliased>>20))
	}
	return nil
}

// pairs returns a mapping's keys and values, then those that it merges with <<
// and does not have itself.
func (w *yamlWalker) pairs(n *yaml.Node, depth int) ([]*yaml.Node, error) {
	switch {
	case n.Kind != yaml.MappingNode:
		return nil, errors.New("<< merges only objects")
	case depth > maxDepth:
		return nil, errTooDeep
	case !slices.ContainsFunc(n.Content, isMerge):
		return n.Content, nil
	}
	var pairs, merged []*yaml.Node
	has := map[string]bool{}
	for pair := range slices.Chunk(n.Content, 2) {
		switch value := unalias(pair[1]); {
		case !isMerge(pair[0]):
			pairs, has[pair[0].Value] = append(pairs, pair...), true
		case value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		default:
			merged = append(merged, value)
		}
	}
	for _, other := range merged {
		if err := w.spend(unalias(other)); err != nil {
			return nil, err
		}
		more, err := w.pairs(unalias(other), depth+1)
		if err != nil {
			return nil, err
		}
		for pair := range slices.Chunk(more, 2) {
			if !has[pair[0].Value] {
				pairs, has[pair[0].Value] = append(pairs, pair...), true
			}
		}
	}
	return pairs, nil
}

// scalar keeps an unquoted value's text, so that version: 1.10 is not 1.1.
func scalar(t token, n *yaml.Node) (token, error) {
	t.text, t.untyped = n.Value, true
	switch tag := n.ShortTag(); tag {
	case "!!null":
		t.kind = kindNull
	case "!!bool":
		t.kind = kindBool
	case "!!int", "!!float":
		t.kind = kindNumber
	case "!!str", "!!timestamp", "!!merge":
		t.kind = kindString
	default:
		return t, fmt.Errorf("the tag %q has no meaning in a model file", tag)
	}
	return t, nil
}
