package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/workspace"
	"github.com/edkpack/edkpack/xml/ledger"
)

type listCmd struct {
	Short bool `help:"Leave out the packages' modules."`
	JSON  bool `help:"Print the list as JSON."`
	rootFlags
}

func (*listCmd) Help() string {
	return `Shows each distribution with its packages, modules and tools, and those that UPT
installed too.

Examples:

  edkpack list --short
  edkpack list --json | jq -r '.distributions[].name'`
}

func (c *listCmd) Run(a *app) error {
	dir, listings, err := a.listings(c.rootFlags)
	if err != nil {
		return err
	}
	if c.JSON {
		return a.printJSON(struct {
			Workspace     string              `json:"workspace"`
			Distributions []workspace.Listing `json:"distributions"`
		}{dir, listings})
	}
	if len(listings) == 0 {
		a.notef("Nothing is installed in %s", dir)
	}
	for _, l := range listings {
		if err := c.print(a, l); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) listings(flags rootFlags) (dir string, listings []workspace.Listing, err error) {
	w, err := a.openWorkspace(flags, false)
	if err != nil {
		return "", nil, err
	}
	defer w.Close()
	listings = []workspace.Listing{}
	for _, d := range w.Distributions() {
		listings = append(listings, d.Listing())
	}
	return w.Dir(), listings, nil
}

func (c *listCmd) print(a *app, l workspace.Listing) error {
	notes := []string{contents(l)}
	if l.Archive != "" {
		notes = append(notes, "from "+l.Archive)
	}
	if l.UPTCopy != "" {
		notes = append(notes, "installed by UPT")
	}
	if l.ReadOnly {
		notes = append(notes, "read-only")
	}
	a.printf("%s %s  %s  (%s)", l.Name, l.Version, l.GUID, strings.Join(notes, "; "))
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	member := func(kind string, m ledger.Member) {
		fmt.Fprintf(table, "  %s %s\t%s\t%s\n", kind, report.Safe(m.Name), report.Safe(string(m.Version)), report.Safe(m.Path))
	}
	for _, p := range l.Packages {
		member("package", p.Member)
		for i := 0; i < len(p.Modules) && !c.Short; i++ {
			member("  module", p.Modules[i])
		}
	}
	for _, m := range l.Modules {
		member("module", m)
	}
	for _, tool := range l.Tools {
		line := strings.TrimSpace(fmt.Sprintf("%s  %s", filepath.Join(l.ToolsDir, tool.Path), tool.OS))
		fmt.Fprintf(table, "  tool %s\n", report.Safe(line))
	}
	return table.Flush()
}
