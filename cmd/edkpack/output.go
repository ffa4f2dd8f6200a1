package main

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/model"
)

// guardOutput refuses an output file that would destroy what it is made from: a
// part that it is no new version of, a manifest, a listed file, or one of the others.
func (a *app) guardOutput(output string, in *convert.Input, renews func(*convert.Part) bool, others ...string) error {
	t, ok := a.targetAt(output)
	if !ok {
		return nil
	}
	refuse := func(what string) error {
		return fmt.Errorf("%s is %s, and would be lost; give -o another name", output, what)
	}
	isInput := slices.ContainsFunc(others, func(name string) bool { return sameFile(name, output) })
	for _, p := range in.Parts {
		if renews(p) && slices.ContainsFunc(p.Names, t.is) {
			return nil
		}
		isInput = isInput || slices.ContainsFunc(p.Names, t.is)
	}
	if isInput {
		return refuse("an input")
	}
	for _, p := range slices.Concat(in.Distribution.Packages, in.External) {
		if t.is(p.Path) {
			return refuse("a manifest")
		} else if t.isListedByPackage(p) {
			return refuse("a file that " + p.Path + " lists")
		}
	}
	for _, m := range in.Distribution.AllModules() {
		if t.is(m.Path) {
			return refuse("a manifest")
		} else if t.isListedByModule(m) {
			return refuse("a file that " + m.Path + " lists")
		}
	}
	if slices.ContainsFunc(in.Distribution.Platforms, func(p model.Platform) bool { return t.is(p.Path) }) {
		return refuse("a manifest")
	}
	return nil
}

// target is an existing file that an output would replace.
type target struct {
	file string
	// names are its own, and the link's that it was given by. They spare the
	// thousands of other files a system call each.
	names [2]string
	roots []string
}

func (a *app) targetAt(output string) (t target, ok bool) {
	if info, err := os.Stat(output); err != nil || !info.Mode().IsRegular() || output == "-" {
		return t, false
	}
	resolved, _ := filepath.EvalSymlinks(output)
	return target{output, [2]string{filepath.Base(output), filepath.Base(resolved)}, a.sources.roots}, true
}

func (t target) hasNameOf(file string) bool {
	base := path.Base(file)
	return strings.EqualFold(base, t.names[0]) || strings.EqualFold(base, t.names[1])
}

// is reports whether a path from a root leads to the target.
func (t target) is(name string) bool {
	return t.hasNameOf(name) && slices.ContainsFunc(t.roots, func(root string) bool { return sameFile(filepath.Join(root, name), t.file) })
}

func (t target) isListed(m *model.Manifest, listed string) bool {
	return t.hasNameOf(listed) && t.is(m.Resolve(listed))
}

func (t target) isListedByPackage(p *model.Package) bool {
	for i := range p.LibraryClasses {
		if t.isListed(&p.Manifest, p.LibraryClasses[i].Header) {
			return true
		}
	}
	return t.isListed(&p.Manifest, p.Strings.Path)
}

func (t target) isListedByModule(m *model.Module) bool {
	for i := range m.Sources {
		if t.isListed(&m.Manifest, m.Sources[i].Path) {
			return true
		}
	}
	for i := range m.Binaries {
		if t.isListed(&m.Manifest, m.Binaries[i].Path) {
			return true
		}
	}
	return t.isListed(&m.Manifest, m.Strings.Path)
}

func sameFile(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && os.SameFile(x, y)
}
