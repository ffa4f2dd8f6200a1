package expr

import (
	"encoding/hex"
	"errors"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/edkpack/edkpack/internal/testenv"
)

func TestValuesMatchBaseTools(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "expected/pcd-values.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	if len(rows) < 630 {
		t.Fatalf("the table has only %d rows", len(rows))
	}
	for _, row := range rows {
		fields := strings.Split(row, "\t")
		typ, ok := ParseType(fields[0])
		value, err := Eval(fields[1], typ, Env{})
		got := value.String()
		if typ == Pointer {
			got = hex.EncodeToString(value.Bytes())
		}
		if !ok || err != nil || got != fields[2] {
			t.Errorf("%s: got %s, %v", row, got, err)
		}
		checkRoundTrip(t, must(t, Parse, fields[1]))
	}
}

func testValues(t *testing.T, typ Type, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		if got, err := Eval(text, typ, exampleEnv); err != nil || got.String() != want {
			t.Errorf("%s as %s = %v, %v; want %s", text, typ, got, err, want)
		}
		checkRoundTrip(t, must(t, Parse, text))
	}
}

func TestArithmetic(t *testing.T) {
	testValues(t, Auto, map[string]string{
		"0X1f": "0x1f", "010": "0xa", "18446744073709551615": "0xffffffffffffffff",
		"7 + 2": "0x9", "7 - 2": "0x5", "7 * 2": "0xe", "7 / 2": "0x3", "7 % 2": "0x1",
		"6 << 2": "0x18", "6 >> 1": "0x3", "6 & 3": "0x2", "6 | 3": "0x7",
		"6 ^ 3": "0x5", "6 XOR 3": "0x5", "6 xor 3": "0x5",
		"+5": "0x5", "- -5": "0x5", "0xFF & ~0x0F": "0xf0", "TRUE + TRUE": "0x2", "TRUE | 2": "0x3",
		"1 ? 2 : 3": "0x2", "0?2:3": "0x3", "1 ? 0 ? 2 : 3 : 4": "0x3",
		"UINT8(1 + 2) * 2": "0x6", `UINT32("AB")`: "0x4241", "1 +\r\n\t2": "0x3",

		// Only the result has to fit.
		"1 - 2 + 3": "0x2", "(1 << 64) - 1": "0xffffffffffffffff", "0 << 9999999999": "0x0", "5 >> 9999999999": "0x0",
		"-7 / 2 + 10": "0x6", "-7 % 2": "0x1", "7 % -2 + 10": "0x9",
	})
}

func TestPrecedence(t *testing.T) {
	testValues(t, Uint8, map[string]string{
		"!0 * 5": "0x5", "2 + 3 * 4": "0xe", "2 + 7 % 4": "0x5", "8 - 4 / 2": "0x6", "1 << 1 + 1": "0x4",
		"3 < 1 << 2": "0x1", "0 == 1 < 0": "0x1", "2 & 2 == 2": "0x0", "1 ^ 3 & 2": "0x3", "1 | 1 ^ 1": "0x1",
		"0 && 0 | 1": "0x0", "1 || 0 && 0": "0x1", "1 || 0 ? 5 : 6": "0x5",
		"10 - 3 - 2": "0x5", "16 / 4 / 2": "0x2", "1 + 2 * 3 - 4 << 1": "0x6",

		// As the build groups them, against the specification.
		"FALSE AND TRUE XOR TRUE": "0x0", "1 ? 2 : 0 ? 3 : 4": "0x3",
	})
}

