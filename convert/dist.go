package convert

import (
	"io/fs"

	"github.com/edkpack/edkpack/model"
)

func readPKG(fs.FS, model.Document) (*Part, model.Diagnostics) { return nil, nil }

func writePKG(*Input, RenderOptions) ([]model.Document, model.Diagnostics) { return nil, nil }
