package convert

import (
	"io/fs"
	"slices"

	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/dist"
)

func readPKG(_ fs.FS, doc model.Document) (*Part, model.Diagnostics) {
	d, diags := dist.Parse(doc.Path, doc.Data)
	part := &Part{Distribution: d}
	part.link = func([]*model.Package) model.Diagnostics {
		if part.Files != nil {
			for _, p := range part.Distribution.Packages {
				settleIncludes(p, part.Files)
			}
		}
		return nil
	}
	return part, diags
}

// settleIncludes corrects the reader's guess that a PackageHeader without an
// extension is a folder, where an archive shows it to be a file. A package that
// knows its DEC_SPECIFICATION came with our extension, and needed no guess.
func settleIncludes(p *model.Package, files fs.FS) {
	if p.Syntax != 0 {
		return
	}
	p.Includes = slices.DeleteFunc(p.Includes, func(include model.Include) bool {
		info, err := fs.Stat(files, p.Resolve(include.Path))
		if err != nil || info.IsDir() {
			return false
		}
		p.Headers = append(p.Headers, model.Header{Entry: include.Entry, Path: include.Path, Help: include.Help})
		return true
	})
}

func writePKG(in *Input, _ RenderOptions) ([]model.Document, model.Diagnostics) {
	data, diags := dist.Write(in.Distribution)
	return []model.Document{{Path: distDescription, Data: data}}, append(diags, warnForeign(in.Distribution, PKG)...)
}
