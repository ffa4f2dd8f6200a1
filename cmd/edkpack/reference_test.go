package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/edkpack/edkpack/internal/testenv"
)

// TestEveryCommandHasExamples also parses them, so that none outlives its flags.
func TestEveryCommandHasExamples(t *testing.T) {
	shellWord := regexp.MustCompile(`'[^']*'|"[^"]*"|[|>]|[^\s)]+`)
	for _, command := range mustGrammar(t).Root.Leaves(true) {
		_, examples := splitHelp(command)
		found := regexp.MustCompile(`\bedkpack (`+command.Name+`\b.*)`).FindAllStringSubmatch(examples, -1)
		if len(found) == 0 {
			t.Errorf("the help of %s has no example", command.Name)
		}
		for _, example := range found {
			var args []string
			for _, word := range shellWord.FindAllString(strings.TrimSuffix(example[1], `)"`), -1) {
				if word == "|" || word == ">" {
					break
				}
				args = append(args, strings.Trim(word, `'"`))
			}
			parser, err := newParser(new(commandLine))
			if err == nil {
				_, err = parser.Parse(args)
			}
			if err != nil {
				t.Errorf("%s: %v", example[0], err)
			}
		}
	}
}

func splitHelp(command *kong.Node) (prose, examples string) {
	prose, examples, _ = strings.Cut(command.Detail, "Examples:\n\n")
	return strings.TrimSpace(prose), strings.TrimSpace(strings.ReplaceAll(examples, "\n  ", "\n"))
}

// TestReference keeps docs/commands.md the same as the help, from its marker on.
func TestReference(t *testing.T) {
	const marker = "<!-- The rest is generated: go test ./cmd/edkpack -run Reference -update -->\n"
	file := filepath.Join(testenv.Root(), "docs", "commands.md")
	old, err := os.ReadFile(file)
	head, _, found := strings.Cut(string(old), marker)
	if !found {
		t.Fatalf("%s lacks the line %q (%v)", file, marker, err)
	}
	g := mustGrammar(t)
	var b strings.Builder
	b.WriteString(head + marker + "\n## Commands\n\n| Command | Purpose |\n|---|---|\n")
	for _, command := range g.Root.Leaves(true) {
		fmt.Fprintf(&b, "| [`%s`](#%[1]s) | %s |\n", command.Name, command.Help)
	}
	b.WriteString("\nEvery command takes these flags.\n")
	writeValues(&b, g.Root)
	for _, command := range g.Root.Leaves(true) {
		prose, examples := splitHelp(command)
		fmt.Fprintf(&b, "\n### %s\n\n`edkpack %s`\n\n%s\n", command.Name, command.Summary(), markdown(strings.TrimSpace(command.Help+"\n"+prose)))
		if delegate, ok := g.Delegates[command.Name]; ok {
			command = delegate
		}
		writeValues(&b, command)
		fmt.Fprintf(&b, "\n```sh\n%s\n```\n", examples)
	}
	testenv.Golden(t, file, []byte(b.String()))
}

func writeValues(b *strings.Builder, n *kong.Node) {
	b.WriteString("\n| Argument or flag | Meaning |\n|---|---|\n")
	for _, v := range n.Positional {
		fmt.Fprintf(b, "| `%s` | %s |\n", v.Summary(), markdown(v.Help))
	}
	for _, f := range slices.DeleteFunc(slices.Clone(n.Flags), func(f *kong.Flag) bool { return f.Hidden }) {
		help := markdown(f.Help)
		if f.IsCumulative() {
			help += " It may be repeated."
		}
		for _, name := range f.Envs {
			help += " Default: `$" + name + "`."
		}
		fmt.Fprintf(b, "| `%s` | %s |\n", f, help)
	}
}

func markdown(text string) string {
	return strings.NewReplacer("|", `\|`, "*", `\*`, "<", `\<`, "$", `\$`).Replace(text)
}
