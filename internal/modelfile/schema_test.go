package modelfile

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/parser"
	gotoken "go/token"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

var schemaFile = filepath.Join(testenv.Root(), "docs", "model.schema.json")

// source is what reflection cannot tell of package model.
type source struct {
	// comments is keyed by Type or Type.Field, and constants by Type.
	comments  map[string]string
	constants map[string][]string
}

func readSource(t *testing.T) source {
	src := source{map[string]string{}, map[string][]string{}}
	names, _ := filepath.Glob(filepath.Join(testenv.Root(), "model", "*.go"))
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		f, err := parser.ParseFile(gotoken.NewFileSet(), name, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		for _, decl := range f.Decls {
			if decl, ok := decl.(*ast.GenDecl); ok {
				for _, spec := range decl.Specs {
					src.add(decl, spec)
				}
			}
		}
	}
	return src
}

func (src source) add(decl *ast.GenDecl, spec ast.Spec) {
	prose := func(c *ast.CommentGroup) string { return strings.Join(strings.Fields(c.Text()), " ") }
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		src.comments[spec.Name.Name] = prose(decl.Doc)
		if object, ok := spec.Type.(*ast.StructType); ok {
			for _, f := range object.Fields.List {
				for _, name := range f.Names {
					src.comments[spec.Name.Name+"."+name.Name] = prose(f.Doc)
				}
			}
		}
	case *ast.ValueSpec:
		if typ, ok := spec.Type.(*ast.Ident); ok && decl.Tok == gotoken.CONST {
			if literal, ok := spec.Values[0].(*ast.BasicLit); ok {
				value, _ := strconv.Unquote(literal.Value)
				src.constants[typ.Name] = append(src.constants[typ.Name], value)
			}
		}
	}
}

type schema struct {
	Dialect     string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Ref         string             `json:"$ref,omitempty"`
	Description string             `json:"description,omitempty"`
	Type        string             `json:"type,omitempty"`
	Const       int                `json:"const,omitempty"`
	Format      string             `json:"format,omitempty"`
	Pattern     string             `json:"pattern,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Examples    []string           `json:"examples,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Additional  *bool              `json:"additionalProperties,omitempty"`
	Defs        map[string]*schema `json:"$defs,omitempty"`
}

var patterns = map[reflect.Type]string{
	reflect.TypeFor[model.GUID]():     "^[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}$",
	reflect.TypeFor[model.Revision](): `^(0[xX][0-9A-Fa-f]+|[0-9]+(\.[0-9]+)?)$`,
	reflect.TypeFor[model.Number]():   "^(0[xX][0-9A-Fa-f]+|[0-9]*)$",
	reflect.TypeFor[model.Arch]():     "^[^a-z]+$",
}

// refer returns the schema of a shape, by reference if it has a name in the model.
func (src source) refer(s *shape, defs map[string]*schema) *schema {
	name := s.typ.Name()
	if s.typ.PkgPath() != reflect.TypeFor[model.GUID]().PkgPath() {
		return src.define(s, defs)
	}
	if _, known := defs[name]; !known {
		defs[name] = nil
		defs[name] = src.define(s, defs)
		defs[name].Description = src.comments[name]
	}
	return &schema{Ref: "#/$defs/" + name}
}

func (src source) define(s *shape, defs map[string]*schema) *schema {
	types := map[kind]string{kindString: "string", kindNumber: "integer", kindBool: "boolean", kindList: "array", kindObject: "object"}
	out := &schema{Type: types[s.kind], Pattern: patterns[s.typ], Enum: s.choices}
	switch {
	case s.typ == reflect.TypeFor[time.Time]():
		out.Format = "date-time"
	case s.kind == kindString && s.choices == nil:
		out.Examples = src.constants[s.typ.Name()]
	case s.kind == kindList:
		out.Items = src.refer(s.item, defs)
	case s.kind == kindObject:
		out.Properties, out.Additional = map[string]*schema{}, new(false)
	}
	for _, f := range s.fields {
		owner := s.typ
		if len(f.index) > 1 {
			owner = s.typ.FieldByIndex(f.index[:len(f.index)-1]).Type
		}
		out.Properties[f.key] = src.refer(f.shape, defs)
		out.Properties[f.key].Description = src.comments[owner.Name()+"."+s.typ.FieldByIndex(f.index).Name]
		if !f.optional {
			out.Required = append(out.Required, f.key)
		}
	}
	return out
}

// TestSchemaIsCurrent writes the schema under -update.
func TestSchemaIsCurrent(t *testing.T) {
	defs := map[string]*schema{}
	root := readSource(t).define(fileShape(), defs)
	root.Dialect, root.Title, root.Defs = "https://json-schema.org/draft/2020-12/schema", "edkpack model", defs
	root.Properties[versionKey] = &schema{Const: formatVersion, Description: "The version of this format."}
	data, err := json.MarshalIndent(root, "", "  ")
	if err != nil {
		t.Fatal(err)
	}
	testenv.Golden(t, schemaFile, append(data, '\n'))
}

func TestSchemaJudgesFiles(t *testing.T) {
	compiled, err := jsonschema.NewCompiler().Compile(schemaFile)
	if err != nil {
		t.Fatal(err)
	}
	validate := func(data []byte) error {
		doc, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		return compiled.Validate(doc)
	}
	everything, _ := JSON(filled("a"))
	good := fixture(t, "json")
	for _, data := range [][]byte{everything, good} {
		if err := validate(data); err != nil {
			t.Error(err)
		}
	}
	for from, to := range map[string]string{
		`"sources"`: `"source"`, `"FixedPcd"`: `"Fixed"`, `"0x1"`: `"one"`, `"X64"`: `"x64"`, `-000000000003`: ``,
		`"formatVersion": 1`: `"formatVersion": 2`, `"1.10"`: `1.10`, `"name": "Driver",`: ``,
	} {
		bad := bytes.Replace(good, []byte(from), []byte(to), 1)
		if _, diags := ParseJSON("f", bad); validate(bad) == nil || !diags.HasErrors() {
			t.Errorf("%s for %s: the schema says %v, and the reader %v", to, from, validate(bad), diags)
		}
	}
}

func TestChoicesAreTheModelsConstants(t *testing.T) {
	src, known := readSource(t), shapes{}
	known.of(reflect.TypeFor[file]())
	for typ, s := range known {
		if want := src.constants[typ.Name()]; s.choices != nil && !slices.Equal(s.choices, want) {
			t.Errorf("choices lists %v for %s, whose constants are %v", s.choices, typ, want)
		}
	}
}
