package inf

import (
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/manifest"
	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/model"
)

// reader is the [manifest.Handler] of INF files.
type reader struct {
	manifest.Reader
	module *model.Module
}

var externKinds = []model.ExternKind{model.EntryPoint, model.UnloadImage, model.Constructor, model.Destructor}

func (*reader) Repeats(key string) bool {
	return key == classKey || slices.Contains(externKinds, model.ExternKind(key))
}

func (r *reader) Define(d model.Define) bool {
	m := r.module
	spec, isSpec := strings.CutPrefix(d.Name, specPrefix)
	switch {
	case d.Name == typeKey:
		m.Type = model.ModuleType(d.Value)
	case d.Name == pcdDriverKey:
		m.PCDDriver = d.Value
	case d.Name == uefiKey:
		return r.Revision(d, model.ParseSpecRevision, &m.UEFI)
	case d.Name == piKey:
		return r.Revision(d, model.ParseSpecRevision, &m.PI)
	case isSpec:
		m.Specifications = append(m.Specifications, model.Specification{Name: spec, Version: model.Version(d.Value)})
	case d.Name == classKey && d.Value[0] != '|':
		f := syntax.Fields(d.Value, 2)
		for t := range strings.FieldsSeq(f[1]) {
			d.ModuleTypes = append(d.ModuleTypes, model.ModuleType(t))
		}
		m.Provides = append(m.Provides, model.LibraryUse{Entry: d.Entry, Name: f[0]})
	case slices.Contains(externKinds, model.ExternKind(d.Name)):
		m.Externs = append(m.Externs, model.Extern{Entry: d.Entry, Kind: model.ExternKind(d.Name), Name: d.Value})
	default:
		return false
	}
	return true
}

func (r *reader) Section(s model.Section, statements []manifest.Statement) {
	if s.Kind == model.SectionDepex {
		r.depex(statements)
		return
	}
	m := r.module
	uses := map[model.SectionKind]*[]model.Use{
		model.SectionGUIDs: &m.GUIDs, model.SectionProtocols: &m.Protocols, model.SectionPPIs: &m.PPIs,
		model.SectionBootModes: &m.BootModes, model.SectionEvents: &m.Events, model.SectionHOBs: &m.HOBs,
	}[s.Kind]
	for i, st := range statements {
		// Making room once spares the copies of a growing list, whose entries are large.
		left := len(statements) - i
		if st.Text[0] == '|' {
			r.Errorf(st.Pos, "the statement's first field is empty")
			continue
		}
		switch s.Kind {
		case model.SectionSources:
			f := fields(&st, 5)
			m.Sources = append(slices.Grow(m.Sources, left), model.Source{Entry: st.Entry, Path: manifest.Slashed(f[0]), Family: model.Family(f[1]), Tag: f[2], ToolCode: f[3]})
		case model.SectionBinaries:
			r.binary(st)
		case model.SectionPackages:
			f := fields(&st, 2)
			m.Dependencies = append(slices.Grow(m.Dependencies, left), model.Dependency{Entry: st.Entry, Path: manifest.Slashed(f[0])})
		case model.SectionLibraryClasses:
			f := fields(&st, 2)
			recommended := manifest.TakeRecommended(&st.Comments)
			usages := takeUsages(&st.Comments, false)
			m.LibraryClasses = append(slices.Grow(m.LibraryClasses, left), model.LibraryUse{Entry: st.Entry, Name: f[0], Usages: usages, Recommended: recommended})
		case model.SectionGUIDs, model.SectionProtocols, model.SectionPPIs:
			f := fields(&st, 2)
			usages := takeUsages(&st.Comments, s.Kind == model.SectionGUIDs)
			*uses = append(slices.Grow(*uses, left), model.Use{Entry: st.Entry, Name: f[0], Usages: usages})
		case model.SectionPCDs:
			m.PCDs = slices.Grow(m.PCDs, left)
			for _, access := range s.Access {
				r.pcd(access, st)
			}
		case model.SectionBuildOptions:
			r.buildOption(st)
		default:
			*uses = append(*uses, blockUse(st))
		}
	}
}

// fields splits a statement into n fields, of which the last is its feature flag.
func fields(st *manifest.Statement, n int) []string {
	f := syntax.Fields(st.Text, n)
	st.FeatureFlag = model.Expression(strings.TrimRight(f[n-1], "| \t"))
	return f
}

var familyName = regexp.MustCompile(`^(\w*|\*)$`)

