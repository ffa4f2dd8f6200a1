package workspace

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// provider is a package that can meet a dependency.
type provider struct {
	model.ID
	// file is the absolute path of its DEC or SPD file, with forward slashes.
	file string
	// derived marks a GUID that the file does not state.
	derived bool
	owner   *Distribution
}

// key lets an SPD file answer for the DEC file that it would become, and a
// path be written in any letter case.
func (p *provider) key() string { return fold(successor(p.file)) }

// catalog finds packages as the build does.
type catalog struct {
	// roots are the workspace and PACKAGES_PATH, in the order of search.
	roots     []string
	providers []*provider
	byFile    map[string]*provider
}

func (c *catalog) add(p *provider) {
	if c.byFile == nil {
		c.byFile = map[string]*provider{}
	}
	c.providers, c.byFile[p.key()] = append(c.providers, p), p
}

// at returns the package that a path in [Packages] leads to.
func (c *catalog) at(name string) *provider {
	for _, root := range c.roots {
		if p := c.byFile[fold(path.Join(root, successor(name)))]; p != nil {
			return p
		}
	}
	return nil
}

func (c *catalog) inWorkspace(p *provider) (name string, inside bool) {
	return strings.CutPrefix(p.file, strings.TrimSuffix(c.roots[0], "/")+"/")
}

// reference returns the path by which a module finds p, or "" if another
// package hides it.
func (c *catalog) reference(p *provider) string {
	for _, root := range c.roots {
		name, inside := strings.CutPrefix(successor(p.file), strings.TrimSuffix(root, "/")+"/")
		if inside && c.at(name) == p {
			return name
		}
	}
	return ""
}

// meet returns the package that meets a need, or nil. Where loosely is set, a
// path may also be the end of a package's own: trees such as edk2-platforms
// count on a PACKAGES_PATH that only their build scripts set.
func (c *catalog) meet(n need, loosely bool) *provider {
	accepts := func(p *provider) bool { return n.GUID.IsZero() || n.Accepts(p.ID) }
	if p := c.at(n.path); p != nil && n.path != "" {
		if accepts(p) {
			return p
		}
		return nil
	}
	for _, p := range c.providers {
		// Any other distribution's package was named by its real path at installation.
		near := loosely && (n.owner == nil || n.owner == p.owner)
		if accepts(p) && (n.path == "" || near && endsIn(p.key(), n.path)) {
			return p
		}
	}
	return nil
}

func endsIn(file, end string) bool { return strings.HasSuffix("/"+fold(file), "/"+fold(end)) }

// nearMisses tells what there is instead of a package that is wanted.
func (c *catalog) nearMisses(name string, id model.ID) (lines []string) {
	for _, p := range c.providers {
		where, _ := c.inWorkspace(p)
		switch {
		case p.GUID == id.GUID && !id.Accepts(p.ID):
			lines = append(lines, fmt.Sprintf("%s has version %s.", where, p.Version))
		case p.GUID == id.GUID:
			lines = append(lines, fmt.Sprintf("%s is that package, but the path does not lead to it.", where))
		case name != "" && !id.GUID.IsZero() && p == c.at(name):
			lines = append(lines, fmt.Sprintf("%s has the GUID %s.", where, p.GUID))
		}
	}
	return slices.Compact(lines)
}
