package depex_test

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/depex"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/model"
)

func TestCorpus(t *testing.T) {
	for _, name := range []string{"edk2", "edk2-platforms", "udk2018"} {
		t.Run(name, func(t *testing.T) {
			d, diags := convert.Read(os.DirFS(testenv.Corpus(t, name)))
			if diags.HasErrors() {
				t.Fatal(diags.Err())
			}
			checkExpressions(t, d)
			if name == "edk2" {
				checkBytecode(t, d)
			}
		})
	}
}

// checkBytecode compares with what BaseTools' GenDepex compiled.
func checkBytecode(t *testing.T, d *model.Distribution) {
	table, err := os.ReadFile(testenv.Shared(t, "expected/depex.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	modules := map[string]*model.Module{}
	for _, m := range d.AllModules() {
		modules[m.Path] = m
	}
	index := symbols.New(d.Packages)
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	if len(rows) != 328 {
		t.Errorf("the table has %d rows", len(rows))
	}
	for _, row := range rows {
		inf, want, _ := strings.Cut(row, "\t")
		got, diags := depex.Compile(modules[inf], index, depex.Target{Arch: model.X64})
		if got == nil || fmt.Sprintf("%x", []byte(got.Bytecode)) != want {
			t.Errorf("%s: got %v, %v; want %s", inf, got, diags, want)
			continue
		}
		decoded, diags := depex.Decode(inf, got.Bytecode, index, model.X64)
		if decoded == nil || !slices.EqualFunc(decoded.GUIDs, got.GUIDs, func(a, b depex.GUID) bool { return a.Value == b.Value }) {
			t.Errorf("%s: %v is decoded as %v, %v", inf, got, decoded, diags)
		}
	}
}

// checkExpressions parses, prints and parses again every expression of a tree.
func checkExpressions(t *testing.T, d *model.Distribution) {
	counts := map[string]int{}
	value := func(pos model.Position, e model.Expression) {
		if e != "" {
			counts["values"]++
			roundTrip(t, pos, string(e), expr.Parse, (*expr.Expr).Equal)
		}
	}
	for _, p := range d.Packages {
		for _, pcd := range p.PCDs {
			value(pcd.Pos, pcd.Default)
			for _, member := range pcd.Members {
				value(member.Pos, member.Value)
			}
			for _, c := range pcd.Checks {
				switch counts["checks"]++; c.Kind {
				case model.ValidRange:
					roundTrip(t, c.Pos, string(c.Rule), expr.ParseRange, func(a, b *expr.Range) bool { return a.Condition("g.P") == b.Condition("g.P") })
				case model.ValidList:
					roundTrip(t, c.Pos, string(c.Rule), expr.ParseList, func(a, b *expr.List) bool { return slices.Equal(a.Values(), b.Values()) })
				case model.ValidExpression:
					value(c.Pos, c.Rule)
				}
			}
		}
	}
	for _, m := range d.AllModules() {
		for _, use := range m.PCDs {
			value(use.Pos, use.Default)
		}
		for _, e := range entries(m) {
			value(e.Pos, e.FeatureFlag)
		}
		for _, section := range m.Depexes {
			if strings.TrimSpace(section.Expression) != "" {
				counts["depexes"]++
				roundTrip(t, section.Pos, section.Expression, expr.ParseDepex, (*expr.Depex).Equal)
			}
		}
	}
	if t.Log(counts); len(counts) != 3 {
		t.Errorf("a kind of expression was not found: %v", counts)
	}
}

// entries returns the Entry of each item of each of a module's lists.
func entries(m *model.Module) (all []model.Entry) {
	for _, list := range reflect.ValueOf(m).Elem().Fields() {
		for i := 0; list.Kind() == reflect.Slice && i < list.Len(); i++ {
			if e := list.Index(i).FieldByName("Entry"); e.IsValid() {
				all = append(all, e.Interface().(model.Entry))
			}
		}
	}
	return all
}

func roundTrip[T fmt.Stringer](t *testing.T, pos model.Position, text string, parse func(string) (T, error), same func(a, b T) bool) {
	t.Helper()
	first, err := parse(text)
	if err != nil {
		t.Errorf("%s: %q: %v", pos, text, err)
		return
	}
	if second, err := parse(first.String()); err != nil || !same(first, second) {
		t.Errorf("%s: %q is printed as %q: %v", pos, text, first, err)
	}
}
