package expr

import (
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"testing"
)

// assemble reads hex in which <A>, <B>, <C> and <E> stand for the example GUIDs.
func assemble(t testing.TB, listing string) []byte {
	t.Helper()
	zeros := strings.Repeat("00", 15)
	expand := strings.NewReplacer(" ", "", "<A>", zeros+"0a", "<B>", zeros+"0b", "<C>", zeros+"0c", "<E>", exampleHex)
	return must(t, hex.DecodeString, expand.Replace(listing))
}

func TestDepexBytecode(t *testing.T) {
	for _, c := range []struct{ text, code, decoded string }{
		{"TRUE", "06 08", "TRUE"},
		{"FALSE END", "07 08", "FALSE"},
		{"PUSH A", "02<A> 08", "A"},
		{"A AND\r\n  B AND C", "02<A> 02<B> 02<C> 03 03 08", "A AND B AND C"},
		{"(A AND B) AND C", "02<A> 02<B> 03 02<C> 03 08", "(A AND B) AND C"},
		{"A AND B OR C", "02<A> 02<B> 02<C> 04 03 08", "A AND (B OR C)"},
		{"A OR B AND C", "02<A> 02<B> 02<C> 03 04 08", "A OR (B AND C)"},
		{"NOT A AND ((B))", "02<A> 05 02<B> 03 08", "NOT A AND B"},
		{"NOT NOT(A OR B)", "02<A> 02<B> 04 05 05 08", "NOT NOT (A OR B)"},
		{"BEFORE A", "00<A> 08", "BEFORE A"},
		{"AFTER (B) END", "01<B> 08", "AFTER B"},
		{"SOR A OR TRUE", "09 02<A> 06 04 08", "SOR A OR TRUE"},
		{exampleRegistry, "02<E> 08", "gExample"},
		{exampleC, "02<E> 08", "gExample"},
		{exampleBytes, "02<E> 08", "gExample"},
		{"AFTER gTs.Guid", "01<E> 08", "AFTER gExample"},
	} {
		depex, want := must(t, ParseDepex, c.text), assemble(t, c.code)
		for _, phase := range []Phase{DXE, MM} {
			if got, err := depex.Compile(phase, exampleEnv); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s compiles for %s to %x, %v; want %s", c.text, phase, got, err, c.code)
			}
		}
		if got, err := DecodeDepex(want, exampleName); err != nil || got.String() != c.decoded {
			t.Errorf("%s decodes to %v, %v; want %s", c.code, got, err, c.decoded)
		}
		checkDepexRoundTrip(t, depex)
	}
}

func TestDepexErrors(t *testing.T) {
	testFaults(t, errorOf(ParseDepex), []fault{
		{"§", ErrSyntax, "empty"},
		{"§END", ErrSyntax, "cannot start"},
		{"§AND A", ErrSyntax, "cannot start"},
		{"A AND§", ErrSyntax, "ends too soon"},
		{"SOR§", ErrSyntax, "ends too soon"},
		{"A\n§B", ErrSyntax, "missing before `B`"},
		{"A §and B", ErrSyntax, "missing before `and`"},
		{"A §&& B", ErrSyntax, "unexpected `&&`"},
		{"A END §B", ErrSyntax, "after `END`"},
		{"A AND §SOR B", ErrSyntax, "unexpected `SOR`"},
		{"SOR §BEFORE A", ErrSyntax, "unexpected `BEFORE`"},
		{"BEFORE A §AND B", ErrSyntax, "one GUID"},
		{"AFTER §TRUE", ErrSyntax, "one GUID"},
		{"PUSH §TRUE", ErrSyntax, "unexpected `TRUE`"},
		{"A OR §(B", ErrSyntax, "no matching"},
		{"A OR §{1, 2}", ErrSyntax, "11 numbers"},
	})
	testFaults(t, errorOf(func(text string) ([]byte, error) { return must(t, ParseDepex, text).Compile(PEI, exampleEnv) }), []fault{
		{" §BEFORE A", ErrPhase, "BEFORE is not allowed in PEI"},
		{"§AFTER A", ErrPhase, "AFTER"},
		{"§SOR A", ErrPhase, "SOR"},
		{"A AND §gAbsent", ErrUndefined, "unknown GUID `gAbsent`"},
		{"A AND §gTs.Absent", ErrUndefined, "unknown PCD"},
		{"A AND §gTs.Name", ErrType, "16 bytes"},
		{"A AND §gTs.Ten", ErrType, "16 bytes"},
		{"A AND §$(MORE)", ErrNotEvaluated, ""},
	})
}

func TestDecodeErrors(t *testing.T) {
	for _, f := range []fault{
		{"§", ErrBytecode, "no END"},
		{"06 §", ErrBytecode, "no END"},
		{"§08", ErrBytecode, "finds 0"},
		{"09 §08", ErrBytecode, "finds 0"},
		{"06 07 §08", ErrBytecode, "finds 2"},
		{"06 08 §00", ErrBytecode, "after END"},
		{"06 §ff 08", ErrBytecode, "opcode 0xff"},
		{"06 §02 0011 08", ErrBytecode, "cut short"},
		{"06 §03 08", ErrBytecode, "AND lacks an operand"},
		{"§05 08", ErrBytecode, "NOT lacks an operand"},
		{"06 §09 08", ErrBytecode, "first"},
		{"09 §00<A> 08", ErrBytecode, "first"},
		{"01<A> §05 08", ErrBytecode, "only END may follow AFTER"},
	} {
		before, after, _ := strings.Cut(f.marked, "§")
		_, err := DecodeDepex(assemble(t, before+after), nil)
		wantError(t, f, err, len(assemble(t, before)))
	}
	if _, err := DecodeDepex([]byte{0x0A}, nil); !errors.Is(err, ErrBytecode) || err.Error() != "byte 0: unknown opcode 0x0a" {
		t.Errorf("got %v", err)
	}
}

func TestDecodeRefusesNamesThatAreNotNames(t *testing.T) {
	for _, name := range []string{"", "TRUE", "A OR B"} {
		got, err := DecodeDepex(assemble(t, "02<E> 08"), func([16]byte) (string, bool) { return name, true })
		if err != nil || got.String() != exampleRegistry {
			t.Errorf("%q: got %v, %v", name, got, err)
		}
	}
}

func TestDepexNames(t *testing.T) {
	got := must(t, ParseDepex, "SOR A AND NOT (g.P OR $(M)) OR "+exampleRegistry).Names()
	if want := []Name{{GUIDName, "A", 4}, {PCDName, "g.P", 15}, {MacroName, "M", 22}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDepexAmbiguous(t *testing.T) {
	testAmbiguous(t, func(text string) (int, bool) { return must(t, ParseDepex, text).Ambiguous() },
		"A AND B §OR C AND A", "A OR B OR NOT C §AND A", "A AND (B OR C §AND A)",
		"A AND B AND C", "A AND (B OR C)", "(A AND B) OR C", "(A OR B) AND (B OR C)")
}

func TestPhaseOf(t *testing.T) {
	for moduleType, want := range map[string]Phase{"PEIM": PEI, "DXE_SMM_DRIVER": DXE, "MM_STANDALONE": MM, "BASE": 0} {
		if got, ok := PhaseOf(moduleType); got != want || ok != (want != 0) {
			t.Errorf("%s: got %s, %v", moduleType, got, ok)
		}
	}
}
