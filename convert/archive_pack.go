package convert

import (
	"context"
	"io"
	"io/fs"
	"slices"
	"time"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/pack/inventory"
	"github.com/edkpack/edkpack/internal/resolve"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// PackOptions adjusts [Input.Pack].
type PackOptions struct {
	// Render adjusts the description that the archive holds.
	Render RenderOptions
	// FixedGUID makes a FAR keep the distribution's GUID, and not get a new one.
	FixedGUID bool
	// Omit, if not nil, tells the files to leave out, such as an earlier output.
	Omit func(fs.FileInfo) bool
}

// Bundle is an archive that is ready to be written. It reads its files from the
// [Input], which must stay open until then.
type Bundle struct {
	// Name is the conventional name of the archive's file.
	Name    string
	members []archive.Member
	date    time.Time
	// write is set by a kind that is more than a zip of the members.
	write func(ctx context.Context, w io.Writer, o archive.Options) error
}

// Pack lays the input out as one archive, or for [CMSISPack] as one for each
// package. It takes every file in the input's folders and all that the
// manifests list, and adds them to the lists of the input's Distribution.
//
// The distribution's Date, which is now unless it is set, dates every member:
// the same input and date give the same bytes. A file that cannot be packed is
// a warning, as an absent one is for [Open]. There are no bundles after an error.
func (in *Input) Pack(a Archive, o PackOptions) ([]*Bundle, model.Diagnostics) {
	kind, ok := findArchiveKind(a)
	if !ok {
		var diags model.Diagnostics
		diags.Errorf(model.Position{}, model.RuleNotCarried, "%q is not a kind of archive", a)
		return nil, diags
	}
	d := in.Distribution
	if d.Identify(); d.Date.IsZero() {
		d.Date = time.Now().UTC().Truncate(time.Second)
	}
	parts, diags := in.inventoryParts()
	files, more := inventory.Take(d, parts, inventory.Options{
		Exclude: in.options.Exclude, Omit: o.Omit, Roots: in.options.PackagesPath, IsManifest: isManifest,
	})
	if diags.Add(more...); diags.HasErrors() {
		return nil, diags.Sorted()
	}
	bundles, more := kind.bundle(in, files, o)
	if diags.Add(more...); diags.HasErrors() {
		return nil, diags.Sorted()
	}
	for _, b := range bundles {
		b.date = d.Date
	}
	return bundles, diags.Sorted()
}

// inventoryParts tells where each part's files are. Those of a bare description
// are looked for under the root that it was read from, which [Open] did not do.
func (in *Input) inventoryParts() (parts []inventory.Part, diags model.Diagnostics) {
	own := in.Parts
	if len(own) == 0 {
		own = []*Part{{Distribution: in.Distribution, root: in.Files}}
	}
	for _, p := range own {
		part := inventory.Part{Distribution: p.Distribution, Root: p.Files, Folders: p.folders, Files: p.walked}
		switch {
		case p.Archive != "":
			part.Folders, part.Files = []string{"."}, membersOf(p.Files, in.options.Exclude)
		case p.Files == nil:
			part.Root = orEmpty(p.root)
			diags.Add(resolve.Files(p.Distribution, tree.NewFinder(part.Root), false)...)
		}
		parts = append(parts, part)
	}
	return parts, diags
}

func orEmpty(fsys fs.FS) fs.FS {
	if fsys == nil {
		return tree.Union()
	}
	return fsys
}

// membersOf lists an archive, whose folders can always be read.
func membersOf(files fs.FS, exclude []string) (names []string) {
	_ = fs.WalkDir(files, ".", func(name string, e fs.DirEntry, _ error) error {
		if e != nil && !e.IsDir() && !tree.Excluded(exclude, nil, name) {
			names = append(names, name)
		}
		return nil
	})
	slices.Sort(names)
	return names
}

func isManifest(root fs.FS, name string) bool {
	switch tree.Ext(name) {
	case ".dec":
		return loadPackage(root, name) != nil
	case ".inf":
		return loadModule(root, name) != nil
	}
	return false
}

// Files returns the names of the files that the archive holds.
func (b *Bundle) Files() []string {
	names := make([]string, len(b.members))
	for i, m := range b.members {
		names[i] = m.Name
	}
	return names
}

// Size returns the bytes of the files before compression.
func (b *Bundle) Size() (bytes int64) {
	for _, m := range b.members {
		bytes += m.Size
	}
	return bytes
}

// WriteOptions adjusts [Bundle.Write].
type WriteOptions struct {
	// Offset is the number of bytes before the archive in its file, as when a program precedes it.
	Offset int64
	// Progress, if not nil, hears of each further number of bytes packed, which add up to about [Bundle.Size].
	Progress func(bytes int64)
}

// Write writes the archive, using every core and little memory. After an error,
// or once ctx has ended, what was written is of no use.
func (b *Bundle) Write(ctx context.Context, w io.Writer, o WriteOptions) error {
	options := archive.Options{Date: b.date, Offset: o.Offset, Progress: o.Progress}
	if b.write != nil {
		return b.write(ctx, w, options)
	}
	return writeZip(ctx, w, options, b.members)
}

func writeZip(ctx context.Context, w io.Writer, o archive.Options, members []archive.Member) error {
	z := archive.NewWriter(w, o)
	if err := z.Add(ctx, members...); err != nil {
		return err
	}
	return z.Close()
}
