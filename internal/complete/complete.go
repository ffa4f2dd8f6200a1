// Package complete tells a shell what may follow on a command line. The shells'
// scripts know no command or flag: they ask the program, which asks kong's model.
package complete

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

//go:embed scripts
var scripts embed.FS

// Script returns the completion script for bash, zsh, fish or powershell.
func Script(shell string) ([]byte, error) {
	if shell == "powershell" {
		shell = "ps1"
	}
	return scripts.ReadFile("scripts/edkpack." + shell)
}

// Kind is what a shell is to offer.
type Kind string

// The shell lists files and folders itself, as it knows how to quote them.
const (
	Words   Kind = "words"
	Files   Kind = "files"
	Folders Kind = "folders"
)

// Candidate is a whole word that may replace the one being typed.
type Candidate struct{ Word, Help string }

// Answer is what may stand at the cursor.
type Answer struct {
	Kind       Kind
	Candidates []Candidate
}

// String gives what the scripts read: the kind, and then a line for each
// candidate, with a tab before its help.
func (a Answer) String() string {
	var b strings.Builder
	fmt.Fprintln(&b, a.Kind)
	for _, c := range a.Candidates {
		fmt.Fprintln(&b, strings.TrimSpace(c.Word+"\t"+c.Help))
	}
	return b.String()
}

// Grammar is a program's command line.
type Grammar struct {
	Root *kong.Node
	// Delegates holds the grammars of the commands that parse their own arguments.
	Delegates map[string]*kong.Node
	// Values holds what the model does not list, by "command flag" or "command
	// argument". An empty list is free text, for which nothing is offered.
	Values map[string][]string
}

// Complete answers for the word being typed, which follows the given arguments.
func (g Grammar) Complete(args []string, word string) Answer {
	at := cursor{node: g.Root}
	for _, arg := range args {
		at.advance(arg, g.Delegates)
	}
	switch {
	case at.pending != nil:
		return g.value(at.command, at.pending.Value, "", word)
	case strings.HasPrefix(word, "-") && !at.literal:
		if name, typed, joined := strings.Cut(word, "="); joined {
			if f := at.flag(name); f != nil && !f.IsBool() {
				return g.value(at.command, f.Value, name+"=", typed)
			}
		}
	case len(at.node.Children) > 0:
		return matching(at.commands(), word)
	case at.positional() != nil:
		return g.value(at.command, at.positional(), "", word)
	}
	return matching(at.flags(), word)
}

// value completes what was typed of a value, which follows prefix in its word.
func (g Grammar) value(command string, v *kong.Value, prefix, typed string) Answer {
	values, listed := g.Values[command+" "+v.Name]
	switch {
	case v.Enum != "":
		values = v.EnumSlice()
	case listed:
	case v.Flag == nil:
		return Answer{Kind: Files}
	default:
		return Answer{Kind: placeholderKind(v.Flag.PlaceHolder)}
	}
	word := prefix + typed
	if v.Flag != nil && v.IsSlice() && v.Tag.Sep > 0 {
		prefix += typed[:strings.LastIndex(typed, string(v.Tag.Sep))+1]
	}
	var all []Candidate
	for _, value := range values {
		all = append(all, Candidate{Word: prefix + value})
	}
	return matching(all, word)
}

func placeholderKind(placeholder string) Kind {
	switch {
	case placeholder == "DIR" || placeholder == "DIRS":
		return Folders
	case strings.HasPrefix(placeholder, "NAME") || placeholder == "LEVEL":
		return Words
	}
	return Files
}

func matching(all []Candidate, word string) Answer {
	return Answer{Words, slices.DeleteFunc(all, func(c Candidate) bool { return !strings.HasPrefix(c.Word, word) })}
}