func TestComparisons(t *testing.T) {
	// The results for a left operand that is less, equal and greater.
	for spellings, want := range map[string]string{
		"< LT": "TFF", "<= LE": "TTF", "> GT": "FFT", ">= GE": "FTT", "== EQ": "FTF", "!= NE": "TFT",
	} {
		for op := range strings.FieldsSeq(spellings) {
			for _, ordered := range [][3]string{
				{"1", "2", "0x10"}, {"FALSE", "TRUE", "2"}, {`"thirty"`, `"thirty1"`, `'zero'`},
				{`L"z"`, `L"Ā"`, `L'ā'`}, {"{1}", "{1, 0}", "{2}"},
			} {
				for i, left := range ordered {
					testValues(t, Auto, map[string]string{left + " " + op + " " + ordered[1]: boolText(want[i] == 'T')})
				}
			}
		}
	}
}

func TestConditions(t *testing.T) {
	for want, conditions := range map[bool][]string{
		true: {
			"TRUE", "True", "true", "2", "!0", "NOT FALSE", "not False", "1 && 2", "1 AND 1", "1 and 1",
			"0 || 2", "1 OR 0", "0 or 1", "TRUE XOR FALSE", `"a" == 'a'`, `"1" != 1`, `X64 == "X64"`,
			`"X64" IN "IA32 X64"`, `X64 in "X64"`, `"X6" NOT IN "IA32 X64"`, `L"a" not in L"b"`,
			`"a" == {0x61, 0}`, exampleRegistry + " == " + exampleC,
			"gTs.On", "gTs.Twenty == 20", `gTs.Name == "abc"`, `gTs.Word == gTs.Name`, "gTs.Sig + 1 == 0x4242",
		},
		false: {"FALSE", "false", "0", "!2", "1 && 0", "0 AND 1", "0 OR 0", "TRUE ^ TRUE", `"1" == 1`, `"a" IN "ab"`, "!gTs.On"},
	} {
		for _, text := range conditions {
			if got, err := must(t, Parse, text).Holds(exampleEnv); err != nil || got != want {
				t.Errorf("%s = %v, %v; want %v", text, got, err, want)
			}
		}
	}
	testValues(t, Auto, map[string]string{"TRUE XOR TRUE": "FALSE", "gTs.On": "TRUE", "'a'": "{0x61}"})
	testFaults(t, errorOf(func(text string) (bool, error) { return must(t, Parse, text).Holds(Env{}) }), []fault{
		{`§"yes"`, ErrType, "a condition needs"},
		{"§PcdNoTokenSpace", ErrUndefined, "unknown name"},
		{"!§gTs.On", ErrUndefined, "unknown PCD"},
		{"GUID(§A) == 1", ErrUndefined, "unknown GUID"},
	})
}

func TestStringsAndArrays(t *testing.T) {
	testValues(t, Pointer, map[string]string{
		`"a"`: "{0x61, 0x00}", `'a'`: "{0x61}", `L"é"`: "{0xe9, 0x00, 0x00, 0x00}", `L'€'`: "{0xac, 0x20}",
		`""`: "{0x00}", `'"|#'`: "{0x22, 0x7c, 0x23}", `L"\\"`: "{0x5c, 0x00, 0x00, 0x00}", "a": "{0x61, 0x00}",
		`'\n\r\t\f\b\0\\\"\''`: "{0x0a, 0x0d, 0x09, 0x0c, 0x08, 0x00, 0x5c, 0x22, 0x27}",
		`'\a\v\xE9\1011'`:      "{0x07, 0x0b, 0xe9, 0x41, 0x31}",
		`'\q\x4'`:              "{0x5c, 0x71, 0x5c, 0x78, 0x34}",
		`L'\u20AC'`:            "{0xac, 0x20}",
		`'$('`:                 "{0x24, 0x28}",

		"{1,2,}": "{0x01, 0x02}", "{1 + 1, TRUE, gTs.Ten}": "{0x02, 0x01, 0x0a}", "{{1, 2}, {3}}": "{0x01, 0x02, 0x03}",
		"{UINT8(1), UINT16(2), UINT32('a')}": "{0x01, 0x02, 0x00, 0x61, 0x00, 0x00, 0x00}",
		"UINT64(0x102)":                      "{0x02, 0x01, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00}",
		"{gTs.Name, gTs.Sized}":              "{0x61, 0x62, 0x63, 0x00, 0x01, 0x00}",
		`gTs.On ? 'y' : 'n'`:                 "{0x79}",

		"{(UINT16(OFFSET_OF(B))), LABEL(A) 'xy', LABEL(B) LABEL(C) OFFSET_OF(C) - OFFSET_OF(A)}": "{0x04, 0x00, 0x78, 0x79, 0x02}",
		"{9, LABEL(A) {LABEL(A) OFFSET_OF(A)}, LABEL(A) OFFSET_OF(A)}":                           "{0x09, 0x00, 0x01}",

		exampleRegistry: exampleBytes, exampleC: exampleBytes, "{GUID(" + exampleC + ")}": exampleBytes,
		`{GUID("` + exampleRegistry + `")}`: exampleBytes, "GUID(" + exampleRegistry + ")": exampleBytes,
		"{GUID(gExample)}": exampleBytes, "{GUID(gTs.Guid)}": exampleBytes,
	})
}

