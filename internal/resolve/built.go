package resolve

import (
	"slices"

	"github.com/edkpack/edkpack/model"
)

// builtPCDs joins the name of each PCD of an as-built module with its numbers.
func builtPCDs(m *model.Module, packages []*model.Package) {
	for i := range m.PCDs {
		use := &m.PCDs[i]
		needsName := use.TokenSpace == "" && use.Built != nil
		needsNumbers := use.Built == nil && m.IsBinary() && (use.Access == model.Patchable || use.Access == model.DynamicEx)
		if needsName || needsNumbers {
			joinPCD(use, packages)
		}
	}
}

func joinPCD(use *model.PCDUse, packages []*model.Package) {
	for _, p := range packages {
		for _, pcd := range p.PCDs {
			named := pcd.PCDName == use.PCDName
			if !named && (use.Built == nil || !pcd.Token.Equal(use.Built.Token)) {
				continue
			}
			space, declared := guidNamed(packages, pcd.TokenSpace)
			switch {
			case declared && named:
				use.Built = &model.BuiltPCD{TokenSpace: space, Token: pcd.Token, Type: pcd.Type, MaxSize: pcd.MaxSize}
				return
			case declared && space == use.Built.TokenSpace:
				use.PCDName = pcd.PCDName
				// XML must give a value, so writers repeat the declaration's.
				if use.Access == model.DynamicEx && use.Default == pcd.Default {
					use.Default = ""
				}
				return
			}
		}
	}
}

func guidNamed(packages []*model.Package, name string) (model.GUID, bool) {
	for _, p := range packages {
		if i := slices.IndexFunc(p.GUIDs, func(g model.Declaration) bool { return g.Name == name }); i >= 0 {
			return p.GUIDs[i].Value, true
		}
	}
	return model.GUID{}, false
}

// instances joins the path of each library that an as-built module was linked
// with to its identity. They are history, so an unknown one is no fault.
func (r *resolver) instances(m *model.Module) {
	for i := range m.Instances {
		instance := &m.Instances[i]
		if instance.Path != "" && !instance.GUID.IsZero() {
			continue
		}
		switch library := r.library(instance); {
		case library == nil:
		case instance.Path == "":
			instance.Path = library.Path
		default:
			instance.ID = library.ID
		}
	}
}

func (r *resolver) library(instance *model.Dependency) *model.Module {
	for _, m := range r.input.AllModules() {
		if m.Path == instance.Path || instance.Accepts(m.ID) {
			return m
		}
	}
	for _, root := range r.roots {
		if actual, ok := root.Find(instance.Path); ok {
			return r.Module(root.FS, actual)
		}
	}
	return nil
}
