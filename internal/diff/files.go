package diff

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"hash"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// content is a side's files, less those whose meaning the model holds.
type content struct {
	Side
	// listed holds the sources and binaries, which count for their modules.
	listed map[string]bool
	// byFolder holds the files of each package, by its folder.
	byFolder map[string][]string
	// spelling finds a file that a manifest lists in another letter case.
	spelling map[string]string
}

func newContent(s Side) content {
	c := content{s, map[string]bool{}, map[string][]string{}, map[string]string{}}
	described := map[string]bool{}
	for _, m := range s.Distribution.Manifests() {
		described[strings.ToLower(m.Path)], described[strings.ToLower(m.Resolve(m.Strings.Path))] = true, true
	}
	for _, p := range s.Distribution.Packages {
		c.byFolder[p.Dir()] = []string{}
	}
	for _, name := range s.Names {
		if described[strings.ToLower(name)] {
			continue
		}
		dir := path.Dir(name)
		for c.byFolder[dir] == nil && dir != "." {
			dir = path.Dir(dir)
		}
		c.byFolder[dir] = append(c.byFolder[dir], name)
		c.spelling[strings.ToLower(name)] = name
	}
	for _, m := range s.Distribution.AllModules() {
		for _, listed := range listedPaths(m) {
			c.listed[c.find(m.Resolve(listed))] = true
		}
	}
	return c
}

// find returns a file's name as the side spells it, or nothing.
func (c content) find(name string) string {
	if _, exact := slices.BinarySearch(c.Names, name); exact {
		return name
	}
	return c.spelling[strings.ToLower(name)]
}

func listedPaths(m *model.Module) []string {
	return unique(slices.Concat(
		each(m.Sources, func(s model.Source) string { return path.Clean(s.Path) }),
		each(m.Binaries, func(b model.Binary) string { return path.Clean(b.Path) })))
}

// listedFiles compares the content of the sources and binaries that both sides have.
func (c *comparison) listedFiles(u *Unit, m pair[model.Module]) (diags model.Diagnostics) {
	for _, listed := range listedPaths(m.now) {
		old, now := c.before.find(m.old.Resolve(listed)), c.after.find(m.now.Resolve(listed))
		if c.before.listed[old] && old != "" && now != "" && c.differ(old, now, &diags) {
			u.add(Change{Impact: Compatible, Action: Changed, Kind: "file", Name: listed, Pos: model.Position{File: now}})
		}
	}
	return diags
}

// packageFiles compares the files that no module lists, and the headers. A side
// that is manifests alone says nothing of them.
func (c *comparison) packageFiles(u *Unit, p pair[model.Package]) (diags model.Diagnostics) {
	old, now := c.before.relative(p.old), c.after.relative(p.now)
	if !hasContent(old) || !hasContent(now) {
		return nil
	}
	for _, name := range unique(slices.Concat(old, now)) {
		_, wasThere := slices.BinarySearch(old, name)
		_, isThere := slices.BinarySearch(now, name)
		from, to := p.old.Resolve(name), p.now.Resolve(name)
		change := Change{Action: Changed, Name: name, Pos: model.Position{File: to}}
		switch {
		case !isThere:
			change.Action, change.Pos.File = Removed, from
			change.Kind, change.Impact = c.before.classify(p.old, name)
		default:
			change.Kind, change.Impact = c.after.classify(p.now, name)
			if change.Impact = min(change.Impact, Compatible); !wasThere {
				change.Action = Added
			}
		}
		if change.Impact != None && (change.Action != Changed || c.differ(from, to, &diags)) {
			u.add(change)
		}
	}
	return diags
}

func (c content) relative(p *model.Package) []string {
	return each(c.byFolder[p.Dir()], func(name string) string { return tree.Rel(p.Dir(), name) })
}

func hasContent(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		return !slices.Contains([]string{".dec", ".inf", ".uni", ".spd", ".msa", ".pdsc"}, tree.Ext(name))
	})
}

// classify returns what a package's file is, and the impact of losing it.
func (c content) classify(p *model.Package, name string) (kind string, removal Impact) {
	isCode := slices.Contains([]string{".h", ".hpp", ".inc", ".asi", ".asl", ".vfr", ".hfr", ".dsc", ".fdf", ".c", ".s", ".nasm"}, tree.Ext(name))
	for _, include := range p.Includes {
		if isCode && !include.Private && tree.Within(path.Clean(include.Path), name) && strings.HasPrefix(tree.Ext(name), ".h") {
			return "header", Breaking
		}
	}
	switch {
	case c.listed[p.Resolve(name)]:
		return "", None
	case isCode:
		return "file", Compatible
	}
	return "file", Cosmetic
}

func (c *comparison) differ(old, now string, diags *model.Diagnostics) bool {
	return c.before.digest(old, diags) != c.after.digest(now, diags)
}

// digest leaves out the carriage returns that end the lines of a text file, as
// a checkout on Windows adds them.
func (c content) digest(name string, diags *model.Diagnostics) (sum [sha256.Size]byte) {
	h := sha256.New()
	f, err := c.Files.Open(name)
	if err == nil {
		defer f.Close()
		err = copyText(h, bufio.NewReader(f))
	}
	if err != nil {
		diags.Errorf(model.Position{File: name}, model.RuleIO, "cannot read the file: %v", tree.Cause(err))
	}
	h.Sum(sum[:0])
	return sum
}

func copyText(w hash.Hash, r *bufio.Reader) error {
	head, err := r.Peek(r.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if slices.Contains(head, 0) {
		_, err := r.WriteTo(w)
		return err
	}
	for {
		line, more, err := r.ReadLine()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if w.Write(line); !more {
			w.Write([]byte{'\n'})
		}
	}
}
