package convert

import (
	"io/fs"

	"github.com/edkpack/edkpack/model"
)

func readPDSC(fs.FS, model.Document) (*Part, model.Diagnostics) { return nil, nil }

func writePDSC(*Input, RenderOptions) ([]model.Document, model.Diagnostics) { return nil, nil }
