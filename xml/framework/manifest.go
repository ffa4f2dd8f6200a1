package framework

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// manifestReader reads what packages and modules have in common.
type manifestReader struct {
	reader
	files    *tree.Finder
	manifest *model.Manifest
	// misspelt holds the folders and files whose letter case has been reported.
	misspelt map[string]bool
}

func newManifestReader(files *tree.Finder, m *model.Manifest, name string) manifestReader {
	m.Path = name
	return manifestReader{files: files, manifest: m, misspelt: map[string]bool{}}
}

var word = regexp.MustCompile(`^\w[\w.-]*$`)

// identify reads the header. EDK II makes file names of a manifest's name, while
// the Framework's was for display: so the name is base, where there is one, and
// the file's stands in for one that is not a word.
func (r *manifestReader) identify(header *xmltree.Node, element, base string) {
	m := r.manifest
	m.ID, m.About = r.header(header)
	display := textenc.OneLine(header.Child(element).Value())
	if base == "NULL" { // What a module without an output file says.
		base = ""
	}
	if m.Name = cmp.Or(base, display); !word.MatchString(m.Name) {
		m.Name = strings.ReplaceAll(m.Stem(), " ", "_")
	}
	if display != "" && display != m.Name {
		note(m, "The Framework tools showed this as:", display)
	}
}

// lineage reads what a package or module was cloned from. The model holds one
// ancestor, the last, and a comment holds all of them.
func (r *manifestReader) lineage(definitions *xmltree.Node, kind string) {
	var lines []string
	for _, n := range definitions.All("ClonedFrom", "Cloned") {
		r.manifest.ClonedFrom = r.childID(n, kind+"Guid", kind+"Version")
		line := []string{n.Attr("Id") + ":"}
		for _, c := range n.Children {
			line = append(line, c.Name, c.Value())
		}
		if far := n.Attr("FarGuid"); far != "" {
			line = append(line, "FarGuid", far)
		}
		lines = append(lines, strings.Join(line, " "))
	}
	note(r.manifest, "Cloned from:", lines...)
}

// finish reads what may follow everything else in the root element.
func (r *manifestReader) finish(root *xmltree.Node) {
	r.manifest.Pos = root.Pos
	r.userExtensions(root)
	note(r.manifest, "Not in the Framework schema:", r.strays(root, "")...)
}

// userExtensions keeps as a comment the text that would not stay inside its section.
func (r *manifestReader) userExtensions(parent *xmltree.Node) {
	for _, e := range extensions(parent) {
		file, faults := syntax.Parse("", e.Text, syntax.HashAndC)
		if len(file.Sections) == 0 && !faults.HasErrors() && !strings.Contains(e.UserID+e.Identifier, `"`) {
			r.manifest.Extensions = append(r.manifest.Extensions, e)
			continue
		}
		note(r.manifest, textenc.OneLine("UserExtensions "+e.UserID+" "+e.Identifier)+":", strings.Split(e.Text, "\n")...)
		r.diags.Warnf(e.Pos, RuleMigration, "EDK II would misread the UserExtensions %q, so it is kept as a comment", e.UserID)
	}
}

// listed returns the path that an element holds, spelled as the file system
// spells it. It is empty after an error.
func (r *manifestReader) listed(n *xmltree.Node) string {
	if n == nil {
		return ""
	}
	listed := tree.Slashed(n.Value())
	full := r.manifest.Resolve(listed)
	switch {
	case listed == ".":
		r.diags.Errorf(n.Pos, model.RuleSchema, "<%s> names no file", n.Name)
		return ""
	case !portable(listed):
		r.diags.Errorf(n.Pos, model.RuleUnsafePath, "%q is not a relative path", n.Value())
		return ""
	case !fs.ValidPath(full):
		return listed // Whether this is a fault depends on the root, and on the command.
	}
	actual, found := r.files.Find(full)
	if !found || actual == full {
		return listed
	}
	return r.respell(n.Pos, listed, actual)
}

// respell gives a listed path the letter case of the file, whose path from the
// root is actual. It warns once of each folder or file that differs.
func (r *manifestReader) respell(pos model.Position, listed, actual string) string {
	parts, actualParts := strings.Split(listed, "/"), strings.Split(actual, "/")
	for i, part := range parts {
		if part == ".." {
			continue
		}
		if parts[i] = actualParts[len(actualParts)-len(parts)+i]; parts[i] == part {
			continue
		}
		if right := path.Join(parts[:i+1]...); !r.misspelt[right] {
			r.misspelt[right] = true
			r.diags.Warnf(pos, model.RuleFileCase, "%s is spelled %s on disk", path.Join(path.Dir(right), part), right).
				Remedy = "It is read as on disk. Only Windows and macOS take the two for the same."
		}
	}
	return path.Join(parts...)
}

// portable reports whether a slashed path is relative on every system, and one line.
func portable(name string) bool {
	return !path.IsAbs(name) && !strings.ContainsFunc(name, func(c rune) bool { return c == ':' || c < ' ' })
}

// groupBy brings together the items that share a section. The sections keep the
// order in which they first appear, and the items their order within each.
func groupBy[T any](items []T, section func(T) string) {
	var order []string
	groups := map[string][]T{}
	for _, item := range items {
		key := section(item)
		if groups[key] == nil {
			order = append(order, key)
		}
		groups[key] = append(groups[key], item)
	}
	for _, key := range order {
		items = items[copy(items, groups[key]):]
	}
}

// note ends a manifest with a comment that keeps facts for which EDK II has no
// statement. Without facts there is none.
func note(m *model.Manifest, title string, facts ...string) {
	if len(facts) == 0 {
		return
	}
	lines := []string{"", "#"}
	for line := range strings.SplitSeq(title, "\n") {
		lines = append(lines, "# "+line)
	}
	for _, fact := range facts {
		lines = append(lines, "#   "+textenc.OneLine(fact))
	}
	m.Layout.Tail = slices.Concat(m.Layout.Tail, lines, []string{"#"})
}

// restriction returns, for a note, the builds that an entry is limited to.
func restriction(e model.Entry) string {
	var s string
	if len(e.Archs) > 0 {
		s = " for " + strings.Trim(fmt.Sprint(e.Archs), "[]")
	}
	if e.FeatureFlag != "" {
		s += " if " + string(e.FeatureFlag)
	}
	return s
}
