package config

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/edkpack/edkpack/model"
)

var (
	yamlError  = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)
	leadingTab = regexp.MustCompile(`(?m)^ *\t`)
)

func (d *decoder) parseYAML(text string) *yaml.Node {
	var first, second yaml.Node
	stream := yaml.NewDecoder(strings.NewReader(text))
	err := stream.Decode(&first)
	if err == nil {
		err = stream.Decode(&second)
	}
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		parts := yamlError.FindStringSubmatch(err.Error())
		line, _ := strconv.Atoi(parts[1])
		problem := d.diags.Errorf(model.Position{File: d.file, Line: cmp.Or(line, 1)}, model.RuleSyntax, "this is not YAML: %s", parts[2])
		if leadingTab.MatchString(text) {
			problem.Remedy = "YAML cannot be indented with tabs; use spaces."
		}
	case len(second.Content) > 0 && !isEmpty(second.Content[0]):
		d.errorf(&second, "a configuration is one YAML document, and a second starts here")
	case len(first.Content) > 0:
		return first.Content[0]
	}
	return nil
}

func scalarNode(value string, line, column int) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Value: value, Line: line, Column: column}
}
