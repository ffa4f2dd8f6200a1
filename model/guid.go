package model

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/google/uuid"
)

// GUID is a globally unique identifier. Its bytes are in the order in which the
// registry form spells them, not the mixed-endian order of EFI_GUID in memory.
type GUID [16]byte

// ParseGUID reads the registry form (8-4-4-4-12 digits) or the C initialiser
// that DEC files use.
func ParseGUID(s string) (GUID, error) {
	s = strings.TrimSpace(s)
	if strings.Contains(s, ",") {
		return parseInitialiser(s)
	}
	g, err := uuid.Parse(s)
	if err != nil || len(s) != registryLength {
		return GUID{}, fmt.Errorf("%q is not a GUID of 8-4-4-4-12 hexadecimal digits", s)
	}
	return GUID(g), nil
}

const registryLength = 36

func parseInitialiser(s string) (GUID, error) {
	widths := [...]int{4, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1}
	fields := strings.Split(s, ",")
	if len(fields) != len(widths) {
		return GUID{}, fmt.Errorf("a GUID in C form has %d numbers, and this one has %d", len(widths), len(fields))
	}
	if s[0] != '{' || strings.Count(s, "{") != strings.Count(s, "}") {
		return GUID{}, fmt.Errorf("a GUID in C form needs its braces: %s", GUID{}.Initialiser())
	}
	raw := make([]byte, 0, len(GUID{}))
	for i, field := range fields {
		field = strings.Trim(field, "{} \t")
		n, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(field), "0x"), 16, 8*widths[i])
		if err != nil {
			return GUID{}, fmt.Errorf("field %d of the GUID, %q, is not a hexadecimal number of %d bits", i+1, field, 8*widths[i])
		}
		raw = append(raw, binary.BigEndian.AppendUint64(nil, n)[8-widths[i]:]...)
	}
	return GUID(raw), nil
}

// derivedSpace is the RFC 4122 name space of derived GUIDs. Changing it would
// change the identity of what users have published.
var derivedSpace = uuid.MustParse("8f1d6c1e-5b0a-4c57-9d43-6a2e7b90c4d1")

// DeriveGUID returns a GUID that depends on nothing but the given names.
func DeriveGUID(names ...string) GUID {
	return GUID(uuid.NewSHA1(derivedSpace, []byte(strings.Join(names, "\x00"))))
}

// IsZero reports whether g is unset.
func (g GUID) IsZero() bool { return g == GUID{} }

// String returns the registry form in upper case.
func (g GUID) String() string { return strings.ToUpper(uuid.UUID(g).String()) }

// Initialiser returns the C form, as a DEC file declares it.
func (g GUID) Initialiser() string {
	h := hex.EncodeToString(g[:])
	tail := make([]string, 8)
	for i := range tail {
		tail[i] = "0x" + h[16+2*i:18+2*i]
	}
	return "{ 0x" + h[:8] + ", 0x" + h[8:12] + ", 0x" + h[12:16] + ", { " + strings.Join(tail, ", ") + " } }"
}

// MarshalText returns the registry form.
func (g GUID) MarshalText() ([]byte, error) { return []byte(g.String()), nil }

// UnmarshalText reads what [ParseGUID] reads.
func (g *GUID) UnmarshalText(text []byte) (err error) {
	*g, err = ParseGUID(string(text))
	return err
}

// ID names one package, module or distribution. In a reference, an empty
// Version accepts any.
type ID struct {
	GUID    GUID    `json:"guid,omitzero"`
	Version Version `json:"version,omitempty"`
	// Spelling is the GUID in its author's letter case, where that is not upper
	// case. UPT compares GUIDs as text. It is ignored once GUID has changed.
	Spelling string `json:"guidSpelling,omitempty"`
}

// ParseID reads a GUID, remembering its letter case, and pairs it with v.
func ParseID(guid string, v Version) (ID, error) {
	g, err := ParseGUID(guid)
	id := ID{GUID: g, Version: v}
	if guid = strings.TrimSpace(guid); guid != g.String() && strings.EqualFold(guid, g.String()) {
		id.Spelling = guid
	}
	return id, err
}

// GUIDText returns the registry form in its author's letter case.
func (id ID) GUIDText() string {
	text := id.GUID.String()
	if strings.EqualFold(id.Spelling, text) {
		return id.Spelling
	}
	return text
}

// Accepts reports whether other is what the reference id asks for.
func (id ID) Accepts(other ID) bool {
	return id.GUID == other.GUID && (id.Version == "" || id.Version.Compare(other.Version) == 0)
}
