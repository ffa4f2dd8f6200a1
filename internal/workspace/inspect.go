package workspace

import (
	"context"
	"io"
	"path"
	"sync/atomic"

	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/workspace/journal"
)

// condition is an installed file as it is now.
type condition struct {
	entry
	missing, edited bool
	// found is the digest that the file has now.
	found journal.Digest
	err   error
}

// maxRun bounds the files that one worker reads, so that a huge folder is shared.
const maxRun = 256

// inspect compares files with their digests. One that lies behind a link, or
// has become a folder, is not the one that was installed, and so is missing.
func (w *Workspace) inspect(ctx context.Context, v *view, files []entry) []condition {
	conditions := make([]condition, len(files))
	// A run is some files of one folder, which is then found only once.
	var runs [][]*condition
	var total int64
	for i, f := range files {
		c, e := &conditions[i], v.entry(f.Path)
		*c = condition{entry: f, missing: e == nil || e.IsDir()}
		if c.missing || !e.Type().IsRegular() {
			c.edited = !c.missing
			continue
		}
		if info, err := e.Info(); err == nil {
			total += info.Size()
		}
		if last := len(runs) - 1; last < 0 || len(runs[last]) == maxRun || path.Dir(runs[last][0].Path) != path.Dir(f.Path) {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], c)
	}
	count, end := w.meter("Verifying", total)
	defer end()
	parallel.Map(runs, func(run []*condition) struct{} {
		v.sumRun(run, journal.Meter(ctx, io.Discard, count))
		return struct{}{}
	})
	return conditions
}

func (v *view) sumRun(run []*condition, meter io.Writer) {
	folder, err := v.root.OpenRoot(path.Dir(run[0].Path))
	if err == nil {
		defer folder.Close()
	}
	for _, c := range run {
		if c.err = err; err == nil {
			c.found, c.err = journal.Sum(folder.FS(), path.Base(c.Path), meter)
		}
		c.edited = c.found != c.Digest
	}
}

// meter shows the progress of some work. Any goroutine may count its bytes.
func (w *Workspace) meter(label string, total int64) (count func(bytes int), end func()) {
	if w.options.Progress == nil {
		return func(int) {}, func() {}
	}
	var done atomic.Int64
	update, end := w.options.Progress(label)
	return func(bytes int) { update(done.Add(int64(bytes)), total) }, end
}
