package convert

import (
	"github.com/edkpack/edkpack/model"
)

// RenderTemplate renders the model through a user's own Go template.
func (in *Input) RenderTemplate(model.Document) ([]byte, model.Diagnostics) { return nil, nil }
