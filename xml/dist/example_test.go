package dist_test

import (
	"fmt"
	"log"

	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/dist"
)

// The schema allows only a decimal for a version, and has no element for a
// private folder. Both come back from the extension.
func Example() {
	p := &model.Package{
		Manifest: model.Manifest{Path: "DemoPkg/DemoPkg.dec", Name: "DemoPkg", ID: model.ID{GUID: model.DeriveGUID("demo"), Version: "1.2.3"}},
		Includes: []model.Include{{Path: "Inner", Entry: model.Entry{Scope: model.Scope{Private: true}}}},
	}
	d := &model.Distribution{Packages: []*model.Package{p}}
	d.Identify()

	data, diags := dist.Write(d)
	if err := diags.Err(); err != nil {
		log.Fatal(err)
	}
	read, diags := dist.Parse("dist.pkg", data)
	if err := diags.Err(); err != nil {
		log.Fatal(err)
	}
	p = read.Packages[0]
	fmt.Println(p.Path, p.Version, p.Includes[0].Private)
	// Output: DemoPkg/DemoPkg.dec 1.2.3 true
}
