package pdsc

import (
	"io/fs"
	"path"
	"regexp"
	"strings"

	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/xmltree"
)

// The classes of the components that are made from EDK II.
const (
	classPackage     = "EDK2 Package"
	classLibrary     = "EDK2 Library"
	classNullLibrary = "EDK2 NULL Library"
	classDriver      = "EDK2 Driver"
	classApplication = "EDK2 Application"
)

func isEDK2Class(class string) bool {
	switch class {
	case classPackage, classLibrary, classNullLibrary, classDriver, classApplication:
		return true
	}
	return false
}

// layout tells where a pack that was made from EDK II lies in a workspace. It
// is the pack's own extension, while each manifest's is on its component.
type layout struct {
	// Folder is the pack's top, from the root.
	Folder string `json:"folder"`
	// StandAlone marks a pack that holds modules and no package.
	StandAlone bool `json:"standAlone,omitempty"`
	// Requires holds the packs that were required when this one was written.
	Requires []requiredPack `json:"requires,omitempty"`
	// Guests holds the modules that are in the pack, and not in its package.
	Guests []guest `json:"guests,omitempty"`
}

type guest struct {
	Path string `json:"path"`
}

type requiredPack struct {
	Name string `json:"name"`
	// Path is its DEC file, as the modules name it.
	Path string `json:"path"`
}

// A pack cannot name a file above its top, so it holds those that its modules
// take from elsewhere under borrowedFolder, by their paths from the root.
const (
	ownFolder      = "edkpack/"
	borrowedFolder = ownFolder + "Root/"
)

func headerFile(pack string) string { return ownFolder + "Config/" + pack + "_Pcd.h" }
func noticeFile(pack string) string { return ownFolder + pack + "_License.txt" }

// inPack returns the name that a pack gives a path from the root.
func inPack(folder, name string) string {
	switch {
	case name == folder:
		return "."
	case tree.Within(folder, name):
		return tree.Rel(folder, name)
	}
	return borrowedFolder + name
}

// inRoot is the inverse of inPack.
func inRoot(folder, name string) string {
	if borrowed, ok := strings.CutPrefix(name, borrowedFolder); ok {
		return borrowed
	}
	return path.Join(folder, name)
}

// cleanPath returns a path of a pack in the model's form, and whether it stays inside.
func cleanPath(name string) (string, bool) {
	name = tree.Slashed(strings.TrimSpace(name))
	return name, fs.ValidPath(name) && !strings.Contains(name, ":")
}

// nameable reports whether a pack can name a path from the root. Only the build
// knows what a macro stands for.
func nameable(name string) bool {
	clean, inside := cleanPath(name)
	return inside && clean == name && xmltree.IsText(name) && !strings.Contains(name, "$(")
}

var webAddress = regexp.MustCompile(`^\s*(?:[A-Za-z][A-Za-z0-9+.-]+:|www\.)`)
