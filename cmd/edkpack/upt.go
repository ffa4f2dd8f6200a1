package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/edkpack/edkpack/internal/report"
)

// uptCmd passes its arguments to a parser of its own, as UPT's flags clash with ours.
type uptCmd struct {
	Args []string `arg:"" optional:"" help:"UPT's flags; \"edkpack upt -h\" lists them."`
}

func (*uptCmd) Help() string { return uptHelp }

const uptHelp = `Takes the flags of TianoCore's UPT, as does a copy of edkpack that is named upt.
File names are looked up from the current folder, and then from $WORKSPACE.

Examples:

  edkpack upt -c FatPkg.dist -t FatPkg.ini -p FatPkg/FatPkg.dec
  edkpack upt -i FatPkg.dist
  edkpack upt -u FatPkg-0.4.dist -o FatPkg.dist`

type uptFlags struct {
	Create      string   `short:"c" xor:"action" placeholder:"DIST" help:"Create an archive; needs -t."`
	Template    string   `short:"t" placeholder:"INI" help:"The header, tools and further files of the archive to create."`
	DecFilename []string `short:"p" sep:"none" placeholder:"DEC" help:"A package to pack."`
	InfFilename []string `short:"m" sep:"none" placeholder:"INF" help:"A stand-alone module to pack."`
	Install     []string `short:"i" xor:"action" sep:"none" placeholder:"DIST" help:"Install an archive."`
	TestInstall []string `short:"j" xor:"action" sep:"none" placeholder:"DIST" help:"Tell whether archives would install."`
	Remove      string   `short:"r" xor:"action" placeholder:"DIST" help:"Remove a distribution, by its archive's file name."`
	Replace     string   `short:"u" xor:"action" and:"replace" placeholder:"DIST" help:"Replace a distribution by this archive."`
	Original    string   `short:"o" and:"replace" placeholder:"DIST" help:"The distribution to replace."`
	List        bool     `short:"l" xor:"action" help:"List what is installed, separated by tabs."`

	CustomPath     bool             `short:"n" help:"Ask for the folder of each package and stand-alone module."`
	UseGuidedPaths bool             `help:"Put each package in a folder named Name_GUID_Version."`
	Force          bool             `short:"f" help:"Answer yes. It never overrides a dependency."`
	FreeLock       bool             `short:"x" help:"Accepted and not needed: the lock dies with its process."`
	Verbose        bool             `short:"v" help:"Print every warning."`
	Debug          *int             `short:"d" placeholder:"LEVEL" help:"The same as -v."`
	Quiet          bool             `short:"q" help:"Print only errors."`
	Silent         bool             `short:"s" help:"Print nothing; the exit status tells the result."`
	Version        kong.VersionFlag `help:"Print the version."`
	rootFlags
}

func (c *uptCmd) Run(a *app) error {
	var f uptFlags
	parser, err := kong.New(&f, kong.Name("edkpack upt"), kong.Description(uptHelp), kong.Writers(a.stdout, a.stderr),
		kong.Vars{"version": "edkpack " + programVersion()})
	if err != nil {
		return err
	}
	if _, err := parser.Parse(unabbreviate(c.Args, parser.Model.Flags)); err != nil {
		return usageError{err}
	}
	a.Verbose, a.Quiet = a.Verbose || f.Verbose || f.Debug != nil, a.Quiet || f.Quiet || f.Silent
	if f.Silent {
		// It stays open, since the command's own error is still to be printed.
		if a.stderr, err = os.OpenFile(os.DevNull, os.O_WRONLY, 0); err != nil {
			return err
		}
	}
	a.reword = f.reword
	return f.run(a)
}

// foreignFlag finds the flags that upt lacks, and the quoted commands that may hold them.
var foreignFlag = regexp.MustCompile(`"[^"\n]*"|--relocate( \S+=DIR)?|--(guided-paths|no-deps|allow-missing|exclude|migrate|tools-dir|apply-tools-def)\b`)

