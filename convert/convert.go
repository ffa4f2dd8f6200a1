// Package convert is edkpack's pipeline and its entry point as a library. It
// recognises an input by its content, reads it into the neutral model, resolves
// the references between manifests, and renders any format.
//
// [Read] and [Write] serve for most uses. [Open] takes several roots and a
// search path, and keeps the input's files at hand for [Input.Render] and for
// packing.
package convert

import (
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/edkpack/edkpack/model"
)

// Read returns the model of some folders, manifests, descriptions or archives
// of fsys, or of all of it when there are no names. fsys is the root: paths in
// the model start from it, and dependencies are looked for in it.
//
// The result is never nil, but is incomplete when the diagnostics hold errors.
func Read(fsys fs.FS, names ...string) (*model.Distribution, model.Diagnostics) {
	if len(names) == 0 {
		names = []string{"."}
	}
	in, diags := Open(Options{}, Source{Root: fsys, Names: names})
	defer in.Close()
	return in.Distribution, diags
}

// Write renders d as one document. It fails for a format that makes several of
// d, and it drops the warnings; [Input.Render] returns both.
func Write(w io.Writer, d *model.Distribution, f Format) error {
	docs, diags := (&Input{Distribution: d}).Render(f, RenderOptions{})
	if err := diags.Err(); err != nil {
		return err
	}
	if docs = slices.DeleteFunc(docs, func(doc model.Document) bool { return doc.Companion }); len(docs) != 1 {
		return fmt.Errorf("the format %s makes %d files of this input, and a stream takes one", f, len(docs))
	}
	_, err := w.Write(docs[0].Data)
	return err
}
