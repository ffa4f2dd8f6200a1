package pdsc

import (
	"io/fs"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// checkFiles looks for every file and folder that a description names, in the
// parts that are only kept as well.
func checkFiles(root *xmltree.Node, files fs.FS) model.Diagnostics {
	var diags model.Diagnostics
	finder := tree.NewFinder(files)
	for _, section := range root.Children {
		if section.Name == "generators" || section.Name == environments {
			continue // what these name, a tool makes or brings along
		}
		visit(&xmltree.Node{Children: []*xmltree.Node{section}}, func(n *xmltree.Node) {
			for _, name := range namedFiles(n) {
				diags.Add(checkFile(n, name, finder)...)
			}
		})
	}
	return diags
}

func namedFiles(n *xmltree.Node) []string {
	under := func(folder, name string) string { return n.Attr(folder) + "/" + n.Attr(name) }
	switch n.Name {
	case "file", "changelog", "book", "algorithm":
		return []string{n.Attr("name")}
	case "license":
		return []string{n.Attr("name"), n.Value()}
	case "doc":
		return []string{n.Value()}
	case "description":
		return []string{n.Attr("overview"), n.Attr("doc")}
	case "debug":
		return []string{n.Attr("svd")}
	case "debugvars":
		return []string{n.Attr("configfile")}
	case "image":
		return []string{n.Attr("small"), n.Attr("large")}
	case "example":
		if n.Attr("archive") != "" {
			return []string{under("folder", "archive")}
		}
		return []string{under("folder", "doc")}
	case "clayer", "template":
		return []string{under("path", "file")}
	}
	return nil
}

func checkFile(n *xmltree.Node, listed string, finder *tree.Finder) (diags model.Diagnostics) {
	if strings.Trim(listed, "/") == "" || webAddress.MatchString(listed) {
		return nil
	}
	if page, _, anchored := strings.Cut(listed, "#"); anchored && strings.HasPrefix(tree.Ext(page), ".htm") {
		listed = page
	}
	name, inside := cleanPath(listed)
	if !inside {
		diags.Errorf(n.Pos, model.RuleUnsafePath, "the path %q leads out of the pack", listed).Remedy = pathRemedy
		return diags
	}
	switch actual, found := finder.Find(name); {
	case !found:
		diags.Errorf(n.Pos, model.RuleMissingFile, "%s is absent", listed).Remedy = "Paths start from the folder of the pdsc file."
	case actual != name:
		diags.Errorf(n.Pos, model.RuleFileCase, "%s is spelled %s in the pack", listed, actual).Remedy = "Only Windows takes either."
	case strings.Contains(listed, `\`):
		diags.Warnf(n.Pos, RuleStyle, "the path %s has backslashes", listed).Remedy = "Use forward slashes."
	case n.Attr("category") == string(model.CategoryInclude) && !strings.HasSuffix(listed, "/"):
		diags.Warnf(n.Pos, RuleStyle, "the include folder %s does not end in a slash", listed)
	}
	return diags
}
