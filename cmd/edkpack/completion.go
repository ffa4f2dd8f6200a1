package main

import (
	"fmt"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/check"
	"github.com/edkpack/edkpack/internal/complete"
	"github.com/edkpack/edkpack/model"
)

type completionCmd struct {
	Shell string `arg:"" enum:"bash,zsh,fish,powershell" help:"bash, zsh, fish or powershell."`
}

func (*completionCmd) Help() string {
	return `Put your shell's line in its start-up file; in zsh, after compinit.

Examples:

  eval "$(edkpack completion bash)"
  eval "$(edkpack completion zsh)"
  edkpack completion fish | source
  edkpack completion powershell | Out-String | Invoke-Expression`
}

func (c *completionCmd) Run(a *app) error {
	script, err := complete.Script(c.Shell)
	if err == nil {
		_, err = a.stdout.Write(script)
	}
	return err
}

// completeCmd is what the scripts call, with the words up to the cursor.
type completeCmd struct {
	Words []string `arg:""`
}

func (c *completeCmd) Run(a *app) error {
	g, err := grammar()
	if err != nil {
		return err
	}
	last := len(c.Words) - 1
	_, err = fmt.Fprint(a.stdout, g.Complete(c.Words[:last], strings.TrimSpace(c.Words[last])))
	return err
}

// grammar returns the whole command line, with the values that commands check themselves.
func grammar() (complete.Grammar, error) {
	parser, err := newParser(new(commandLine))
	if err != nil {
		return complete.Grammar{}, err
	}
	upt, err := kong.New(new(uptFlags))
	if err != nil {
		return complete.Grammar{}, err
	}
	archs := spell(model.IA32, model.X64, model.EBC, model.ARM, model.AArch64, model.RISCV64, model.LoongArch64)
	var rules []model.Rule
	for _, r := range check.Rules() {
		rules = append(rules, r.Name)
	}
	return complete.Grammar{
		Root:      parser.Model.Node,
		Delegates: map[string]*kong.Node{"upt": upt.Model.Node},
		Values: map[string][]string{
			"convert to":      spell(convert.Formats()...),
			"convert focus":   nil,
			"pack to":         spell(convert.Dist, convert.FAR, convert.CMSISPack),
			"check disable":   spell(rules...),
			"eval expression": nil,
			"eval type":       spell(expr.Boolean, expr.Uint8, expr.Uint16, expr.Uint32, expr.Uint64, expr.Pointer),
			"eval arch":       archs,
			"depex arch":      archs,
			"depex module-type": spell(model.SEC, model.PEICore, model.PEIM, model.DXECore, model.DXEDriver, model.DXERuntimeDriver,
				model.DXESMMDriver, model.SMMCore, model.MMStandalone, model.MMCoreStandalone, model.UEFIDriver, model.UEFIApplication),
		},
	}, nil
}

func spell[T any](values ...T) []string {
	var words []string
	for _, v := range values {
		words = append(words, fmt.Sprint(v))
	}
	return words
}
