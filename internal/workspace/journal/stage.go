package journal

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"path"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/edkpack/edkpack/internal/tree"
)

// File is a file to write.
type File struct {
	Path string
	Mode fs.FileMode
	Open func() (io.ReadCloser, error)
}

// Write stages files, on all cores, and returns their digests. Their places
// must be free, or be freed by [Area.Remove]. It reports the bytes written to
// progress, from any goroutine.
func (a *Area) Write(ctx context.Context, files []File, progress func(bytes int)) ([]Digest, error) {
	if len(files) == 0 {
		return nil, nil
	}
	s := &stager{files: files, digests: make([]Digest, len(files)), filesIn: map[string][]int{}, foldersIn: map[string][]string{}}
	seen := map[string]bool{".": true}
	for i, f := range files {
		dir := path.Dir(f.Path)
		s.filesIn[dir] = append(s.filesIn[dir], i)
		for ; !seen[dir]; dir = path.Dir(dir) {
			seen[dir], a.folders[dir] = true, true
			s.foldersIn[path.Dir(dir)] = append(s.foldersIn[path.Dir(dir)], dir)
		}
	}
	ahead := startFlusher(a.disk)
	s.progress = func(bytes int) { ahead.count(bytes); progress(bytes) }
	s.group, s.ctx = errgroup.WithContext(ctx)
	s.group.SetLimit(runtime.GOMAXPROCS(0))
	s.group.Go(func() error { return s.enter(a.disk, stagedName(a.folder, "."), ".") })
	if err := cmp.Or(s.group.Wait(), ahead.stop()); err != nil {
		return nil, err
	}
	for i, f := range files {
		a.files[f.Path] = s.digests[i]
	}
	return s.digests, nil
}

// stager walks down the tree with each folder open, since finding a folder from
// the top costs two system calls for each level.
type stager struct {
	ctx       context.Context
	group     *errgroup.Group
	files     []File
	digests   []Digest
	progress  func(int)
	filesIn   map[string][]int
	foldersIn map[string][]string
}

// batch bounds the files that one worker takes, so that a huge folder is shared.
const batch = 256

// enter makes the folder dir, which parent knows as name, and fills it.
func (s *stager) enter(parent Disk, name, dir string) error {
	if err := parent.MkdirAll(name); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", dir, tree.Cause(err))
	}
	return s.share(parent, name, func(folder Disk) error {
		for _, inner := range s.foldersIn[dir] {
			if err := s.enter(folder, path.Base(inner), inner); err != nil {
				return err
			}
		}
		rest := s.filesIn[dir]
		for ; len(rest) > batch; rest = rest[batch:] {
			some := rest[:batch]
			if err := s.share(folder, ".", func(same Disk) error { return s.write(same, some) }); err != nil {
				return err
			}
		}
		return s.write(folder, rest)
	})
}

// share opens a folder, and works in it on an idle core if there is one.
func (s *stager) share(parent Disk, name string, work func(Disk) error) error {
	folder, err := parent.Sub(name)
	if err != nil {
		return err
	}
	job := func() error {
		defer folder.Close()
		return work(folder)
	}
	if s.group.TryGo(job) {
		return nil
	}
	return job()
}

func (s *stager) write(folder Disk, some []int) (err error) {
	for _, i := range some {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		if s.digests[i], err = writeFile(s.ctx, folder, s.files[i], s.progress); err != nil {
			return fmt.Errorf("cannot write %s: %w", s.files[i].Path, tree.Cause(err))
		}
	}
	return nil
}

func writeFile(ctx context.Context, folder Disk, f File, progress func(int)) (Digest, error) {
	r, err := f.Open()
	if err != nil {
		return Digest{}, err
	}
	defer r.Close()
	w, err := folder.Create(path.Base(f.Path), f.Mode)
	if err != nil {
		return Digest{}, err
	}
	digest, err := copyAndSum(Meter(ctx, w, progress), r)
	if closeErr := w.Close(); err == nil {
		err = closeErr
	}
	return digest, err
}

// Meter counts what is written to w, and lets the context stop a long file.
func Meter(ctx context.Context, w io.Writer, count func(bytes int)) io.Writer {
	return meter{ctx, w, count}
}

type meter struct {
	ctx      context.Context
	w        io.Writer
	progress func(int)
}

func (m meter) Write(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	m.progress(len(p))
	return m.w.Write(p)
}
