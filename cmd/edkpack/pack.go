package main

import (
	"errors"
	"os"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/config"
	"github.com/edkpack/edkpack/internal/pack"
	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/model"
)

type packCmd struct {
	Inputs         []string `arg:"" name:"input" help:"A folder, a manifest, a description or an archive."`
	Output         string   `short:"o" required:"" placeholder:"FILE" help:"The .dist, .far or .pack to write, or with --to a folder for it."`
	To             string   `placeholder:"KIND" help:"dist, far or pack. It defaults from the extension of FILE."`
	Config         string   `short:"c" placeholder:"CONFIG" help:"The header, tools and further files, in TOML, YAML or UPT's .ini."`
	Exclude        []string `sep:"none" placeholder:"GLOB" help:"Leave out the files and folders that match."`
	AllowMissing   bool     `help:"Pack although listed files are absent or packages unresolved."`
	Pin            bool     `help:"Give each dependency the version of the package that meets it."`
	WithDeps       bool     `help:"Add every package that the input needs."`
	SelfExtracting bool     `help:"Make a program that creates a workspace from the archive."`
	Force          bool     `help:"Pack content that was published with RePackage false."`
	JSON           bool     `name:"json" help:"Print what was written as JSON."`
	rootFlags
}

func (*packCmd) Help() string {
	return `Takes every file of the inputs, but for version-control folders and a workspace's Build and Conf.
With SOURCE_DATE_EPOCH set, the same input gives the same bytes.

Examples:

  edkpack pack FatPkg -o FatPkg.dist
  edkpack pack edk2 -o edk2.dist --allow-missing --exclude '*.pyc'
  edkpack pack old.far -o new.dist
  edkpack pack MdePkg MdeModulePkg --to pack -o packs`
}

func (c *packCmd) Run(a *app) error {
	request, diags, err := c.request(a)
	if err != nil {
		return err
	}
	if diags.HasErrors() {
		return a.report(diags)
	}
	end := a.interruptible()
	job, more := pack.Plan(request)
	end()
	defer job.Close()
	a.sources.addInput(job.Input)
	sameKind := func(p *convert.Part) bool { return p.Archive == request.Archive }
	if err := a.guardOutput(c.Output, job.Input, sameKind, c.Config); err != nil {
		return err
	}
	if err := a.report(append(diags, more...)); err != nil {
		return err
	}
	update, erase := a.progress("packing")
	written, err := job.Write(a.ctx, update)
	erase()
	if errors.Is(err, pack.ErrSeveral) {
		return usageError{err}
	} else if err != nil {
		return err
	}
	return c.summarise(a, job.Input.Distribution, written)
}

func (c *packCmd) request(a *app) (r pack.Request, diags model.Diagnostics, err error) {
	r = pack.Request{Output: c.Output, WithDeps: c.WithDeps, AllowMissing: c.AllowMissing, Force: c.Force}
	if r.Archive, r.IntoFolder, err = c.target(); err != nil {
		return r, nil, err
	}
	if r.Date, err = now(); err != nil {
		return r, nil, err
	}
	if c.SelfExtracting {
		r.Program = writeSelfExtractor
	}
	var more model.Diagnostics
	r.Sources, r.Options, diags = a.locate(c.rootFlags, c.Inputs, convert.Options{Exclude: c.Exclude, Pin: c.Pin})
	r.Folders = a.sources.roots
	r.Config, more = a.loadConfig(c.Config)
	return r, append(diags, more...), nil
}

// target works out the kind of archive, and whether the output is a folder.
func (c *packCmd) target() (kind convert.Archive, folder bool, err error) {
	if c.Output == "" || c.Output == "-" {
		return "", false, usagef("-o must name a file or a folder")
	}
	info, err := os.Stat(c.Output)
	folder = err == nil && info.IsDir() || os.IsPathSeparator(c.Output[len(c.Output)-1])
	implied, ok := convert.ArchiveOf(c.Output)
	switch {
	case c.To != "":
		if kind, err = convert.ParseArchive(c.To); err != nil {
			return "", false, usageError{err}
		}
		if ok && !folder && implied != kind {
			return "", false, usagef("--to asks for a .%s, and -o names a .%s", kind, implied)
		}
	case ok && !folder:
		kind = implied
	case c.SelfExtracting:
		kind = convert.FAR
	default:
		return "", false, usagef("the name %s implies no kind of archive; end it in .dist, .far or .pack, or give --to", c.Output)
	}
	if c.SelfExtracting && folder {
		return "", false, usagef("--self-extracting makes one program, so -o must name a file")
	}
	return kind, folder || kind == convert.CMSISPack && !ok && !c.SelfExtracting, nil
}

// loadConfig reads the file that -c names, and lets diagnostics show its lines.
func (a *app) loadConfig(name string) (*config.Config, model.Diagnostics) {
	if name == "" {
		return &config.Config{}, nil
	}
	doc, err := a.readFile(name)
	if err != nil {
		var diags model.Diagnostics
		diags.Errorf(model.Position{}, model.RuleIO, "%v", err)
		return &config.Config{}, diags
	}
	return config.Parse(doc.Path, doc.Data)
}

func (c *packCmd) summarise(a *app, d *model.Distribution, written []pack.Written) error {
	modules := len(d.Manifests()) - len(d.Packages)
	if c.JSON {
		return a.printJSON(struct {
			Name     string         `json:"name"`
			Version  model.Version  `json:"version"`
			Packages int            `json:"packages"`
			Modules  int            `json:"modules"`
			Archives []pack.Written `json:"archives"`
		}{d.Name, d.Version, len(d.Packages), modules, written})
	}
	for _, w := range written {
		a.notef("wrote %s: %s, %s", w.Path, report.Count(w.Files, "file"), report.Size(w.Bytes))
	}
	a.notef("packed %s and %s", report.Count(len(d.Packages), "package"), report.Count(modules, "module"))
	return nil
}
