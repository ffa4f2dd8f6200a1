package main

type removeCmd struct {
	Names []string `arg:"" name:"name" help:"An installed distribution: its exact name, its GUID or its archive's file name."`
	changeFlags
}

func (*removeCmd) Help() string {
	return `Deletes the files that were installed, and no others. It is refused while any module
in the workspace needs one of the packages.

Examples:

  edkpack remove FatPkg
  edkpack remove MdePkg.dist MdeModulePkg.dist --dry-run`
}

func (c *removeCmd) Run(a *app) error { return a.change(c.changeFlags, placeFlags{}, nil, c.Names) }
