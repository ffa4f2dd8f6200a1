package archive

import (
	"bufio"
	"io"
	"io/fs"
	"sync"

	"github.com/klauspost/compress/flate"
)

// inflater is reused whole. The zip package's own makes a new buffer for each
// member, and one so small that most members take several reads.
type inflater struct {
	source *bufio.Reader
	flate  io.ReadCloser
}

var inflaters = sync.Pool{New: func() any {
	source := bufio.NewReaderSize(nil, 32<<10)
	return &inflater{source, flate.NewReader(source)}
}}

// inflation is one member's use of an inflater, which ends at the first Close.
type inflation struct{ lent *inflater }

func inflate(r io.Reader) io.ReadCloser {
	in := inflaters.Get().(*inflater)
	in.source.Reset(r)
	_ = in.flate.(flate.Resetter).Reset(in.source, nil) // it cannot fail
	return &inflation{in}
}

func (i *inflation) Read(p []byte) (int, error) {
	if i.lent == nil {
		return 0, fs.ErrClosed
	}
	return i.lent.flate.Read(p)
}

func (i *inflation) Close() error {
	if i.lent != nil {
		inflaters.Put(i.lent)
		i.lent = nil
	}
	return nil
}
