package archive

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/unicode/norm"

	"github.com/edkpack/edkpack/model"
)

// maxFindings keeps a hostile archive from filling the screen and the memory.
const maxFindings = 50

// indexer checks an archive's members and gives them their true names.
type indexer struct {
	pos model.Position
	// ours marks an archive whose names no other tool has touched.
	ours  bool
	diags model.Diagnostics
}

func (r *Reader) load(content *io.SectionReader) model.Diagnostics {
	x := indexer{pos: model.Position{File: r.label}}
	z, err := readDirectory(content)
	if limit, ok := errors.AsType[limitError](err); ok {
		x.diags.Errorf(x.pos, model.RuleLimit, "%v", limit)
		return x.diags
	} else if err != nil {
		x.diags.Errorf(x.pos, RuleArchive, "the archive is truncated or damaged (%v)", err).
			Remedy = "Copy or download it again."
		return x.diags
	}
	x.checkComment(z.Comment)
	x.checkExpansion(z.File, r.budget)
	r.content = content
	r.entries = make([]entry, 0, len(z.File))
	for _, f := range z.File {
		if name, ok := x.admit(f); ok {
			r.entries = append(r.entries, entry{name, f})
		}
	}
	slices.SortFunc(r.entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	x.checkDuplicates(r)
	return x.diags
}

func (x *indexer) refuse(rule model.Rule, name, why string) {
	if len(x.diags) < maxFindings || !x.diags.HasErrors() {
		x.diags.Errorf(x.pos, rule, "the member %.200q %s", name, why)
	}
}

func (x *indexer) checkComment(comment string) {
	var text string
	if text, x.ours = strings.CutPrefix(comment, commentPrefix); !x.ours {
		return
	}
	if version, _ := strconv.Atoi(text); version > layoutVersion {
		x.diags.Errorf(x.pos, RuleArchive, "the archive has layout %d, and this edkpack reads up to %d", version, layoutVersion).
			Remedy = "Use a newer edkpack."
	}
}

// checkExpansion trusts the declared sizes, since reading stops at them.
func (x *indexer) checkExpansion(files []*zip.File, budget uint64) {
	for _, f := range files {
		if f.UncompressedSize64 > budget {
			x.diags.Errorf(x.pos, model.RuleLimit, "the archive would expand to more than %d MiB plus %d times its size",
				FreeExpansion>>20, MaxRatio).Remedy = "If you trust it, unzip it and pack its content with edkpack, which stays within the limit."
			return
		}
		budget -= f.UncompressedSize64
	}
}

// admit returns a member's name, which for a folder ends in a slash.
func (x *indexer) admit(f *zip.File) (string, bool) {
	raw, guess := decodeName(&f.FileHeader)
	name := tidy(raw)
	folder := strings.HasSuffix(raw, "/") || strings.HasSuffix(raw, `\`) || f.Mode().IsDir() && f.UncompressedSize64 == 0
	if folder && name == "." {
		return "", false
	}
	if err := CheckName(name); err != nil {
		x.refuse(model.RuleUnsafePath, raw, err.Error())
		return "", false
	}
	if !x.ours {
		if isFinderLitter(name) {
			return "", false
		}
		name = norm.NFC.String(name) // macOS splits the accents off their letters
	}
	if guess != nil && len(x.diags) < maxFindings {
		x.diags.Warnf(x.pos, model.RuleEncoding, "a member's name is not UTF-8, and was read in %s as %q", guess, name).
			Remedy = "If that is wrong, zip the files again with a tool that writes UTF-8 names."
	}
	switch {
	case f.Mode()&fs.ModeSymlink != 0:
		x.refuse(model.RuleUnsafePath, name, "is a symbolic link")
	case folder:
		return name + "/", true
	case f.Mode()&(fs.ModeDevice|fs.ModeSocket) != 0:
		x.refuse(model.RuleUnsafePath, name, "is not a plain file")
	case f.Flags&flagEncrypted != 0:
		x.refuse(RuleArchive, name, "is encrypted")
	case f.Method != zip.Store && f.Method != zip.Deflate:
		x.refuse(RuleArchive, name, "is compressed by method "+strconv.Itoa(int(f.Method))+"; only deflate can be read")
	case f.Method == zip.Store && f.CompressedSize64 != f.UncompressedSize64:
		x.refuse(RuleArchive, name, "has two different sizes")
	default:
		return name, true
	}
	return "", false
}

func (x *indexer) checkDuplicates(r *Reader) {
	for i, e := range r.entries {
		switch {
		case e.isFolder():
		case i > 0 && r.entries[i-1].name == e.name:
			x.refuse(RuleArchive, e.name, "occurs twice")
		case r.hasFolder(e.name):
			x.refuse(RuleArchive, e.name, "is both a file and a folder")
		}
	}
}
