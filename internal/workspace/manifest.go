package workspace

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
)

// manifestVersion is the format of a .manifest file.
const manifestVersion = 1

// manifest is what removing a distribution needs to know, and the ledger has no
// place for. Its file is a list for "sha256sum -c", whose comment lines hold
// the other fields as JSON.
type manifest struct {
	Format int `json:"edkpackManifest"`
	// Archive is the name of the file that was installed.
	Archive string          `json:"archive"`
	Kind    convert.Archive `json:"kind"`
	// Migrated marks a FAR whose DEC and INF files were generated.
	Migrated bool `json:"migrated,omitempty"`
	// Versions holds those that are no decimals, by their manifest's path. The
	// distribution's own is under ".".
	Versions map[string]model.Version `json:"versions,omitempty"`
	// Relocated gives the archive's own folder for each one that is elsewhere.
	Relocated map[string]string `json:"relocated,omitempty"`
	// Restricted lists the folders that may not be packed again; "." is all.
	Restricted []string       `json:"restricted,omitempty"`
	Needs      []recordedNeed `json:"needs,omitempty"`
	Tools      *toolsRecord   `json:"tools,omitempty"`
	ToolsDef   *toolsDefBlock `json:"toolsDef,omitempty"`
	// Folders lists those that an installation made, and a removal may prune.
	Folders []string `json:"folders,omitempty"`
	Files   []entry  `json:"-"`
}

// entry is one installed file.
type entry struct {
	Path   string         `json:"path"`
	Digest journal.Digest `json:"sha256"`
}

// recordedNeed is the identity behind a path in [Packages], which an INF file
// cannot hold.
type recordedNeed struct {
	Path string `json:"path,omitempty"`
	model.ID
	// Modules is set where the need has a version, or no path.
	Modules []string `json:"modules,omitempty"`
}

func (m *manifest) marshal() ([]byte, error) {
	m.Format = manifestVersion
	header, err := json.MarshalIndent(m, "# ", "  ")
	size := len("# \n") + len(header)
	for _, f := range m.Files {
		size += hex.EncodedLen(len(f.Digest)) + len("  \n") + len(f.Path)
	}
	out := fmt.Appendf(make([]byte, 0, size), "# %s\n", header)
	for _, f := range m.Files {
		out = fmt.Appendf(hex.AppendEncode(out, f.Digest[:]), "  %s\n", f.Path)
	}
	return out, err
}

var errNewer = errors.New("it was written by a newer edkpack")

// parseManifest refuses a manifest that lists any path that an archive could not.
func parseManifest(text string) (m *manifest, line int, err error) {
	var header bytes.Buffer
	var fault error
	m = &manifest{}
	lines := bufio.NewScanner(strings.NewReader(text))
	lines.Buffer(nil, len(text)+1)
	for n := 1; lines.Scan(); n++ {
		if comment, ok := bytes.CutPrefix(lines.Bytes(), []byte("#")); ok {
			header.Write(comment)
		} else if err := m.parseLine(lines.Text()); err != nil && fault == nil {
			line, fault = n, err
		}
	}
	err = json.Unmarshal(header.Bytes(), m)
	switch {
	case m.Format > manifestVersion:
		return nil, 0, fmt.Errorf("%w: its format is %d, and this one knows %d", errNewer, m.Format, manifestVersion)
	case err != nil || m.Format < 1:
		return nil, 1, errors.New("it does not start with edkpack's header")
	case fault != nil:
		return nil, line, fault
	}
	return m, 0, m.checkHeader()
}

func (m *manifest) parseLine(line string) error {
	if strings.TrimSpace(line) == "" {
		return nil
	}
	digest, name, _ := strings.Cut(line, "  ")
	f := entry{Path: name}
	if err := f.Digest.UnmarshalText([]byte(digest)); err != nil {
		return fmt.Errorf("the line does not start with a digest: %w", err)
	}
	m.Files = append(m.Files, f)
	return checkRecorded(name)
}

func (m *manifest) checkHeader() error {
	names := slices.DeleteFunc(slices.Clone(m.Folders), func(dir string) bool { return dir == recordsFolder })
	if m.Tools != nil {
		names = append(names, m.Tools.Folders...)
		for _, f := range m.Tools.Files {
			names = append(names, f.Path)
		}
	}
	for _, name := range names {
		if err := checkRecorded(name); err != nil {
			return err
		}
	}
	return nil
}

func checkRecorded(name string) error {
	if err := checkPath(name); err != nil {
		return fmt.Errorf("the path %q %w", name, err)
	}
	return nil
}
