package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/edkpack/edkpack/internal/complete"
	"github.com/edkpack/edkpack/internal/testenv"
)

func mustGrammar(t *testing.T) complete.Grammar {
	t.Helper()
	g, err := grammar()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestComplete(t *testing.T) {
	g := mustGrammar(t)
	for line, want := range map[string]string{
		"co":                                   "words convert completion",
		"_":                                    "words",
		"--quiet pa":                           "words pack",
		"--ver":                                "words --verbose --version",
		"convert --t":                          "words --to --template",
		"convert --qu":                         "words --quiet",
		"convert --to p":                       "words pkg pdsc",
		"convert --to=j":                       "words --to=json",
		"convert --to=json ":                   "files",
		"convert --pin a b ":                   "files",
		"convert --pin=":                       "words",
		"convert --output=a":                   "files",
		"convert -o --to ":                     "files",
		"convert -- --t":                       "files",
		"convert --nonsense -w ":               "folders",
		"convert -wdir ":                       "files",
		"convert pack --to y":                  "words yaml",
		"pack --to ":                           "words dist far pack",
		"install -fw ":                         "folders",
		"install --relocate ":                  "words",
		"diff a ":                              "files",
		"eval ":                                "words",
		"eval -t B":                            "words BOOLEAN",
		"check --disable syntax,duplicate-gui": "words syntax,duplicate-guid",
		"upt --use":                            "words --use-guided-paths",
		"upt -i ":                              "files",
		"completion ":                          "words bash zsh fish powershell",
	} {
		words := strings.Split(line, " ")
		answer := g.Complete(words[:len(words)-1], words[len(words)-1])
		got := string(answer.Kind)
		for _, c := range answer.Candidates {
			got += " " + c.Word
		}
		if got != want {
			t.Errorf("%q gives %q, not %q", line, got, want)
		}
	}
}

func TestCompletedValuesNameWhatExists(t *testing.T) {
	g := mustGrammar(t)
	for key := range g.Values {
		if !slices.ContainsFunc(g.Root.Children, func(n *kong.Node) bool {
			return slices.ContainsFunc(n.Values(), func(v *kong.Value) bool { return n.Name+" "+v.Name == key })
		}) {
			t.Errorf("no command has %q", key)
		}
	}
}

// typist types lines into an interactive shell on a terminal, so that the
// shell's own line editor does the completing.
const typist = `
import os, pty, signal, sys
signal.alarm(120)
pid, terminal = pty.fork()
if pid == 0:
    os.execvp(sys.argv[1], sys.argv[1:])
for line in sys.stdin:
    os.write(terminal, (line.rstrip("\n") + "\recho fin''ished\r").encode())
    seen = b""
    while b"finished" not in seen:
        seen += os.read(terminal, 4096)
    sys.stdout.buffer.write(seen)
os.kill(pid, signal.SIGKILL)
`

func TestCompletionInShells(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the test needs a pseudo-terminal")
	}
	cases := []struct{ typed, want string }{
		{"conv\t", "<convert>"},
		{"convert --temp\t", "<convert><--template>"},
		{"convert --to mer\t", "<convert><--to><mermaid>"},
		{"convert --to=mer\t", "<convert><--to=mermaid>"},
		{"convert --to=json Caf\t", "<convert><--to=json><Caf 1.dec>"},
		{`convert -o a\ b --to j` + "\t", "<convert><-o><a b><--to><json>"},
		{"convert --output=Caf\t", "<convert><--output=Caf 1.dec>"},
		{"convert -w Demo\t", "<convert><-w><DemoPkg>"},
		{"check --disable syntax,duplicate-gui\t", "<check><--disable><syntax,duplicate-guid>"},
		{"eval -t VO\t", "<eval><-t><VOID*>"},
		{"eval Caf\t", "<eval><Caf>"},
	}
	// Ctrl-A moves to the start of the completed line, which printf then shows.
	const show = "\x01printf '<%s>' "
	for shell, c := range map[string]struct{ flags, setup string }{
		"bash": {"--norc", `eval "$(edkpack completion bash)"`},
		"zsh":  {"-f", `bindkey -e; autoload compinit; compinit -uD; eval "$(edkpack completion zsh)"`},
		"fish": {"--no-config", "edkpack completion fish | source"},
	} {
		t.Run(shell, func(t *testing.T) {
			t.Parallel()
			lines := []string{c.setup}
			for _, c := range cases {
				lines = append(lines, "edkpack "+c.typed+show)
			}
			out := typeInto(t, lines, testenv.Tool(t, shell), c.flags)
			shown := regexp.MustCompile(`<edkpack>((?:<[^>]*>)+)`).FindAllStringSubmatch(out, -1)
			if len(shown) != len(cases) {
				t.Fatalf("%d of %d lines ran:\n%q", len(shown), len(cases), out)
			}
			for i, c := range cases {
				if got := strings.ReplaceAll(shown[i][1], "/", ""); got != c.want {
					t.Errorf("%q gives %s, not %s", c.typed, got, c.want)
				}
			}
		})
	}
}

// typeInto returns all that a shell shows, in a folder with a few files.
func typeInto(t *testing.T, lines []string, shell ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), testenv.Tool(t, "python3"), append([]string{"-c", typist}, shell...)...)
	cmd.Dir = t.TempDir()
	for _, name := range []string{"Caf 1.dec", "Demo.dist", "DemoPkg/Demo.dec"} {
		testenv.WriteFile(t, filepath.Join(cmd.Dir, name), nil)
	}
	cmd.Env = append(os.Environ(), "TERM=dumb", "INPUTRC="+os.DevNull, "HISTFILE="+os.DevNull,
		"XDG_CONFIG_HOME="+t.TempDir(), "XDG_DATA_HOME="+t.TempDir())
	cmd.Stdin = strings.NewReader(strings.Join(lines, "\n") + "\n")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v:\n%q", err, out)
	}
	return string(out)
}
