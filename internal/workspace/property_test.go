package workspace_test

import (
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/workspace"
	"github.com/edkpack/edkpack/internal/workspace/journal/journaltest"
)

// Bus and Core need each other, App pins Core, and two releases share a file.
var releases = []release{
	{name: "Core", version: "1.0", files: map[string]string{"Core/a.c": "a1", "Core/Sub/b.c": "b", "Docs/License": "terms"}},
	{name: "Core", version: "2.0", needs: []string{"Bus"}, files: map[string]string{"Core/a.c": "a2", "Core/c.c": "c"}},
	{name: "Bus", version: "1.0", needs: []string{"Core"}, files: map[string]string{"Bus/a.c": "bus", "Docs/License": "terms"}},
	{name: "App", version: "1.0", needs: []string{"Core@1.0", "Bus"}, files: map[string]string{"App/a.c": "app1"}},
	{name: "App", version: "2.0", needs: []string{"Core@2.0"}, files: map[string]string{"App/a.c": "app2"}},
}

// generated stands for the text of a DEC or INF file, which the reference does not predict.
const generated = "generated"

func (r release) content() map[string]string {
	files := maps.Clone(r.files)
	files[r.name+"/"+r.name+".dec"], files[r.name+"/Lib/Lib.inf"] = generated, generated
	return files
}

// reference is the rules in their plainest form.
type reference struct {
	installed map[string]release
	// disk is every file outside Conf.
	disk map[string]string
	// mine is the package that the user's own module needs, if there is one.
	mine string
}

func met(need string, installed map[string]release) bool {
	name, version, _ := strings.Cut(need, "@")
	r, ok := installed[name]
	return ok && (version == "" || version == r.version)
}

func owned(installed map[string]release) map[string]string {
	files := map[string]string{}
	for _, r := range installed {
		maps.Copy(files, r.content())
	}
	return files
}

// needs returns those of the user's module, and of the given releases.
func (m *reference) needs(installed map[string]release) (all []string) {
	for _, r := range installed {
		all = append(all, r.needs...)
	}
	return slices.DeleteFunc(append(all, m.mine), func(s string) bool { return s == "" })
}

// apply makes a change, and reports whether the rules allow it.
func (m *reference) apply(add []release, remove []string, force, noDeps bool) bool {
	staying, disk := maps.Clone(m.installed), maps.Clone(m.disk)
	for _, name := range remove {
		if _, ok := m.installed[name]; !ok {
			return false
		}
		delete(staying, name)
	}
	for name, content := range owned(m.installed) {
		if now, there := disk[name]; there && owned(staying)[name] == "" {
			if now != content && !force {
				return false
			}
			delete(disk, name)
		}
	}
	next := maps.Clone(staying)
	for _, r := range add {
		if _, twice := next[r.name]; twice || !m.place(r, disk, slices.Contains(remove, r.name)) {
			return false
		}
		next[r.name] = r
	}
	broken := slices.ContainsFunc(m.needs(staying), func(n string) bool { return met(n, m.installed) && !met(n, next) })
	for _, r := range add {
		broken = broken || slices.ContainsFunc(r.needs, func(n string) bool { return !met(n, next) })
	}
	if broken && !noDeps {
		return false
	}
	m.installed, m.disk = next, disk
	return true
}

func (m *reference) place(r release, disk map[string]string, replacing bool) bool {
	for name := range disk {
		if strings.HasPrefix(name, r.name+"/") && !replacing {
			return false
		}
	}
	for name, content := range r.content() {
		if _, shared := disk[name]; !shared {
			disk[name] = content
		}
	}
	return true
}

// trial is one random history, of a real workspace and of the reference.
type trial struct {
	*testing.T
	reference
	random  *rand.Rand
	dir     string
	shelf   shelf
	history []string
}

func pick[T any](tr *trial, items []T) T { return items[tr.random.IntN(len(items))] }

func (tr *trial) change(add []release, remove ...string) (allowed bool) {
	r := workspace.Request{Remove: remove, Force: tr.random.IntN(3) == 0, NoDeps: tr.random.IntN(6) == 0}
	var names []string
	for _, one := range add {
		names = append(names, one.archive())
	}
	if names != nil {
		r.Install = tr.shelf.open(tr, names...)
	}
	tr.history = append(tr.history, fmt.Sprintf("install %v, remove %v, force %v, no-deps %v", names, remove, r.Force, r.NoDeps))
	err := run(tr, tr.dir, new(journaltest.Fault).Open, r)
	if allowed = tr.apply(add, remove, r.Force, r.NoDeps); allowed != (err == nil) {
		tr.Fatalf("allowed: %v, but got %v", allowed, err)
	}
	return allowed
}

