package framework_test

import (
	"fmt"
	"os"

	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/framework"
)

func ExampleReadPackage() {
	root := os.DirFS("testdata/tree")
	p, diags := framework.ReadPackage(root, "CorePkg/CorePkg.spd")
	if diags.HasErrors() {
		fmt.Println(diags.Err())
		return
	}
	framework.Link(root, &model.Distribution{Packages: []*model.Package{p}}, nil)
	for _, m := range p.Modules {
		fmt.Println(m.Path, m.Type)
	}
	// Output:
	// CorePkg/Library/LampLib/LampLib.msa BASE
	// CorePkg/LampDxe/Lamp.msa DXE_RUNTIME_DRIVER
	// CorePkg/LampPei/LampPei.msa PEIM
}
