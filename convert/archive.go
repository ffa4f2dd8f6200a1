package convert

import (
	"io/fs"

	"github.com/edkpack/edkpack/model"
)

// Archive is a kind of archive.
type Archive string

func isArchive(string, []byte) bool { return false }

func openArchive(fs.FS, string) (*Part, model.Diagnostics) { return nil, nil }