func (r *reader) binary(st manifest.Statement) {
	f := syntax.Fields(st.Text, 2)
	b := model.Binary{Type: model.BinaryType(f[0])}
	if st.Text = f[1]; b.Type == model.SubtypeGUID {
		f = syntax.Fields(st.Text, 2)
		b.Subtype, st.Text = f[0], f[1]
	}
	// The specification lets a feature flag follow the target directly.
	if f = fields(&st, 5); !familyName.MatchString(f[2]) {
		short := fields(&st, 3)
		f = []string{short[0], short[1], "", ""}
	} else {
		b.Padded = f[2]+f[3] == "" && !familyName.MatchString(string(st.FeatureFlag))
	}
	if f[0] == "" {
		r.Errorf(st.Pos, "a binary has the form TYPE|path, such as PE32|Driver.efi")
		return
	}
	b.Entry, b.Path, b.Target, b.Family, b.Tag = st.Entry, manifest.Slashed(f[0]), f[1], model.Family(f[2]), f[3]
	r.module.Binaries = append(r.module.Binaries, b)
}

func (r *reader) pcd(access model.Access, st manifest.Statement) {
	f := fields(&st, 3)
	space, name, _ := strings.Cut(f[0], ".")
	if space == "" || name == "" {
		r.Errorf(st.Pos, "a PCD is named TokenSpace.Name")
		return
	}
	use := model.PCDUse{PCDName: model.PCDName{TokenSpace: space, Name: name}, Access: access, Default: model.Expression(f[1])}
	offset := model.Number(syntax.Fields(st.Text, 4)[2])
	if _, isNumber := offset.Uint(); isNumber && access == model.Patchable {
		use.Offset = offset
		fields(&st, 4)
	}
	use.Usages = takeUsages(&st.Comments, false)
	use.Entry = st.Entry
	r.module.PCDs = append(r.module.PCDs, use)
}

func (r *reader) buildOption(st manifest.Statement) {
	key, flags, found := strings.Cut(st.Text, "=")
	o := model.BuildOption{Entry: st.Entry, Key: strings.TrimSpace(key)}
	if family, rest, named := strings.Cut(key, ":"); named {
		o.Family, o.Key = model.Family(strings.TrimSpace(family)), strings.TrimSpace(rest)
	}
	if !found || o.Key == "" {
		r.Errorf(st.Pos, "a build option has the form FAMILY:TARGET_TAG_ARCH_TOOL_FLAGS = flags")
		return
	}
	flags, o.Replace = strings.CutPrefix(strings.TrimSpace(flags), "=")
	o.Flags = strings.TrimSpace(flags)
	o.Tight = o.Replace && flags != "" && flags == o.Flags
	r.module.BuildOptions = append(r.module.BuildOptions, o)
}

func (r *reader) depex(statements []manifest.Statement) {
	if len(statements) == 0 {
		return
	}
	d := model.Depex{Entry: statements[0].Entry}
	lines := []string{statements[0].Text}
	for _, st := range statements[1:] {
		lines, d.Macros = append(lines, st.Text), append(d.Macros, st.Macros...)
		d.Lines = append(d.Lines, model.Line{Pos: st.Pos, Comments: st.Comments})
	}
	d.Expression = strings.Join(lines, "\n")
	r.module.Depexes = append(r.module.Depexes, d)
}

// blockUse reads a line of a [BootMode], [Event] or [Hob] block.
func blockUse(st manifest.Statement) model.Use {
	name, comment := syntax.CutComment(st.Text, syntax.Hash)
	use := model.Use{Entry: st.Entry, Name: name}
	if usage, _ := parseUsage(comment, false); usage.Kind != "" || usage.Notify || len(usage.Help) > 0 {
		use.Usages = []model.Usage{usage}
	}
	return use
}

// Claim reads the blocks in which an as-built module records its libraries and its flags.
func (r *reader) Claim(s model.Section, comments []string) []string {
	tag := map[model.SectionKind]string{model.SectionLibraryClasses: instancesTag, model.SectionBuildOptions: asBuiltTag}[s.Kind]
	start := slices.IndexFunc(comments, func(line string) bool { return tag != "" && manifest.Body(line) == tag })
	if start < 0 {
		return comments
	}
	end, m, entry := start+1, r.module, model.Entry{Pos: s.Pos, Scope: s.Scope}
	for ; end < len(comments) && manifest.Body(comments[end]) != ""; end++ {
		text := manifest.Body(comments[end])
		guid, version, _ := strings.Cut(text, " ")
		if tag == asBuiltTag {
			m.BuildFlags = append(m.BuildFlags, model.BuildFlag{Entry: entry, Text: text})
		} else if id, err := model.ParseID(guid, model.Version(version)); err == nil && !id.GUID.IsZero() {
			m.Instances = append(m.Instances, model.Dependency{Entry: entry, ID: id})
		} else {
			m.Instances = append(m.Instances, model.Dependency{Entry: entry, Path: manifest.Slashed(text)})
		}
	}
	if end == start+1 {
		return comments
	}
	return slices.Concat(comments[:start], comments[end:])
}