func TestEvalErrors(t *testing.T) {
	for typ, faults := range map[Type][]fault{
		Boolean: {{"§2", ErrOverflow, "0 or 1"}},
		Uint16:  {{"§0x10000", ErrOverflow, "UINT16"}, {`§"AB"`, ErrOverflow, "3 bytes"}},
		Uint32:  {{"1 §<< 32", ErrOverflow, "UINT32"}, {"§~0", ErrOverflow, "-1 is negative"}},
		Uint64: {
			{"0xFFFFFFFFFFFFFFFF §+ 1", ErrOverflow, "UINT64"},
			{"1 + §0x10000000000000000", ErrOverflow, "64 bits"},
			{"(1 §<< 0xFFFFFFFFFFFFFFFF) * 0", ErrOverflow, "128 bits"},
			{"1 §>> -1", ErrOverflow, "shift count"},
		},
		Uint8: {
			{"§256", ErrOverflow, "0x100 does not fit in UINT8"},
			{"(1 §- 2)", ErrOverflow, "negative"},
			{"UINT8(§256) - 1", ErrOverflow, "UINT8"},
			{"§{1, 0}", ErrOverflow, "2 bytes"},
			{"1 §/ 0", ErrDivideByZero, ""},
			{"1 §% (2 - 2)", ErrDivideByZero, ""},
			{"0 && 1 §/ 0", ErrDivideByZero, ""},
			{`1 + §"a"`, ErrType, "`+` needs a number or a Boolean, not a string"},
			{`§{1} AND 1`, ErrType, "a byte array"},
			{`~§L"a"`, ErrType, "a Unicode string"},
			{`§"a" ? 1 : 2`, ErrType, "condition"},
			{`"a" §< 1`, ErrType, "cannot compare a string with a number"},
			{`"a" §== L"a"`, ErrType, "cannot compare"},
			{`1 §IN "1"`, ErrType, "cannot compare"},
			{"§Enumerator", ErrUndefined, "`Enumerator`"},
			{"1 == §One", ErrUndefined, "`One`"},
			{"1 + §gTs.Absent", ErrUndefined, "unknown PCD `gTs.Absent`"},
			{"1 + §gTs.Outer", ErrOverflow, "in gTs.Big: 0x100"},
			{"1 + §gTs.Broken", ErrSyntax, "in gTs.Broken"},
			{"1 + §gTs.Ping", ErrCycle, "gTs.Ping -> gTs.Pong -> gTs.Ping"},
			{"1 + §$(SIZE)", ErrNotEvaluated, "$(SIZE)"},
			{"§0x$(HIGH)00", ErrNotEvaluated, ""},
			{"§$(SPACE).Pcd", ErrNotEvaluated, ""},
			{"1 + §gTs.Macro", ErrNotEvaluated, "in gTs.Macro"},
		},
		Pointer: {
			{"§5", ErrType, "VOID* needs"},
			{"§{}", ErrType, "at least one byte"},
			{"§''", ErrType, "at least one character"},
			{"{1, §0x100}", ErrOverflow, "UINT16()"},
			{"{§-1}", ErrOverflow, "byte"},
			{"{§Word}", ErrUndefined, ""},
			{`"caf§é"`, ErrType, "not ASCII"},
			{`"§\u0100"`, ErrType, "not ASCII"},
			{`L"a§😀"`, ErrType, "UCS-2"},
			{"L'§\xff'", ErrType, "UCS-2"},
			{"{§OFFSET_OF(A)}", ErrUndefined, "LABEL"},
			{"{LABEL(A) OFFSET_OF(A) + §gTs.Offset}", ErrUndefined, "in gTs.Offset"},
			{`{LABEL(A) OFFSET_OF(A) §? "a" : "b"}`, ErrType, "size of an item"},
			{"{GUID(§gAbsent)}", ErrUndefined, "unknown GUID"},
			{"{GUID(§$(G))}", ErrNotEvaluated, ""},
			{`{GUID(§"$(G)")}`, ErrNotEvaluated, ""},
			{`L"v§$(VERSION)"`, ErrNotEvaluated, "$(VERSION)"},
			{`{1, §DEVICE_PATH("Uri(http://a/\")")}`, ErrNotEvaluated, "DEVICE_PATH()"},
			{"{§CODE({ // it's (\n {1, ')'}, /* ) */ sizeof (T) })}", ErrNotEvaluated, "CODE()"},
		},
	} {
		testFaults(t, errorOf(func(text string) (Value, error) { return must(t, Parse, text).Eval(typ, exampleEnv) }), faults)
	}
}

