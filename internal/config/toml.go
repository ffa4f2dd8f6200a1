package config

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"gopkg.in/yaml.v3"

	"github.com/edkpack/edkpack/model"
)

func (d *decoder) parseTOML(text string) *yaml.Node {
	statements, tooDeep := scanTOML(text)
	if tooDeep > 0 {
		d.diags.Errorf(model.Position{File: d.file, Line: tooDeep}, model.RuleLimit, "the nesting is deeper than %d", maxNesting)
		return nil
	}
	var root map[string]any
	meta, err := toml.Decode(text, &root)
	if err != nil {
		pos, message := model.Position{File: d.file}, err.Error()
		if parse, ok := errors.AsType[toml.ParseError](err); ok {
			pos.Line, pos.Column, message = parse.Position.Line, parse.Position.Col, parse.Message
		}
		problem := d.diags.Errorf(pos, model.RuleSyntax, "this is not TOML: %s", message)
		if strings.Contains(message, "escape") || strings.Contains(message, "hexadecimal") {
			problem.Remedy = "Write a path with forward slashes, or between single quotes."
		}
		return nil
	}
	places := tomlPlaces{}
	for i, key := range meta.Keys()[:min(len(statements), len(meta.Keys()))] {
		places[key.String()] = append(places[key.String()], statements[i])
	}
	return places.node(root, nil, statement{line: 1})
}

// statement is where a key or a table's header is. The TOML library lists them
// in order, but keeps neither their lines nor the spelling of a number.
type statement struct {
	line int
	// spelling is a value that is not a string, an array or a table.
	spelling string
}

// tomlToken matches what must be skipped, and the punctuation that matters.
var tomlToken = regexp.MustCompile(`(?s)#[^\n]*|"""(?:[^\\]|\\.)*?"{3,5}|'''.*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|` +
	`=[ \t]*[\w+:.-]*|[\[\]{}.,\n]`)

// scanTOML returns the statements, or the line where the nesting passes its limit.
func scanTOML(text string) (statements []statement, tooDeep int) {
	line, depth, dots, inValue := 1, 0, 0, false
	for _, token := range tomlToken.FindAllString(text, -1) {
		switch token[0] {
		case '=':
			statements = append(statements, statement{line, strings.TrimLeft(token, "= \t")})
			inValue, dots = true, 0
		case '[', '{':
			if depth == 0 && !inValue {
				statements = append(statements, statement{line: line})
			}
			depth++
		case ']', '}':
			depth = max(depth-1, 0)
		case '.':
			dots++
		case ',', '\n':
			inValue, dots = depth > 0, 0
		}
		if depth+dots > maxNesting {
			return nil, line
		}
		line += strings.Count(token, "\n")
	}
	return statements, 0
}

// tomlPlaces holds the statements of each dotted key, which repeats in an array of tables.
type tomlPlaces map[string][]statement

func (p tomlPlaces) take(key toml.Key) statement {
	queue := p[key.String()]
	if len(queue) == 0 {
		return statement{}
	}
	p[key.String()] = queue[1:]
	return queue[0]
}

func (p tomlPlaces) node(value any, key toml.Key, at statement) *yaml.Node {
	n := &yaml.Node{Kind: yaml.SequenceNode, Line: at.line}
	switch value := value.(type) {
	case map[string]any:
		n.Kind = yaml.MappingNode
		for _, name := range slices.Sorted(maps.Keys(value)) {
			inner := append(slices.Clip(key), name)
			place := p.take(inner)
			child := p.node(value[name], inner, place)
			// A table that only a dotted key implies is where its first key is.
			if child.Line == 0 && len(child.Content) > 0 {
				child.Line = child.Content[0].Line
			}
			n.Content = append(n.Content, scalarNode(name, child.Line, 0), child)
		}
	case []map[string]any:
		for i, table := range value {
			if i > 0 {
				at = p.take(key)
			}
			n.Content = append(n.Content, p.node(table, key, at))
		}
	case []any:
		for _, item := range value {
			n.Content = append(n.Content, p.node(item, key, statement{line: at.line}))
		}
	case string:
		return scalarNode(value, at.line, 0)
	default:
		if at.spelling == "" {
			at.spelling = fmt.Sprint(value)
		}
		return scalarNode(at.spelling, at.line, 0)
	}
	return n
}
