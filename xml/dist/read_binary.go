package dist

import (
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

func (r *reader) binaries(nodes []*xmltree.Node, m *model.Module) {
	// UPT repeats how the module was built for each of its files.
	seen := map[string]bool{}
	for _, n := range nodes {
		files := n.All("Filename")
		for _, f := range files {
			m.Binaries = append(m.Binaries, r.binary(f, r.help(n)))
		}
		first := r.need(n, "Filename")
		for _, built := range n.All("AsBuilt") {
			for _, fact := range built.Children {
				if key := first.Attr("SupArchList") + fact.Outer(n.Space); !seen[key] {
					seen[key] = true
					r.asBuilt(fact, first, m)
				}
			}
		}
	}
}

func (r *reader) binary(n *xmltree.Node, help model.Texts) model.Binary {
	subtype := n.Attr("GUID")
	return model.Binary{Entry: entry(n), Type: binaryType(n.Attr("FileType"), subtype), Path: r.path(n), Subtype: subtype, Help: help}
}

// binaryType returns the name that an INF file has for a FileType.
func binaryType(fileType, subtype string) model.BinaryType {
	switch {
	case fileType == "":
		return "BIN"
	case fileType == "UEFI_IMAGE":
		return "PE32"
	case fileType == "FREEFORM" && subtype != "":
		return model.SubtypeGUID
	}
	return model.BinaryType(fileType)
}

// asBuilt reads one child of AsBuilt, which holds for the architectures of file.
func (r *reader) asBuilt(n, file *xmltree.Node, m *model.Module) {
	at := func(n *xmltree.Node) model.Entry {
		return model.Entry{Pos: n.Pos, Scope: model.Scope{Archs: scope(file).Archs}}
	}
	switch n.Name {
	case "PatchPcdValue":
		m.PCDs = append(m.PCDs, r.builtPCD(n, at(n), model.Patchable))
	case "PcdExValue":
		m.PCDs = append(m.PCDs, r.builtPCD(n, at(n), model.DynamicEx))
	case "LibraryInstances":
		for _, guid := range n.All("GUID") {
			m.Instances = append(m.Instances, model.Dependency{Entry: at(guid), ID: r.id(guid)})
		}
	case "BuildFlags":
		for line := range strings.Lines(n.Value()) {
			if line = strings.TrimSpace(line); line != "" {
				m.BuildFlags = append(m.BuildFlags, model.BuildFlag{Entry: at(n), Text: line, Attributes: attributes(n)})
			}
		}
	}
}

func (r *reader) builtPCD(n *xmltree.Node, e model.Entry, access model.Access) model.PCDUse {
	use := model.PCDUse{
		Entry:   e,
		PCDName: model.PCDName{Name: stated(n.Child("PcdCName").Value())},
		Access:  access,
		Default: model.Expression(stated(n.Child("Value").Value())),
		Usages:  r.usages(n, ""),
		Offset:  r.number(n.Child("Offset")),
		Built: &model.BuiltPCD{
			TokenSpace: r.id(r.need(n, "TokenSpaceGuidValue")).GUID,
			Token:      r.token(n),
			Type:       model.DatumType(r.word(n, "DatumType")),
			MaxSize:    r.number(n.Child("MaxDatumSize")),
		},
	}
	var messages errorMessages
	use.Built.Checks = r.checks(n, use.PCDName, &messages)
	use.Built.Errors = messages.list
	return use
}
