package main

type installCmd struct {
	Archives []string `arg:"" name:"archive" help:"A .dist, .far or .pack archive."`
	placeFlags
	changeFlags
}

func (*installCmd) Help() string {
	return `Installs all the archives or none, so they may depend on one another. Without
--workspace or $WORKSPACE, the workspace is the nearest folder, from the current one
upwards, that anything was installed in or that EDK II is set up in, or else the current one.

Examples:

  edkpack install -w ~/ws MdePkg.dist MdeModulePkg.dist
  edkpack install FatPkg.dist --relocate FatPkg=Vendor/FatPkg --dry-run`
}

func (c *installCmd) Run(a *app) error { return a.change(c.changeFlags, c.placeFlags, c.Archives, nil) }
