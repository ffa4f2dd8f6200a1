package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/edkpack/edkpack/internal/archive"
)

// A self-extractor is this program with an archive appended. A zip is read from
// its end, so the file is both.

// writeSelfExtractor writes the program, and returns its size.
func writeSelfExtractor(w io.Writer) (int64, error) {
	name, err := os.Executable()
	if err != nil {
		return 0, fmt.Errorf("cannot find the edkpack program to copy: %w", err)
	}
	program, err := os.Open(name)
	if err != nil {
		return 0, err
	}
	defer program.Close()
	return io.Copy(w, program)
}

// extractCmd is the whole command line of a self-extractor. It reads neither
// $WORKSPACE nor $PACKAGES_PATH, which describe some other workspace.
type extractCmd struct {
	Folder    string `arg:"" optional:"" help:"A new or empty folder. It defaults to one named after this program."`
	Workspace string `short:"w" placeholder:"DIR" help:"Another way to name the folder."`
	Migrate   bool   `help:"Also generate DEC and INF files for Framework packages."`
	NoDeps    bool   `help:"Go on though the archive lacks a package that it needs."`
	DryRun    bool   `help:"Check everything and tell what would be done, but change nothing."`
	JSON      bool   `name:"json" help:"Print what was done as JSON."`
	globalFlags
}

// selfExtract does the work of a self-extractor, if this program is one.
func selfExtract(a *app, args []string) (handled bool, err error) {
	self, _ := os.Executable() // A program that cannot find itself can still be edkpack.
	if !archive.Is(os.DirFS(filepath.Dir(self)), filepath.Base(self)) {
		return false, nil
	}
	var c extractCmd
	a.program = filepath.Base(self)
	parser, err := kong.New(&c, kong.Name(a.program), kong.Writers(a.stdout, a.stderr),
		kong.Description("Creates an EDK II workspace from the archive inside this program."))
	if err != nil {
		return true, err
	}
	if _, err := parser.Parse(args); err != nil {
		return true, usageError{err}
	}
	a.globalFlags = c.globalFlags
	return true, c.extract(a, self)
}

func (c *extractCmd) extract(a *app, self string) error {
	if c.Folder != "" && c.Workspace != "" {
		return usagef("name the folder once, with or without --workspace")
	}
	folder := c.Folder + c.Workspace
	if folder == "" {
		if folder = strings.TrimSuffix(a.program, filepath.Ext(a.program)); folder == a.program || folder == "" {
			folder = a.program + "-workspace"
		}
	}
	if err := checkUnused(folder, self); err != nil {
		return err
	}
	flags := changeFlags{NoDeps: c.NoDeps, DryRun: c.DryRun, JSON: c.JSON, rootFlags: rootFlags{Workspace: folder}}
	err := a.change(flags, placeFlags{Migrate: c.Migrate}, []string{self}, nil)
	if err == nil && !c.DryRun {
		a.notef("created the workspace %s", folder)
	}
	return err
}

// checkUnused refuses a folder that holds anything but the self-extractor itself.
func checkUnused(folder, self string) error {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	program, _ := os.Stat(self)
	for _, e := range entries {
		if info, err := e.Info(); err != nil || !os.SameFile(info, program) {
			return fmt.Errorf("%s is not empty; name a new folder, or add to that one with \"edkpack install -w %[1]s %s\"", folder, fromHere(self))
		}
	}
	return nil
}
