package convert

import (
	"io/fs"

	"github.com/edkpack/edkpack/model"
)

func isJSON(string) bool { return false }

func isYAML(string) bool { return false }

func readJSON(fs.FS, model.Document) (*Part, model.Diagnostics) { return nil, nil }

func readYAML(fs.FS, model.Document) (*Part, model.Diagnostics) { return nil, nil }

func writeJSON(*Input, RenderOptions) ([]model.Document, model.Diagnostics) { return nil, nil }

func writeYAML(*Input, RenderOptions) ([]model.Document, model.Diagnostics) { return nil, nil }

func writeCycloneDX(*Input, RenderOptions) ([]model.Document, model.Diagnostics) { return nil, nil }

func writeDOT(*Input, RenderOptions) ([]model.Document, model.Diagnostics) { return nil, nil }

func writeMermaid(*Input, RenderOptions) ([]model.Document, model.Diagnostics) { return nil, nil }
