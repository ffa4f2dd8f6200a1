package journal

import "sync/atomic"

// aheadBytes is how much is written between two early flushes.
const aheadBytes = 16 << 20

// flusher keeps the disk busy while the processor unpacks, so that the flush
// before the commit finds little left to do.
type flusher struct {
	written atomic.Int64
	wanted  chan struct{}
	result  chan error
}

func startFlusher(disk Disk) *flusher {
	f := &flusher{wanted: make(chan struct{}), result: make(chan error, 1)}
	go func() {
		var err error
		for range f.wanted {
			// The system reports a failed write only once, so the first error must be kept.
			if err == nil {
				err = disk.FlushAhead()
			}
		}
		f.result <- err
	}()
	return f
}

// count asks for a flush when one is due, unless one is under way.
func (f *flusher) count(bytes int) {
	if f.written.Add(int64(bytes)) >= aheadBytes {
		select {
		case f.wanted <- struct{}{}:
			f.written.Store(0)
		default:
		}
	}
}

func (f *flusher) stop() error {
	close(f.wanted)
	return <-f.result
}
