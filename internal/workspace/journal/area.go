package journal

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"path"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/edkpack/edkpack/internal/tree"
)

// Area is the part of a change that falls in one tree. Nothing in the tree
// moves before the change is committed.
type Area struct {
	disk Disk
	// folder holds the area's journal.
	folder string
	// files and folders are staged; removed and pruned are to go.
	files           map[string]Digest
	folders         map[string]bool
	removed, pruned map[string]bool
	unflushed       []string
	plan            plan
}

func newArea(disk Disk, folder string) *Area {
	return &Area{
		disk: disk, folder: folder, files: map[string]Digest{},
		folders: map[string]bool{}, removed: map[string]bool{}, pruned: map[string]bool{},
	}
}

func (a *Area) at(name string) string { return a.folder + "/" + name }

// File is a file to write.
type File struct {
	Path string
	Mode fs.FileMode
	Open func() (io.ReadCloser, error)
}

// batch bounds the files that one worker takes, so that a huge folder is shared.
const batch = 256

// Write stages files, on all cores, and returns their digests. Their places
// must be free, or be freed by [Area.Remove]. It reports the bytes written to
// progress, from any goroutine.
func (a *Area) Write(ctx context.Context, files []File, progress func(bytes int)) ([]Digest, error) {
	byFolder := map[string][]int{}
	var order []string
	for i, f := range files {
		dir := path.Dir(f.Path)
		if byFolder[dir] == nil {
			order = append(order, dir)
		}
		byFolder[dir] = append(byFolder[dir], i)
	}
	digests := make([]Digest, len(files))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, dir := range order {
		addWithParents(a.folders, dir)
		for some := range slices.Chunk(byFolder[dir], batch) {
			group.Go(func() error { return a.writeBatch(ctx, dir, some, files, digests, progress) })
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for i, f := range files {
		a.files[f.Path] = digests[i]
	}
	return digests, nil
}

func (a *Area) writeBatch(ctx context.Context, dir string, some []int, files []File, digests []Digest, progress func(int)) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := a.disk.MkdirAll(stagedName(a.folder, dir)); err != nil {
		return err
	}
	sub, err := a.disk.Sub(stagedName(a.folder, dir))
	if err != nil {
		return err
	}
	defer sub.Close()
	for _, i := range some {
		if digests[i], err = writeFile(ctx, sub, files[i], progress); err != nil {
			return fmt.Errorf("cannot write %s: %w", files[i].Path, tree.Cause(err))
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
	digest, err := copyAndSum(meter{ctx, w, progress}, r)
	if closeErr := w.Close(); err == nil {
		err = closeErr
	}
	return digest, err
}

// meter counts what is written, and lets the context stop a long file.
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

// Mkdir makes sure of a folder, though it may stay empty.
func (a *Area) Mkdir(name string) error {
	if a.folders[name] {
		return nil
	}
	addWithParents(a.folders, name)
	return a.disk.MkdirAll(stagedName(a.folder, name))
}

// Remove deletes a file or a link, if it is there. It never follows a link.
func (a *Area) Remove(name string) { a.removed[name] = true }

// Prune deletes a folder if the change leaves it empty.
func (a *Area) Prune(name string) { a.pruned[name] = true }

// Keep leaves a file as it is, after all, instead of removing it and placing
// the one that was staged.
func (a *Area) Keep(name string) {
	delete(a.files, name)
	delete(a.removed, name)
}

func addWithParents(set map[string]bool, dir string) {
	for ; dir != "." && !set[dir]; dir = path.Dir(dir) {
		set[dir] = true
	}
}
