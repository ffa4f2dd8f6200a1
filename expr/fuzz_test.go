package expr

import (
	"errors"
	"reflect"
	"slices"
	"testing"
)

// fuzzText checks what parse accepts, and that what it refuses has a place.
func fuzzText[T any](f *testing.F, parse func(string) (T, error), check func(t *testing.T, text string, parsed T), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		// Printing adds spaces, which could take a long text past the limit.
		if len(text) > MaxLength/8 {
			t.Skip()
		}
		parsed, err := parse(text)
		if checkPlace(t, err, len(text)); err == nil {
			check(t, text, parsed)
		}
	})
}

func checkPlace(t *testing.T, err error, length int) {
	t.Helper()
	if e, ok := errors.AsType[*Error](err); err != nil && (!ok || e.Offset < 0 || e.Offset > length) {
		t.Fatalf("%#v is no error at a place in %d bytes", err, length)
	}
}

func FuzzParse(f *testing.F) {
	fuzzText(f, Parse, func(t *testing.T, text string, e *Expr) {
		checkRoundTrip(t, e)
		for typ := Auto; typ <= Pointer; typ++ {
			_, err := e.Eval(typ, exampleEnv)
			checkPlace(t, err, len(text))
		}
		tokens, _ := scan(text, valueWords)
		if tree, err := parseTree(tokens); err != nil || !reflect.DeepEqual(tree, e.root) {
			t.Fatalf("the grammar and its short cut disagree: %v", err)
		}
	}, "0x10", "TRUE", "{1, 0x2}", `L"a\x41\n" == L'b'`, "(gTs.Ten << 2) % 3 ? ~1 & 7 : NOT $(M)", `X64 not in "a b"`,
		"{LABEL(A) UINT16(OFFSET_OF(A)), GUID("+exampleC+")}", exampleRegistry, `{CODE(/*(*/ ')'), DEVICE_PATH("a")}`)
}

func FuzzParseRange(f *testing.F) {
	fuzzText(f, ParseRange, func(t *testing.T, _ string, r *Range) { checkRange(t, r) },
		"1 - 0x8", "NOT (GE 1) AND (LE 5) OR XOR 3", "1 xor !2 && < 7")
}

func FuzzParseRangeCondition(f *testing.F) {
	fuzzText(f, parseCondition, func(t *testing.T, _ string, r *Range) { checkRange(t, r) },
		"NOT(g.P GE 1) AND (g.P LE 10) OR (g.P XOR 3)")
}

func FuzzParseList(f *testing.F) {
	fuzzText(f, ParseList, func(t *testing.T, _ string, list *List) {
		if again := must(t, ParseList, list.String()); !slices.Equal(again.Values(), list.Values()) {
			t.Fatalf("%s is read back as %s", list, again)
		}
	}, "1, 0x2 TRUE")
}

func FuzzParseDepex(f *testing.F) {
	fuzzText(f, ParseDepex, func(t *testing.T, _ string, d *Depex) { checkDepexRoundTrip(t, d) },
		"SOR A AND NOT (B OR TRUE) END", "BEFORE "+exampleC, "PUSH "+exampleRegistry+" OR gTs.Guid AND $(M)")
}

func FuzzDecodeDepex(f *testing.F) {
	f.Add(assemble(f, "09 02<A> 06 03 05 07 04 08"))
	f.Add(assemble(f, "00<E> 08"))
	f.Fuzz(func(t *testing.T, code []byte) {
		d, err := DecodeDepex(code, exampleName)
		if checkPlace(t, err, len(code)); err != nil {
			return
		}
		if got, err := must(t, ParseDepex, d.String()).Compile(DXE, exampleEnv); err != nil || !slices.Equal(got, code) {
			t.Fatalf("%s compiles to %x, %v", d, got, err)
		}
	})
}
