// Package pack is the pack command: it opens the inputs with what they depend
// on, applies the configuration and the refusals, and writes the archives whole
// or not at all.
package pack

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/config"
	"github.com/edkpack/edkpack/internal/outfile"
	"github.com/edkpack/edkpack/model"
)

// Request is what to pack, and where to.
type Request struct {
	Sources []convert.Source
	Options convert.Options
	// Folders are the roots of the sources and options as the system names them, for finding their ledgers.
	Folders []string
	Config  *config.Config
	Archive convert.Archive
	// Output is the archive's file, or with IntoFolder the folder that gets each under its own name.
	Output     string
	IntoFolder bool
	Date       time.Time
	// WithDeps adds the packages that the inputs need, and those that they need in turn.
	WithDeps bool
	// AllowMissing lets listed files be absent, and packages unresolved.
	AllowMissing bool
	// Force packs content whose publisher did not allow that.
	Force bool
	// Program, if not nil, writes a program to precede the archive, and returns its size.
	Program func(io.Writer) (int64, error)
}

// Job is a request that has been checked and laid out.
type Job struct {
	// Input is never nil, and holds the documents that diagnostics point into.
	Input   *convert.Input
	request Request
	bundles []*convert.Bundle
}

// Plan reads the inputs, and reports all that is wrong with them. It writes
// nothing. The job must be closed, and can be written if there are no errors.
func Plan(r Request) (*Job, model.Diagnostics) {
	in, diags := open(&r)
	job := &Job{Input: in, request: r}
	if diags.HasErrors() {
		return job, diags
	}
	restrictions := r.restrictions(in)
	if !r.Force {
		diags.Add(restrictions...)
	}
	// A .dist that is silent forbids repackaging, so ours always says which it means.
	if r.Archive == convert.Dist || len(restrictions) > 0 && slices.ContainsFunc(in.Parts, isModern) {
		in.Distribution.RePackage = new(len(restrictions) == 0)
	}
	r.Config.Apply(in.Distribution)
	in.Distribution.Date = r.Date
	bundles, more := in.Pack(r.Archive, convert.PackOptions{
		Render: convert.RenderOptions{Publisher: r.Config.CMSIS.Catalogs()}, FixedGUID: r.Config.FixesGUID(), Omit: r.earlierOutputs(),
	})
	if diags.Add(more...); !r.AllowMissing {
		diags = refuseMissing(in, diags.Sorted())
	}
	job.bundles = bundles
	return job, append(diags, job.warnUninstallable()...)
}

// isModern is false for SPD files, which carry their own terms into a FAR.
func isModern(p *convert.Part) bool { return p.Format != convert.Framework }

// earlierOutputs keeps an archive that is written into its own tree from
// holding the one before it, or what a killed run left behind.
func (r Request) earlierOutputs() func(fs.FileInfo) bool {
	names := []string{r.Output}
	if r.IntoFolder {
		entries, _ := os.ReadDir(r.Output)
		for _, e := range entries {
			if kind, _ := convert.ArchiveOf(e.Name()); kind == r.Archive {
				names = append(names, filepath.Join(r.Output, e.Name()))
			}
		}
	}
	var outputs []fs.FileInfo
	for _, name := range names {
		if info, err := os.Stat(name); err == nil {
			outputs = append(outputs, info)
		}
	}
	return func(file fs.FileInfo) bool {
		return outfile.IsTemporary(file.Name()) || slices.ContainsFunc(outputs, func(output fs.FileInfo) bool {
			return output.Size() == file.Size() && os.SameFile(output, file) // which on Windows opens both
		})
	}
}

// Close releases the inputs.
func (j *Job) Close() error { return j.Input.Close() }

// Written is one archive that was made.
type Written struct {
	Path  string `json:"path"`
	Files int    `json:"files"`
	// ContentBytes is the size of the files, and Bytes that of the archive.
	ContentBytes int64 `json:"contentBytes"`
	Bytes        int64 `json:"bytes"`
}

// ErrSeveral marks an output that names one file, for an input that makes more.
var ErrSeveral = errors.New("name a folder for them with -o")

// Write writes every archive or none, and closes the job.
func (j *Job) Write(ctx context.Context, progress func(done, total int64)) ([]Written, error) {
	written, total, err := j.outputs()
	if err != nil {
		return nil, err
	}
	var (
		batch outfile.Batch
		done  int64
	)
	defer batch.Discard()
	mode := fs.FileMode(0o666)
	if j.request.Program != nil {
		mode = 0o777
	}
	for i, b := range j.bundles {
		err := batch.Add(written[i].Path, mode, func(f *os.File) error {
			out := &countingWriter{Writer: f, count: &written[i].Bytes}
			return j.writeOne(ctx, out, b, func(n int64) { done = min(done+n, total); progress(done, total) })
		})
		if err != nil {
			return nil, err
		}
	}
	// Windows cannot replace an open file, and the output may be the input.
	if err := errors.Join(j.Close(), ctx.Err()); err != nil {
		return nil, err
	}
	return written, batch.Commit()
}

func (j *Job) outputs() (written []Written, total int64, err error) {
	if len(j.bundles) != 1 && !j.request.IntoFolder {
		return nil, 0, fmt.Errorf("this makes %d archives, so %w", len(j.bundles), ErrSeveral)
	}
	for _, b := range j.bundles {
		w := Written{Path: j.request.Output}
		if j.request.IntoFolder {
			w.Path = filepath.Join(w.Path, b.Name)
		}
		if slices.ContainsFunc(written, func(other Written) bool { return strings.EqualFold(other.Path, w.Path) }) {
			return nil, 0, fmt.Errorf("two packages would both be written to %s; pack them separately", w.Path)
		}
		w.Files, w.ContentBytes = len(b.Files()), b.Size()
		written, total = append(written, w), total+w.ContentBytes
	}
	return written, total, nil
}

func (j *Job) writeOne(ctx context.Context, w io.Writer, b *convert.Bundle, progress func(int64)) (err error) {
	o := convert.WriteOptions{Progress: progress}
	if j.request.Program != nil {
		if o.Offset, err = j.request.Program(w); err != nil {
			return err
		}
	}
	return b.Write(ctx, w, o)
}

type countingWriter struct {
	io.Writer
	count *int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	*c.count += int64(n)
	return n, err
}
