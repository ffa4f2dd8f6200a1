package main

type replaceCmd struct {
	Old string `arg:"" help:"An installed distribution: its name, its GUID or its archive's file name."`
	New string `arg:"" help:"A .dist, .far or .pack archive."`
	placeFlags
	changeFlags
}

func (*replaceCmd) Help() string {
	return `Removes OLD and installs NEW in one step. Packages keep their folders, and edited
files are asked about; --force discards the edits, and so gives a fresh copy.

Examples:

  edkpack replace FatPkg FatPkg-0.4.dist
  edkpack replace FatPkg FatPkg.dist --force`
}

func (c *replaceCmd) Run(a *app) error {
	return a.change(c.changeFlags, c.placeFlags, []string{c.New}, []string{c.Old})
}