func TestErrorNamesThePCDAtFault(t *testing.T) {
	for text, want := range map[string]string{"gTs.Outer": "gTs.Big", "gTs.Absent": "", "gTs.Ten / 0": ""} {
		_, err := Eval(text, Uint32, exampleEnv)
		if got, ok := errors.AsType[*Error](err); !ok || got.PCD != want {
			t.Errorf("%s: got %#v, want PCD %q", text, err, want)
		}
	}
}

func TestValue(t *testing.T) {
	for _, c := range []struct {
		typeName, text, bytes string
		number                uint64
	}{
		{"BOOLEAN", "TRUE", "01", 1}, {"UINT8", "2", "02", 2}, {"UINT16", "0x102", "0201", 0x102},
		{"UINT32", "2", "02000000", 2}, {"UINT64", "2", "0200000000000000", 2}, {"VOID *", "'a'", "61", 0},
	} {
		typ, known := ParseType(c.typeName)
		value, err := Eval(c.text, typ, Env{})
		number, numeric := value.Uint()
		if !known || err != nil || value.Type() != typ || number != c.number || numeric != (typ != Pointer) ||
			hex.EncodeToString(value.Bytes()) != c.bytes {
			t.Errorf("%v: got %#v, %v", c, value, err)
		}
	}
	if typ, ok := ParseType("EXAMPLE_CONFIG"); ok || typ != Pointer {
		t.Errorf("a structure's type is %s, %v", typ, ok)
	}
}

func TestConcurrentUse(t *testing.T) {
	shared := must(t, Parse, "gTs.Twenty + 1")
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			got, err := shared.Eval(Uint8, exampleEnv)
			if err != nil || got.String() != "0x15" {
				t.Errorf("got %v, %v", got, err)
			}
		})
	}
	group.Wait()
}

func BenchmarkEval(b *testing.B) {
	for _, c := range []struct{ name, text string }{
		{"number", "0x80000000"},
		{"string", `L"Example firmware"`},
		{"array of 1000", "{" + strings.Repeat("0x5A, ", 999) + "0x5A}"},
		{"condition", "(gTs.Ten & 0xF0) == 0"},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Eval(c.text, Auto, exampleEnv); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
