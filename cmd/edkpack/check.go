package main

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/check"
	"github.com/edkpack/edkpack/model"
)

type checkCmd struct {
	Inputs    []string     `arg:"" optional:"" name:"input" help:"A folder, a manifest, a description or an archive."`
	Disable   []model.Rule `placeholder:"RULE" help:"Turn these rules off."`
	Config    string       `short:"c" placeholder:"FILE" help:"Also turn off the rules in this configuration's check table."`
	Strict    bool         `help:"Exit 1 on warnings too."`
	Exclude   []string     `sep:"none" placeholder:"GLOB" help:"Leave out the files and folders that match."`
	JSON      bool         `xor:"form" help:"Print the findings as JSON."`
	SARIF     bool         `xor:"form" help:"Print the findings as SARIF 2.1.0, for code scanning."`
	ListRules bool         `help:"Print the rules, and check nothing."`
	rootFlags
}

func (*checkCmd) Help() string {
	return `Reports every finding in one run, and exits 1 if any is an error.

Examples:

  edkpack check DemoPkg
  edkpack check Platform/DemoPkg --packages-path ../edk2 --sarif > check.sarif
  edkpack check DemoPkg.dist -w edk2 --disable missing-string,duplicate-guid`
}

func (c *checkCmd) Run(a *app) error {
	disabled, err := c.disabled(a)
	switch {
	case err != nil:
		return err
	case c.ListRules:
		return c.listRules(a)
	case len(c.Inputs) == 0:
		return usagef("name something to check, such as a package's folder")
	}
	in, diags := a.open(c.rootFlags, c.Inputs, convert.Options{Exclude: c.Exclude})
	defer in.Close()
	o := check.Options{Disable: disabled, Text: func(file string) string { return a.sources.lookUp(file).Text }}
	for _, root := range c.roots() {
		o.Roots = append(o.Roots, os.DirFS(root))
	}
	findings := check.Run(a.ctx, in, diags, o)
	if err := a.ctx.Err(); err != nil {
		return err
	}
	if err := c.print(a, findings); err != nil {
		return err
	}
	if findings.HasErrors() || c.Strict && len(findings) > 0 {
		return errReported
	}
	return nil
}

// disabled joins the rules of the flag and of the configuration.
func (c *checkCmd) disabled(a *app) ([]model.Rule, error) {
	for _, rule := range c.Disable {
		if err := check.ValidateRule(rule); err != nil {
			return nil, usageError{err}
		}
	}
	settings, diags := a.loadConfig(c.Config)
	if err := a.report(diags); err != nil {
		return nil, err
	}
	rules := c.Disable
	for _, rule := range settings.Check.Disable {
		if err := check.ValidateRule(rule.Value); err != nil {
			return nil, usagef("%s: %w", rule.Pos, err)
		}
		rules = append(rules, rule.Value)
	}
	return rules, nil
}

func (c *checkCmd) listRules(a *app) error {
	if c.JSON {
		return a.printJSON(check.Rules())
	}
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	for _, r := range check.Rules() {
		fmt.Fprintf(table, "%s\t%s\t%s\n", r.Name, r.Severity, r.Summary)
	}
	return table.Flush()
}

// checkResult is what --json prints.
type checkResult struct {
	Errors   int               `json:"errors"`
	Warnings int               `json:"warnings"`
	Findings model.Diagnostics `json:"findings"`
}

func (c *checkCmd) print(a *app, findings model.Diagnostics) error {
	errs := slices.DeleteFunc(slices.Clone(findings), func(d model.Diagnostic) bool { return d.Severity != model.Error })
	switch {
	case c.JSON:
		return a.printJSON(checkResult{len(errs), len(findings) - len(errs), a.asShown(findings)})
	case c.SARIF:
		return a.printJSON(check.SARIF(a.asShown(findings), programVersion()))
	}
	p := a.printer(a.stderr)
	p.ShowRules = true
	shown := findings
	if a.Quiet && !c.Strict {
		shown = errs
	}
	if !a.Verbose {
		shown = check.Fold(shown)
	}
	if err := p.Print(a.stderr, shown); err != nil || a.Quiet {
		return err
	}
	_, err := fmt.Fprintf(a.stdout, "%s\n%s\n", tally(findings, model.Error), tally(findings, model.Warning))
	return err
}

// asShown names each finding's file as the text form does: from the current folder.
func (a *app) asShown(findings model.Diagnostics) model.Diagnostics {
	shown, names := model.Diagnostics{}, map[string]string{"": ""}
	for _, d := range findings {
		if _, known := names[d.File]; !known {
			names[d.File] = a.sources.lookUp(d.File).Name
		}
		d.File = names[d.File]
		shown.Add(d)
	}
	return shown
}

// tally returns a line such as "Errors: 3 (2 missing-file, 1 syntax)".
func tally(findings model.Diagnostics, severity model.Severity) string {
	counts, total := map[model.Rule]int{}, 0
	for _, d := range findings {
		if d.Severity == severity {
			counts[d.Rule]++
			total++
		}
	}
	line := fmt.Sprintf("%s: %d", map[model.Severity]string{model.Error: "Errors", model.Warning: "Warnings"}[severity], total)
	var parts []string
	for _, rule := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d %s", counts[rule], rule))
	}
	if total > 0 {
		line += " (" + strings.Join(parts, ", ") + ")"
	}
	return line
}
