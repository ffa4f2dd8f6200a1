package journal

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"sync"
)

// Digest is the SHA-256 of a file.
type Digest [sha256.Size]byte

// String returns the digest in lower-case hexadecimal.
func (d Digest) String() string { return hex.EncodeToString(d[:]) }

// MarshalText returns the digest as [Digest.String] does.
func (d Digest) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, d[:]), nil }

// UnmarshalText reads hexadecimal.
func (d *Digest) UnmarshalText(text []byte) error {
	if len(text) != hex.EncodedLen(len(d)) {
		return fmt.Errorf("a SHA-256 digest has %d digits", hex.EncodedLen(len(d)))
	}
	_, err := hex.Decode(d[:], text)
	return err
}

// Sum returns the digest of a file, and copies the file to w.
func Sum(fsys fs.FS, name string, w io.Writer) (Digest, error) {
	f, err := fsys.Open(name)
	if err != nil {
		return Digest{}, err
	}
	defer f.Close()
	return copyAndSum(w, f)
}

// SumOf returns the digest of all that r yields.
func SumOf(r io.Reader) (Digest, error) { return copyAndSum(io.Discard, r) }

var buffers = sync.Pool{New: func() any { return new([256 << 10]byte) }}

// copyAndSum fills its buffer before it writes, since a decompressor yields
// small pieces and most files then take one system call.
func copyAndSum(w io.Writer, r io.Reader) (Digest, error) {
	buffer := buffers.Get().(*[256 << 10]byte)
	defer buffers.Put(buffer)
	hash := sha256.New()
	for held := 0; ; {
		n, err := r.Read(buffer[held:])
		if err != nil && err != io.EOF {
			return Digest{}, err
		}
		if held += n; held > 0 && (held == len(buffer) || err != nil) {
			hash.Write(buffer[:held])
			if _, err := w.Write(buffer[:held]); err != nil {
				return Digest{}, err
			}
			held = 0
		}
		if err != nil {
			return Digest(hash.Sum(nil)), nil
		}
	}
}
