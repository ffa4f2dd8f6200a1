package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

type evalCmd struct {
	Expression string   `arg:"" help:"A PCD value or a condition. Put -- before one that starts with a minus."`
	Type       string   `short:"t" placeholder:"TYPE" help:"BOOLEAN, UINT8, UINT16, UINT32, UINT64 or VOID*. It defaults from the result."`
	PCD        []string `sep:"none" placeholder:"NAME=VALUE" help:"Give a PCD this value instead of its default."`
	JSON       bool     `help:"Print the type, the value and its bytes as JSON."`
	nameFlags
}

// nameFlags tell where the names in an expression are declared.
type nameFlags struct {
	Arch string   `placeholder:"ARCH" help:"Take the sections of this architecture, such as X64."`
	From []string `sep:"none" placeholder:"INPUT" help:"Look names up in this input, instead of the workspace."`
	rootFlags
}

func (*evalCmd) Help() string {
	return `Examples:

  edkpack eval --type UINT32 '(0x10 | 0x03) + 1'
  edkpack eval --type 'VOID*' '{UINT16(0x0201), "ok"}'
  edkpack eval --from MdePkg 'gEfiMdePkgTokenSpaceGuid.PcdMaximumAsciiStringLength / 2'`
}

type evalResult struct {
	Evaluated bool   `json:"evaluated"`
	Type      string `json:"type,omitempty"`
	Value     string `json:"value"`
	Bytes     string `json:"bytes,omitempty"`
}

func (c *evalCmd) Run(a *app) error {
	// It may read no file at all, and is the next command all the same.
	if err := a.report(a.recoverWorkspaces(c.roots())); err != nil {
		return err
	}
	t, known := expr.ParseType(strings.ToUpper(strings.ReplaceAll(c.Type, " ", "")))
	if c.Type == "" {
		t = expr.Auto
	} else if !known {
		return usagef("%q is not one of the types BOOLEAN, UINT8, UINT16, UINT32, UINT64 and VOID*", c.Type)
	}
	parsed, err := expr.Parse(c.Expression)
	if err != nil {
		return c.report(a, err)
	}
	read := map[string]bool{}
	env, err := c.env(a, parsed, read)
	if err != nil {
		return err
	}
	result := evalResult{Value: parsed.String()}
	if value, err := parsed.Eval(t, env); err == nil {
		result = evalResult{true, value.Type().String(), value.String(), fmt.Sprintf("%x", value.Bytes())}
	} else if err := c.report(a, err); err != nil {
		return err
	}
	if err := a.report(c.unread(read)); err != nil {
		return err
	}
	if c.JSON {
		return a.printJSON(result)
	}
	_, err = fmt.Fprintln(a.stdout, report.Safe(strings.ReplaceAll(result.Value, "\n", " ")))
	return err
}

// report shows a fault under the expression. What only the build can evaluate is no error.
func (c *evalCmd) report(a *app, err error) error {
	const name = "<expression>"
	a.sources.documents = append(a.sources.documents, model.Document{Path: name, Data: []byte(c.Expression)})
	d, _ := symbols.Diagnose(c.Expression, err, model.Position{File: name, Line: 1, Column: 1})
	switch {
	case errors.Is(err, expr.ErrNotEvaluated):
		d.Severity = model.Warning
	case errors.Is(err, expr.ErrUndefined):
		d.Remedy = "PCDs and GUIDs are looked up in the workspace (-w), or in --from; --pcd sets a PCD."
	}
	return a.report(model.Diagnostics{d})
}

// unread warns of each --pcd that had no bearing, as a misspelt one has none.
func (c *evalCmd) unread(read map[string]bool) (diags model.Diagnostics) {
	for _, setting := range c.PCD {
		if name, _, _ := strings.Cut(setting, "="); !read[strings.TrimSpace(name)] {
			diags.Warnf(model.Position{}, model.RuleNotCarried, "--pcd sets %s, which the expression does not read", name)
		}
	}
	return diags
}

// env notes in read each PCD that the expression names, or reaches through a default.
func (c *evalCmd) env(a *app, parsed *expr.Expr, read map[string]bool) (expr.Env, error) {
	for _, name := range parsed.Names() {
		read[name.Text] = true
	}
	values := map[string]string{}
	for _, setting := range c.PCD {
		name, value, ok := strings.Cut(setting, "=")
		if !ok || !strings.Contains(name, ".") {
			return expr.Env{}, usagef("--pcd takes TokenSpace.Name=VALUE, not %q", setting)
		}
		values[strings.TrimSpace(name)] = value
	}
	if !slices.ContainsFunc(parsed.Names(), func(n expr.Name) bool { return n.Kind == expr.PCDName || n.Kind == expr.GUIDName }) {
		return expr.Env{}, nil
	}
	index, err := c.index(a, ".")
	declared := index.All(c.arch()).Env()
	return expr.Env{GUID: declared.GUID, PCD: func(name string) (string, expr.Type, bool) {
		read[name] = true
		text, t, ok := declared.PCD(name)
		if value, set := values[name]; set {
			return value, t, true
		}
		return text, t, ok
	}}, err
}

func (f nameFlags) arch() model.Arch { return model.Arch(strings.ToUpper(f.Arch)) }

// index reads --from, or else the workspace, or else the packages around a
// folder. A fault in a package that the user did not name does not stop it.
func (f nameFlags) index(a *app, near string) (*symbols.Index, error) {
	inputs := f.From
	if len(inputs) == 0 {
		inputs = f.roots()
	}
	if len(inputs) == 0 {
		inputs = packagesAround(near)
	}
	in, diags := a.open(f.rootFlags, inputs, convert.Options{})
	defer in.Close()
	if len(f.From) == 0 {
		diags = nil
	}
	return symbols.New(in.Distribution.Packages, in.External), a.reportErrors(diags)
}

// packagesAround returns the DEC files of the nearest folder, from dir upwards,
// that has packages in it.
func packagesAround(dir string) []string {
	dir, _ = filepath.Abs(dir)
	for {
		found, _ := fs.Glob(os.DirFS(dir), "*/*.[dD][eE][cC]")
		for i, name := range found {
			found[i] = filepath.Join(dir, name)
		}
		if len(found) > 0 || dir == filepath.Dir(dir) {
			return found
		}
		dir = filepath.Dir(dir)
	}
}
