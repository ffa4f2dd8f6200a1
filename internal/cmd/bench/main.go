// Bench runs edkpack and its baselines in turn on an EDK II checkout, and
// prints the ratios against the targets. It exits 1 if one is missed.
// docs/performance.md has the method.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/tree"
)

type options struct {
	Tree    string `arg:"" type:"existingdir" help:"An EDK II checkout. Its top-level packages are used, and it is only read."`
	Edkpack string `type:"existingfile" placeholder:"FILE" help:"The program to measure. Without it, this module's is built."`
	Scratch string `type:"existingdir" placeholder:"DIR" help:"Where to write. It defaults to the temporary folder."`
	Rounds  int    `default:"5" help:"The measured runs of each command."`
	Python  string `default:"python3" help:"The Python that can import edk2toollib."`

	Scale    bool  `help:"Measure the scale targets instead. This writes about 10 GB."`
	Copies   int   `default:"10" help:"With --scale: the copies of the tree."`
	FileSize int64 `default:"3000000000" help:"With --scale: the bytes of the large file."`
	Files    int   `default:"100000" help:"With --scale: the number of small files."`
}

// bench is one run of the benchmark.
type bench struct {
	options
	ctx context.Context
	table
}

var errMissed = errors.New("a target was missed")

func main() {
	var o options
	parsed := kong.Parse(&o, kong.Name("bench"))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := o.run(ctx, os.Stdout)
	stop()
	parsed.FatalIfErrorf(err)
}

// Validate is called by kong.
func (o options) Validate() error {
	if o.Rounds < 1 || o.Copies < 1 || o.Files < 1 || o.FileSize < 1 {
		return errors.New("--rounds, --copies, --files and --file-size must be at least 1")
	}
	return nil
}

func (o options) run(ctx context.Context, out io.Writer) error {
	s, err := survey(o.Tree)
	if err != nil {
		return err
	}
	if o.Scratch, err = os.MkdirTemp(o.Scratch, "edkpack-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(o.Scratch)
	if o.Edkpack == "" {
		o.Edkpack = filepath.Join(o.Scratch, "edkpack")
		build := exec.CommandContext(ctx, "go", "build", "-o", o.Edkpack, "github.com/edkpack/edkpack/cmd/edkpack")
		if text, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("cannot build edkpack: %w\n%s", err, text)
		}
	}
	fmt.Fprintf(out, "%s, %s, %s; %s/%s with %s; medians of %s\n\n",
		report.Count(len(s.packages), "package"), report.Count(len(s.files), "file"), report.Size(s.bytes),
		runtime.GOOS, runtime.GOARCH, report.Count(runtime.NumCPU(), "core"), report.Count(o.Rounds, "round"))
	b := &bench{options: o, ctx: ctx, table: newTable(out)}
	steps := []func(source) error{b.packAndInstall, b.convert}
	if o.Scale {
		steps = []func(source) error{b.manyCopies, b.largeFile, b.manyFiles}
	}
	for _, step := range steps {
		if err := step(s); err != nil {
			return err
		}
	}
	if b.missed {
		return errMissed
	}
	return nil
}

// source is the top-level packages of a tree.
type source struct {
	root            string
	packages, files []string
	bytes           int64
}

func survey(root string) (source, error) {
	s, fsys := source{root: root}, os.DirFS(root)
	decs, _ := fs.Glob(fsys, "*/*.dec")
	for _, dec := range decs {
		s.packages = append(s.packages, path.Dir(dec))
	}
	if s.packages = slices.Compact(s.packages); len(s.packages) == 0 {
		return s, fmt.Errorf("no folder directly under %s has a DEC file", root)
	}
	// pack reports whatever the walk could not read.
	s.files, _ = tree.Walk(fsys, s.packages, nil)
	for _, name := range s.files {
		info, err := fs.Stat(fsys, name)
		if err != nil {
			return s, err
		}
		s.bytes += info.Size()
	}
	return s, nil
}
