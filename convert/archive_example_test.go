package convert_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/edkpack/edkpack/convert"
)

func ExampleInput_Pack() {
	root := fstest.MapFS{
		"DemoPkg/DemoPkg.dec": {Data: []byte(`[Defines]
  PACKAGE_NAME    = DemoPkg
  PACKAGE_GUID    = 5A0C0000-0000-4000-8000-000000000001
  PACKAGE_VERSION = 1.0`)},
		"DemoPkg/ReadMe.md": {Data: []byte("A demo.\n")},
	}
	in, diags := convert.Open(convert.Options{}, convert.Source{Root: root, Names: []string{"DemoPkg"}})
	defer in.Close()
	if diags.HasErrors() {
		log.Panic(diags.Err())
	}
	bundles, diags := in.Pack(convert.Dist, convert.PackOptions{})
	if diags.HasErrors() {
		log.Panic(diags.Err())
	}
	var archive bytes.Buffer
	if err := bundles[0].Write(context.Background(), &archive, convert.WriteOptions{}); err != nil {
		log.Panic(err)
	}
	fmt.Println(bundles[0].Name, bundles[0].Files())
	// Output: DemoPkg.dist [DemoPkg/ReadMe.md]
}
