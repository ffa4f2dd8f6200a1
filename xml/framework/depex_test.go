package framework

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
)

const lampDXS = "CorePkg/LampDxe/Lamp.dxs"

func TestDepexIsNotGuessed(t *testing.T) {
	for _, c := range []struct{ from, to string }{
		{"POWER_PROTOCOL_GUID", "OTHER_GUID"},
		{"#include", "#ifdef LAMP\n#include"},
		{"AND", "AND AND"},
		{"DEPENDENCY_END", ""},
	} {
		files := demoTree(t)
		files[lampDXS].Data = replace(t, files[lampDXS].Data, c.from, c.to)
		p, diags := readCore(files)
		expect(t, diags, lampMSA, "Lamp.dxs could not be restated")
		if got := p.Modules[1].Depexes; len(got) != 1 || got[0].Expression != "TRUE" {
			t.Errorf("with %q it became %+v", c.to, got)
		}
	}
}

func TestHeadersOutrankSpelling(t *testing.T) {
	for last, want := range map[string]string{
		"0x14": "gLampTableGuid AND NOT gLampProtocolGuid",
		"0x99": "TRUE", // No package declares it.
	} {
		files := demoTree(t)
		header := "#define POWER_PROTOCOL_GUID \\\r\n { \\\r\n 0xba5e000, 0x0, 0x4000, {0x80, 0, 0, 0, 0, 0, 0, " + last + " } \\\r\n }\r\n" +
			"// #define LAMP_PROTOCOL_GUID { 0x1, 0x0, 0x4000, {0x80, 0, 0, 0, 0, 0, 0, 0}}\r\n"
		files["CorePkg/Include/Protocol/Power.h"] = &fstest.MapFile{Data: []byte(header)}
		if p, _ := readCore(files); p.Modules[1].Depexes[0].Expression != want {
			t.Errorf("with %s it became %+v", last, p.Modules[1].Depexes)
		}
	}
}

func TestImpliedDepex(t *testing.T) {
	files := demoTree(t)
	files[lampMSA].Data = replace(t, files[lampMSA].Data, "<Filename>Lamp.dxs</Filename>", "")
	for i, name := range architectural {
		entry := fmt.Sprintf("<Entry><C_Name>%s</C_Name><GuidValue>0ba5e000-0000-4000-8000-0000000004%02d</GuidValue></Entry>", name, i)
		files[coreSPD].Data = replace(t, files[coreSPD].Data, "</ProtocolDeclarations>", entry+"</ProtocolDeclarations>")
	}
	p, _ := readCore(files)
	if diff := cmp.Diff(architectural, strings.Split(p.Modules[1].Depexes[0].Expression, " AND\n")); diff != "" {
		t.Error(diff)
	}
}
