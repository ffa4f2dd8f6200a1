package expr

import (
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/participle/v2"
)

func TestSyntaxErrors(t *testing.T) {
	testFaults(t, errorOf(Parse), []fault{
		{"§ ", ErrSyntax, "empty"},
		{"§{0x01, 0x022", ErrSyntax, "`{` has no matching `}`"},
		{"{1, §(2}", ErrSyntax, "`(` has no matching `)`"},
		{"1 §? 2", ErrSyntax, "`?` has no matching `:`"},
		{"1 + 2§)", ErrSyntax, "unmatched `)`"},
		{"1 §: 2", ErrSyntax, "unmatched `:`"},
		{`1 + §L"tmp\"`, ErrSyntax, "closing quote"},
		{"1 +§", ErrSyntax, "ends too soon, after `+`"},
		{"NOT§ ", ErrSyntax, "ends too soon"},
		{"§* 2", ErrSyntax, "cannot start with `*`"},
		{"1 + §* 2", ErrSyntax, "unexpected `*` after `+`"},
		{"(1 + (2 * §))", ErrSyntax, "unexpected `)` after `*`"},
		{"(§)", ErrSyntax, "unexpected `)`"},
		{"1 §2", ErrSyntax, "missing before `2`"},
		{"{1, 2 §3}", ErrSyntax, "missing before `3`"},
		{"{1} §2", ErrSyntax, "missing before `2`"},
		{"{§, 1}", ErrSyntax, "unexpected `,`"},
		{"1§, 2", ErrSyntax, "unexpected `,`"},
		{"1 NOT §2", ErrSyntax, "unexpected `2`"},
		{"1 §= 2", ErrSyntax, "character `=`"},
		{"1 §\x1b", ErrSyntax, `"\x1b"`},
		{"§0x", ErrSyntax, "number"},
		{"§1.5", ErrSyntax, "number"},
		{"§10ULL", ErrSyntax, "number"},
		{"§gTs.", ErrSyntax, "not a name"},
		{"a§$(B", ErrSyntax, "$(NAME)"},
		{"UINT8 §1", ErrSyntax, "after `UINT8`"},
		{"UINT128§(1)", ErrSyntax, "after `UINT128`"},
		{"{LABEL(§1) 2}", ErrSyntax, "unexpected `1`"},
		{"{1, LABEL(A)§}", ErrSyntax, "unexpected `}`"},
		{`GUID(§"1234")`, ErrSyntax, "registry form"},
		{"GUID(§{1, 2, 3, {4}})", ErrSyntax, "11 numbers, not 4"},
		{"{1, §0x10000, 3, {1, 2, 3, 4, 5, 6, 7, 8}}", ErrOverflow, "16 bits"},
		{"{CODE§({1, 2}", ErrSyntax, "no matching"},
		{"{CODE§(/* )}", ErrSyntax, "no matching"},
		{"DEVICE_PATH§", ErrSyntax, "argument"},
	})
}

func TestString(t *testing.T) {
	for text, want := range map[string]string{
		" (0x0A|3)+1 ":                   "(0x0A | 3) + 1",
		"not  a.b  and!c.d?1:~ 2":        "not a.b and !c.d ? 1 : ~2",
		`X64 NOT  IN"a"`:                 `X64 NOT IN "a"`,
		"{ LABEL ( A )UINT8( 1 ),2, }":   "{LABEL(A) UINT8(1), 2}",
		"{ CODE( {1,\n  2} ) }":          "{CODE( {1,\n  2} )}",
		"GUID( " + exampleC + " )":       `GUID("` + exampleRegistry + `")`,
		strings.ToLower(exampleRegistry): exampleRegistry,
	} {
		if got := must(t, Parse, text).String(); got != want {
			t.Errorf("%s prints as %s, want %s", text, got, want)
		}
	}
}

func TestEqual(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want bool
	}{
		{"1 + 2 * 3", "(0x1 + (2 * 03))", true},
		{"NOT true AND a.b GE 1", "!TRUE && a.b >= 1", true},
		{exampleC, exampleRegistry, true},
		{"1 + 2 * 3", "(1 + 2) * 3", false},
		{"1 - 2 - 3", "1 - (2 - 3)", false},
		{`"a"`, "'a'", false},
		{"{LABEL(A) 1}", "{1}", false},
	} {
		if got := must(t, Parse, c.a).Equal(must(t, Parse, c.b)); got != c.want {
			t.Errorf("%s equals %s: %v", c.a, c.b, got)
		}
	}
}

func TestNames(t *testing.T) {
	got := must(t, Parse, `a.b ? {GUID(gG), "x$(M)", LABEL(L) CODE(c.d)} : $(N) == X64`).Names()
	want := []Name{{PCDName, "a.b", 0}, {GUIDName, "gG", 12}, {MacroName, "M", 19}, {MacroName, "N", 48}, {WordName, "X64", 56}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func testAmbiguous(t *testing.T, ambiguous func(text string) (int, bool), cases ...string) {
	t.Helper()
	for _, marked := range cases {
		before, after, want := strings.Cut(marked, "§")
		if offset, found := ambiguous(before + after); found != want || found && offset != len(before) {
			t.Errorf("%s: got %d, %v", marked, offset, found)
		}
	}
}

func TestAmbiguous(t *testing.T) {
	testAmbiguous(t, func(text string) (int, bool) { return must(t, Parse, text).Ambiguous() },
		"1 AND 2 §XOR 3", "1 §xor 2 | 3", "1 ? 2 : 3 §? 4 : 5 ? 6 : 7",
		"1 AND (2 XOR 3)", "1 AND 2 ^ 3", "1 OR 2 XOR 3", "1 ? 2 : (3 ? 4 : 5)", "1 AND 2 OR 3")
}

// Participle's own entry points must see the same tokens as ours.
func TestVocabularyIsALexer(t *testing.T) {
	parser := participle.MustBuild[listSyntax](participle.Lexer(vocabulary(valueWords)))
	if list, err := parser.ParseString("", "1 2"); err != nil || len(list.Values) != 2 {
		t.Errorf("got %v, %v", list, err)
	}
	if _, err := parser.ParseString("", "1 @"); err == nil {
		t.Error("a bad character is accepted")
	}
}
