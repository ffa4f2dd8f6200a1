// Package outfile writes results so that they appear whole or not at all.
package outfile

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// Batch is a set of files that are written under temporary names, and take
// their own only when all are complete. The zero Batch is empty.
type Batch struct {
	files   []pending
	folders []string
}

type pending struct{ temporary, name string }

const temporaryPrefix, temporarySuffix = ".edkpack-", ".tmp"

// IsTemporary reports whether a file's name is one that a Batch writes under.
func IsTemporary(name string) bool {
	return strings.HasPrefix(name, temporaryPrefix) && strings.HasSuffix(name, temporarySuffix)
}

// Add writes one file, and the folders above it. A name that is a device or a
// pipe is written directly, and a link such as /dev/stdout stays a link.
func (b *Batch) Add(name string, mode fs.FileMode, write func(*os.File) error) error {
	existing, _ := os.Stat(name)
	return b.add(name, existing, mode, write)
}

// add is given what has the name now, or nil.
func (b *Batch) add(name string, existing fs.FileInfo, mode fs.FileMode, write func(*os.File) error) error {
	f, err := b.create(name, existing, mode)
	if err == nil {
		err = errors.Join(write(f), f.Close())
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok && (f == nil || pathErr.Path == f.Name()) {
		return fmt.Errorf("cannot write %s: %w", name, pathErr.Err)
	}
	return err
}

func (b *Batch) create(name string, existing fs.FileInfo, mode fs.FileMode) (f *os.File, err error) {
	if existing != nil {
		if !existing.Mode().IsRegular() {
			return os.OpenFile(name, os.O_WRONLY, 0)
		}
		if name, err = followLink(name); err != nil {
			return nil, err
		}
	}
	dir := filepath.Dir(name)
	if err := b.mkdirAll(dir); err != nil {
		return nil, err
	}
	temporary := filepath.Join(dir, temporaryPrefix+rand.Text()[:12]+temporarySuffix)
	f, err = os.OpenFile(temporary, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		b.files = append(b.files, pending{temporary, name})
	}
	return f, err
}

func followLink(name string) (string, error) {
	if info, err := os.Lstat(name); err != nil || info.Mode()&fs.ModeSymlink == 0 {
		return name, err
	}
	return filepath.EvalSymlinks(name)
}

func (b *Batch) mkdirAll(dir string) error {
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) || filepath.Dir(dir) == dir {
		return err
	}
	if err := b.mkdirAll(filepath.Dir(dir)); err != nil {
		return err
	}
	b.folders = append(b.folders, dir)
	return os.Mkdir(dir, 0o777)
}

// Commit gives the files their names, replacing any that are there.
func (b *Batch) Commit() error {
	for ; len(b.files) > 0; b.files = b.files[1:] {
		if err := os.Rename(b.files[0].temporary, b.files[0].name); err != nil {
			return fmt.Errorf("cannot write %s: %w", b.files[0].name, errors.Unwrap(err))
		}
	}
	b.folders = nil
	return nil
}

// Discard removes whatever was not committed. It is meant to be deferred.
func (b *Batch) Discard() {
	for _, f := range b.files {
		_ = os.Remove(f.temporary)
	}
	for _, dir := range slices.Backward(b.folders) {
		_ = os.Remove(dir)
	}
	*b = Batch{}
}

// WriteDocuments writes each document at the path that place gives it.
func WriteDocuments(ctx context.Context, docs []model.Document, place func(model.Document) string) error {
	var b Batch
	defer b.Discard()
	for _, doc := range docs {
		if err := errors.Join(b.Add(place(doc), 0o666, content(doc)), ctx.Err()); err != nil {
			return err
		}
	}
	return b.Commit()
}

// UpdateDocuments is [WriteDocuments], but leaves a file that is right already
// untouched. It returns the files that had other content.
func UpdateDocuments(ctx context.Context, docs []model.Document, place func(model.Document) string) (replaced []string, err error) {
	var b Batch
	defer b.Discard()
	for _, doc := range docs {
		name := place(doc)
		existing, _ := os.Stat(name)
		if existing != nil && existing.Mode().IsRegular() {
			if existing.Size() == int64(len(doc.Data)) && holds(name, doc.Data) {
				continue
			}
			replaced = append(replaced, name)
		}
		if err := errors.Join(b.add(name, existing, 0o666, content(doc)), ctx.Err()); err != nil {
			return nil, err
		}
	}
	return replaced, b.Commit()
}

func holds(name string, data []byte) bool {
	old, err := os.ReadFile(name)
	return err == nil && bytes.Equal(old, data)
}

func content(doc model.Document) func(*os.File) error {
	return func(f *os.File) error {
		_, err := f.Write(doc.Data)
		return err
	}
}
