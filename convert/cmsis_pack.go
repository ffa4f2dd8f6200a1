package convert

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

func openCMSISPack(z *archive.Reader, name string) (*Part, model.Diagnostics) {
	data, diags := textenc.Load(z, name, textenc.MaxDescription)
	if diags.HasErrors() {
		diags[0].File = z.Label(name)
		return nil, diags
	}
	part, description, diags := parsePDSC(model.Document{Path: z.Label(name), Data: data})
	part.Files, part.packTop = tree.Union(), z
	if description != nil {
		sources, more := description.Place(z.Names())
		diags.Add(more...)
		part.Files = tree.Moved(z, sources)
	}
	return part, diags
}

func bundleCMSISPack(in *Input, files []archive.Member, o PackOptions) ([]*Bundle, model.Diagnostics) {
	root := tree.Union(append([]fs.FS{orEmpty(in.Files)}, in.options.PackagesPath...)...)
	content := make([]string, len(files))
	for i, f := range files {
		content[i] = f.Name
	}
	packs, diags := pdsc.Write(in.Distribution, pdsc.Options{
		Publisher: o.Render.Publisher, External: in.External, Root: root, Content: content,
	})
	// An input from another format has no DEC and INF files to copy.
	rendered := sync.OnceValue(func() map[string][]byte {
		docs, more := (&Input{Distribution: in.Distribution, External: in.External}).Render(EDK2, RenderOptions{})
		diags.Add(slices.DeleteFunc(more, func(d model.Diagnostic) bool { return d.Severity != model.Error })...)
		manifests := map[string][]byte{}
		for _, doc := range docs {
			manifests[doc.Path] = doc.Data
		}
		return manifests
	})
	var bundles []*Bundle
	for _, p := range packs {
		members := []archive.Member{archive.Bytes(p.Description.Path, p.Description.Data)}
		for _, doc := range p.Generated {
			members = append(members, archive.Bytes(doc.Path, doc.Data))
		}
		for _, f := range p.Manifests {
			member, err := memberFrom(orEmpty(in.Files), f)
			if err != nil {
				member = archive.Bytes(f.Name, rendered()[f.Source])
			}
			members = append(members, member)
		}
		for _, f := range p.Files {
			if i, taken := slices.BinarySearch(content, f.Source); taken {
				member := files[i]
				member.Name = f.Name
				members = append(members, member)
			} else if member, err := memberFrom(root, f); err == nil {
				members = append(members, member)
			} else {
				diags.Errorf(model.Position{File: f.Source}, model.RuleIO, "cannot pack it: %v", tree.Cause(err))
			}
		}
		slices.SortFunc(members[1:], func(a, b archive.Member) int { return strings.Compare(a.Name, b.Name) })
		bundles = append(bundles, &Bundle{Name: p.Archive, members: members})
	}
	return bundles, diags
}

func memberFrom(root fs.FS, f pdsc.File) (archive.Member, error) {
	info, err := fs.Stat(root, f.Source)
	if err != nil {
		return archive.Member{}, err
	}
	if _, inside := tree.Real(root, f.Source); !inside || !info.Mode().IsRegular() {
		return archive.Member{}, errors.New("it is not a plain file under the root")
	}
	member := archive.File(root, f.Source, info)
	member.Name = f.Name
	return member, nil
}
