package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/depex"
	"github.com/edkpack/edkpack/internal/outfile"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

type depexCmd struct {
	File       string `arg:"" help:"An INF file, a compiled .depex file, or any input that holds the module."`
	Module     string `placeholder:"NAME" help:"The module's name or path, where the input has several."`
	ModuleType string `placeholder:"TYPE" help:"For a library, the type of the module that links it."`
	Hex        bool   `xor:"form" help:"Print the bytecode in hexadecimal."`
	JSON       bool   `xor:"form" help:"Print the expression, its GUIDs and its bytecode as JSON."`
	Output     string `short:"o" placeholder:"FILE" help:"Write the bytecode to this file."`
	nameFlags
}

func (*depexCmd) Help() string {
	return `Takes the module's own [Depex], without those of its libraries, and for X64
unless --arch says otherwise.

Examples:

  edkpack depex MdeModulePkg/Universal/BdsDxe/BdsDxe.inf --hex
  edkpack depex MdeModulePkg/Universal/BdsDxe/BdsDxe.inf -o BdsDxe.depex
  edkpack depex BdsDxe.depex -w edk2`
}

func (c *depexCmd) Run(a *app) error {
	if err := a.report(a.recoverWorkspaces(append(c.roots(), c.File))); err != nil {
		return err
	}
	read := c.compile
	if depex.IsBytecode(os.DirFS(filepath.Dir(c.File)), filepath.Base(c.File)) {
		read = c.decode
	}
	result, err := read(a)
	if err != nil {
		return err
	}
	if c.Output == "-" {
		return a.printDocument(result.Bytecode)
	}
	if c.Output != "" {
		docs := []model.Document{{Path: c.Output, Data: result.Bytecode}}
		if err := outfile.WriteDocuments(a.ctx, docs, func(model.Document) string { return c.Output }); err != nil {
			return err
		}
	}
	switch {
	case c.JSON:
		return a.printJSON(result)
	case c.Hex:
		_, err = fmt.Fprintf(a.stdout, "%x\n", []byte(result.Bytecode))
	case c.Output == "":
		err = printDepex(a.stdout, result)
	}
	return err
}

func (c *depexCmd) decode(a *app) (*depex.Result, error) {
	doc, err := a.readFile(c.File)
	if err != nil {
		return nil, err
	}
	index, err := c.index(a, filepath.Dir(c.File))
	if err != nil {
		return nil, err
	}
	result, diags := depex.Decode(c.File, doc.Data, index, c.arch())
	return result, a.report(diags)
}

func (c *depexCmd) compile(a *app) (*depex.Result, error) {
	in, diags := a.open(c.rootFlags, []string{c.File}, convert.Options{})
	defer in.Close()
	if err := a.reportErrors(slices.Clone(diags)); err != nil {
		return nil, err
	}
	if err := a.guardOutput(c.Output, in, func(*convert.Part) bool { return false }); err != nil {
		return nil, err
	}
	m, err := c.module(in.Distribution)
	if err != nil {
		return nil, err
	}
	named, more := a.open(c.rootFlags, c.From, convert.Options{})
	defer named.Close()
	if err := a.reportErrors(more); err != nil {
		return nil, err
	}
	index := symbols.New(named.Distribution.Packages, in.Distribution.Packages, in.External)
	result, faults := depex.Compile(m, index, depex.Target{Arch: c.arch(), Type: model.ModuleType(strings.ToUpper(c.ModuleType))})
	if faults.HasErrors() && !a.Verbose {
		// A package that was not found is the likely cause.
		faults.Add(slices.DeleteFunc(diags, func(d model.Diagnostic) bool { return d.Rule != model.RuleUnresolvedPackage })...)
	}
	return result, a.report(faults)
}

func (c *depexCmd) module(d *model.Distribution) (*model.Module, error) {
	var found []*model.Module
	for _, m := range d.AllModules() {
		if c.Module == "" || strings.EqualFold(m.Name, c.Module) || strings.EqualFold(m.Path, filepath.ToSlash(c.Module)) {
			found = append(found, m)
		}
	}
	switch {
	case len(found) == 0:
		return nil, fmt.Errorf("%s holds no module %s", c.File, c.Module)
	case len(found) > 1:
		return nil, usagef("%s holds %d such modules; choose one with --module, as in --module %s", c.File, len(found), found[0].Path)
	}
	return found[0], nil
}

func printDepex(w io.Writer, r *depex.Result) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, r.Expression)
	for _, g := range r.GUIDs {
		fmt.Fprintf(table, "  %s\t%s\t%s\n", report.Safe(g.Name), g.Value, report.Safe(g.Package))
	}
	return table.Flush()
}
