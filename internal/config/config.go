// Package config reads the file that -c names: TOML, YAML or UPT's template.
// Each syntax is parsed into one kind of tree, so that a single decoder gives
// all three the same keys and the same messages.
package config

import (
	"cmp"
	"regexp"
	"slices"

	"gopkg.in/yaml.v3"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Rule is a key or a value that a configuration cannot have.
const Rule model.Rule = "config"

// formatVersion is the newest value of the key "format" that is understood.
const formatVersion = 1

// The limits on a configuration.
const (
	maxSize    = 2 << 20
	maxNesting = 32
	// maxValues is reached only through YAML's aliases.
	maxValues = 500_000
)

// Config is a configuration. Every key is optional.
type Config struct {
	Format   int
	Name     Line
	BaseName Word
	GUID     guid
	Version  Line
	Vendor   Line
	About
	ReadOnly      *bool
	RePackage     *bool `json:"repackage"`
	Tools         []FileSet
	Miscellaneous []FileSet
	Extensions    []Extension
	Check         Check
	CMSIS         CMSIS
}

// About is the prose of a header.
type About struct {
	Abstract    Line
	Description string
	Copyright   string
	License     string
}

// FileSet is a group of tools or of miscellaneous files.
type FileSet struct {
	Name Line
	About
	Files []File `config:"required"`
}

// Extension is a UserExtensions element of the distribution, such as ToolsDef.
type Extension struct {
	Pos        model.Position
	UserID     Word
	Identifier Line   `config:"required"`
	Text       string `config:"required"`
}

// Check holds the settings of the check command.
type Check struct {
	Disable []Located[model.Rule]
}

// Parse reads a configuration. The result is never nil.
func Parse(name string, data []byte) (*Config, model.Diagnostics) {
	c := &Config{}
	if len(data) > maxSize {
		var diags model.Diagnostics
		diags.Errorf(model.Position{File: name}, model.RuleLimit, "the configuration is larger than %d MiB", maxSize>>20)
		return c, diags
	}
	text, diags := textenc.Decode(name, data)
	if diags.HasErrors() {
		return c, diags
	}
	d := decoder{file: name, diags: diags}
	if root := d.syntaxOf(text.Content)(text.Content); root != nil && d.knowsFormat(root) {
		d.decodeInto(c, root)
	}
	return c, d.diags.Sorted()
}

var (
	looksLikeINI  = regexp.MustCompile(`(?im)^\s*\[\s*(Distribution|Tools|MiscellaneousFiles)Header\s*\]\s*$`)
	looksLikeTOML = regexp.MustCompile(`\A(\s*#.*\n)*\s*(\[|[\w."-]+\s*=)`)
)

// syntaxOf goes by the extension, and failing that by the content.
func (d *decoder) syntaxOf(text string) func(string) *yaml.Node {
	switch ext := tree.Ext(d.file); {
	case ext == ".toml":
		return d.parseTOML
	case ext == ".yaml" || ext == ".yml":
		return d.parseYAML
	case ext == ".ini" || looksLikeINI.MatchString(text):
		return d.parseINI
	case looksLikeTOML.MatchString(text):
		return d.parseTOML
	}
	return d.parseYAML
}

// knowsFormat comes first, so that a newer file is not refused for its new keys.
func (d *decoder) knowsFormat(root *yaml.Node) bool {
	for key, value := range pairs(root) {
		var version int
		if fold(key.Value) == "format" && value.Decode(&version) == nil && version > formatVersion {
			d.errorf(key, "the configuration has format %d, and this edkpack reads up to %d", version, formatVersion).
				Remedy = "Use a newer edkpack."
			return false
		}
	}
	return true
}

// Apply overrides the distribution's header with whatever c states, and adds
// its tools, files and extensions. A group or an extension replaces any that
// has the same name, so that packing an archive again does not double them.
func (c *Config) Apply(d *model.Distribution) {
	if c.Name != "" {
		d.Name, d.BaseName = string(c.Name), ""
	}
	d.BaseName = cmp.Or(string(c.BaseName), d.BaseName)
	if c.FixesGUID() {
		d.GUID, d.Spelling = c.GUID.id.GUID, c.GUID.id.Spelling
	}
	d.Version = cmp.Or(model.Version(c.Version), d.Version)
	d.Vendor = cmp.Or(string(c.Vendor), d.Vendor)
	c.apply(&d.About)
	d.ReadOnly = cmp.Or(c.ReadOnly, d.ReadOnly)
	d.RePackage = cmp.Or(c.RePackage, d.RePackage)
	d.Tools = mergeSets(d.Tools, c.Tools)
	d.Files = mergeSets(d.Files, c.Miscellaneous)
	d.Extensions = mergeExtensions(d.Extensions, c.Extensions)
}

// FixesGUID reports whether the configuration gives the distribution its GUID.
func (c *Config) FixesGUID() bool { return !c.GUID.id.GUID.IsZero() }

func (a About) apply(to *model.About) {
	set := func(field *model.Texts, text string) {
		if text != "" {
			*field = model.Plain(text)
		}
	}
	set(&to.Abstract, string(a.Abstract))
	set(&to.Description, a.Description)
	set(&to.Copyright, a.Copyright)
	set(&to.License, a.License)
}

func mergeSets(sets []model.FileSet, configured []FileSet) []model.FileSet {
	sets = slices.DeleteFunc(sets, func(old model.FileSet) bool {
		return slices.ContainsFunc(configured, func(s FileSet) bool { return s.Name != "" && string(s.Name) == old.Name })
	})
	for _, s := range configured {
		set := model.FileSet{Name: string(s.Name)}
		s.apply(&set.About)
		for _, f := range s.Files {
			file := model.File{Pos: f.Pos, Path: string(f.Path), OS: model.OS(f.OS)}
			if f.Executable != nil {
				file.Executable, file.Plain = *f.Executable, !*f.Executable
			}
			set.Files = append(set.Files, file)
		}
		sets = append(sets, set)
	}
	return sets
}

// defaultUserID owns the extensions that EDK II's own tools act on.
const defaultUserID = "EDK2"

func mergeExtensions(extensions []model.Extension, configured []Extension) []model.Extension {
	var added []model.Extension
	for _, e := range configured {
		x := model.Extension{UserID: cmp.Or(string(e.UserID), defaultUserID), Identifier: string(e.Identifier), Text: e.Text}
		x.Pos = e.Pos
		added = append(added, x)
		extensions = slices.DeleteFunc(extensions, func(old model.Extension) bool {
			return old.UserID == x.UserID && old.Identifier == x.Identifier
		})
	}
	return append(extensions, added...)
}
