package expr

import (
	"math"
	"slices"
	"testing"
)

// digitsIn lists the numbers from 0 to 9 that are in a range.
func digitsIn(r *Range) string {
	var digits []byte
	for n := range uint64(10) {
		if r.Contains(n) {
			digits = append(digits, '0'+byte(n))
		}
	}
	return string(digits)
}

func TestRangeContains(t *testing.T) {
	for text, want := range map[string]string{
		"2 - 4": "234", "0x2-4": "234", "3 - 3": "3", "7": "7",
		"LT 2": "01", "LE 2": "012", "GT 7": "89", "GE 7": "789", "EQ 5": "5", "NE 5": "012346789", "XOR 5": "012346789",
		"< 2": "01", "NOT 1 - 8": "09", "not (LT 8)": "89", "NOT NOT 4": "4",
		"(1 - 2) OR (8 - 20)": "1289", "GT 2 and LT 5": "34", "1 - 4 XOR 3 - 6": "1256",
		"EQ 0 OR GT 5 AND LT 7": "06", "NOT (GE 1) AND (LE 5)": "0", "(XOR 2) XOR (XOR 4)": "24",
		"(GE 5) AND (LE 1)": "",
	} {
		r := must(t, ParseRange, text)
		if got := digitsIn(r); got != want {
			t.Errorf("%s holds %s, want %s", text, got, want)
		}
		checkRange(t, r)
	}
	if r := must(t, ParseRange, "1 - 0xFFFFFFFFFFFFFFFF"); !r.Contains(math.MaxUint64) {
		t.Errorf("%s lacks its upper bound", r)
	}
}

func TestRangeErrors(t *testing.T) {
	testFaults(t, errorOf(ParseRange), []fault{
		{"§", ErrSyntax, "empty"},
		{"1 -§", ErrSyntax, "ends too soon"},
		{"1 - 2 §3", ErrSyntax, "missing"},
		{"LT §x", ErrSyntax, "unexpected `x`"},
		{"§-1 - 2", ErrSyntax, "cannot start"},
		{"0 OR §10 - 1", ErrSyntax, "ends before it starts"},
		{"1 - §0x10000000000000000", ErrOverflow, "64 bits"},
		{"1 - §$(MAX)", ErrNotEvaluated, "$(MAX)"},
	})
}

func parseCondition(text string) (*Range, error) { return ParseRangeCondition(text, "g.P") }

func TestRangeCondition(t *testing.T) {
	for condition, want := range map[string]string{
		"(g.P GE 0x00) AND (g.P LE 0x1)":                                   "0x00 - 0x1",
		"NOT(g.P GE 1) AND (g.P LE 10)":                                    "NOT 1 - 10",
		"NOT ((g.P GE 1) AND (g.P LE 10))":                                 "NOT (1 - 10)",
		"((g.P GE 1) AND (g.P LE 2)) OR ((g.P GE 5) AND (g.P LE 6))":       "(1 - 2) OR (5 - 6)",
		"( g.P LT 5) OR ( g.P XOR 0x7) OR NOT ( g.P EQ 9) AND ( g.P GT 1)": "(LT 5) OR (XOR 0x7) OR NOT (EQ 9) AND (GT 1)",
		"g.P >= 1 && g.P <= 3":                                             ">= 1 && <= 3",
		"1-10":                                                             "1 - 10",
	} {
		if got := must(t, parseCondition, condition).String(); got != want {
			t.Errorf("%s is %s, want %s", condition, got, want)
		}
	}
	testFaults(t, errorOf(parseCondition), []fault{
		{"(g.P GE 1) AND (§g.Other LE 10)", ErrUndefined, "`g.Other`"},
		{"g.P §- 1", ErrSyntax, "a comparison must follow"},
		{"(g.P GE 1) AND §(g.P LE 10", ErrSyntax, "no matching"},
	})
}

func TestList(t *testing.T) {
	for _, text := range []string{"1, 0, 0xFFFFFFFFFFFFFFFF", "1 0  18446744073709551615", "TRUE,FALSE,0xffffffffffffffff"} {
		list := must(t, ParseList, text)
		if !slices.Equal(list.Values(), []uint64{1, 0, math.MaxUint64}) || !list.Contains(math.MaxUint64) || list.Contains(2) {
			t.Errorf("%s holds %v", text, list.Values())
		}
	}
	testFaults(t, errorOf(ParseList), []fault{
		{"1, 2,§", ErrSyntax, "ends too soon"},
		{"1, §x", ErrSyntax, "unexpected `x`"},
		{"1 §- 2", ErrSyntax, "unexpected `-`"},
		{"1, §18446744073709551616", ErrOverflow, "64 bits"},
		{"1, §$(TWO)", ErrNotEvaluated, ""},
	})
}
