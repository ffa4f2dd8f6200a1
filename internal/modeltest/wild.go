package modeltest

import (
	"fmt"
	"path"
	"reflect"
	"strings"
	"time"

	"github.com/edkpack/edkpack/model"
)

// Wild returns a distribution in which any field may hold anything: usual
// values, namesakes, gaps, markup, line breaks and control characters. It finds
// the stored fields by reflection, so a new one is covered at once. Only this much
// is sane: text is UTF-8, paths stay inside the root, and manifests' paths differ.
func Wild(seed uint64) *model.Distribution {
	w := wild{newDice(seed), vocabulary()}
	d := new(model.Distribution)
	w.fill(reflect.ValueOf(d).Elem(), "")
	for i, p := range d.Packages {
		p.Path = w.manifestPath(".", i, ".dec", ".DEC")
		for j, m := range p.Modules {
			m.Path = w.manifestPath(pick(w.dice, p.Dir(), p.Dir(), "."), 100*(i+1)+j, ".inf", ".Inf")
		}
	}
	for i, m := range d.Modules {
		m.Path = w.manifestPath(".", i, ".inf", ".INF")
	}
	return d
}

type wild struct {
	dice
	words map[string][]string
}

func (w wild) manifestPath(parent string, n int, extensions ...string) string {
	folder := pick(w.dice, "", "Demo", "A/B", "My Café", "50% [x]")
	return path.Join(parent, folder, fmt.Sprint(pick(w.dice, "M", "a b.", "R&D"), n, pick(w.dice, extensions...)))
}

func (w wild) fill(v reflect.Value, field string) {
	switch p := v.Addr().Interface().(type) {
	case *model.GUID:
		*p = pick(w.dice, w.guid(), model.DeriveGUID("a"), model.DeriveGUID("b"))
	case *model.ID:
		w.fields(v)
		p.Spelling = pick(w.dice, "", "", strings.ToLower(p.GUID.String()), p.Spelling)
	case *model.Revision:
		*p = pick[model.Revision](w.dice, 0x00010005, 0x0002001F, 0x00020005, 0x00020064, 7)
	case *time.Time:
		*p = time.Unix(w.Int64N(3)*1e9, w.Int64N(2)*5e8).In(pick(w.dice, time.UTC, time.FixedZone("", 5400)))
	default:
		w.fillKind(v, field)
	}
}

func (w wild) fillKind(v reflect.Value, field string) {
	switch v.Kind() {
	case reflect.String:
		v.SetString(w.text(v.Type().Name(), field))
	case reflect.Bool:
		v.SetBool(w.oneIn(2))
	case reflect.Int:
		v.SetInt(w.Int64N(3))
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		w.fill(v.Elem(), field)
	case reflect.Slice:
		n := 1 + w.IntN(3)
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		for i := range n {
			w.fill(v.Index(i), field)
		}
	case reflect.Struct:
		w.fields(v)
	default:
		panic("modeltest: cannot generate a " + v.Type().String())
	}
}

func (w wild) fields(v reflect.Value) {
	for f, value := range v.Fields() {
		wanted := !w.oneIn(3)
		switch f.Name {
		case "Catalog", "Foreign", "Attributes", "Layout", "Comments", "Macros", "Qualifier", "FeatureFlag":
			wanted = w.oneIn(5)
		}
		if f.IsExported() && f.Tag.Get("json") != "-" && (wanted || f.Anonymous) {
			w.fill(value, f.Name)
		}
	}
}

