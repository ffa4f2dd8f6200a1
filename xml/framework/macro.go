package framework

import (
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// macros finds the C names for the macros by which a .dxs file names GUIDs.
type macros struct {
	fsys  fs.FS
	index *symbols.Index
	// defined holds the GUIDs that each package's headers define, once they have been read.
	defined map[*model.Package]map[string]model.GUID
	// conventional holds the declared GUIDs, protocols and PPIs by their macroKey.
	conventional map[string][]string
}

// cName returns the C name in a module's view that a macro stands for, or "".
// The headers of the module's packages decide, and without them the spelling.
func (x *macros) cName(macro string, m *model.Module, view symbols.View) string {
	for _, d := range m.Dependencies {
		if value, ok := x.definitions(x.index.Package(d))[macro]; ok {
			kind := symbols.Protocol
			if m.Type == model.PEIM {
				kind = symbols.PPI
			}
			s, _ := view.Valued(value, kind)
			return s.Name
		}
	}
	return x.bySpelling(macro, view)
}

var guidMacro = regexp.MustCompile(`#[ \t]*define[ \t]+(\w+)[\s\\]*(\{[\s\\]*0[xX][[:xdigit:]xX,{}\s\\]*\})`)

// definitions returns the macros for GUIDs in a package's include folders.
func (x *macros) definitions(p *model.Package) map[string]model.GUID {
	if found, done := x.defined[p]; done || p == nil {
		return found
	}
	var folders []string
	for _, include := range p.Includes {
		folders = append(folders, p.Resolve(include.Path))
	}
	found := map[string]model.GUID{}
	// A header that cannot be read, or lies in another root, leaves the choice to the spelling.
	names, _ := tree.Walk(x.fsys, slices.DeleteFunc(folders, func(f string) bool { return !fs.ValidPath(f) }), nil)
	for _, name := range names {
		if tree.Ext(name) != ".h" {
			continue
		}
		for _, match := range guidMacro.FindAllStringSubmatch(readC(x.fsys, name), -1) {
			if value, err := model.ParseGUID(textenc.OneLine(strings.ReplaceAll(match[2], `\`, " "))); err == nil {
				found[match[1]] = value
			}
		}
	}
	x.defined[p] = found
	return found
}

// bySpelling returns the one C name in view that is spelled like a macro, or "".
func (x *macros) bySpelling(macro string, view symbols.View) string {
	if x.conventional == nil {
		x.conventional = map[string][]string{}
		for _, kind := range guidKinds {
			for _, name := range x.index.Names(kind) {
				x.conventional[macroKey(name)] = append(x.conventional[macroKey(name)], name)
			}
		}
	}
	var found string
	for _, name := range x.conventional[macroKey(macro)] {
		if _, ok := view.Find(name, guidKinds...); !ok {
			continue
		}
		if found != "" && found != name {
			return ""
		}
		found = name
	}
	return found
}

// macroKey is what a GUID's macro and its C name share by convention:
// EFI_HII_PROTOCOL_GUID is gEfiHiiProtocolGuid.
func macroKey(name string) string {
	return strings.ToUpper(strings.ReplaceAll(strings.TrimPrefix(name, "g"), "_", ""))
}

var cComment = regexp.MustCompile(`/(?:\*(?s:.*?)\*/|/[^\n]*)`)

// readC returns a C source without its comments, or "" if it cannot be read.
func readC(fsys fs.FS, name string) string {
	data, err := textenc.ReadFile(fsys, name, textenc.MaxManifest)
	if err != nil {
		return ""
	}
	text, _ := textenc.Decode(name, data)
	return cComment.ReplaceAllString(text.Content, " ")
}
