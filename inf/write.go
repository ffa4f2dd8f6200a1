package inf

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Write returns the INF file of a module, in its layout if it has one. Text that
// the build would read as something else is an error, and gives no file.
func Write(m *model.Module) ([]byte, model.Diagnostics) {
	w := writer{manifest.NewWriter(dialect, &m.Manifest), m}
	w.defines()
	manifest.Add(w.Writer, model.SectionSources, m.Sources, func(s model.Source) manifest.Item {
		return w.item(s.Entry, " | ", s.Path, string(s.Family), s.Tag, s.ToolCode)
	})
	manifest.Add(w.Writer, model.SectionBinaries, m.Binaries, w.binary)
	manifest.Add(w.Writer, model.SectionPackages, m.Dependencies, w.dependency)
	w.Add(model.SectionLibraryClasses, append(w.libraryClasses(), w.instances()...))
	manifest.Add(w.Writer, model.SectionGUIDs, m.GUIDs, w.use)
	manifest.Add(w.Writer, model.SectionPPIs, m.PPIs, w.use)
	manifest.Add(w.Writer, model.SectionProtocols, m.Protocols, w.use)
	manifest.Add(w.Writer, model.SectionPCDs, m.PCDs, w.pcd)
	manifest.Add(w.Writer, model.SectionDepex, m.Depexes, depex)
	w.Add(model.SectionBuildOptions, append(w.buildOptions(), w.buildFlags()...))
	w.Add(model.SectionBootModes, w.block(m.BootModes))
	w.Add(model.SectionEvents, w.block(m.Events))
	w.Add(model.SectionHOBs, w.block(m.HOBs))
	data := w.Finish(nil)
	return data, w.Diags
}

type writer struct {
	*manifest.Writer
	module *model.Module
}

// item returns a statement of some fields and the entry's feature flag.
func (w writer) item(e model.Entry, sep string, fields ...string) manifest.Item {
	w.Drop(len(e.ModuleTypes) > 0, "the module types of entries other than library classes and dependency expressions")
	return manifest.Item{Entry: e, Text: w.Fields(e.Pos, sep, append(fields, manifest.OneLine(e.FeatureFlag))...)}
}

func helpComment(help model.Texts) []string {
	return manifest.Commented(strings.TrimSpace(help.Comment()), "# ", "# ")
}

// withUsages puts a single usage beside its statement, and several above it.
func withUsages(item manifest.Item, usages []model.Usage) manifest.Item {
	var lines []string
	for _, u := range usages {
		lines = append(lines, usageComment(u, false)...)
	}
	if len(lines) == 1 && item.Comments.Beside == "" {
		item.Comments.Beside = lines[0]
	} else {
		item.Doc = append(item.Doc, lines...)
	}
	return item
}

func (w writer) use(u model.Use) manifest.Item {
	return withUsages(w.item(u.Entry, " | ", u.Name), u.Usages)
}

func (w writer) binary(b model.Binary) manifest.Item {
	fields := []string{string(b.Type), b.Path, b.Target}
	if b.Type == model.SubtypeGUID {
		fields = slices.Insert(fields, 1, b.Subtype)
	}
	if b.Padded || b.Family != "" || b.Tag != "" || familyName.MatchString(string(b.FeatureFlag)) {
		fields = append(fields, string(b.Family), b.Tag)
	}
	item := w.item(b.Entry, "|", fields...)
	item.Doc = helpComment(b.Help)
	return item
}

func (w writer) dependency(d model.Dependency) manifest.Item {
	if d.Path == "" {
		name := strings.TrimSpace(d.GUIDText() + " " + string(d.Version))
		return w.unknown(d.Entry, helpComment(d.Help), "package", name)
	}
	path := d.Path
	if tree.Ext(path) == ".spd" {
		path = tree.WithExt(path, ".dec")
	}
	item := w.item(d.Entry, " | ", path)
	item.Doc = helpComment(d.Help)
	return item
}

// unknown stands in for a statement that needs a name which no known package gives.
func (w writer) unknown(e model.Entry, doc []string, what, identity string) manifest.Item {
	w.Diags.Warnf(cmp.Or(e.Pos, w.module.Pos), model.RuleNotCarried, "%s.inf names the %s %s only in a comment, as its package was not found", w.module.Stem(), what, identity).
		Remedy = "Name the folder that holds the package with --workspace or --packages-path."
	return manifest.Item{Entry: e, Doc: append(doc, fmt.Sprintf("# Unresolved %s: %s", what, identity))}
}

func (w writer) libraryClasses() []manifest.Item {
	items := make([]manifest.Item, 0, len(w.module.LibraryClasses))
	for _, c := range w.module.LibraryClasses {
		text := w.Fields(c.Pos, " | ", c.Name, manifest.OneLine(c.FeatureFlag))
		item := manifest.Item{Entry: c.Entry, Text: text, Doc: manifest.RecommendedComment(c.Recommended)}
		items = append(items, withUsages(item, c.Usages))
	}
	return items
}

