package convert

import (
	"io/fs"

	"github.com/edkpack/edkpack/model"
)

func isEDK2(string) bool { return false }

func readEDK2(fs.FS, selection) (*Part, model.Diagnostics) { return nil, nil }

func writeEDK2(in *Input, _ RenderOptions) ([]model.Document, model.Diagnostics) {
	return nil, warnForeign(in.Distribution, EDK2)
}

func loadPackage(fs.FS, string) *model.Package { return nil }

func loadModule(fs.FS, string) *model.Module { return nil }
