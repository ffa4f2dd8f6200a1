package workspace

import (
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/report"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// warnOldFolders tells of the text that a relocation does not rewrite, as only
// the build can interpret it: compiler flags, and DSC and FDF files.
func (p *Plan) warnOldFolders(a *arrival) {
	folders := slices.DeleteFunc(slices.Compact(slices.Sorted(maps.Values(a.Relocated))), func(dir string) bool { return dir == "." })
	if len(folders) == 0 {
		return
	}
	mention := mentionOf(folders)
	var names []string
	for _, m := range a.source.AllModules() {
		if slices.ContainsFunc(m.BuildOptions, func(o model.BuildOption) bool { return mention.MatchString(o.Flags) }) {
			names = append(names, a.locate(a.manifestFile(&m.Manifest))+", in [BuildOptions]")
		}
	}
	for _, f := range a.files {
		if slices.Contains([]string{".dsc", ".fdf", ".inc"}, tree.Ext(f.source)) && mention.Match(f.head()) {
			names = append(names, a.locate(f.source))
		}
	}
	if len(names) > 0 {
		slices.Sort(names)
		p.diags.Warnf(model.Position{}, ruleRelocated, "the folder from before the relocation is still named in %s of %s", report.Count(len(names), "file"), a.Archive).
			Remedy = strings.Join(append(p.shorten(names), "Correct these by hand: compiler flags, and DSC and FDF files, are installed as they are."), "\n")
	}
}

// mentionOf matches, outside comments, a path that starts at one of the folders.
func mentionOf(folders []string) *regexp.Regexp {
	var quoted []string
	for _, dir := range folders {
		quoted = append(quoted, strings.ReplaceAll(regexp.QuoteMeta(strings.ToValidUTF8(dir, "")), "/", `[/\\]`))
	}
	folder := "(?:" + strings.Join(quoted, "|") + ")"
	underWorkspace := `\$\(WORKSPACE\)[/\\]` + folder + `(?:[^\w.-]|$)`
	bare := `(?:^|[ \t|="]|[-/]I)` + folder + `[/\\]`
	return regexp.MustCompile(`(?m)^[^#\n]*?(?:` + underWorkspace + "|" + bare + ")")
}

// head returns as much of a file as a manifest may have. A fault in reading it
// is reported when it is written.
func (f *file) head() []byte {
	r, err := f.open()
	if err != nil {
		return nil
	}
	defer r.Close()
	data, _ := io.ReadAll(io.LimitReader(r, textenc.MaxManifest))
	return data
}
