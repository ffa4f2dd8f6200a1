package tree

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
)

// Locate splits a path of the operating system into the absolute root that
// paths in manifests start from, and a slash-separated name under it. The root
// is the innermost of the given ones that holds the input. Failing that, it is
// worked out from the input.
func Locate(input string, roots []string) (root, name string, err error) {
	abs, err := filepath.Abs(input)
	if err != nil {
		return "", "", err
	}
	info, err := os.Stat(abs)
	if err != nil {
		return "", "", err
	}
	abs = spelledOnDisk(abs)
	for _, candidate := range roots {
		if candidate, err := filepath.Abs(candidate); err == nil && len(candidate) > len(root) && under(spelledOnDisk(candidate), abs) {
			root = spelledOnDisk(candidate)
		}
	}
	switch {
	case root != "":
	case info.IsDir():
		root = inferRoot(abs)
	case IsPackageFile(abs) || slices.Contains([]string{".inf", ".msa", ".fpd"}, Ext(abs)):
		root = inferRoot(filepath.Dir(abs))
	default:
		root = filepath.Dir(abs)
	}
	name, err = filepath.Rel(root, abs)
	return root, filepath.ToSlash(name), err
}

// spelledOnDisk corrects the letter case of an absolute path that exists. Windows
// and macOS take mdepkg for MdePkg, and the typed name must not get into an archive.
func spelledOnDisk(abs string) string {
	dir, base := filepath.Dir(abs), filepath.Base(abs)
	if dir == abs {
		return abs
	}
	dir = spelledOnDisk(dir)
	// Only a file system that takes the name in another case needs its folder read.
	other := strings.ToUpper(base)
	if other == base {
		other = strings.ToLower(base)
	}
	if _, err := os.Lstat(filepath.Join(dir, other)); err == nil {
		if actual, found := NewFinder(os.DirFS(dir)).Find(base); found {
			base = actual
		}
	}
	return filepath.Join(dir, base)
}

func under(dir, file string) bool {
	rel, err := filepath.Rel(dir, file)
	return err == nil && filepath.IsLocal(rel)
}

// inferRoot picks the folder, at or above dir, from which the [Packages] paths
// of dir's modules lead to files. Paths that lead back into the input decide,
// since the others may come from any root of PACKAGES_PATH.
func inferRoot(dir string) string {
	references, isTree := sample(Dir(dir), isPackageFolder(dir))
	own, best := dir, dir
	if !isTree {
		own = enclosingPackage(dir)
		best = filepath.Dir(own)
	}
	bestScore := 0
	for _, candidate := range ancestors(dir) {
		score := 0
		for _, reference := range references {
			file := filepath.Join(candidate, reference)
			switch _, err := os.Stat(file); {
			case err != nil:
			case under(own, file):
				score += len(references)
			case !isTree:
				score++
			}
		}
		if score > bestScore {
			best, bestScore = candidate, score
		}
	}
	return best
}

// ancestors returns dir and the folders above it, nearest first.
func ancestors(dir string) []string {
	all := []string{dir}
	for ; filepath.Dir(dir) != dir; dir = filepath.Dir(dir) {
		all = append(all, filepath.Dir(dir))
	}
	return all
}

func enclosingPackage(dir string) string {
	all := ancestors(dir)
	return all[max(slices.IndexFunc(all, isPackageFolder), 0)]
}

func isPackageFolder(dir string) bool {
	entries, _ := os.ReadDir(dir)
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !e.IsDir() && IsPackageFile(e.Name()) })
}

// sampleSize is how many modules are asked for their [Packages] paths, and
// smallSample how many do once one of them has named the folder's own package.
const sampleSize, smallSample = 32, 4

// listedPackages returns the lines of an INF file that name a DEC file.
func listedPackages(text string) (paths []string) {
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		line, _, _ = strings.Cut(line, "|")
		if line = strings.TrimSpace(line); strings.EqualFold(path.Ext(line), ".dec") && !strings.Contains(line, "=") {
			paths = append(paths, Slashed(line))
		}
	}
	return paths
}

// sample returns the [Packages] paths of some modules, and whether the folder is a
// tree of packages. It ignores what it cannot read, which the real reading reports.
func sample(fsys fs.FS, isPackage bool) (references []string, isTree bool) {
	modules, settled, holdsPackages := 0, false, isPackage
	isOwn := func(reference string) bool {
		_, err := fs.Stat(fsys, path.Base(reference))
		return err == nil
	}
	_ = fs.WalkDir(fsys, ".", func(name string, e fs.DirEntry, _ error) error {
		switch {
		case e == nil || settled && modules >= smallSample || holdsPackages && modules >= sampleSize:
			return fs.SkipAll
		case e.IsDir() && (name == "Build" || slices.Contains(versionControl, e.Name())):
			return fs.SkipDir
		case IsPackageFile(name):
			holdsPackages = true
		case Ext(name) == ".inf" && e.Type().IsRegular() && modules < sampleSize:
			modules++
			data, _ := textenc.ReadFile(fsys, name, textenc.MaxManifest)
			text, _ := textenc.Decode(name, data)
			listed := listedPackages(text.Content)
			references, settled = append(references, listed...), settled || slices.ContainsFunc(listed, isOwn)
		}
		return nil
	})
	slices.Sort(references)
	return slices.Compact(references), holdsPackages && !isPackage
}
