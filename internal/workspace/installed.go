package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/ledger"
)

// Distribution is an installed archive.
type Distribution struct {
	ledger.Distribution
	manifest
	// damage tells why the manifest could not be read. It then lists no file.
	damage model.Diagnostics
	// upt is set for an archive that UPT installed, which is in no ledger.
	upt *uptRecord
}

// String returns the name and the version.
func (d *Distribution) String() string { return d.Name + " " + string(d.Version) }

// members yields each package and each module.
func (d *Distribution) members() iter.Seq[*ledger.Member] {
	return func(yield func(*ledger.Member) bool) {
		lists := [][]ledger.Member{d.Modules}
		for i := range d.Packages {
			if !yield(&d.Packages[i].Member) {
				return
			}
			lists = append(lists, d.Packages[i].Modules)
		}
		for _, list := range lists {
			for i := range list {
				if !yield(&list[i]) {
					return
				}
			}
		}
	}
}

// records returns the files that describe the distribution in the workspace.
func (d *Distribution) records() []string {
	if d.upt != nil {
		return []string{d.upt.copy}
	}
	return []string{recordPath(d.Description), recordPath(d.Manifest)}
}

// recordPath cannot leave the folder of records, whatever a ledger says.
func recordPath(name string) string { return path.Join(recordsFolder, path.Base(name)) }

func (w *Workspace) load() (diags model.Diagnostics) {
	if _, err := fs.Lstat(w.home.fsys, ledgerFile); err != nil && !errors.Is(err, fs.ErrNotExist) && w.home.isLink(confFolder) {
		diags.Errorf(model.Position{}, ruleRecord, "%s is a link that leads out of the workspace, which must hold its own ledger", confFolder).
			Remedy = "Make it a folder. To share the build's settings, point CONF_PATH at them."
		return diags
	} else if !errors.Is(err, fs.ErrNotExist) {
		var l *ledger.Ledger
		if l, diags = ledger.Read(w.home.fsys, ledgerFile); l == nil {
			return diags
		}
		for _, entry := range l.Distributions {
			d := &Distribution{Distribution: entry}
			diags.Add(d.readManifest(w.home.fsys)...)
			w.installed = append(w.installed, d)
		}
		w.ledger, w.ledger.Distributions = *l, nil
	}
	return append(diags, w.loadUPT()...)
}

// readManifest tolerates damage, which must not lock the user out of the other
// distributions. Only a newer format is an error.
func (d *Distribution) readManifest(fsys fs.FS) (diags model.Diagnostics) {
	pos := model.Position{File: recordPath(d.Manifest)}
	data, err := textenc.ReadFile(fsys, pos.File, textenc.MaxDescription)
	var m *manifest
	if err == nil {
		text, _ := textenc.Decode(pos.File, data)
		m, pos.Line, err = parseManifest(text.Content)
	}
	switch {
	case errors.Is(err, errNewer):
		diags.Errorf(pos, ruleRecord, "%v", err).Remedy = "Use the newer edkpack."
	case err != nil:
		d.damage.Errorf(pos, ruleRecord, "the list of the files of %s cannot be used: %v", d.Name, tree.Cause(err)).
			Remedy = fmt.Sprintf("Restore it from a copy, or run \"edkpack remove --force %s\", which forgets the distribution and deletes none of its files.", d.BaseName)
	default:
		d.manifest = *m
		d.Version = cmp.Or(m.Versions["."], d.Version)
		for member := range d.members() {
			member.Version = cmp.Or(m.Versions[member.Path], member.Version)
		}
	}
	return diags
}

// lookUp finds a distribution by its GUID, its name or its archive's name.
func (w *Workspace) lookUp(name string, diags *model.Diagnostics) *Distribution {
	guid, err := model.ParseGUID(name)
	file := filepath.Base(name)
	for _, match := range []func(d *Distribution) bool{
		func(d *Distribution) bool { return err == nil && d.GUID == guid },
		func(d *Distribution) bool { return d.Name == name },
		func(d *Distribution) bool { return d.BaseName == name || d.upt != nil && path.Base(d.upt.copy) == file },
		func(d *Distribution) bool { return d.Archive == file },
	} {
		found := slices.DeleteFunc(w.Distributions(), func(d *Distribution) bool { return !match(d) })
		if len(found) == 1 {
			return found[0]
		} else if len(found) > 1 {
			lines := []string{"Name one by its GUID:"}
			for _, d := range found {
				lines = append(lines, fmt.Sprintf("  %s  %s, from %s", d.GUID, d, d.Archive))
			}
			diags.Errorf(model.Position{}, ruleUnknown, "%s names %d distributions", name, len(found)).Remedy = strings.Join(lines, "\n")
			return nil
		}
	}
	diags.Errorf(model.Position{}, ruleUnknown, "no distribution named %s is installed in %s", name, w.dir).Remedy = w.suggest(name)
	return nil
}

func (w *Workspace) suggest(name string) string {
	for _, d := range w.installed {
		if strings.EqualFold(d.Name, name) || strings.EqualFold(d.Archive, name) {
			return fmt.Sprintf("Names must be exact; did you mean %s?", d.Name)
		}
		for m := range d.members() {
			if m.Name == name || strings.EqualFold(m.GUID.String(), name) {
				return fmt.Sprintf("%s is part of the distribution %s, which comes and goes as a whole.", m.Name, d.Name)
			}
		}
		if slices.ContainsFunc(d.Files, func(f entry) bool { return f.Path == filepath.ToSlash(name) }) {
			return fmt.Sprintf("That file is part of the distribution %s, which comes and goes as a whole.", d.Name)
		}
	}
	if fs.ValidPath(name) && w.home.isFolder(name) {
		return "edkpack deletes only what it installed. A package that belongs to no distribution is yours to delete."
	}
	return "\"edkpack list\" shows what is installed."
}

// Restricted returns the names of the distributions in the workspace at root
// that own any of the files, and do not allow them to be packed again.
func Restricted(root string, files []string) (names []string, err error) {
	if !hasRecords(root) {
		return nil, nil
	}
	w := &Workspace{dir: root}
	if w.home, err = openView(root); err != nil {
		return nil, err
	}
	defer w.Close()
	// Nothing is written here, so a Conf that is a link to elsewhere can be followed.
	w.home.fsys = os.DirFS(root)
	if err := w.load().Err(); err != nil {
		return nil, err
	}
	wanted := map[string]bool{}
	for _, name := range files {
		wanted[name] = true
	}
	for _, d := range w.installed {
		if d.restricts(wanted) {
			names = append(names, d.Name)
		}
	}
	return names, nil
}

func (d *Distribution) restricts(wanted map[string]bool) bool {
	if d.damage != nil && !d.RePackage {
		for m := range d.members() {
			if wanted[m.Path] {
				return true
			}
		}
	}
	return slices.ContainsFunc(d.Files, func(f entry) bool {
		return wanted[f.Path] && slices.ContainsFunc(d.Restricted, func(dir string) bool { return tree.Within(dir, f.Path) })
	})
}
