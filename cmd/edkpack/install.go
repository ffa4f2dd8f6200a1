package main

type installCmd struct {
	Archives []string `arg:"" name:"archive" help:"A .dist, .far or .pack archive."`
	placeFlags
	changeFlags
}

func (*installCmd) Help() string {
	return `Installs all the archives or none, so they may depend on one another. Without
--workspace or $WORKSPACE, the workspace is the current folder, or the nearest one
above it that anything was installed in.

Examples:

  edkpack install -w ~/ws MdePkg.dist MdeModulePkg.dist
  edkpack install FatPkg.dist --relocate FatPkg=Vendor/FatPkg --dry-run`
}

func (c *installCmd) Run(a *app) error { return a.change(c.changeFlags, c.placeFlags, c.Archives, nil) }
