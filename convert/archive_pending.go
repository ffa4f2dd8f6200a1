package convert

import (
	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/model"
)

func openFAR(*archive.Reader, string) (*Part, model.Diagnostics) { return nil, nil }

func bundleFAR(*Input, []archive.Member, PackOptions) ([]*Bundle, model.Diagnostics) { return nil, nil }
