package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/outfile"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

type convertCmd struct {
	Inputs   []string `arg:"" name:"input" help:"A folder, a manifest, a description or an archive."`
	Output   string   `short:"o" placeholder:"OUT" help:"The file or folder to write. A single document goes to standard output without it."`
	To       string   `placeholder:"FORMAT" xor:"format" help:"pkg, edk2, pdsc, json, yaml, cyclonedx, dot or mermaid. It defaults from the extension of OUT."`
	Template string   `placeholder:"FILE" xor:"format" help:"Render the model through your own Go template."`
	Config   string   `short:"c" placeholder:"CONFIG" help:"The distribution's header and the CMSIS settings, in TOML, YAML or UPT's .ini."`
	Focus    string   `placeholder:"PACKAGE" help:"In a graph, show this package's modules and library classes."`
	Exclude  []string `sep:"none" placeholder:"GLOB" help:"Leave out the files and folders that match."`
	Pin      bool     `help:"Give each dependency the version of the package that meets it."`
	rootFlags
}

func (*convertCmd) Help() string {
	return `Reads manifests only; "edkpack pack" takes their files too. With --to edk2, a file
under OUT that has other content is replaced and named, and an identical one is left alone.

Examples:

  edkpack convert MdePkg -o MdePkg.pkg
  edkpack convert MdePkg.pkg --to edk2 -o out
  edkpack convert edk2 --to json | jq -r '.packages[].name'`
}

func (c *convertCmd) Run(a *app) error {
	format, err := c.format()
	if err != nil {
		return err
	}
	date, err := now()
	if err != nil {
		return err
	}
	in, diags := a.open(c.rootFlags, c.Inputs, convert.Options{Exclude: c.Exclude, Pin: c.Pin})
	defer in.Close()
	settings, more := a.loadConfig(c.Config)
	if diags.Add(more...); diags.HasErrors() {
		return a.report(diags)
	}
	if err := c.guardOutput(a, in, format); err != nil {
		return err
	}
	settings.Apply(in.Distribution)
	// The model's own formats say only what was read, and so are the same at every run.
	if in.Distribution.Date.IsZero() && format != convert.JSON && format != convert.YAML {
		in.Distribution.Date = date
	}
	docs, more, err := c.render(a, in, format, settings.CMSIS.Catalogs())
	if err != nil {
		return err
	}
	if err := a.report(append(diags, more...)); err != nil {
		return err
	}
	if format == convert.EDK2 && c.Output == "" && len(docs) > 1 {
		if handled, err := a.migrateInPlace(in, docs); handled {
			return err
		}
	}
	return c.write(a, docs, format)
}

func (c *convertCmd) guardOutput(a *app, in *convert.Input, format convert.Format) error {
	if ext := tree.Ext(c.Output); format == convert.EDK2 && (ext == ".dec" || ext == ".inf") {
		return nil
	}
	sameFormat := func(p *convert.Part) bool { return p.Archive == "" && p.Format == format }
	return a.guardOutput(c.Output, in, sameFormat, c.Config, c.Template)
}

var spdxName = regexp.MustCompile(`(^|\.)spdx(\.(json|ya?ml|xml))?$`)

// format is empty for a template.
func (c *convertCmd) format() (convert.Format, error) {
	format, implied := convert.FormatOf(c.Output)
	name := strings.ToLower(filepath.Base(c.Output))
	switch {
	case c.Template != "":
		return "", nil
	case c.To != "":
		format, err := convert.ParseFormat(c.To)
		if err != nil {
			return "", usageError{err}
		}
		return format, nil
	case spdxName.MatchString(name):
		return "", usagef("the name %s implies SPDX, which edkpack does not write; for a bill of materials, give --to cyclonedx or end the name in .cdx.json", c.Output)
	case name == "sbom.json" || name == "bom.json":
		return convert.CycloneDX, nil
	case implied:
		return format, nil
	case c.Output == "" || c.Output == "-":
		return convert.PKG, nil
	}
	return "", usagef("the name %s implies no format; give one with --to, or use \"edkpack pack\" for an archive", c.Output)
}

func (c *convertCmd) render(a *app, in *convert.Input, format convert.Format, publisher []model.Catalog) ([]model.Document, model.Diagnostics, error) {
	defer a.interruptible()()
	if c.Template == "" {
		docs, diags := in.Render(format, convert.RenderOptions{Focus: c.Focus, Publisher: publisher})
		return docs, diags, nil
	}
	template, err := a.readFile(c.Template)
	if err != nil {
		return nil, nil, err
	}
	data, diags := in.RenderTemplate(template)
	name := filepath.Base(c.Template)
	return []model.Document{{Path: strings.TrimSuffix(name, filepath.Ext(name)), Data: data}}, diags, nil
}

func (c *convertCmd) write(a *app, docs []model.Document, format convert.Format) error {
	toStdout := c.Output == "" || c.Output == "-"
	if !toStdout && c.namesFolder(format) {
		place := func(doc model.Document) string { return filepath.Join(c.Output, filepath.FromSlash(doc.Path)) }
		if format == convert.EDK2 {
			return a.updateManifests(docs, place)
		}
		return outfile.WriteDocuments(a.ctx, docs, place)
	}
	docs = slices.DeleteFunc(docs, func(doc model.Document) bool { return doc.Companion })
	switch {
	case len(docs) != 1:
		return usagef("this makes %d files, so name a folder for them with -o", len(docs))
	case toStdout:
		return a.printDocument(docs[0].Data)
	}
	return outfile.WriteDocuments(a.ctx, docs, func(model.Document) string { return c.Output })
}

// maxReplaced is how many replaced files are named without --verbose.
const maxReplaced = 5

// updateManifests tells which files it replaces, since people edit those by hand.
func (a *app) updateManifests(docs []model.Document, place func(model.Document) string) error {
	replaced, err := outfile.UpdateDocuments(a.ctx, docs, place)
	if err != nil || len(replaced) == 0 {
		return err
	}
	a.notef("replaced %s that had other content:", report.Count(len(replaced), "existing file"))
	for i, name := range replaced {
		if i == maxReplaced && !a.Verbose {
			a.notef("  and %d more, which --verbose shows", len(replaced)-i)
			break
		}
		a.notef("  %s", name)
	}
	return nil
}

func (c *convertCmd) namesFolder(format convert.Format) bool {
	if info, err := os.Stat(c.Output); err == nil {
		return info.IsDir()
	}
	if os.IsPathSeparator(c.Output[len(c.Output)-1]) {
		return true
	}
	implied, _ := convert.FormatOf(c.Output)
	return format == convert.EDK2 || format == convert.PDSC && implied != convert.PDSC
}
