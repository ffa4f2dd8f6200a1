package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/outfile"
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
	return `Reads manifests only; "edkpack pack" takes their files too.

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

// format is empty for a template.
func (c *convertCmd) format() (convert.Format, error) {
	format, implied := convert.FormatOf(c.Output)
	switch {
	case c.Template != "":
		return "", nil
	case c.To != "":
		format, err := convert.ParseFormat(c.To)
		if err != nil {
			return "", usageError{err}
		}
		return format, nil
	case implied:
		return format, nil
	case c.Output == "" || c.Output == "-":
		return convert.PKG, nil
	}
	return "", usagef("the name %s implies no format; give one with --to, or use \"edkpack pack\" for an archive", c.Output)
}

func (c *convertCmd) render(a *app, in *convert.Input, format convert.Format, publisher []model.Catalog) ([]model.Document, model.Diagnostics, error) {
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
		return outfile.WriteDocuments(a.ctx, docs, func(doc model.Document) string {
			return filepath.Join(c.Output, filepath.FromSlash(doc.Path))
		})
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
