package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/tree"
)

// stdinName is what diagnostics call the input "-".
const stdinName = "stdin"

// readStdin copies standard input to a file, since an input is read more than
// once. The files that it names are looked for from the current folder.
func (a *app) readStdin() (convert.Source, error) {
	if a.spool != "" {
		return convert.Source{}, errors.New("it can be read only once")
	}
	if isTerminal(os.Stdin) {
		return convert.Source{}, errors.New("it is a terminal")
	}
	var (
		f   *os.File
		err error
	)
	if a.stay(func() { f, err = a.createSpool() }); err != nil {
		return convert.Source{}, err
	}
	_, err = io.Copy(f, a.stdin)
	return convert.Source{Root: tree.Union(os.DirFS(a.spool), os.DirFS(".")), Names: []string{stdinName}}, errors.Join(err, f.Close())
}

func (a *app) createSpool() (f *os.File, err error) {
	if a.spool, err = os.MkdirTemp("", "edkpack-"); err != nil {
		return nil, err
	}
	return os.Create(filepath.Join(a.spool, stdinName))
}

// removeSpool deletes the copy of standard input, if there is one.
func (a *app) removeSpool() {
	if a.spool != "" {
		_ = os.RemoveAll(a.spool)
	}
}
