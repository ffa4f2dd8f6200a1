package expr

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestTextLimits(t *testing.T) {
	nest := func(open, middle, end string) func(int) string {
		return func(n int) string { return strings.Repeat(open, n) + middle + strings.Repeat(end, n) }
	}
	value, depex, validRange := errorOf(Parse), errorOf(ParseDepex), errorOf(ParseRange)
	for name, c := range map[string]struct {
		parse func(string) error
		text  func(int) string
		limit int
	}{
		"length":            {value, nest("", "1", " "), MaxLength - 1},
		"parentheses":       {value, nest("(", "1", ")"), MaxDepth},
		"braces":            {value, nest("{", "1", "}"), MaxDepth},
		"casts":             {value, nest("UINT8(", "1", ")"), MaxDepth},
		"choices":           {value, nest("1?", "1", ":1"), MaxDepth},
		"unary":             {value, nest("!", "1", ""), MaxOperators},
		"binary":            {value, nest("1+", "1", ""), MaxOperators},
		"range parentheses": {validRange, nest("(", "1", ")"), MaxDepth},
		"range operators":   {validRange, nest("1 OR ", "1", ""), MaxOperators},
		"depex parentheses": {depex, nest("(", "A", ")"), MaxDepth},
		"depex operators":   {depex, nest("NOT ", "A", ""), MaxOperators},
		"depex mixing":      {depex, nest("A AND B OR ", "C", ""), MaxDepth / 2},
	} {
		if err := c.parse(c.text(c.limit)); err != nil {
			t.Errorf("%s at the limit: %v", name, err)
		}
		if err := c.parse(c.text(c.limit + 1)); !errors.Is(err, ErrLimit) {
			t.Errorf("%s past the limit: %v", name, err)
		}
	}
}

// A parser that backtracked would need 2^MaxDepth steps to give up on these.
func TestDeepSyntaxError(t *testing.T) {
	deep := strings.Repeat("(", MaxDepth) + "NOT §" + strings.Repeat(")", MaxDepth)
	for _, parse := range []func(string) error{errorOf(Parse), errorOf(ParseDepex), errorOf(ParseRange)} {
		testFaults(t, parse, []fault{{deep, ErrSyntax, "unexpected `)`"}})
	}
}

// ladder returns n+1 PCDs, each of which but the last refers to the next by a pattern.
func ladder(n int, pattern string, last pcd) Env {
	pcds := map[string]pcd{fmt.Sprint("g.P", n): last}
	for i := range n {
		pcds[fmt.Sprint("g.P", i)] = pcd{strings.ReplaceAll(pattern, "@", fmt.Sprint("g.P", i+1)), last.typ}
	}
	return envOf(pcds)
}

func TestEachPCDIsReadOnce(t *testing.T) {
	doubling, reads := ladder(MaxDepth-1, "@ | @", pcd{"1", Uint8}), 0
	got, err := Eval("g.P0", Uint8, Env{PCD: func(name string) (string, Type, bool) {
		if reads++; reads > MaxDepth {
			t.Fatalf("%s is read again", name)
		}
		return doubling.PCD(name)
	}})
	if err != nil || got.String() != "0x1" {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestEvaluationLimits(t *testing.T) {
	var many []string
	for i := range MaxReferences + 1 {
		many = append(many, fmt.Sprint("g.P", i))
	}
	long := pcd{`"` + strings.Repeat("a", MaxValueSize/64) + `"`, Pointer}
	for _, c := range []struct {
		text, message string
		env           Env
	}{
		{"g.P0", "deep", ladder(MaxDepth, "@", pcd{"1", Uint8})},
		{"g.P0", "bytes", ladder(60, "{@, @}", pcd{"{1}", Pointer})},
		{strings.Repeat("g.P0 == g.P0 && ", 40) + "1", "bytes", ladder(0, "", long)},
		{strings.Join(many, "+"), "PCDs", Env{PCD: func(string) (string, Type, bool) { return "0", Uint8, true }}},
	} {
		if _, err := Eval(c.text, Auto, c.env); !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%.20s: got %v, want a limit on %s", c.text, err, c.message)
		}
	}
}

func TestBytecodeLimits(t *testing.T) {
	longest := must(t, ParseDepex, strings.Repeat("TRUE AND ", MaxOperators)+"TRUE")
	checkDepexRoundTrip(t, longest)
	for name, repeated := range map[string][]byte{
		"values":    bytes.Repeat([]byte{byte(codeTrue)}, MaxOperators+1),
		"operators": bytes.Repeat([]byte{byte(codeNot)}, MaxOperators+1),
		"depth":     bytes.Repeat([]byte{byte(codeTrue), byte(codeAnd)}, MaxDepth+2),
	} {
		code := append(append([]byte{byte(codeTrue)}, repeated...), byte(codeEnd))
		if _, err := DecodeDepex(code, nil); !errors.Is(err, ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func BenchmarkRefuseNesting(b *testing.B) {
	text := strings.Repeat("(", MaxLength)
	for b.Loop() {
		if _, err := Parse(text); !errors.Is(err, ErrLimit) {
			b.Fatal(err)
		}
	}
}
