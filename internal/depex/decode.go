package depex

import (
	"io/fs"
	"slices"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// IsBytecode reports whether a file is a compiled expression: by its extension,
// or by starting with an opcode and ending in END, as no text does.
func IsBytecode(fsys fs.FS, name string) bool {
	const lastOpcode, end = 9, 8
	data, err := textenc.ReadFile(fsys, name, expr.MaxLength)
	return tree.Ext(name) == ".depex" || err == nil && len(data) > 0 && data[0] <= lastOpcode && data[len(data)-1] == end
}

// Decode returns the expression of some bytecode, with the names that the index
// has for its GUIDs. A file does not tell its phase: protocols are preferred
// unless more of the GUIDs are PPIs.
func Decode(name string, code []byte, index *symbols.Index, arch model.Arch) (*Result, model.Diagnostics) {
	view := index.All(arch)
	prefer, votes := symbols.Protocol, 0
	_, err := expr.DecodeDepex(code, func(value [16]byte) (string, bool) {
		for _, s := range index.Valued(value) {
			votes += map[symbols.Kind]int{symbols.PPI: 1, symbols.Protocol: -1}[s.Kind]
		}
		return "", false
	})
	if votes > 0 {
		prefer = symbols.PPI
	}
	if err != nil {
		var diags model.Diagnostics
		diags.Errorf(model.Position{File: name}, model.RuleBadExpression, "%v", err)
		return nil, diags
	}
	guids := []GUID{}
	parsed, _ := expr.DecodeDepex(code, func(value [16]byte) (string, bool) {
		s, ok := view.Valued(value, prefer)
		if ok && !slices.ContainsFunc(guids, func(g GUID) bool { return g.Value == value }) {
			guids = append(guids, GUID{s.Name, value, s.Package.Path})
		}
		return s.Name, ok
	})
	return &Result{parsed.String(), guids, code}, nil
}
