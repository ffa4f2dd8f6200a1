package main

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"slices"
)

const controlFile = `Package: edkpack
Version: %s
Architecture: %s
Maintainer: %s
Installed-Size: %d
Section: devel
Priority: optional
Description: convert, pack and install firmware manifests
 edkpack converts between EDK II manifests, UEFI/PI distribution packages,
 Framework archives and CMSIS packs, and installs archives into a workspace.
 As upt, it takes the command line of TianoCore's UPT.
`

// deb returns a Debian package, which is an ar archive of three members; see deb(5).
func (r release) deb(arch string, program []byte, docs []file) ([]byte, error) {
	scripts, err := completions(map[string]string{
		"bash": "bash-completion/completions/edkpack",
		"zsh":  "zsh/vendor-completions/_edkpack",
		"fish": "fish/vendor_completions.d/edkpack.fish",
	})
	if err != nil {
		return nil, err
	}
	files := slices.Concat(
		[]file{{name: "usr/bin/edkpack", data: program, executable: true}, {name: "usr/bin/upt", link: "edkpack"}},
		under("usr/share", scripts), under("usr/share/doc/edkpack", docs))
	data, err := tarball(files, r.date)
	if err != nil {
		return nil, err
	}
	control, err := tarball(r.control(arch, files), r.date)
	if err != nil {
		return nil, err
	}
	b := bytes.NewBufferString("!<arch>\n")
	for _, f := range []file{{name: "debian-binary", data: []byte("2.0\n")}, {name: "control.tar.gz", data: control}, {name: "data.tar.gz", data: data}} {
		fmt.Fprintf(b, "%-16s%-12d%-6d%-6d%-8s%-10d`\n%s", f.name, r.date.Unix(), 0, 0, "100644", len(f.data), f.data)
		if b.Len()%2 != 0 {
			b.WriteByte('\n')
		}
	}
	return b.Bytes(), nil
}

func (r release) control(arch string, files []file) []file {
	var (
		sums      []byte
		kilobytes int
	)
	for _, f := range files {
		kilobytes += (len(f.data) + 1023) / 1024
		if f.link == "" {
			sums = fmt.Appendf(sums, "%x  %s\n", md5.Sum(f.data), f.name)
		}
	}
	return []file{
		{name: "control", data: fmt.Appendf(nil, controlFile, r.version.debian(), arch, r.maintainer, kilobytes)},
		{name: "md5sums", data: sums},
	}
}
