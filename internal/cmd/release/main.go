// Release builds edkpack for every system, as archives and Debian packages with
// their checksums. It needs only Go and git; see docs/releasing.md.
package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/edkpack/edkpack/internal/outfile"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

type options struct {
	Version    string   `placeholder:"vX.Y.Z" help:"The version. It defaults from git's tags."`
	Epoch      *int64   `env:"SOURCE_DATE_EPOCH" placeholder:"SECONDS" help:"The date of every file. It defaults to the commit's."`
	Targets    []string `enum:"${targets}" default:"${targets}" placeholder:"OS/ARCH" help:"Build only these of ${targets}."`
	Maintainer string   `default:"The edkpack maintainers" help:"The Debian packages' Maintainer field."`
	Output     string   `short:"o" placeholder:"DIR" help:"The folder to write. It defaults to dist/VERSION."`
}

// release is what all targets have in common.
type release struct {
	root       string
	version    version
	date       time.Time
	maintainer string
}

func main() {
	var o options
	parsed := kong.Parse(&o, kong.Name("release"), kong.Vars{"targets": allTargets})
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := o.run(ctx, os.Stdout)
	stop()
	parsed.FatalIfErrorf(err)
}

func (o options) run(ctx context.Context, log io.Writer) error {
	r, err := o.release(ctx)
	if err != nil {
		return err
	}
	artifacts := map[string][]byte{}
	for _, name := range o.Targets {
		fmt.Fprintln(log, "building", r.version, "for", name)
		system, arch, _ := strings.Cut(name, "/")
		t := target{system, arch}
		program, docs, err := r.build(ctx, t)
		if err != nil {
			return err
		}
		made, err := r.artifacts(t, program, docs)
		if err != nil {
			return err
		}
		maps.Copy(artifacts, made)
	}
	if o.Output == "" {
		o.Output = filepath.Join(r.root, "dist", string(r.version))
	}
	artifacts["SHA256SUMS"] = checksums(artifacts)
	fmt.Fprintf(log, "%s:\n%s", o.Output, artifacts["SHA256SUMS"])
	return save(o.Output, artifacts)
}

func (o options) release(ctx context.Context) (r release, err error) {
	r.maintainer = o.Maintainer
	if r.root, err = output(ctx, ".", nil, "go", "list", "-m", "-f", "{{.Dir}}"); err != nil {
		return r, err
	}
	if o.Epoch != nil {
		r.date = time.Unix(*o.Epoch, 0).UTC()
	} else if r.date, err = commitDate(ctx, r.root); err != nil {
		return r, fmt.Errorf("%w; outside a git clone, set SOURCE_DATE_EPOCH and give --version", err)
	}
	if o.Version == "" {
		if o.Version, err = describe(ctx, r.root); err != nil {
			return r, fmt.Errorf("%w; outside a git clone, give --version", err)
		}
	}
	r.version, err = parseVersion(o.Version)
	return r, err
}

// checksums returns what sha256sum would print.
func checksums(artifacts map[string][]byte) []byte {
	var b bytes.Buffer
	for _, name := range slices.Sorted(maps.Keys(artifacts)) {
		fmt.Fprintf(&b, "%x  %s\n", sha256.Sum256(artifacts[name]), name)
	}
	return b.Bytes()
}

func save(dir string, artifacts map[string][]byte) error {
	var batch outfile.Batch
	defer batch.Discard()
	for name, data := range artifacts {
		err := batch.Add(filepath.Join(dir, name), 0o666, func(f *os.File) error {
			_, err := f.Write(data)
			return err
		})
		if err != nil {
			return err
		}
	}
	return batch.Commit()
}