func (w writer) pcd(p model.PCDUse) manifest.Item {
	w.Drop(p.Built != nil && len(p.Built.Checks) > 0, "the checks of as-built PCDs")
	var item manifest.Item
	switch {
	case p.TokenSpace == "" && p.Built != nil:
		name := cmp.Or(p.Name, string(p.Built.Token))
		item = w.unknown(p.Entry, nil, "PCD", manifest.OneLine(fmt.Sprintf("%s.%s %s %s", p.Built.TokenSpace, name, p.Default, p.Offset)))
	case strings.TrimSpace(p.TokenSpace) == "" || strings.TrimSpace(p.Name) == "" || strings.Contains(p.TokenSpace, "."):
		w.Refuse(p.Pos, p.FullName(), "it is no name for a PCD")
	case p.Offset != "":
		item = w.item(p.Entry, "|", p.FullName(), manifest.Grouped(manifest.OneLine(p.Default)), string(p.Offset))
	default:
		item = w.item(p.Entry, "|", p.FullName(), manifest.Grouped(manifest.OneLine(p.Default)))
	}
	item.Access = []model.Access{p.Access}
	return withUsages(item, p.Usages)
}

func depex(d model.Depex) manifest.Item {
	lines := strings.Split(strings.TrimSpace(d.Expression), "\n")
	item := manifest.Item{Entry: d.Entry, Text: manifest.OneLine(lines[0]), Doc: helpComment(d.Help), Alone: true}
	if d.FeatureFlag != "" {
		item.Doc = append(item.Doc, "# Applies if "+manifest.OneLine(d.FeatureFlag))
	}
	// After an edit, the lines and their comments may differ in number.
	for i := range max(len(lines)-1, len(d.Lines)) {
		more := manifest.Item{Entry: model.Entry{Pos: d.Pos, Macros: d.Macros}}
		if i < len(d.Lines) {
			more.Comments = d.Lines[i].Comments
		}
		if i+1 < len(lines) {
			more.Text = manifest.OneLine(lines[i+1])
		}
		item.More = append(item.More, more)
	}
	return item
}

func (w writer) buildOptions() []manifest.Item {
	var items []manifest.Item
	for _, o := range w.module.BuildOptions {
		key := o.Key
		if o.Family != "" {
			key = string(o.Family) + ":" + key
		}
		if o.Key == "" || strings.Contains(key, "=") {
			w.Refuse(o.Pos, key, "it is no name for a build option")
		}
		item := manifest.Item{Entry: o.Entry, Key: key, Text: manifest.OneLine(o.Flags)}
		switch {
		case o.Replace && o.Tight:
			item.Sign = "=="
		case o.Replace:
			item.Sign = "== "
		}
		items = append(items, item)
	}
	return items
}

func (w writer) instances() []manifest.Item {
	var items []manifest.Item
	for _, d := range w.module.Instances {
		text := d.Path
		if text == "" {
			text = strings.TrimSpace(d.GUIDText() + " " + string(d.Version))
		}
		items = tagged(items, d.Entry, instancesTag, manifest.Commented(text, "#  ", "#  "))
	}
	return items
}

func (w writer) buildFlags() []manifest.Item {
	var items []manifest.Item
	for _, f := range w.module.BuildFlags {
		w.Drop(len(f.Attributes) > 0, "attributes of build flags")
		items = tagged(items, f.Entry, asBuiltTag, manifest.Commented(strings.TrimSpace(f.Text), "##   ", "##   "))
	}
	return items
}

// tagged adds lines to a block of comments, and opens a new one where the scope changes.
func tagged(blocks []manifest.Item, e model.Entry, tag string, lines []string) []manifest.Item {
	if len(blocks) == 0 || !blocks[len(blocks)-1].Same(e.Scope) {
		blocks = append(blocks, manifest.Item{Entry: e, Doc: []string{"## " + tag}})
	}
	last := &blocks[len(blocks)-1]
	last.Doc = append(last.Doc, lines...)
	return blocks
}

// block returns the lines of a [BootMode], [Event] or [Hob] block, one for each usage.
func (w writer) block(uses []model.Use) []manifest.Item {
	var items []manifest.Item
	for _, u := range uses {
		w.Drop(u.FeatureFlag != "", "feature flags on boot modes, events and HOBs")
		item := manifest.Item{Entry: u.Entry, Text: u.Name}
		item.Comments = model.Comments{Above: manifest.Lines(u.Comments)}
		if len(u.Usages) == 0 {
			items = append(items, item)
		}
		for _, usage := range u.Usages {
			item.Comments.Beside = strings.Join(usageComment(usage, true), "")
			items, item.Comments.Above = append(items, item), nil
		}
	}
	return items
}
