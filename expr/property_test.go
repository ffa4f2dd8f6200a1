package expr

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// checkRoundTrip checks that printing keeps the tree and the value.
func checkRoundTrip(t tester, e *Expr) {
	t.Helper()
	again := must(t, Parse, e.String())
	if !again.Equal(e) || again.String() != e.String() {
		t.Fatalf("%s is read back as %s", e, again)
	}
	want, wantErr := e.Eval(Auto, exampleEnv)
	got, err := again.Eval(Auto, exampleEnv)
	if got != want || !errors.Is(errors.Unwrap(err), errors.Unwrap(wantErr)) {
		t.Fatalf("%s is %v, %v; after printing, %v, %v", e, want, wantErr, got, err)
	}
	if err == nil && len(got.Bytes()) < 1000 {
		if back, err := Eval(got.String(), got.Type(), Env{}); err != nil || back != got {
			t.Fatalf("the value %s is read back as %v, %v", got, back, err)
		}
	}
}

// checkRange checks that a range is the same set as text, as a condition that
// is read back, and as a condition that is evaluated.
func checkRange(t tester, r *Range) {
	t.Helper()
	if again := must(t, ParseRange, r.String()); *again != *r {
		t.Fatalf("%s is read back as %s", r, again)
	}
	text := r.Condition("g.P")
	condition, err := Parse(text)
	if errors.Is(err, ErrLimit) {
		return
	} else if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	back := must(t, parseCondition, text)
	for n := range uint64(10) {
		holds, err := condition.Holds(envOf(map[string]pcd{"g.P": {fmt.Sprint(n), Uint64}}))
		if want := r.Contains(n); err != nil || holds != want || back.Contains(n) != want {
			t.Fatalf("%s, %s and %s disagree on %d (%v)", r, text, back, n, err)
		}
	}
}

// checkDepexRoundTrip checks that neither printing nor decoding changes the bytecode.
func checkDepexRoundTrip(t tester, d *Depex) {
	t.Helper()
	again := must(t, ParseDepex, d.String())
	if _, mixed := again.Ambiguous(); mixed || !again.Equal(d) {
		t.Fatalf("%s is read back as %s", d, again)
	}
	want, err := d.Compile(DXE, exampleEnv)
	if err != nil {
		return
	}
	decoded, err := DecodeDepex(want, exampleName)
	if err != nil {
		t.Fatalf("%s: %v", d, err)
	}
	for _, other := range []*Depex{again, decoded} {
		if got, err := other.Compile(DXE, exampleEnv); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s compiles to %x, but %s to %x, %v", d, want, other, got, err)
		}
	}
}

// sentence draws a text in which each @ of a form is another sentence.
func sentence(t *rapid.T, depth int, leaves, forms []string) string {
	if depth == 0 || rapid.IntRange(0, 4).Draw(t, "branch") == 0 {
		return rapid.SampledFrom(leaves).Draw(t, "leaf")
	}
	parts := strings.Split(rapid.SampledFrom(forms).Draw(t, "form"), "@")
	for i := range parts[1:] {
		parts[i] += sentence(t, depth-1, leaves, forms)
	}
	return strings.Join(parts, "")
}

func TestValueRoundTripProperty(t *testing.T) {
	leaves := []string{
		"0", "1", "7", "0xFF", "TRUE", "false", "gTs.Ten", `"a\"b"`, "L'x'", "X64", "$(M)", "OFFSET_OF(A)",
		"GUID(gExample)", exampleC, `DEVICE_PATH("Pci(1,0)")`,
	}
	forms := []string{"(@)", "!@", "NOT @", "~@", "-@", "@ ? @ : @", "{@,LABEL(A)@}", "UINT16(@)", "@ NOT IN @"}
	for op := range strings.FieldsSeq("+ - * / % << >> & | ^ XOR < LE > GE == NE && and || OR IN") {
		forms = append(forms, "@ "+op+" @")
	}
	rapid.Check(t, func(t *rapid.T) { checkRoundTrip(t, must(t, Parse, sentence(t, 4, leaves, forms))) })
}

func TestRangeProperty(t *testing.T) {
	leaves := []string{"1-3", "2 - 0x8", "5", "(GE 2)", "(LE 6)", "LT 4", "GT 7", "XOR 3", "!= 1"}
	forms := []string{"(@)", "NOT @", "@ AND @", "@ OR @", "@ XOR @"}
	rapid.Check(t, func(t *rapid.T) { checkRange(t, must(t, ParseRange, sentence(t, 4, leaves, forms))) })
}

func TestDepexProperty(t *testing.T) {
	leaves := []string{"A", "PUSH B", "TRUE", "FALSE", "gTs.Guid", exampleC, exampleRegistry}
	forms := []string{"(@)", "NOT @", "@ AND @", "@ OR @"}
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SampledFrom([]string{"", "SOR "}).Draw(t, "start") + sentence(t, 5, leaves, forms)
		checkDepexRoundTrip(t, must(t, ParseDepex, text))
	})
}
