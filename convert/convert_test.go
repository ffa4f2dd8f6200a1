package convert_test

import (
	"os"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/convert"
)

func TestWriteTakesOneDocument(t *testing.T) {
	write := func(names ...string) (string, error) {
		dist, diags := convert.Read(os.DirFS("../examples"), names...)
		if err := diags.Err(); err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		err := convert.Write(&out, dist, convert.PDSC)
		return out.String(), err
	}
	if text, err := write("DemoPkg"); err != nil || !strings.Contains(text, "<name>DemoPkg</name>") {
		t.Errorf("one package gave %v and:\n%s", err, text)
	}
	if text, err := write("DemoPkg", "DemoBoardPkg"); err == nil || text != "" {
		t.Errorf("two packages gave %v and:\n%s", err, text)
	}
}
