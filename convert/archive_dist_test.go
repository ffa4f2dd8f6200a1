package convert_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/edkpack/edkpack/convert"
)

func TestADistThatCannotBeInstalledIsRefused(t *testing.T) {
	const description = `<package schemaVersion="1.7.60"><vendor>V</vendor><name>P</name><description>d</description><url/>
<releases><release version="1.0.0">r</release></releases><components><component Cclass="Util" Cgroup="Part" Cversion="1.0.0">
<description>d</description><files><file category="sourceC" name="%s"/></files></component></components></package>`
	for source, refused := range map[string]bool{"a#b.c": true, "ab.c": false} {
		root := fstest.MapFS{"V.P.pdsc": {Data: fmt.Appendf(nil, description, source)}, source: {}}
		in, diags := convert.Open(convert.Options{}, convert.Source{Root: root, Names: []string{"V.P.pdsc"}})
		bundles, more := in.Pack(convert.Dist, convert.PackOptions{})
		in.Close()
		if diags.Add(more...); (bundles == nil) != refused || strings.Contains(fmt.Sprint(diags), "cannot be written in") != refused {
			t.Errorf("%s gives %d archives and %v", source, len(bundles), diags)
		}
	}
}
