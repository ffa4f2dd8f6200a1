package main

import (
	"runtime/debug"

	"github.com/alecthomas/kong"
)

// commandLine is the grammar of the command line. Each command has its own file.
type commandLine struct {
	globalFlags
	Version kong.VersionFlag `help:"Print the version."`

	Convert convertCmd `cmd:"" group:"convert" help:"Convert manifests to another format."`
	Pack    packCmd    `cmd:"" group:"convert" help:"Pack manifests and their files into an archive."`

	Install installCmd `cmd:"" group:"workspace" help:"Install archives into a workspace."`
	Replace replaceCmd `cmd:"" group:"workspace" help:"Upgrade, downgrade or reinstall a distribution."`
	Remove  removeCmd  `cmd:"" group:"workspace" help:"Remove installed distributions." aliases:"uninstall"`
	List    listCmd    `cmd:"" group:"workspace" help:"List what is installed."`
	Verify  verifyCmd  `cmd:"" group:"workspace" help:"Find edited and missing files, and unmet dependencies."`
	UPT     uptCmd     `cmd:"" group:"workspace" help:"Take the command line of TianoCore's UPT." name:"upt" passthrough:""`

	Check checkCmd `cmd:"" group:"inspect" help:"Report the faults in manifests, descriptions or archives."`
	Diff  diffCmd  `cmd:"" group:"inspect" help:"Compare two inputs by meaning."`
	Eval  evalCmd  `cmd:"" group:"inspect" help:"Evaluate a PCD value or a condition."`
	Depex depexCmd `cmd:"" group:"inspect" help:"Show, compile or decode a dependency expression."`

	Completion completionCmd `cmd:"" group:"shell" help:"Print the script that completes edkpack's commands in a shell."`
	Complete   completeCmd   `cmd:"" hidden:"" name:"__complete" passthrough:""`
}

type globalFlags struct {
	Quiet   bool `help:"Print no warnings, progress or summary."`
	Verbose bool `help:"Print every warning, however many of a kind there are."`
}

func newParser(line *commandLine, options ...kong.Option) (*kong.Kong, error) {
	return kong.New(line, append(options,
		kong.Name("edkpack"),
		kong.Description("Convert, pack and install firmware manifests: EDK II, UEFI/PI distribution packages, Framework and CMSIS."),
		kong.Vars{"version": "edkpack " + programVersion()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.ExplicitGroups([]kong.Group{
			{Key: "convert", Title: "Convert and publish:"},
			{Key: "workspace", Title: "Manage a workspace:"},
			{Key: "inspect", Title: "Inspect:"},
			{Key: "shell", Title: "Set up:"},
		}),
	)...)
}

// version is set by the release build.
var version string

func programVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}
