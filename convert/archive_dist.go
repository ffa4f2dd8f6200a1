package convert

import (
	"bytes"
	"cmp"
	"context"
	"crypto/md5"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/parallel"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// A .dist holds the XML and a zip of the files, whose MD5 is the XML's Signature.
const (
	distContent     = "dist.content"
	distDescription = "dist.pkg"
)

func openDist(z *archive.Reader, description string) (*Part, model.Diagnostics) {
	content, diags := onlyMember(z, tree.Ext(distContent))
	if diags.HasErrors() {
		return nil, diags
	}
	var (
		part  *Part
		files *archive.Reader
		sum   string
	)
	diags = parallel.Check([]func() model.Diagnostics{
		func() (diags model.Diagnostics) { part, diags = readDistDescription(z, description); return diags },
		func() (diags model.Diagnostics) { files, sum, diags = openDistContent(z, content); return diags },
	}, func(job func() model.Diagnostics) model.Diagnostics { return job() })
	if part == nil {
		part = &Part{Distribution: &model.Distribution{}}
	}
	part.Files = tree.Union()
	if files != nil {
		unwrapContent(files, part.Distribution)
		part.Files, part.closers = files, append(part.closers, files)
	}
	if want := part.Distribution.Signature; want != "" && sum != "" && !strings.EqualFold(want, sum) {
		diags.Errorf(model.Position{File: z.Label(".")}, archive.RuleArchive,
			"the signature is wrong: %s says %s, and the MD5 of %s is %s", description, want, content, sum).
			Remedy = "The content was changed or damaged after packing. Get the archive again, or pack it again."
	}
	return part, diags
}

// unwrapContent drops a folder that was zipped around the files: one inside
// which more of what the description names is found than beside it.
func unwrapContent(files *archive.Reader, d *model.Distribution) {
	top, _ := fs.ReadDir(files, ".")
	if len(top) != 1 {
		return
	}
	named := slices.Collect(maps.Keys(inSets(d)))
	for _, m := range d.Manifests() {
		named = append(named, m.Dir())
	}
	found := func(dir string) (n int) {
		for _, name := range named {
			if _, err := files.Stat(path.Join(dir, name)); err == nil {
				n++
			}
		}
		return n
	}
	if found(top[0].Name()) > found(".") {
		files.Unwrap()
	}
}

func readDistDescription(z *archive.Reader, name string) (*Part, model.Diagnostics) {
	data, diags := textenc.Load(z, name, textenc.MaxDescription)
	if diags.HasErrors() {
		diags[0].File = z.Label(name)
		return nil, diags
	}
	doc := model.Document{Path: z.Label(name), Data: data}
	part, diags := readPKG(tree.Union(), doc)
	if part == nil || part.Distribution == nil {
		part = &Part{Distribution: &model.Distribution{}}
	}
	part.Format, part.Descriptions = PKG, []model.Document{doc}
	return part, diags
}

// openDistContent returns no files for the empty member that UPT writes when there are none.
func openDistContent(z *archive.Reader, name string) (files *archive.Reader, sum string, diags model.Diagnostics) {
	hash := md5.New()
	size, err := tree.Copy(hash, z, name)
	if err != nil {
		diags.Errorf(model.Position{File: z.Label(".")}, archive.RuleArchive, "%v", err).Remedy = "Copy or download it again."
		return nil, "", diags
	}
	if size > 0 {
		files, diags = archive.Open(z, name)
	}
	return files, hex.EncodeToString(hash.Sum(nil)), diags
}

// pendingSignature holds the place of the content's sum in the XML, which is
// rendered first so that its faults refuse the archive before any work is done.
const pendingSignature = "00000000000000000000000000000000"

func bundleDist(in *Input, files []archive.Member, o PackOptions) ([]*Bundle, model.Diagnostics) {
	unsigned, d := *in, *in.Distribution
	unsigned.Distribution, d.Signature = &d, pendingSignature
	docs, diags := unsigned.Render(PKG, o.Render)
	diags.Add(checkInstallable(in)...)
	if diags.Add(checkNotGenerated(&d, files)...); diags.HasErrors() {
		return nil, diags
	}
	write := func(ctx context.Context, w io.Writer, o archive.Options) error {
		return writeDist(ctx, w, o, files, docs[0].Data)
	}
	return []*Bundle{{Name: bundleName(&d) + "." + string(Dist), members: files, write: write}}, diags
}

// writeDist puts the signature into xml in place, since that may be large.
func writeDist(ctx context.Context, w io.Writer, o archive.Options, files []archive.Member, xml []byte) error {
	_, signature, found := bytes.Cut(xml, []byte("<Signature>"))
	if !found {
		return errors.New("the description has no place for its signature")
	}
	outer := archive.NewWriter(w, archive.Options{Date: o.Date, Offset: o.Offset})
	hash := md5.New()
	err := outer.Store(distContent, func(w io.Writer) error {
		return writeZip(ctx, io.MultiWriter(w, hash), archive.Options{Date: o.Date, Progress: o.Progress}, files)
	})
	if err != nil {
		return err
	}
	hex.Encode(signature, hash.Sum(nil))
	if err := outer.Add(ctx, archive.Bytes(distDescription, xml)); err != nil {
		return err
	}
	return outer.Close()
}

// checkInstallable returns the errors that installing would meet in writing the
// DEC and INF files. What was read from such files needs no trial.
func checkInstallable(in *Input) model.Diagnostics {
	var diags model.Diagnostics
	try := func(d *model.Distribution) {
		_, more := writeEDK2(&Input{Distribution: d, Files: orEmpty(in.Files)}, RenderOptions{})
		diags.Add(more...)
	}
	if len(in.Parts) == 0 {
		try(in.Distribution)
	}
	for _, p := range in.Parts {
		if p.Format != EDK2 {
			try(p.Distribution)
		}
	}
	return slices.DeleteFunc(diags, func(d model.Diagnostic) bool { return d.Severity != model.Error })
}

// checkNotGenerated finds the files that lie where installing would write the
// DEC or INF of a manifest from another format.
func checkNotGenerated(d *model.Distribution, files []archive.Member) (diags model.Diagnostics) {
	for i, m := range d.Manifests() {
		name := tree.WithExt(m.Path, ".inf")
		if i < len(d.Packages) {
			name = tree.WithExt(m.Path, ".dec")
		}
		if _, found := slices.BinarySearchFunc(files, name, func(f archive.Member, name string) int { return strings.Compare(f.Name, name) }); found {
			diags.Errorf(m.Pos, model.RuleUnsafePath, "installing would generate %s from this, and the input holds such a file already", name).
				Remedy = "Leave that file out with --exclude."
		}
	}
	return diags
}

// bundleName is the distribution's name, as far as a file's name can hold it.
func bundleName(d *model.Distribution) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`/\:*?"<>| `, r) {
			return '_'
		}
		return r
	}, cmp.Or(d.BaseName, d.Name))
}
