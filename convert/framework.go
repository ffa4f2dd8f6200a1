package convert

import (
	"io/fs"

	"github.com/edkpack/edkpack/model"
)

func readFramework(fs.FS, selection) (*Part, model.Diagnostics) { return nil, nil }

func loadFrameworkPackage(fs.FS, string) *model.Package { return nil }
