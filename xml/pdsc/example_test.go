package pdsc_test

import (
	"fmt"

	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

func ExampleParse() {
	description, diags := pdsc.Parse("Example.Crc.pdsc", []byte(`<package schemaVersion="1.7.60">
	  <vendor>Example</vendor> <name>Crc</name> <description>Checksums</description> <url/>
	  <releases><release version="1.2.3">First.</release></releases>
	  <components>
	    <component Cclass="Math" Cgroup="CRC" Cversion="1.0.0">
	      <description>CRC-32</description>
	      <files><file category="source" name="Source/crc.c"/><file category="header" name="Include/crc.h"/></files>
	    </component>
	  </components>
	</package>`))
	if diags.HasErrors() {
		fmt.Println(diags.Err())
		return
	}
	for _, m := range description.Distribution.AllModules() {
		fmt.Println(m.Path, m.Provides[0].Name, m.Sources[0].Path)
	}
	// Output: Example/Crc/Math_CRC.inf Math_CRCLib Source/crc.c
}

func ExampleWrite() {
	p := &model.Package{Manifest: model.Manifest{Path: "DemoPkg/DemoPkg.dec", Name: "DemoPkg", ID: model.ID{Version: "1.02"}}}
	packs, _ := pdsc.Write(&model.Distribution{Packages: []*model.Package{p}}, pdsc.Options{
		Publisher: []model.Catalog{{Vendor: "Example", URL: "https://example.com/packs/"}},
	})
	fmt.Println(packs[0].Description.Path, packs[0].Archive)
	// Output: Example.DemoPkg.pdsc Example.DemoPkg.1.2.0.pack
}
