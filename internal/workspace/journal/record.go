package journal

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
)

// version is the format of the journal's folder and its two files.
const version = 1

// What a journal's folder holds.
const (
	intentFile = "intent.json"
	planFile   = "plan.json"
	// newFolder mirrors the tree, and oldFolder numbers what was set aside.
	newFolder = "new"
	oldFolder = "old"
)

// intent is written before anything else.
type intent struct {
	Version int      `json:"version"`
	Label   string   `json:"label"`
	ID      string   `json:"id"`
	Guests  []string `json:"guests,omitempty"`
}

// plan lists the renames in one tree. How far they got needs no log: a retired
// path has moved if its number is in oldFolder, and a placed one if it is no
// longer in newFolder.
type plan struct {
	Retire []string `json:"retire,omitempty"`
	Place  []string `json:"place,omitempty"`
	// Files lets an undo tell what was staged from what someone saved since.
	// Each follows the rest on a line of its own, so that no buffer holds them all.
	Files map[string]Digest `json:"-"`
}

type stagedFile struct {
	Path   string `json:"path"`
	Digest Digest `json:"sha256"`
}

func retiredName(folder string, i int) string {
	return folder + "/" + oldFolder + "/" + strconv.Itoa(i)
}

func stagedName(folder, name string) string {
	if name == "." {
		return folder + "/" + newFolder
	}
	return folder + "/" + newFolder + "/" + name
}

// writeJSON writes head, and then a line for each of the files.
func writeJSON(d Disk, name string, head any, files map[string]Digest) error {
	w, err := d.Create(name, 0o666)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(w, 64<<10)
	out := json.NewEncoder(buffered)
	err = out.Encode(head)
	for name, digest := range files {
		if err == nil {
			err = out.Encode(stagedFile{name, digest})
		}
	}
	return errors.Join(cmp.Or(err, buffered.Flush()), w.Close())
}

var errNewer = errors.New("run the newer edkpack that wrote it")

// readIntent returns the zero intent for a file that is absent or cut short,
// as it is when a change died in its first step or its last.
func readIntent(d Disk, folder string) (intent, error) {
	name := folder + "/" + intentFile
	data, err := fs.ReadFile(d.FS(), name)
	if errors.Is(err, fs.ErrNotExist) || err == nil && !json.Valid(data) {
		return intent{}, nil
	} else if err != nil {
		return intent{}, err
	}
	var in intent
	err = json.Unmarshal(data, &in)
	switch {
	case in.Version > version:
		return in, fmt.Errorf("%s has format %d, and this edkpack knows %d; %w", name, in.Version, version, errNewer)
	case err != nil || strings.ContainsAny(in.ID, `/\.`):
		return in, fmt.Errorf("%s is damaged", name)
	}
	return in, nil
}

func readPlan(d Disk, folder string) (*plan, error) {
	name := folder + "/" + planFile
	data, err := fs.ReadFile(d.FS(), name)
	if err != nil {
		return nil, err
	}
	p, in := plan{Files: map[string]Digest{}}, json.NewDecoder(bytes.NewReader(data))
	for err = in.Decode(&p); err == nil && in.More(); {
		var f stagedFile
		err = in.Decode(&f)
		p.Files[f.Path] = f.Digest
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", name, err)
	}
	for _, moved := range slices.Concat(p.Retire, p.Place) {
		if !fs.ValidPath(moved) || moved == "." {
			return nil, fmt.Errorf("%s is damaged: %q is no path within the folder", name, moved)
		}
	}
	return &p, nil
}
