package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/report"
)

const distName, zipName = "all.dist", "all.zip"

// with returns a command that is given the source's packages.
func (s source) with(args ...string) command {
	return command{dir: s.root, args: slices.Concat(args, s.packages)}
}

func (b *bench) packJob(s source) job {
	return func(out string) command {
		return s.with(b.Edkpack, "pack", "--quiet", "--allow-missing", "-o", filepath.Join(out, distName))
	}
}

func (b *bench) installJob(packed result) job {
	return func(out string) command {
		return command{args: []string{b.Edkpack, "install", "--quiet", "--no-deps", "-w", out, filepath.Join(packed.out, distName)}, flush: true}
	}
}

func (b *bench) convertJob(s source) job {
	return func(out string) command {
		return s.with(b.Edkpack, "convert", "--quiet", "--to", "json", "-o", filepath.Join(out, "all.json"))
	}
}

func (b *bench) packAndInstall(s source) error {
	packed, err := b.race(b.packJob(s), func(out string) command {
		c := s.with("zip", "-r", "-q", filepath.Join(out, zipName))
		c.args = append(c.args, "-x", "*/.git", "*/.git/*")
		return c
	})
	if err != nil {
		return err
	}
	dist, err := os.Stat(filepath.Join(packed[0].out, distName))
	if err != nil {
		return err
	}
	zipped := filepath.Join(packed[1].out, zipName)
	zip, err := os.Stat(zipped)
	if err != nil {
		return err
	}
	b.time("pack", packed[0], "zip -r", packed[1], maxPackTime)
	b.ratio("pack, size", report.Size(dist.Size()), "zip -r: "+report.Size(zip.Size()), float64(dist.Size())/float64(zip.Size()), maxPackSize)
	b.memory("pack", packed[0], true)

	installed, err := b.race(b.installJob(packed[0]), func(out string) command {
		return command{args: []string{"unzip", "-q", zipped, "-d", out}, flush: true}
	})
	if err != nil {
		return err
	}
	b.time("install", installed[0], "unzip, sync", installed[1], maxInstallTime)
	b.memory("install", installed[0], true)
	return s.checkInstalled(installed[0].out)
}

// parseWithPytool parses the manifests under the folders of its arguments.
const parseWithPytool = `
import os, sys
from edk2toollib.uefi.edk2.parsers.dec_parser import DecParser
from edk2toollib.uefi.edk2.parsers.inf_parser import InfParser
parsers = {".dec": DecParser, ".inf": InfParser}
for package in sys.argv[1:]:
    for folder, _, names in os.walk(os.path.abspath(package)):
        for name in names:
            if parser := parsers.get(name[-4:].lower()):
                parser().ParseFile(os.path.join(folder, name))
`

func (b *bench) convert(s source) error {
	jobs := []job{b.convertJob(s)}
	// Asking for the interpreter keeps the time of any launcher out of the baseline.
	python, err := exec.CommandContext(b.ctx, b.Python, "-B", "-c", parseWithPytool+"print(sys.executable)").Output()
	if err == nil {
		jobs = append(jobs, func(string) command { return s.with(strings.TrimSpace(string(python)), "-c", parseWithPytool) })
	}
	results, err := b.race(jobs...)
	if err != nil {
		return err
	}
	const work = "convert --to json"
	if len(results) > 1 {
		b.time(work, results[0], "edk2-pytool-library", results[1], maxConvertTime)
	} else {
		b.row(work+", time", results[0].times(), "skipped: "+b.Python+" cannot import edk2toollib", "", "", "")
	}
	b.memory(work, results[0], true)
	return nil
}
