package model

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Version is a release's version as its author wrote it. Most are decimals such
// as 1.08, but real trees also hold 1.2.3, 0x10 and 2.0-beta.
type Version string

var leadingDecimal = regexp.MustCompile(`^\d+(\.\d+)?`)

// Decimal returns the nearest decimal, for formats that allow nothing else:
// the leading number, or 0 when there is none.
func (v Version) Decimal() Version {
	if n, ok := Number(v).Uint(); ok && strings.ContainsAny(string(v), "xX") {
		return Version(strconv.FormatUint(n, 10))
	}
	return Version(cmp.Or(leadingDecimal.FindString(strings.TrimLeft(string(v), "vV")), "0"))
}

// Compare orders two versions by their numbers, part by part, so that 1.0
// equals 1.00 and 1.10 follows 1.9. A suffix such as -rc1 precedes its release.
func (v Version) Compare(w Version) int {
	a, aSuffix := v.parts()
	b, bSuffix := w.parts()
	if c := cmp.Or(compareParts(a, b), cmp.Compare(min(len(bSuffix), 1), min(len(aSuffix), 1))); c != 0 {
		return c
	}
	return compareParts(strings.Split(aSuffix, "."), strings.Split(bSuffix, "."))
}

func (v Version) parts() (numbers []string, suffix string) {
	if _, ok := Number(v).Uint(); ok {
		return []string{string(v.Decimal())}, ""
	}
	s, _, _ := strings.Cut(strings.TrimLeft(string(v), "vV"), "+")
	suffix = strings.TrimLeft(s, "0123456789.")
	return strings.Split(strings.TrimSuffix(s, suffix), "."), strings.TrimPrefix(suffix, "-")
}

func compareParts(a, b []string) int {
	part := func(parts []string, i int) string {
		if i < len(parts) && parts[i] != "" {
			return parts[i]
		}
		return "0"
	}
	for i := range max(len(a), len(b)) {
		x, y := part(a, i), part(b, i)
		m, errX := strconv.ParseUint(x, 10, 64)
		n, errY := strconv.ParseUint(y, 10, 64)
		c := cmp.Compare(m, n)
		if errX != nil || errY != nil {
			c = strings.Compare(x, y)
		}
		if c != 0 {
			return c
		}
	}
	return 0
}

// Revision is a specification's revision: the major number in the upper 16 bits
// and the minor in the lower, so that 1.27 is 0x0001001B.
type Revision uint32

// ParseRevision reads the hexadecimal or the dotted form.
func ParseRevision(s string) (Revision, error) {
	if major, minor, dotted := strings.Cut(s, "."); dotted {
		hi, errHi := strconv.ParseUint(major, 10, 16)
		lo, errLo := strconv.ParseUint(minor, 10, 16)
		if errHi == nil && errLo == nil {
			return Revision(hi<<16 | lo), nil
		}
	} else if n, ok := Number(s).Uint(); ok && n>>32 == 0 {
		return Revision(n), nil
	}
	return 0, fmt.Errorf("%q is not a revision such as 0x0001001B or 1.27", s)
}

// ParseSpecRevision reads a UEFI or PI revision, whose minor number has two
// digits: 2.5 is 2.50.
func ParseSpecRevision(s string) (Revision, error) {
	if _, minor, _ := strings.Cut(s, "."); len(minor) == 1 {
		s += "0"
	}
	return ParseRevision(s)
}

// String returns the hexadecimal form.
func (r Revision) String() string { return fmt.Sprintf("0x%08X", uint32(r)) }

// Dotted returns the decimal form, with at least two digits after the point.
func (r Revision) Dotted() string { return fmt.Sprintf("%d.%02d", r>>16, r&0xFFFF) }

// MarshalText returns the hexadecimal form.
func (r Revision) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads what [ParseRevision] reads.
func (r *Revision) UnmarshalText(text []byte) (err error) {
	*r, err = ParseRevision(string(text))
	return err
}

// Number is an unsigned integer as its author spelled it, in decimal or after
// 0x. The empty Number is absent.
type Number string

// Uint returns the value, and whether n is a number at all.
func (n Number) Uint() (uint64, bool) {
	digits, base := string(n), 10
	if len(n) > 2 && strings.EqualFold(digits[:2], "0x") {
		digits, base = digits[2:], 16
	}
	value, err := strconv.ParseUint(digits, base, 64)
	return value, err == nil
}

// Equal reports whether n and m have one value, however they are spelled.
func (n Number) Equal(m Number) bool {
	a, okA := n.Uint()
	b, okB := m.Uint()
	return n == m || okA && okB && a == b
}
