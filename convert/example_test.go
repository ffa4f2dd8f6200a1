package convert_test

import (
	"log"
	"os"

	"github.com/edkpack/edkpack/convert"
)

func ExampleWrite() {
	dist, diags := convert.Read(os.DirFS("../examples"), "DemoBoardPkg", "DemoPkg")
	if diags.HasErrors() {
		log.Fatal(diags.Err())
	}
	if err := convert.Write(os.Stdout, dist, convert.Mermaid); err != nil {
		log.Fatal(err)
	}
	// Output:
	// flowchart LR
	//   DemoBoardPkg[["DemoBoardPkg"]]
	//   DemoPkg[["DemoPkg"]]
	//   DemoBoardPkg --> DemoPkg
	//   classDef outside stroke-dasharray:4
}
