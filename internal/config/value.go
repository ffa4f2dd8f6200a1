package config

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/model"
)

// Located is a value whose meaning is checked later, by whoever can judge it.
type Located[T ~string] struct {
	Pos   model.Position
	Value T
}

// UnmarshalText takes any text.
func (l *Located[T]) UnmarshalText(text []byte) error {
	l.Value = T(text)
	return nil
}

// Line is text without a line break.
type Line string

// UnmarshalText refuses a second line.
func (l *Line) UnmarshalText(text []byte) error {
	if *l = Line(strings.TrimSpace(string(text))); strings.ContainsAny(string(*l), "\r\n") {
		return errors.New("it must be one line")
	}
	return nil
}

// Word is a name that XML and every file system can hold.
type Word string

var wordPattern = regexp.MustCompile(`^[\w][\w.-]*$`)

// UnmarshalText refuses spaces and most punctuation.
func (w *Word) UnmarshalText(text []byte) error {
	if *w = Word(text); !wordPattern.Match(text) {
		return fmt.Errorf("%q is not one word of letters, digits, '_', '-' and '.'", text)
	}
	return nil
}

// guid keeps its letter case, since UPT compares GUIDs as text.
type guid struct{ id model.ID }

func (g *guid) UnmarshalText(text []byte) (err error) {
	if g.id, err = model.ParseID(string(text), ""); err == nil && g.id.GUID.IsZero() {
		return errors.New("a GUID cannot be all zeros")
	}
	return err
}

// File is one entry of a [FileSet]: a table, or text in the form of UPT's FileList.
type File struct {
	Pos        model.Position
	Path       rootPath `config:"required"`
	OS         system
	Executable *bool
}

// UnmarshalText reads path[|OS=name][|Executable=true].
func (f *File) UnmarshalText(text []byte) error {
	fields := strings.Split(string(text), "|")
	err := f.Path.UnmarshalText([]byte(strings.TrimSpace(fields[0])))
	for _, field := range fields[1:] {
		if err != nil {
			break
		}
		key, value, _ := strings.Cut(field, "=")
		switch value = strings.TrimSpace(value); fold(strings.TrimSpace(key)) {
		case "os":
			err = f.OS.UnmarshalText([]byte(value))
		case "executable":
			f.Executable = new(bool)
			*f.Executable, err = parseBool(value)
		default:
			err = fmt.Errorf("unknown attribute %q; a file has OS and Executable", strings.TrimSpace(key))
		}
	}
	return err
}

// rootPath is a file or a folder under the root.
type rootPath string

func (p *rootPath) UnmarshalText(text []byte) error {
	name := tree.Slashed(string(text))
	if err := archive.CheckName(name); err != nil {
		return fmt.Errorf("%q %w; give a path from the root, with forward slashes", text, err)
	}
	*p = rootPath(name)
	return nil
}

// system is the operating system that a tool runs on.
type system model.OS

// UnmarshalText takes the names that the schema lists, and those that its pattern allows.
func (s *system) UnmarshalText(text []byte) error {
	known := []string{
		"Generic", "GenericNix", "GenericWin", "Win32", "Win64", "Linux32", "Linux64",
		"OS/X32", "OS/X64", "RedHat32", "RedHat64", "SuSE32", "SuSE64",
	}
	*s = system(text)
	if i := slices.IndexFunc(known, func(name string) bool { return strings.EqualFold(name, string(text)) }); i >= 0 {
		*s = system(known[i])
	} else if !systemPattern.Match(text) {
		return fmt.Errorf("%q is not an operating system such as %s", text, strings.Join(known[:5], ", "))
	}
	return nil
}

var systemPattern = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9]*$`)

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes":
		return true, nil
	case "false", "no":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", text)
}
