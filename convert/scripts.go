package convert

import (
	"io/fs"

	"github.com/edkpack/edkpack/internal/graph"
	"github.com/edkpack/edkpack/internal/modelfile"
	"github.com/edkpack/edkpack/internal/sbom"
	"github.com/edkpack/edkpack/model"
)

func readJSON(_ fs.FS, doc model.Document) (*Part, model.Diagnostics) {
	d, diags := modelfile.ParseJSON(doc.Path, doc.Data)
	return &Part{Distribution: d}, diags
}

func readYAML(_ fs.FS, doc model.Document) (*Part, model.Diagnostics) {
	d, diags := modelfile.ParseYAML(doc.Path, doc.Data)
	return &Part{Distribution: d}, diags
}

func writeJSON(in *Input, _ RenderOptions) ([]model.Document, model.Diagnostics) {
	data, err := modelfile.JSON(in.Distribution)
	return soleDocument("model.json", data, err)
}

func writeYAML(in *Input, _ RenderOptions) ([]model.Document, model.Diagnostics) {
	data, err := modelfile.YAML(in.Distribution)
	return soleDocument("model.yaml", data, err)
}

func writeCycloneDX(in *Input, _ RenderOptions) ([]model.Document, model.Diagnostics) {
	names, diags := in.FileNames()
	data, more := sbom.Write(in.Distribution, sbom.Options{External: in.External, Files: in.Files, Names: names})
	return []model.Document{{Path: "bom.cdx.json", Data: data}}, append(diags, more...)
}

func writeDOT(in *Input, o RenderOptions) ([]model.Document, model.Diagnostics) {
	g, diags := in.graph(o.Focus)
	if g == nil {
		return nil, diags
	}
	data, err := g.DOT()
	return soleDocument("graph.dot", data, err)
}

func writeMermaid(in *Input, o RenderOptions) ([]model.Document, model.Diagnostics) {
	g, diags := in.graph(o.Focus)
	if g == nil {
		return nil, diags
	}
	data, err := g.Mermaid()
	docs, diags := soleDocument("graph.mmd", data, err)
	if len(g.Edges) > graph.MermaidEdges {
		diags.Warnf(model.Position{}, model.RuleLimit, "the graph has %d edges, and Mermaid draws %d by default", len(g.Edges), graph.MermaidEdges).
			Remedy = "Raise Mermaid's maxEdges and maxTextSize, or use --to dot."
	}
	return docs, diags
}

func (in *Input) graph(focus string) (g *graph.Graph, diags model.Diagnostics) {
	g, err := graph.New(in.Distribution, in.External, focus)
	if err != nil {
		diags.Errorf(model.Position{}, model.RuleNoInput, "%v", err)
	}
	return g, diags
}

func soleDocument(name string, data []byte, err error) (_ []model.Document, diags model.Diagnostics) {
	if err != nil {
		diags.Errorf(model.Position{}, model.RuleNotCarried, "cannot write %s: %v", name, err)
	}
	return []model.Document{{Path: name, Data: data}}, diags
}
