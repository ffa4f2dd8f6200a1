package sqlite

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// sample was written by SQLite itself, in pages of 512 bytes. Many had 120 rows
// before the odd ones were deleted.
func sample(t testing.TB) []byte {
	data, err := os.ReadFile("testdata/sample.db")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestTable(t *testing.T) {
	tables := map[string][]Row{"Values_": {
		{"", "0"}, {"1", "-2"}, {"300", "-70000"}, {"2147483647", "1099511627776"},
		{"-4611686018427387904", "1.5"}, {"café", strings.Repeat("x", 1500)},
	}}
	for n := 0; n < 120; n += 2 {
		tables["many"] = append(tables["many"], Row{fmt.Sprint("row", n), fmt.Sprint(n)})
	}
	for name, want := range tables {
		got, err := Table(sample(t), name, 2)
		if diff := cmp.Diff(want, got); diff != "" || err != nil {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestTableRefuses(t *testing.T) {
	data := sample(t)
	for want, input := range map[string][]byte{"no SQLite": []byte("text"), "damaged": data[:1024]} {
		if _, err := Table(input, "Many", 2); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if _, err := Table(data, "Absent", 1); err == nil {
		t.Error("an absent table was read")
	}
}

func FuzzTable(f *testing.F) {
	f.Add(sample(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, name := range []string{"Values_", "Many"} {
			if rows, _ := Table(data, name, 2); len(rows) > len(data) {
				t.Errorf("%d rows from %d bytes", len(rows), len(data))
			}
		}
	})
}
