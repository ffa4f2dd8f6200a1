package expr

import (
	"errors"
	"flag"
	"log"
	"os"
	"strings"
	"testing"
)

// TestMain seeds the property tests; -rapid.seed overrides it.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}

const (
	exampleRegistry = "11223344-5566-7788-99AA-BBCCDDEEFF00"
	exampleC        = "{0x11223344, 0x5566, 0x7788, {0x99, 0xaa, 0xbb, 0xcc, 0xdd, 0xee, 0xff, 0x00}}"
	exampleBytes    = "{0x44, 0x33, 0x22, 0x11, 0x66, 0x55, 0x88, 0x77, 0x99, 0xaa, 0xbb, 0xcc, 0xdd, 0xee, 0xff, 0x00}"
	exampleHex      = "443322116655887799aabbccddeeff00"
)

var exampleGUIDs = map[string][16]byte{
	"gExample": {0x11, 0x22, 0x33, 0x44, 0x55, 0x66, 0x77, 0x88, 0x99, 0xAA, 0xBB, 0xCC, 0xDD, 0xEE, 0xFF, 0x00},
	"A":        {15: 0xA},
	"B":        {15: 0xB},
	"C":        {15: 0xC},
}

type pcd struct {
	text string
	typ  Type
}

var exampleEnv = envOf(map[string]pcd{
	"gTs.Ten":    {"10", Uint8},
	"gTs.Twenty": {"gTs.Ten * 2", Uint32},
	"gTs.On":     {"1", Boolean},
	"gTs.Sig":    {"'AB'", Uint16},
	"gTs.Name":   {`"abc"`, Pointer},
	"gTs.Word":   {"abc", Pointer},
	"gTs.Sized":  {"UINT16(1)", Pointer},
	"gTs.Guid":   {"{GUID(gExample)}", Pointer},
	"gTs.Big":    {"256", Uint8},
	"gTs.Outer":  {"gTs.Big", Uint32},
	"gTs.Broken": {"1 +", Uint8},
	"gTs.Macro":  {"$(SIZE)", Uint8},
	"gTs.Offset": {"OFFSET_OF(A)", Uint8},
	"gTs.Ping":   {"gTs.Pong", Uint8},
	"gTs.Pong":   {"1 + gTs.Ping", Uint8},
})

func envOf(pcds map[string]pcd) Env {
	return Env{
		PCD: func(name string) (string, Type, bool) {
			p, ok := pcds[name]
			return p.text, p.typ, ok
		},
		GUID: func(name string) ([16]byte, bool) {
			g, ok := exampleGUIDs[name]
			return g, ok
		},
	}
}

func exampleName(g [16]byte) (string, bool) {
	for name, value := range exampleGUIDs {
		if value == g {
			return name, true
		}
	}
	return "", false
}

// tester is what testing.T and rapid.T have in common.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must[T any](t tester, parse func(string) (T, error), text string) T {
	t.Helper()
	parsed, err := parse(text)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return parsed
}

// A fault is an input in which § marks the place of the error.
type fault struct {
	marked  string
	kind    error
	message string
}

func testFaults(t *testing.T, run func(text string) error, faults []fault) {
	t.Helper()
	for _, f := range faults {
		before, after, _ := strings.Cut(f.marked, "§")
		wantError(t, f, run(before+after), len(before))
	}
}

func wantError(t *testing.T, f fault, err error, offset int) {
	t.Helper()
	got, ok := errors.AsType[*Error](err)
	if !ok || !errors.Is(err, f.kind) || got.Offset != offset || !strings.Contains(got.Message, f.message) {
		t.Errorf("%.80s: got %v (%v), want %v at column %d with %q", f.marked, err, errors.Unwrap(err), f.kind, offset+1, f.message)
	}
}

func errorOf[T any](parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		_, err := parse(text)
		return err
	}
}
