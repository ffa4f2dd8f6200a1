package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/edkpack/edkpack/internal/report"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func wantsColor(f *os.File) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && isTerminal(f) && enableEscapes(f)
}

// interactive reports whether there is someone to answer a question.
func (a *app) interactive() bool { return isTerminal(os.Stdin) && isTerminal(a.stderr) }

// ask returns the answer to a question. Without a terminal, or at Ctrl-C, it is empty.
func (a *app) ask(question string) (answer string) {
	if !a.interactive() || a.ctx.Err() != nil {
		return ""
	}
	fmt.Fprint(a.stderr, report.Safe(question), " ")
	lines := make(chan string, 1)
	go func() {
		defer close(lines)
		if line, err := a.stdin.ReadString('\n'); err == nil {
			lines <- strings.TrimSpace(line)
		}
	}()
	select {
	case answer = <-lines:
	case <-a.ctx.Done():
		fmt.Fprintln(a.stderr)
	}
	return answer
}

// confirm asks a question whose answer is no unless someone says yes.
func (a *app) confirm(question string) bool {
	answer := a.ask(question + " [y/N]")
	return strings.EqualFold(answer, "y") || strings.EqualFold(answer, "yes")
}

// progressDelay keeps the bar away from work that is over at once.
const progressDelay = 300 * time.Millisecond

// progress returns a function that shows how many bytes of a total are done, and
// one that clears the bar. Both are safe for concurrent use.
func (a *app) progress(label string) (update func(done, total int64), erase func()) {
	if a.Quiet || !isTerminal(a.stderr) {
		return func(int64, int64) {}, func() {}
	}
	var (
		mu    sync.Mutex
		bar   *progressbar.ProgressBar
		start = time.Now()
	)
	// A bar that cannot be drawn must not stop the work.
	update = func(done, total int64) {
		mu.Lock()
		defer mu.Unlock()
		if bar == nil && total > 0 && time.Since(start) > progressDelay {
			bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(a.stderr), progressbar.OptionSetDescription(label),
				progressbar.OptionSetPredictTime(false), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
		}
		if bar != nil {
			_ = bar.Set64(done)
		}
	}
	return update, func() {
		mu.Lock()
		defer mu.Unlock()
		if bar != nil {
			_ = bar.Clear()
			bar = nil
		}
	}
}
