package framework

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

var externKinds = map[string]model.ExternKind{
	"ModuleEntryPoint":  model.EntryPoint,
	"ModuleUnloadImage": model.UnloadImage,
	"Constructor":       model.Constructor,
	"Destructor":        model.Destructor,
}

// driverProtocols are the protocols that generated code installed, in the order
// of the arguments of EfiLibInstallAllDriverProtocols.
var driverProtocols = [...]struct{ element, key string }{
	{"DriverBinding", "DRIVER_BINDING"},
	{"ComponentName", "COMPONENT_NAME"},
	{"DriverConfig", "DRIVER_CONFIGURATION"},
	{"DriverDiag", "DRIVER_DIAGNOSTICS"},
}

// driverLibrary installed them, from a table in the generated code.
const driverLibrary = "UefiDriverModelLib"

// callbacks are the functions that generated code tied to an event group.
var callbacks = []struct{ element, key, group string }{
	{"SetVirtualAddressMapCallBack", "VIRTUAL_ADDRESS_MAP_CALLBACK", "gEfiEventVirtualAddressChangeGuid"},
	{"ExitBootServicesCallBack", "EXIT_BOOT_SERVICES_CALLBACK", "gEfiEventExitBootServicesGuid"},
}

func (r *moduleReader) externs(list *xmltree.Node) {
	if list.Child("PcdIsDriver") != nil {
		r.m.PCDDriver = r.cName(list, "PcdIsDriver")
	}
	for _, n := range list.All("Specification") {
		r.specification(n)
	}
	for _, n := range list.All("Extern") {
		for _, c := range n.Children {
			if kind, ok := externKinds[c.Name]; ok && c.Value() != "" {
				r.m.Externs = append(r.m.Externs, model.Extern{Entry: r.entry(n), Kind: kind, Name: r.checkName(c.Pos, c.Value())})
			}
		}
	}
	for i, d := range r.drivers(list.All("Extern")) {
		r.noteDriver(d, i == 0)
	}
	for _, n := range list.All("Extern") {
		r.callbacks(n)
	}
	if n := list.Child("TianoR8FlashMap_h"); r.flag(n) {
		note(r.manifest, "The Framework build copied the platform's FlashMap.h for this module:", "TianoR8FlashMap_h = TRUE")
		r.diags.Warnf(n.Pos, RuleMigration, "EDK II does not make the FlashMap.h that %s includes", r.m.Name).
			Remedy = "Read the flash layout from PCDs that the platform's FDF file sets."
	}
}

// specification reads a name and a version, such as EFI_SPECIFICATION_VERSION 0x00020000.
func (r *moduleReader) specification(n *xmltree.Node) {
	name, version, _ := strings.Cut(textenc.OneLine(n.Value()), " ")
	revision, err := model.ParseSpecRevision(version)
	switch {
	case name == "":
	case err == nil && r.m.UEFI == 0 && (name == "EFI_SPECIFICATION_VERSION" || name == "UEFI_SPECIFICATION_VERSION"):
		r.m.UEFI = revision
	case err == nil && r.m.PI == 0 && name == "PI_SPECIFICATION_VERSION":
		r.m.PI = revision
	case err == nil && identifier.MatchString(name):
		r.m.Specifications = append(r.m.Specifications, model.Specification{Name: name, Version: model.Version(version)})
	default:
		note(r.manifest, "It follows this specification:", n.Value())
	}
}

// driver is one driver binding with its protocols, in the order of driverProtocols.
type driver struct {
	pos   model.Position
	names [len(driverProtocols)]string
	facts []string
}

// drivers pairs each binding with the protocols in its own element. Those in
// elements of their own go to the first binding that lacks one.
func (r *moduleReader) drivers(externs []*xmltree.Node) []*driver {
	var found []*driver
	for _, n := range externs {
		first := 0
		for i, p := range driverProtocols {
			for _, c := range n.All(p.element) {
				if c.Value() == "" {
					continue
				}
				at := first
				for at < len(found) && found[at].names[i] != "" {
					at++
				}
				if at == len(found) {
					found = append(found, &driver{pos: n.Pos})
				}
				d := found[at]
				d.names[i] = r.checkName(c.Pos, c.Value())
				d.facts = append(d.facts, p.key+" = "+d.names[i]+restriction(r.entry(n)))
				first = at
			}
		}
	}
	return found
}

// noteDriver tells how to install a driver. Only one can be on the image's handle.
func (r *moduleReader) noteDriver(d *driver, first bool) {
	var names, arguments []string
	for _, name := range d.names {
		argument := "NULL"
		if name != "" {
			names, argument = append(names, name), "&"+name
		}
		arguments = append(arguments, argument)
	}
	handle := "NULL"
	if first {
		handle = "ImageHandle"
	}
	note(r.manifest, "The Framework build generated the code that installed these protocols.\n"+
		"The entry point must now call EfiLibInstallAllDriverProtocols with them:", d.facts...)
	remedy := fmt.Sprintf("In %s, call UefiLib's EfiLibInstallAllDriverProtocols (ImageHandle, SystemTable, %s, %s, %s).",
		r.startFunction(), arguments[0], handle, strings.Join(arguments[1:], ", "))
	if first && slices.ContainsFunc(r.m.LibraryClasses, func(use model.LibraryUse) bool { return use.Name == driverLibrary }) {
		remedy += "\nThen take " + driverLibrary + " out of [LibraryClasses]."
	}
	r.diags.Warnf(d.pos, RuleMigration, "EDK II does not generate the code that installs %s", strings.Join(names, ", ")).Remedy = remedy
}

func (r *moduleReader) callbacks(n *xmltree.Node) {
	for _, kind := range callbacks {
		for _, c := range n.All(kind.element) {
			if c.Value() == "" {
				continue
			}
			name := r.checkName(c.Pos, c.Value())
			note(r.manifest, "The Framework build generated the code that registered this function.\n"+
				"The module must now create an event in "+kind.group+":", kind.key+" = "+name+restriction(r.entry(n)))
			r.diags.Warnf(c.Pos, RuleMigration, "EDK II does not generate the code that registers the callback %s", name).
				Remedy = fmt.Sprintf("In %s, call gBS->CreateEventEx (EVT_NOTIFY_SIGNAL, TPL_NOTIFY, %s, NULL, &%s, &Event).",
				r.startFunction(), name, kind.group)
		}
	}
}

// startFunction tells where start-up code belongs.
func (r *moduleReader) startFunction() string {
	kind := model.EntryPoint
	if r.m.IsLibrary() {
		kind = model.Constructor
	}
	var name string
	for _, e := range r.m.Externs {
		if e.Kind == kind {
			name = cmp.Or(name, e.Name)
		}
	}
	return cmp.Or(name, "a new function that "+string(kind)+" names")
}
