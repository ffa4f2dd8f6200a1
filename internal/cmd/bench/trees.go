package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"github.com/edkpack/edkpack/internal/tree"
)

func isManifest(name string) bool { return slices.Contains([]string{".dec", ".inf"}, tree.Ext(name)) }

// multiply writes copies of a tree's packages side by side: MdePkg_0, MdePkg_1 and so on.
func multiply(ctx context.Context, s source, root string, copies int) (source, error) {
	var folders []string
	for _, p := range s.packages {
		folders = append(folders, regexp.QuoteMeta(p))
	}
	paths := regexp.MustCompile(`((?:^|\s|\.\./)(?:` + strings.Join(folders, "|") + `))([/\\])`)
	for n := range copies {
		suffix := "_" + strconv.Itoa(n)
		for _, name := range s.files {
			data, err := os.ReadFile(filepath.Join(s.root, name))
			if err = cmp.Or(ctx.Err(), err); err != nil {
				return source{}, err
			}
			if isManifest(name) {
				data = distinguish(paths.ReplaceAll(data, []byte("${1}"+suffix+"${2}")), suffix)
			}
			if err := create(filepath.Join(root, strings.Replace(name, "/", suffix+"/", 1)), bytes.NewReader(data)); err != nil {
				return source{}, err
			}
		}
	}
	return survey(root)
}

var identity = regexp.MustCompile(`(?m)^([ \t]*(PACKAGE_NAME|PACKAGE_GUID|FILE_GUID)[ \t]*=[ \t]*)([\w-]+)`)

// distinguish gives a manifest the GUID and the package name of one copy.
func distinguish(manifest []byte, suffix string) []byte {
	return identity.ReplaceAllFunc(manifest, func(line []byte) []byte {
		m := identity.FindSubmatch(line)
		value := string(m[3]) + suffix
		if string(m[2]) != "PACKAGE_NAME" {
			value = uuid.NewSHA1(uuid.Nil, []byte(value)).String()
		}
		return slices.Concat(m[1], []byte(value))
	})
}

const syntheticDEC = `[Defines]
  DEC_SPECIFICATION = 0x00010005
  PACKAGE_NAME      = BenchPkg
  PACKAGE_GUID      = 5b0c7a52-93d1-4c6e-8f27-6d41e0a9b3c8
  PACKAGE_VERSION   = 1.0
`

// synthesise writes a package with files of one size, a hundred to a folder.
func synthesise(ctx context.Context, root string, files int, size int64) (source, error) {
	err := create(filepath.Join(root, "BenchPkg", "BenchPkg.dec"), strings.NewReader(syntheticDEC))
	content := noise{ctx, rand.NewChaCha8([32]byte{})}
	for i := 0; i < files && err == nil; i++ {
		err = create(filepath.Join(root, "BenchPkg", fmt.Sprintf("Data%d/File%d.bin", i/100, i)), io.LimitReader(content, size))
	}
	if err != nil {
		return source{}, err
	}
	return survey(root)
}

// noise is endless content that deflates to about half.
type noise struct {
	ctx    context.Context
	random io.Reader
}

func (n noise) Read(p []byte) (int, error) {
	count, err := n.random.Read(p)
	clear(p[count/2 : count])
	return count, cmp.Or(n.ctx.Err(), err)
}

func create(name string, content io.Reader) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	f, err := os.Create(name)
	if err != nil {
		return err
	}
	_, err = io.Copy(f, content)
	return errors.Join(err, f.Close())
}

// checkInstalled makes sure that what was timed did the whole job: every file
// is in the workspace, and but for the generated manifests is unchanged.
func (s source) checkInstalled(workspace string) error {
	for _, name := range s.files {
		want, err := checksum(filepath.Join(s.root, name))
		if err != nil {
			return err
		}
		got, err := checksum(filepath.Join(workspace, name))
		if err != nil {
			return fmt.Errorf("%s was not installed: %w", name, err)
		}
		if got != want && !isManifest(name) {
			return fmt.Errorf("%s was installed with other content", name)
		}
	}
	return nil
}

func checksum(name string) (uint32, error) {
	f, err := os.Open(name)
	if err != nil {
		return 0, err
	}
	defer f.Close()
	sum := crc32.NewIEEE()
	_, err = io.Copy(sum, f)
	return sum.Sum32(), err
}
