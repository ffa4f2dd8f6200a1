package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/internal/testenv"
)

var (
	shellBlock   = regexp.MustCompile("(?ms)^```sh\n(.*?)^```$")
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	archiveSize  = regexp.MustCompile(`[\d.]+ kB`)
	promptedLine = regexp.MustCompile(`(?m)^\$ (.*\n)`)
)

// goStandIn makes the README's lines use the program under test. CI runs "go
// test" and "go install" themselves.
const goStandIn = `go() {
	case "$1 $2" in
	"run ./cmd/edkpack") shift 2; edkpack "$@" ;;
	"test ./..." | "install ./cmd/edkpack") ;;
	*) false ;;
	esac
}
`

func TestREADME(t *testing.T) {
	script := goStandIn + "set -ex\n"
	for _, block := range shellBlock.FindAllStringSubmatch(readPage(t, filepath.Join(testenv.Root(), "README.md")), -1) {
		script += block[1]
	}
	runInShell(t, script+"test -f DemoPkg.dist\n")
}

// TestWalkThroughs runs each page's commands in one shell, and holds the page to what they print.
func TestWalkThroughs(t *testing.T) {
	testenv.Tool(t, "jq")
	testenv.Tool(t, "perl")
	for _, use := range []string{"publish", "install", "migrate"} {
		t.Run(use, func(t *testing.T) {
			file := filepath.Join(testenv.Root(), "docs", "walkthrough-"+use+".md")
			page := readPage(t, file)
			// An archive with a new GUID differs by a few bytes from run to run.
			if now := replay(t, page); archiveSize.ReplaceAllString(now, "") != archiveSize.ReplaceAllString(page, "") {
				testenv.Golden(t, file, []byte(now))
			}
		})
	}
}

// replay returns a page with what its commands print now.
func replay(t *testing.T, page string) string {
	var script strings.Builder
	for _, line := range promptedLine.FindAllStringSubmatch(page, -1) {
		script.WriteString(line[1] + "printf '\\0'\n")
	}
	printed := runInShell(t, script.String())
	return consoleBlock.ReplaceAllStringFunc(page, func(block string) string {
		var b strings.Builder
		for _, line := range promptedLine.FindAllString(block, -1) {
			var output string
			output, printed, _ = strings.Cut(printed, "\x00")
			b.WriteString(line + output)
		}
		return "```console\n" + b.String() + "```"
	})
}

// runInShell runs a script beside a copy of the examples, and returns all that it printed.
func runInShell(t *testing.T, script string) string {
	if runtime.GOOS == "windows" {
		t.Skip("the manual shows a POSIX shell")
	}
	shell := exec.CommandContext(t.Context(), testenv.Tool(t, "bash"), "-c", script)
	shell.Dir = t.TempDir()
	shell.Env = []string{"PATH=" + os.Getenv("PATH"), "SOURCE_DATE_EPOCH=1790000000"}
	if err := os.CopyFS(filepath.Join(shell.Dir, "examples"), os.DirFS(filepath.Join(testenv.Root(), "examples"))); err != nil {
		t.Fatal(err)
	}
	printed, err := shell.CombinedOutput()
	if err != nil {
		t.Fatalf("%v:\n%s", err, printed)
	}
	// Generated manifests end their lines as Windows does, which a page cannot show.
	return strings.ReplaceAll(string(printed), "\r", "")
}

func readPage(t *testing.T, file string) string {
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

var markdownLink = regexp.MustCompile(`\]\(([^):]+)\)`)

func TestLinksInTheManual(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(testenv.Root(), "docs", "*.md"))
	for _, page := range append(pages, filepath.Join(testenv.Root(), "README.md")) {
		for _, link := range markdownLink.FindAllStringSubmatch(readPage(t, page), -1) {
			name, anchor, _ := strings.Cut(link[1], "#")
			target := page
			if name != "" {
				target = filepath.Join(filepath.Dir(page), name)
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !hasHeading(readPage(t, target), anchor) {
				t.Errorf("%s: %s leads nowhere", filepath.Base(page), link[1])
			}
		}
	}
}

var notInAnchors = regexp.MustCompile(`^#+ |[^\w -]`)

func hasHeading(page, anchor string) bool {
	for line := range strings.Lines(strings.ToLower(page)) {
		if line[0] == '#' && strings.ReplaceAll(notInAnchors.ReplaceAllString(line, ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}
