package journal

import (
	"context"
	"io"
	"time"
)

const lockRetry = 25 * time.Millisecond

// Lock gives this process a tree to itself until the result is closed, or the
// process ends in any way. If it has to wait, it calls waiting once.
func Lock(ctx context.Context, dir string, waiting func()) (io.Closer, error) {
	for first := true; ; first = false {
		if lock, err := tryLock(dir); lock != nil || err != nil {
			return lock, err
		}
		if first && ctx.Err() == nil {
			waiting()
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(lockRetry):
		}
	}
}