// edit changes a file behind the engine's back; no content deletes it.
func (tr *trial) edit(name, content string) {
	tr.history = append(tr.history, fmt.Sprintf("edit %s to %q", name, content))
	if file := filepath.Join(tr.dir, name); content != "" {
		testenv.WriteFile(tr, file, []byte(content))
		tr.disk[name] = content
	} else if err := os.RemoveAll(file); err != nil {
		tr.Fatal(err)
	} else {
		delete(tr.disk, name)
	}
}

func (tr *trial) step() (changed bool) {
	r, other := pick(tr, releases), pick(tr, releases)
	// Most changes that are drawn blindly are refused, so draw again for one that fits.
	n := tr.random.IntN(20)
	for range 3 {
		if _, there := tr.installed[r.name]; there == (n < 7) {
			r = pick(tr, releases)
		}
	}
	switch {
	case n < 4:
		return tr.change([]release{r})
	case n < 7:
		return tr.change([]release{r, other})
	case n < 11:
		return tr.change([]release{r}, r.name)
	case n < 14:
		return tr.change(nil, r.name, other.name)
	case n < 16:
		if name := pick(tr, slices.Sorted(maps.Keys(r.files))); owned(tr.installed)[name] != "" {
			tr.edit(name, pick(tr, []string{"edited", "", owned(tr.installed)[name]}))
		}
	case n < 18:
		tr.edit(r.name+"/Sub/mine.c", pick(tr, []string{"mine", "", ""}))
	case n < 19:
		tr.mine = pick(tr, []string{r.name, ""})
		tr.edit("Mine/Mine.inf", infText("Mine", tr.needs(nil)...))
		tr.disk["Mine/Mine.inf"] = generated
	default:
		tr.history = append(tr.history, "move the workspace")
		if err := os.Rename(tr.dir, tr.dir+"x"); err != nil {
			tr.Fatal(err)
		}
		tr.dir += "x"
	}
	return false
}

// state is what the workspace and the reference must agree on.
type state struct {
	Disk                       map[string]string
	Installed, Edited, Missing []string
	Unmet, HasRecords          bool
}

func (m *reference) state() state {
	s := state{Disk: m.disk, HasRecords: len(m.installed) > 0}
	s.Unmet = slices.ContainsFunc(m.needs(m.installed), func(n string) bool { return !met(n, m.installed) })
	for _, r := range m.installed {
		s.Installed = append(s.Installed, r.name+" "+r.version)
		for name, content := range r.content() {
			if now, there := m.disk[name]; !there {
				s.Missing = append(s.Missing, name)
			} else if now != content {
				s.Edited = append(s.Edited, name)
			}
		}
	}
	return s
}

func (tr *trial) observe() state {
	w, diags := workspace.Open(tr.Context(), tr.dir, workspace.Options{})
	if w == nil {
		tr.Fatal(diags.Err())
	}
	defer w.Close()
	report := w.Verify(tr.Context())
	s := state{Disk: map[string]string{}, Unmet: len(report.Unmet) > 0}
	for _, d := range w.Distributions() {
		s.Installed = append(s.Installed, d.String())
	}
	for _, f := range report.Edited {
		s.Edited = append(s.Edited, f.Path)
	}
	for _, f := range report.Missing {
		s.Missing = append(s.Missing, f.Path)
	}
	for name, kind := range journaltest.Snapshot(tr, tr.dir) {
		if strings.HasPrefix(name, "Conf") {
			s.HasRecords = true
		} else if ext := filepath.Ext(name); ext == ".dec" || ext == ".inf" {
			s.Disk[name] = generated
		} else if data, _ := fs.ReadFile(os.DirFS(tr.dir), name); kind != "folder" {
			s.Disk[name] = string(data)
		}
	}
	return s
}

func TestRandomHistoriesFollowTheReference(t *testing.T) {
	const seeds, steps = 25, 40
	archives, changes := newShelf(t, releases...), 0
	for seed := range uint64(seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			tr := &trial{
				T: t, random: rand.New(rand.NewPCG(seed, 0)), dir: t.TempDir(), shelf: archives,
				reference: reference{installed: map[string]release{}, disk: map[string]string{}},
			}
			defer func() { t.Log(strings.Join(tr.history, "\n")) }()
			for range steps {
				if tr.step() {
					changes++
				}
				if diff := cmp.Diff(tr.state(), tr.observe(), cmpopts.SortSlices(strings.Compare)); diff != "" {
					t.Fatalf("the workspace left the reference (-want +got):\n%s", diff)
				}
			}
		})
	}
	if changes < seeds*steps/10 {
		t.Errorf("only %d changes were allowed, which tests little", changes)
	}
}
