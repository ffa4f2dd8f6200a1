package main

import (
	"fmt"
	"io"
	"os"
)

func selfExtract(*app, []string) (handled bool, err error) { return false, nil }

// writeSelfExtractor writes the program that precedes the archive in a
// self-extractor, which is this very one, and returns its size.
func writeSelfExtractor(w io.Writer) (int64, error) {
	name, err := os.Executable()
	if err != nil {
		return 0, fmt.Errorf("cannot find the edkpack program to copy: %w", err)
	}
	program, err := os.Open(name)
	if err != nil {
		return 0, err
	}
	defer program.Close()
	return io.Copy(w, program)
}
