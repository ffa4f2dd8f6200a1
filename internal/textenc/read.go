package textenc

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/edkpack/edkpack/model"
)

// The limits on one file's size.
const (
	// MaxManifest bounds a file that describes one package or module.
	MaxManifest = 16 << 20
	// MaxDescription bounds a file that describes a whole distribution.
	MaxDescription = 256 << 20
)

var (
	errTooLarge = errors.New("it is larger than the limit")
	// ErrNotRegular marks a file that could block whoever opens it, or never end.
	ErrNotRegular = errors.New("it is a pipe or a device, not a regular file")
)

// ReadFile returns a regular file's bytes, unless there are more than limit.
func ReadFile(fsys fs.FS, name string, limit int64) ([]byte, error) {
	// Opening a pipe waits for a writer, so the kind must be known first.
	if info, err := fs.Stat(fsys, name); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil, ErrNotRegular
	}
	f, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return readAll(f, limit)
}

// ReadNamed is [ReadFile] for a path that the user gave. That may be a pipe, so
// it must be read only once.
func ReadNamed(name string, limit int64) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return readAll(f, limit)
}

func readAll(f fs.File, limit int64) ([]byte, error) {
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() <= limit {
		buf := bytes.NewBuffer(make([]byte, 0, max(info.Size(), 0)+bytes.MinRead))
		if n, err := buf.ReadFrom(io.LimitReader(f, limit+1)); n <= limit {
			return buf.Bytes(), err
		}
	}
	return nil, fmt.Errorf("%w of %d MiB", errTooLarge, limit>>20)
}

// Load is [ReadFile] with its failure as a diagnostic.
func Load(fsys fs.FS, name string, limit int64) ([]byte, model.Diagnostics) {
	data, err := ReadFile(fsys, name, limit)
	if err == nil {
		return data, nil
	}
	rule := model.RuleIO
	if errors.Is(err, errTooLarge) {
		rule = model.RuleLimit
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	var diags model.Diagnostics
	diags.Errorf(model.Position{File: name}, rule, "cannot read the file: %v", err)
	return nil, diags
}
