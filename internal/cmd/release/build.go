package main

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const mainPackage = "./cmd/edkpack"

type target struct{ system, arch string }

// env overrides each of the builder's settings that would change the program.
// An empty GOFLAGS would bring back what "go env -w" saved.
func (t target) env() []string {
	return []string{
		"GOOS=" + t.system, "GOARCH=" + t.arch, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0",
		"GOFLAGS=-mod=readonly", "GOWORK=off", "GOFIPS140=off",
	}
}

// build returns the program, and the documents that go with it.
func (r release) build(ctx context.Context, t target) (program []byte, docs []file, err error) {
	dir, err := os.MkdirTemp("", "edkpack-release")
	if err != nil {
		return nil, nil, err
	}
	defer os.RemoveAll(dir)
	name := filepath.Join(dir, "edkpack")
	_, err = output(ctx, r.root, t.env(), "go", "build", "-trimpath", "-buildvcs=false",
		"-ldflags=-s -w -X main.version="+string(r.version), "-o", name, mainPackage)
	if err != nil {
		return nil, nil, err
	}
	if docs, err = manual(os.DirFS(r.root)); err != nil {
		return nil, nil, err
	}
	notices, err := r.notices(ctx, t)
	if err != nil {
		return nil, nil, err
	}
	program, err = os.ReadFile(name)
	return program, append(docs, file{name: "THIRD-PARTY-NOTICES.txt", data: notices}), err
}

var legalName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)(\.txt|\.md)?$`)

// manual returns the README, the docs, the examples and any licence.
func manual(root fs.FS) (docs []file, err error) {
	err = fs.WalkDir(root, ".", func(name string, e fs.DirEntry, err error) error {
		top, _, _ := strings.Cut(name, "/")
		wanted := slices.Contains([]string{".", "README.md", "docs", "examples"}, top) || legalName.MatchString(top)
		switch {
		case err == nil && !wanted && e.IsDir():
			return fs.SkipDir
		case err != nil || !wanted || e.IsDir():
			return err
		}
		data, err := fs.ReadFile(root, name)
		docs = append(docs, file{name: name, data: data})
		return err
	})
	return docs, err
}

// notices gathers the licences of Go and of the modules that are linked in,
// most of which ask to accompany a binary.
func (r release) notices(ctx context.Context, t target) ([]byte, error) {
	modules, err := output(ctx, r.root, t.env(), "go", "list", "-deps", "-f",
		"{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{else}}Go\t{{.Root}}{{end}}", mainPackage)
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(modules, "\n"))) {
		module, dir, _ := strings.Cut(line, "\t")
		if dir == "" {
			continue
		}
		entries, err := os.ReadDir(dir)
		entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return !legalName.MatchString(e.Name()) })
		if err != nil {
			return nil, err
		} else if len(entries) == 0 {
			return nil, fmt.Errorf("%s has no licence file in %s", module, dir)
		}
		for _, e := range entries {
			text, err := os.ReadFile(filepath.Join(dir, e.Name()))
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&b, "===== %s: %s\n\n%s\n", module, e.Name(), text)
		}
	}
	return b.Bytes(), nil
}

// output runs a program with further environment variables, and returns what it printed.
func output(ctx context.Context, dir string, env []string, program string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w: %s", program, args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return strings.TrimSpace(string(out)), nil
}
