package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/edkpack/edkpack/internal/report"
)

// manyCopies compares the time of several copies of the tree with that of one.
func (b *bench) manyCopies(s source) error {
	defer b.sweep()
	one, err := multiply(b.ctx, s, filepath.Join(b.Scratch, "tree-one"), 1)
	if err != nil {
		return err
	}
	many, err := multiply(b.ctx, s, filepath.Join(b.Scratch, "tree-many"), b.Copies)
	if err != nil {
		return err
	}
	compare := func(work string, ofMany, ofOne job) ([]result, error) {
		results, err := b.race(ofMany, ofOne)
		if err == nil {
			work = fmt.Sprintf("%s of %d copies", work, b.Copies)
			b.time(work, results[0], "one copy", results[1], maxGrowth*float64(b.Copies))
			b.memory(work, results[0], false)
		}
		return results, err
	}
	packed, err := compare("pack", b.packJob(many), b.packJob(one))
	if err != nil {
		return err
	}
	installed, err := compare("install", b.installJob(packed[0]), b.installJob(packed[1]))
	if err != nil {
		return err
	}
	if _, err := compare("convert --to json", b.convertJob(many), b.convertJob(one)); err != nil {
		return err
	}
	return many.checkInstalled(installed[0].out)
}

func (b *bench) largeFile(source) error {
	return b.roundTrip("a file of "+report.Size(b.FileSize), 1, b.FileSize, true)
}

// manyFiles has no bound on memory, which grows with the number of files.
func (b *bench) manyFiles(source) error {
	return b.roundTrip(report.Count(b.Files, "file"), b.Files, 1000, false)
}

// roundTrip packs and installs a made-up package, once.
func (b *bench) roundTrip(what string, files int, size int64, bounded bool) error {
	defer b.sweep()
	s, err := synthesise(b.ctx, filepath.Join(b.Scratch, "tree"), files, size)
	if err != nil {
		return err
	}
	measure := func(work string, j job) (result, error) {
		r, err := b.once(j)
		if err == nil {
			b.row(work+" of "+what+", time", r.times(), "", "", "", "")
			b.memory(work+" of "+what, r, bounded)
		}
		return r, err
	}
	packed, err := measure("pack", b.packJob(s))
	if err != nil {
		return err
	}
	installed, err := measure("install", b.installJob(packed))
	if err != nil {
		return err
	}
	return s.checkInstalled(installed.out)
}

// sweep frees the disk for the next step. What it cannot remove is only in the way.
func (b *bench) sweep() {
	entries, _ := os.ReadDir(b.Scratch)
	for _, e := range entries {
		if e.IsDir() {
			_ = os.RemoveAll(filepath.Join(b.Scratch, e.Name()))
		}
	}
}
