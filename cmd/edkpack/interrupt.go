package main

import (
	"context"
	"os"
)

// interruptible starts work that writes nothing, and that a signal therefore
// ends at once. Once end has returned, it is safe to write.
func (a *app) interruptible() (end func()) {
	stop := context.AfterFunc(a.ctx, func() { a.exit(context.Canceled) })
	return func() {
		if !stop() {
			a.exit(context.Canceled)
		}
	}
}

// exit ends the program from any goroutine, and leaves nothing behind.
func (a *app) exit(err error) {
	a.staying.Lock()
	a.removeSpool()
	if a.idle != nil {
		a.idle.Close()
	}
	os.Exit(a.finish(err))
}

// stay runs a step that [app.exit] must not cut short.
func (a *app) stay(step func()) {
	a.staying.Lock()
	defer a.staying.Unlock()
	step()
}
