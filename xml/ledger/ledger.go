// Package ledger reads and writes WorkspaceContent.xml, the record of the
// distributions that are installed in an EDK II workspace.
package ledger

import (
	"time"

	"github.com/edkpack/edkpack/model"
)

// specification is the newest WorkspaceContentSpecification that is understood.
const specification model.Version = "1.0"

// Ledger is the content of one workspace.
type Ledger struct {
	Name string
	// Path is where the workspace was when it was last changed.
	Path          string
	Modified      time.Time
	Distributions []Distribution
}

// Distribution is one installed archive.
type Distribution struct {
	Pos  model.Position
	Name string
	// BaseName names the distribution's files. See [BaseName].
	BaseName string
	model.ID
	// Description and Manifest are file names in the workspace's Conf/Pkgs.
	Description, Manifest string
	Installed             time.Time
	Properties
	Packages []Package
	// Modules holds the modules that belong to no package.
	Modules []Member
}

// Properties is what a distribution allows, and what it holds besides packages
// and modules.
type Properties struct {
	ReadOnly                   bool `json:"readOnly"`
	RePackage                  bool `json:"rePackage"`
	ModifiedToolsDef           bool `json:"modifiedToolsDef"`
	ProvidesTools              bool `json:"providesTools"`
	ProvidesMiscellaneousFiles bool `json:"providesMiscellaneousFiles"`
	UnknownUserExtensions      bool `json:"unknownUserExtensions"`
}

// Package is an installed package.
type Package struct {
	Member
	Modules []Member `json:"modules,omitempty"`
}

// Member is an installed package or module. The schema's versions are
// decimals, so any other is written as [model.Version.Decimal] gives it.
type Member struct {
	Name     string `json:"name"`
	BaseName string `json:"-"`
	model.ID
	// Path is the DEC or INF file, from the workspace.
	Path string `json:"path"`
}