// reword makes a remedy name upt's own flag, or else the command that takes edkpack's.
func (f *uptFlags) reword(remedy string) string {
	command := "install"
	switch {
	case f.Create != "":
		command = "pack"
	case f.Remove != "":
		command = "remove"
	case f.Replace != "":
		command = "replace"
	}
	return foreignFlag.ReplaceAllStringFunc(remedy, func(flag string) string {
		switch {
		case flag[0] == '"':
			return flag
		case strings.HasPrefix(flag, "--relocate"):
			return "-n"
		case flag == "--guided-paths":
			return "--use-guided-paths"
		case flag == "--tools-dir":
			return "$EDK_TOOLS_PATH"
		}
		return fmt.Sprintf(`"edkpack %s %s"`, command, flag)
	})
}

// unabbreviate completes long flags, any unique start of which UPT takes.
func unabbreviate(args []string, flags []*kong.Flag) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		name, _, _ := strings.Cut(arg, "=")
		fitting := slices.DeleteFunc(slices.Clone(flags), func(f *kong.Flag) bool { return !strings.HasPrefix("--"+f.Name, name) })
		if len(name) > len("--") && len(fitting) == 1 {
			args[i] = "--" + fitting[0].Name + arg[len(name):]
		}
	}
	return args
}

func (f *uptFlags) run(a *app) error {
	change := changeFlags{Force: f.Force, DryRun: len(f.TestInstall) > 0, rootFlags: f.rootFlags}
	place := placeFlags{GuidedPaths: f.UseGuidedPaths && !f.CustomPath, askPaths: f.CustomPath, ToolsDir: os.Getenv("EDK_TOOLS_PATH")}
	switch {
	case f.Create != "" && (f.Template == "" || len(f.DecFilename)+len(f.InfFilename) == 0):
		return usagef("-c needs a template (-t), and a package (-p) or a module (-m)")
	case f.Create != "":
		inputs := f.find(slices.Concat(f.DecFilename, f.InfFilename)...)
		return (&packCmd{Inputs: inputs, Output: f.Create, To: "dist", Config: f.find(f.Template)[0], Force: f.Force, rootFlags: f.rootFlags}).Run(a)
	case len(f.Install)+len(f.TestInstall) > 0:
		return a.change(change, place, f.find(slices.Concat(f.Install, f.TestInstall)...), nil)
	case f.Remove != "":
		return a.change(change, place, nil, []string{f.Remove})
	case f.Replace != "":
		return a.change(change, place, f.find(f.Replace), []string{f.Original})
	case f.List:
		return f.list(a)
	}
	return usagef("give one of -c, -i, -j, -r, -u and -l")
}

// find looks for files from the current folder, the workspace and PACKAGES_PATH.
func (f *uptFlags) find(names ...string) []string {
	found := slices.Clone(names)
	for i, name := range names {
		for _, root := range append([]string{""}, f.roots()...) {
			file := filepath.Join(root, strings.ReplaceAll(name, `\`, "/"))
			if _, err := os.Stat(file); err == nil {
				found[i] = file
				break
			}
		}
	}
	return found
}

func (f *uptFlags) list(a *app) error {
	_, listings, err := a.listings(f.rootFlags)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(a.stdout)
	fmt.Fprintln(out, "DpName\tDpGuid\tDpVer\tDpOriginalName")
	for _, l := range listings {
		name := l.UPTCopy
		if name == "" {
			name = l.Archive
		}
		fmt.Fprintf(out, "%s\t%s\t%s\t%s\n", report.Safe(name), l.GUIDText, report.Safe(string(l.Version)), report.Safe(l.Archive))
	}
	return out.Flush()
}

// pipedAsker serves the scripts that feed "upt -n" its folders, a line each. It
// takes what is there, and agrees to nothing.
type pipedAsker struct{ lines chan string }

// pipeGrace lets the other end of a pipe start up.
const pipeGrace = time.Second

func newPipedAsker(a *app) *pipedAsker {
	lines := make(chan string)
	go func() {
		defer close(lines)
		for err := error(nil); err == nil; {
			var line string
			line, err = a.stdin.ReadString('\n')
			lines <- strings.TrimSpace(line)
		}
	}()
	return &pipedAsker{lines}
}

func (*pipedAsker) Confirm([]string, string) bool { return false }

func (p *pipedAsker) Folder(string) string {
	if p.lines != nil {
		select {
		case line := <-p.lines:
			return line
		case <-time.After(pipeGrace):
			p.lines = nil
		}
	}
	return ""
}
