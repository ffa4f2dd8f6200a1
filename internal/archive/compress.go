package archive

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"runtime"
	"sync"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zip"
	"golang.org/x/sync/errgroup"
)

const (
	// level is the fastest that stays within 5% of zip's default size on source code.
	level = 4
	// blockSize is how much of a member one core compresses at a time.
	blockSize = 256 << 10
	// dictSize is how far back deflate can refer.
	dictSize = 32 << 10
	// window is how many blocks may be under way. It is what bounds the memory.
	window = 64
	// maxWorkers is where the one goroutine that writes stops keeping up.
	maxWorkers = 12
)

// block is a whole member, or a piece of a large one.
type block struct {
	member      *Member
	first, last bool
	// in is the end of the previous block, dict bytes long, and then this one.
	// It is empty for a whole member, which its worker reads.
	in   []byte
	dict int
	size int
	// crc is the sum of the member up to the end of this block.
	crc    uint32
	method uint16
	out    bytes.Buffer
	done   chan struct{}
}

// pipeline cuts members into blocks, which workers compress in any order.
type pipeline struct {
	work, ordered chan *block
	spare         sync.Pool
}

// compress gives emit the blocks of all members, in order.
func compress(ctx context.Context, members []Member, emit func(*block) error) error {
	p := &pipeline{work: make(chan *block, window), ordered: make(chan *block, window)}
	group, ctx := errgroup.WithContext(ctx)
	start := func(stage func() error) { group.Go(func() error { return guard(stage) }) }
	start(func() error {
		defer close(p.work)
		defer close(p.ordered)
		for i := range members {
			if err := p.cut(ctx, &members[i]); err != nil {
				return err
			}
		}
		return nil
	})
	for range min(runtime.GOMAXPROCS(0), maxWorkers) {
		start(func() error { return p.deflateAll(ctx) })
	}
	start(func() error {
		for b := range p.ordered {
			select {
			case <-b.done:
			case <-ctx.Done():
				return ctx.Err()
			}
			if err := emit(b); err != nil {
				return err
			}
			p.spare.Put(b)
		}
		return nil
	})
	return group.Wait()
}

// guard turns a panic into an error, since no caller can recover from one in
// another goroutine, and it would leave a half-written file behind.
func guard(stage func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal error while compressing: %v", p)
		}
	}()
	return stage()
}

func (p *pipeline) newBlock(m *Member) *block {
	b, ok := p.spare.Get().(*block)
	if !ok {
		b = &block{done: make(chan struct{}, 1)}
	}
	b.out.Reset()
	*b = block{member: m, method: zip.Deflate, in: b.in[:0], out: b.out, done: b.done}
	return b
}

func (p *pipeline) submit(ctx context.Context, b *block) error {
	for _, queue := range [...]chan *block{p.ordered, p.work} {
		select {
		case queue <- b:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

func (p *pipeline) cut(ctx context.Context, m *Member) error {
	if m.Size <= blockSize {
		b := p.newBlock(m)
		b.first, b.last, b.size = true, true, int(m.Size)
		return p.submit(ctx, b)
	}
	content, err := m.open()
	if err != nil {
		return err
	}
	defer content.Close()
	var dict []byte
	var crc uint32
	for left := m.Size; left > 0; left -= blockSize {
		b := p.newBlock(m)
		b.first, b.last, b.size, b.dict = left == m.Size, left <= blockSize, int(min(left, blockSize)), len(dict)
		if cap(b.in) == 0 {
			b.in = make([]byte, dictSize+blockSize+1)
		}
		b.in = b.in[:b.dict+b.size]
		copy(b.in, dict)
		if err := m.read(content, b.in[b.dict:], b.last); err != nil {
			return err
		}
		crc = crc32.Update(crc, crc32.IEEETable, b.in[b.dict:])
		b.crc, dict = crc, append(dict[:0], b.in[len(b.in)-dictSize:]...)
		if err := p.submit(ctx, b); err != nil {
			return err
		}
	}
	return nil
}

func (m *Member) open() (io.ReadCloser, error) {
	if m.FS == nil {
		return io.NopCloser(bytes.NewReader(m.Data)), nil
	}
	return m.FS.Open(m.Source)
}

// read fills p. For the last piece it asks for a byte more, in p's spare
// capacity: that notices a file that grew, and makes an archive check its sum.
func (m *Member) read(content io.Reader, p []byte, last bool) error {
	want := len(p)
	if last {
		p = p[:want+1]
	}
	n, err := io.ReadFull(content, p)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return err
	}
	if n != want {
		return fmt.Errorf("%s changed while it was being packed", m.Name)
	}
	return nil
}

func (p *pipeline) deflateAll(ctx context.Context) error {
	var w worker
	for b := range p.work {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := w.process(b); err != nil {
			return err
		}
		b.done <- struct{}{}
	}
	return nil
}

// worker holds what one goroutine reuses from block to block.
type worker struct {
	deflater *flate.Writer
	buffer   []byte
}

func (w *worker) process(b *block) (err error) {
	if w.deflater == nil {
		w.buffer = make([]byte, blockSize+1)
		if w.deflater, err = flate.NewWriter(nil, level); err != nil {
			return err
		}
	}
	if len(b.in) > 0 {
		return w.deflate(b, b.in[:b.dict], b.in[b.dict:])
	}
	content, err := b.member.open()
	if err != nil {
		return err
	}
	defer content.Close()
	data := w.buffer[:b.size]
	if err := b.member.read(content, data, true); err != nil {
		return err
	}
	b.crc = crc32.ChecksumIEEE(data)
	if err := w.deflate(b, nil, data); err != nil || b.out.Len() < len(data) {
		return err
	}
	b.method = zip.Store
	b.out.Reset()
	b.out.Write(data)
	return nil
}

// emptyBlock is a piece of a deflate stream that stands for nothing.
const emptyBlock = "\x00\x00\x00\xff\xff"

// deflate ends each block on a byte, so that the blocks join into one stream.
func (w *worker) deflate(b *block, dict, data []byte) error {
	w.deflater.ResetDict(&b.out, dict)
	finish := w.deflater.Flush
	if b.last {
		finish = w.deflater.Close
	}
	if _, err := w.deflater.Write(data); err != nil {
		return err
	}
	if err := finish(); err != nil {
		return err
	}
	// A huge run of zeros looks just like an attack, so it is padded up to the
	// ratio that a Reader accepts. That costs half a percent of its size.
	if short := len(data)/MaxRatio + 1 - b.out.Len(); short > 0 {
		padded := append(bytes.Repeat([]byte(emptyBlock), short/len(emptyBlock)+1), b.out.Bytes()...)
		b.out.Reset()
		b.out.Write(padded)
	}
	return nil
}
