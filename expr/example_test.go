package expr_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/edkpack/edkpack/expr"
)

func ExampleEval() {
	fmt.Println(expr.Eval("(0x10 | 0x03) + 1", expr.Uint32, expr.Env{}))
	fmt.Println(expr.Eval("3 GE 3 AND NOT FALSE", expr.Boolean, expr.Env{}))
	fmt.Println(expr.Eval(`{UINT16(0x1234), LABEL(Name) "a", OFFSET_OF(Name)}`, expr.Pointer, expr.Env{}))
	// Output:
	// 0x14 <nil>
	// TRUE <nil>
	// {0x34, 0x12, 0x61, 0x00, 0x02} <nil>
}

func ExampleError() {
	_, err := expr.Eval("0xF0 + 0x10", expr.Uint8, expr.Env{})
	fmt.Println(err, errors.Is(err, expr.ErrOverflow))

	_, err = expr.Eval(`{DEVICE_PATH("PciRoot(0)/Pci(2,0)")}`, expr.Pointer, expr.Env{})
	fmt.Println(errors.Is(err, expr.ErrNotEvaluated))
	// Output:
	// column 6: 0x100 does not fit in UINT8 true
	// true
}

func ExampleExpr_Holds() {
	defaults := map[string]string{"gExample.PcdBase": "0x1000", "gExample.PcdTop": "gExample.PcdBase * 2"}
	env := expr.Env{PCD: func(name string) (string, expr.Type, bool) {
		text, ok := defaults[name]
		return text, expr.Uint32, ok
	}}

	aligned, err := expr.Parse("(gExample.PcdTop&0xFFF)==0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(aligned)
	fmt.Println(aligned.Names()[0].Text)
	fmt.Println(aligned.Holds(env))
	// Output:
	// (gExample.PcdTop & 0xFFF) == 0
	// gExample.PcdTop
	// true <nil>
}

func ExampleParseRange() {
	r, err := expr.ParseRange("(1 - 10) OR (GE 0x80)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Contains(10), r.Contains(11), r.Contains(0x80))
	// Output: true false true
}

func ExampleParseRangeCondition() {
	r, err := expr.ParseRangeCondition("(gTs.Pcd GE 1) AND (gTs.Pcd LE 10)", "gTs.Pcd")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r)
	fmt.Println(r.Condition("gTs.Pcd"))
	// Output:
	// 1 - 10
	// (gTs.Pcd GE 1) AND (gTs.Pcd LE 10)
}

func ExampleParseList() {
	list, err := expr.ParseList("8,16, 0x20")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(list, list.Contains(32))
	// Output: 8, 16, 0x20 true
}

func ExampleParseDepex() {
	depex, err := expr.ParseDepex("gA AND gB OR gC")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(depex)
	fmt.Println(depex.Ambiguous())
	// Output:
	// gA AND (gB OR gC)
	// 10 true
}

func ExampleDepex_Compile() {
	depex, err := expr.ParseDepex("NOT gExampleProtocolGuid")
	if err != nil {
		log.Fatal(err)
	}
	code, err := depex.Compile(expr.DXE, expr.Env{GUID: func(name string) ([16]byte, bool) {
		return [16]byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, name == "gExampleProtocolGuid"
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", code)
	fmt.Println(expr.DecodeDepex(code, nil))
	// Output:
	// 02030201000504070608090a0b0c0d0e0f0508
	// NOT 00010203-0405-0607-0809-0A0B0C0D0E0F <nil>
}
