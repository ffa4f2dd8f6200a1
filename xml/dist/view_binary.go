package dist

import (
	"slices"

	"github.com/edkpack/edkpack/model"
)

type binaryView struct {
	Attrs, Path string
	AsBuilt     *asBuiltView
	Help        []textView
}

type asBuiltView struct {
	Patchable, DynamicEx []pcdView
	Instances            []idView
	Flags                []itemView
}

// binaryViews tells how the module was built once for each list of architectures.
func binaryViews(m *model.Module) (views []binaryView) {
	told := map[string]bool{}
	for _, b := range m.Binaries {
		if isBlank(b.Path) {
			continue
		}
		view := binaryView{Attrs: attr("FileType", fileType(b.Type)), Path: uri(b.Path), Help: textViews(b.Help)}
		if id, err := model.ParseID(b.Subtype, ""); err == nil {
			view.Attrs += attr("GUID", id.GUIDText())
		}
		view.Attrs += entryAttrs(b.Entry)
		if archs := archList(b.Archs); !told[archs] {
			told[archs], view.AsBuilt = true, newAsBuiltView(m, b.Scope)
		}
		views = append(views, view)
	}
	return views
}

// isAsBuilt reports whether a PCD goes under a binary, and not in the module's own list.
func isAsBuilt(m *model.Module, use model.PCDUse) bool {
	return hasBuiltForm(use) && slices.ContainsFunc(m.Binaries, func(b model.Binary) bool { return b.Overlaps(use.Scope) })
}

func hasBuiltForm(use model.PCDUse) bool {
	return use.Built != nil && (use.Access == model.Patchable || use.Access == model.DynamicEx)
}

func newAsBuiltView(m *model.Module, binary model.Scope) *asBuiltView {
	// A fact goes with the binaries of its very scope, or else with all that it touches.
	belongs := func(fact model.Scope) bool {
		return sameArchs(binary, fact) || binary.Overlaps(fact) &&
			!slices.ContainsFunc(m.Binaries, func(b model.Binary) bool { return sameArchs(b.Scope, fact) })
	}
	var v asBuiltView
	for _, use := range m.PCDs {
		switch {
		case !hasBuiltForm(use) || !belongs(use.Scope):
		case use.Access == model.Patchable:
			v.Patchable = append(v.Patchable, builtPCDView(use))
		default:
			v.DynamicEx = append(v.DynamicEx, builtPCDView(use))
		}
	}
	for _, instance := range m.Instances {
		if !instance.GUID.IsZero() && belongs(instance.Scope) {
			v.Instances = append(v.Instances, identity(instance.ID))
		}
	}
	for _, flag := range m.BuildFlags {
		if belongs(flag.Scope) {
			v.Flags = append(v.Flags, itemView{Attrs: userAttrs(flag.Attributes), Value: escape(flag.Text)})
		}
	}
	if len(v.Patchable)+len(v.DynamicEx)+len(v.Instances)+len(v.Flags) == 0 {
		return nil
	}
	return &v
}

func builtPCDView(use model.PCDUse) pcdView {
	built := use.Built
	message := func(n model.Number) model.Texts {
		if i := slices.IndexFunc(built.Errors, func(e model.ErrorMessage) bool { return e.Number.Equal(n) }); i >= 0 {
			return built.Errors[i].Message
		}
		return nil
	}
	return pcdView{
		TokenSpace: built.TokenSpace.String(), Name: ncName(required(use.Name)), Value: required(use.Default),
		Type: datumType(built.Type), Token: token(built.Token), MaxSize: optionalNumber(built.MaxSize), Offset: hexNumber(use.Offset),
		Help: textViews(atLeastOne(use.Usages)[0].Help),
		// The reader will not know the token space's name.
		Checks: checkViews(built.Checks, model.PCDName{Name: use.Name}, message),
	}
}
