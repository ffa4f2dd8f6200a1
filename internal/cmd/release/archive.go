package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"time"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/complete"
)

// file is a member of an archive: a symbolic link if link is set.
type file struct {
	name       string
	data       []byte
	executable bool
	link       string
}

func (f file) mode() int64 {
	if f.executable {
		return 0o755
	}
	return 0o644
}

func under(dir string, files []file) []file {
	files = slices.Clone(files)
	for i := range files {
		files[i].name = path.Join(dir, files[i].name)
	}
	return files
}

// completions returns the shells' scripts, given the name that each is to have.
func completions(names map[string]string) ([]file, error) {
	var files []file
	for _, shell := range slices.Sorted(maps.Keys(names)) {
		script, err := complete.Script(shell)
		if err != nil {
			return nil, err
		}
		files = append(files, file{name: names[shell], data: script})
	}
	return files, nil
}

// artifacts returns a target's archive, and for Linux its Debian package, by their names.
func (r release) artifacts(t target, program []byte, docs []file) (map[string][]byte, error) {
	scripts, err := completions(map[string]string{"bash": "edkpack.bash", "zsh": "_edkpack", "fish": "edkpack.fish", "powershell": "edkpack.ps1"})
	if err != nil {
		return nil, err
	}
	name, ending, pack := "edkpack", ".tar.gz", tarball
	if t.system == "windows" {
		name, ending, pack = "edkpack.exe", ".zip", zipFile
	}
	folder := fmt.Sprintf("edkpack_%s_%s_%s", r.version.number(), t.system, t.arch)
	files := slices.Concat([]file{{name: name, data: program, executable: true}}, docs, under("completions", scripts))
	made := map[string][]byte{}
	if made[folder+ending], err = pack(under(folder, files), r.date); err == nil && t.system == "linux" {
		made[fmt.Sprintf("edkpack_%s_%s.deb", r.version.debian(), t.arch)], err = r.deb(t.arch, program, docs)
	}
	return made, err
}

// tarball lists each folder before what it holds, as dpkg needs.
func tarball(files []file, date time.Time) ([]byte, error) {
	headers, content := map[string]*tar.Header{}, map[string][]byte{}
	for _, f := range files {
		headers[f.name], content[f.name] = &tar.Header{Typeflag: tar.TypeReg, Mode: f.mode(), Size: int64(len(f.data))}, f.data
		if f.link != "" {
			headers[f.name] = &tar.Header{Typeflag: tar.TypeSymlink, Mode: 0o777, Linkname: f.link}
		}
		for dir := path.Dir(f.name); dir != "."; dir = path.Dir(dir) {
			headers[dir+"/"] = &tar.Header{Typeflag: tar.TypeDir, Mode: 0o755}
		}
	}
	var b bytes.Buffer
	compressed := gzip.NewWriter(&b)
	w := tar.NewWriter(compressed)
	for _, name := range slices.Sorted(maps.Keys(headers)) {
		h := headers[name]
		// dpkg does not read the long names of PAX.
		h.Name, h.ModTime, h.Uname, h.Gname, h.Format = name, date, "root", "root", tar.FormatGNU
		if err := w.WriteHeader(h); err != nil {
			return nil, err
		}
		if _, err := w.Write(content[name]); err != nil {
			return nil, err
		}
	}
	err := errors.Join(w.Close(), compressed.Close())
	return b.Bytes(), err
}

func zipFile(files []file, date time.Time) ([]byte, error) {
	var members []archive.Member
	for _, f := range files {
		m := archive.Bytes(f.name, f.data)
		m.Executable = f.executable
		members = append(members, m)
	}
	var b bytes.Buffer
	w := archive.NewWriter(&b, archive.Options{Date: date})
	err := errors.Join(w.Add(context.Background(), members...), w.Close())
	return b.Bytes(), err
}
