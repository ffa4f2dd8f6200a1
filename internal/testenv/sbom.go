package testenv

import (
	"bytes"
	"path"
	"path/filepath"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// ValidateSBOM fails the test unless a document passes the CycloneDX 1.6 schema.
func ValidateSBOM(t testing.TB, data []byte) {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	compiler.UseLoader(sharedSchemas{t})
	compiler.AssertFormat()
	schema, err := compiler.Compile("bom-1.6.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	if err == nil {
		err = schema.Validate(document)
	}
	if err != nil {
		t.Fatalf("%.4000v", err)
	}
}

// sharedSchemas finds the schemas that refer to one another by their web addresses.
type sharedSchemas struct{ t testing.TB }

func (s sharedSchemas) Load(url string) (any, error) {
	return jsonschema.FileLoader{}.Load("file:///" + filepath.ToSlash(Shared(s.t, "schemas/cyclonedx/"+path.Base(url))))
}
