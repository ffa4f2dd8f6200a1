package workspace

import (
	"path"
	"time"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/ledger"
)

// Listing is what commands show of a distribution, and its form in JSON.
type Listing struct {
	Name string `json:"name"`
	model.ID
	// GUIDText is the GUID in its author's letter case.
	GUIDText string `json:"-"`
	// Archive is the name of the file that was installed.
	Archive   string          `json:"archive"`
	Kind      convert.Archive `json:"kind"`
	Installed time.Time       `json:"installed,omitzero"`
	// UPTCopy is the archive's name in Conf/upt, if UPT installed it.
	UPTCopy string `json:"uptCopy,omitempty"`
	ledger.Properties
	Files    int              `json:"files"`
	Packages []ledger.Package `json:"packages,omitempty"`
	// Modules holds those that belong to no package.
	Modules  []ledger.Member `json:"modules,omitempty"`
	Tools    []model.File    `json:"tools,omitempty"`
	ToolsDir string          `json:"toolsDir,omitempty"`
}

// Listing returns what commands show of the distribution.
func (d *Distribution) Listing() Listing {
	l := Listing{
		Name: d.Name, ID: model.ID{GUID: d.GUID, Version: d.Version}, GUIDText: d.GUIDText(),
		Archive: d.Archive, Kind: d.Kind, Installed: d.Installed,
		Properties: d.Properties, Files: len(d.Files), Packages: d.Packages, Modules: d.Modules,
	}
	if d.upt != nil {
		l.UPTCopy = path.Base(d.upt.copy)
	}
	if t := d.Tools; t != nil {
		l.Tools, l.ToolsDir, l.Files = t.Marks, t.Dir, l.Files+len(t.Files)
	}
	return l
}
