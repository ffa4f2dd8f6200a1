// Package modelfile writes the whole model as JSON or YAML, and reads it back.
//
// Both follow the json tags of package model, so a new field needs no change
// here. The file is a distribution with one more key, formatVersion.
package modelfile

import (
	"regexp"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

// formatVersion is the version of the format that is written, and the newest that is read.
const formatVersion = 1

// The limits on one file, besides [textenc.MaxDescription] on its size.
const (
	// maxModel bounds the memory of the model that a file describes, in bytes.
	maxModel = 256 << 20
	// maxDepth bounds the nesting of lists and objects.
	maxDepth = 64
	// maxYAMLItems bounds the lines and the list items of a YAML file, whose
	// parser holds them all at once.
	maxYAMLItems = 1_000_000
	// maxAliased bounds what a YAML file's aliases expand to, in bytes.
	maxAliased = 16 << 20
	// maxErrors is how many errors are reported before the rest are only counted.
	maxErrors = 100
)

const versionKey = "formatVersion"

// file is the document's top level.
type file struct {
	FormatVersion int `json:"formatVersion"`
	model.Distribution
}

// ParseJSON reads a model from JSON. The result is nil if there are errors.
func ParseJSON(name string, data []byte) (*model.Distribution, model.Diagnostics) {
	return parse(name, data, jsonTokens)
}

// ParseYAML reads a model from YAML. The result is nil if there are errors.
func ParseYAML(name string, data []byte) (*model.Distribution, model.Diagnostics) {
	return parse(name, data, yamlTokens)
}

func parse(name string, data []byte, open func(name, text string) (tokens, model.Diagnostics)) (*model.Distribution, model.Diagnostics) {
	text, diags := textenc.Decode(name, data)
	if diags.HasErrors() {
		return nil, diags
	}
	source, more := open(name, text.Content)
	if diags.Add(more...); diags.HasErrors() {
		return nil, diags
	}
	d, more := decode(source)
	return d, append(diags, more...)
}

var (
	jsonStart = regexp.MustCompile(`^\s*\{\s*["}]`)
	yamlKey   = regexp.MustCompile(`(?m)^(?:["']?` + versionKey + `["']?[ \t]*:|(?:packages|modules):[ \t]*$)`)
)

// IsJSON reports whether decoded text starts as a JSON object does.
func IsJSON(text string) bool { return jsonStart.MatchString(text) }

// IsYAML reports whether decoded text has a model file's version key as YAML
// writes it, or a list that may come before it once the keys are sorted.
func IsYAML(text string) bool { return yamlKey.MatchString(text) }