func (w wild) text(typeName, field string) string {
	if field == "Path" || field == "Header" {
		return pick(w.dice, "a.c", "a.c", "Include", "Include/A.h", "Include/v1.2", "Ia32/../b.S", "My File.c", "D+E.c", ".",
			"100%.c", "a%20b%25.c", "x[1]#2#3.h", "a b:c", "$(DIR)/é.c", " pad ", "<&>", "Folder/", `back\slash`)
	}
	if w.oneIn(5) {
		return pick(w.dice, "", " ", " padded ", "two\nlines", "\n", "cr\r\nlf", "tab\there", `<a href="x">&amp;</a>`, "]]>", "--",
			"\x1b[31m", "\x00", "\uFFFE", "é", "日本語", "😀", "1st", "a.b-c", "a:b", "#", "a # b", "[Defines]", "$(X)", "a|b",
			"NOASSERTION", "UNDEFINED", "common", "*", `"`, strings.Repeat("long ", 40))
	}
	for _, key := range []string{typeName, field} {
		if words := w.words[key]; words != nil {
			return pick(w.dice, words...)
		}
	}
	return pick(w.dice, "Alpha", "gBetaGuid", "Gamma_3", "Some words.")
}

// vocabulary holds the usual values of each type, or else of each field.
func vocabulary() map[string][]string {
	words := strings.Fields
	return map[string][]string{
		"Access":     words("FeaturePcd FixedPcd PatchPcd PatchPcd Pcd PcdEx PcdEx"),
		"Arch":       words("IA32 X64 X64 AARCH64 x86_64"),
		"BinaryType": words("PE32 RAW LIB SUBTYPE_GUID DXE_DEPEX UEFI_APP FREEFORM"),
		"CheckKind":  words("ValidRange ValidList Expression"),
		"DatumType":  words("UINT8 UINT64 BOOLEAN VOID* DEMO_CONFIG[2]"),
		"Expression": {"TRUE", "0x10", `L"a  b"`, "1 - 10", "1, 2,3", "LT 5", "gA.PcdB & 1", "{CODE({\n  1\n})}"},
		"ExternKind": words("ENTRY_POINT UNLOAD_IMAGE CONSTRUCTOR DESTRUCTOR"),
		"Family":     words("GCC MSFT gcc"),
		"GUIDType":   words("Event HII HOB Variable GUID UNDEFINED"),
		"Lang":       words("en-US en-US fr-FR en-x-tianocore en_GB"),
		"ModuleType": words("BASE PEIM DXE_DRIVER DXE_SMM_DRIVER MM_STANDALONE UEFI_RUNTIME_DRIVER"),
		"Newline":    words("crlf lf cr"),
		"Number":     words("0x1 0x1 0X0a 12 0 0x80000001 0x100000000 0x0000000001"),
		"OS":         words("Win64 GenericNix OS/X64"),
		"UsageKind":  words("CONSUMES PRODUCES SOMETIMES_CONSUMES SOMETIMES_PRODUCES TO_START UNDEFINED"),
		"Version":    words("1.0 0.98 2 1.2.3 0x10 2.0-beta 123456789012345678901234567890.5"),

		"Identifier": words("ExtraFiles DefineModifiers BuildOptionModifiers BinaryHeader Private Manifest"),
		"Key":        words("*_*_*_CC_FLAGS RELEASE_*_X64_DLINK_FLAGS"),
		"Name":       words("Alpha Alpha gBetaGuid S3_RESUME PHIT EVENT_TYPE_PERIODIC_TIMER BASE_NAME UserId xmlns"),
		"PCDDriver":  words("PEI_PCD_DRIVER DXE_PCD_DRIVER"),
		"Space":      words("urn:example http://www.w3.org/2001/XMLSchema-instance http://www.w3.org/XML/1998/namespace"),
		"Subtype":    words("gBetaGuid 7D1C0C52-3A55-4F0E-9C1A-000000000001 7d1c0c52-3a55-4f0e-9c1a-000000000001"),
		"Text": {"Some words.", "Some words.", "First.\n\n  Second.", "<One/>", "<One a='1'>x</One> <Two/>", "<Tools/>", "<open>",
			"<Define><Statement>A = 1</Statement></Define>", `<edkpack xmlns="urn:edkpack:extension" Format="9"/>`},
		"UserID":   words("TianoCore EDK2 Intel edkpack Example"),
		"Variable": {`L"Lang"`, "mName"},
	}
}
