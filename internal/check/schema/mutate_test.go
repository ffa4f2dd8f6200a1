package schema

import (
	"encoding/xml"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/edkpack/edkpack/internal/testenv"
	"github.com/edkpack/edkpack/internal/xmltree"
)

var mutants = flag.Int("mutants", 2000, "how many mutated documents of each kind to compare with xmllint")

// edgeValues lie on either side of the borders of the simple types.
var edgeValues = []string{
	"", " ", "\n", "x", "a b", "a:b", "1a", "-a", "_a.b-c", "é", "a×b", "a\u00a0", "x64", "X_64", "IA32,X64", "Hii", "hob",
	"0", "1", "TRUE", "1.", ".5", "+1.0", "-0", ".", "1.2.3", "1.000000000000000000000000", "1e3", "0x", "0X1", "0x1g", "0x12345678", "0x123456789", "10",
	"en-x-tiano", "en-x-tianocore", "en_US", "abcdefghi", "en-", "UNDEFINED", "SOMETIME_PRODUCES", "SOMETIMES_PRODUCES",
	"BY_START", "RECOVERY_S5_RESUME", "RECOVERY_", "LOAD_PEIM", "RAW", "PcdEx PatchPcd FeaturePcd", "UINT128", "OS/X32", "OS/X",
	"2024-02-29T00:00:00", "2100-02-29T00:00:00", "2026-04-31T00:00:00", "2026-01-01", "2026-01-01T24:00:00", "2026-01-01T23:59:60",
	"2026-01-01T10:00:00.5+14:00", "2026-01-01T10:00:00-14:01", "0000-01-01T00:00:00", "12026-01-01T00:00:00Z", "2026-01-00T00:00:00",
	"a%20b", "100%", "a%2", "a#b", "a#b#c", "a[1].c", "a#[1]", "a?b?c", "a?[", `C:\a`, "1:a", "a/b:c", "$(X)/a.c", "//h:80/p", "//h:x/p", "//u@h", "//a@b@c", "//[::1]/", "a@b",
	"11111111-2222-3333-4444-55555555555", "{11111111-2222-3333-4444-555555555555}", "0123456789abcdef0123456789abcdeZ",
}

type mutator struct {
	*rand.Rand
	nodes   []*xmltree.Node
	parents map[*xmltree.Node]*xmltree.Node
}

func pick[T any](m *mutator, from []T) T { return from[m.IntN(len(from))] }

func clone(n *xmltree.Node) *xmltree.Node {
	c := *n
	c.Attrs, c.Children = slices.Clone(n.Attrs), nil
	for _, child := range n.Children {
		c.Children = append(c.Children, clone(child))
	}
	return &c
}

func (m *mutator) value(old string) string {
	switch m.IntN(8) {
	case 0:
		return pick(m, []string{" ", "\n", "\t", ""}) + old + pick(m, []string{" ", "\n", ""})
	case 1:
		return pick(m, m.nodes).Value()
	case 2:
		runes := []rune(old + " ")
		runes[m.IntN(len(runes))] = pick(m, []rune("aZ09_-.:%# "))
		return strings.TrimSuffix(string(runes), " ")
	}
	return pick(m, edgeValues)
}

// mutate makes one change somewhere below the root, and describes it.
func (m *mutator) mutate(root *xmltree.Node) string {
	m.nodes, m.parents = nil, map[*xmltree.Node]*xmltree.Node{}
	walk(root, func(n *xmltree.Node) {
		for _, child := range n.Children {
			m.nodes, m.parents[child] = append(m.nodes, child), n
		}
	})
	n, other := pick(m, m.nodes), pick(m, m.nodes)
	if len(n.Attrs) > 0 && m.IntN(2) == 0 {
		i := m.IntN(len(n.Attrs))
		if m.IntN(4) == 0 {
			n.Attrs = slices.Delete(n.Attrs, i, i+1)
		} else {
			n.Attrs[i].Value = m.value(n.Attrs[i].Value)
		}
	} else {
		m.change(n, other)
	}
	return fmt.Sprintf("%.400s", m.parents[n].Name+": "+n.Outer(root.Space))
}

func (m *mutator) change(n, other *xmltree.Node) {
	siblings := &m.parents[n].Children
	i := slices.Index(*siblings, n)
	switch m.IntN(14) {
	case 0:
		*siblings = slices.Delete(*siblings, i, i+1)
	case 1:
		*siblings = slices.Insert(*siblings, i, clone(n))
	case 2:
		j := m.IntN(len(*siblings))
		(*siblings)[i], (*siblings)[j] = (*siblings)[j], n
	case 3:
		n.Name = other.Name
	case 4:
		n.Children = slices.Insert(n.Children, m.IntN(len(n.Children)+1), clone(other))
	case 5:
		n.Text, n.Children = "", nil
	case 6:
		n.Space = pick(m, []string{"", "urn:example", uptSpace})
	case 7:
		addAttr(n, xml.Attr{Name: xml.Name{Space: "http://www.w3.org/2001/XMLSchema-instance", Local: pick(m, []string{"nil", "nil", "other"})},
			Value: pick(m, []string{"true", "false", "x"})})
		if m.IntN(2) == 0 {
			n.Text, n.Children = "", nil
		}
	case 8, 9:
		addAttr(n, pick(m, append(slices.Clone(other.Attrs), xml.Attr{Name: xml.Name{Local: "Lang"}, Value: "fr"})))
	default:
		n.Text = m.value(n.Text)
	}
}

func addAttr(n *xmltree.Node, a xml.Attr) {
	if !slices.ContainsFunc(n.Attrs, func(b xml.Attr) bool { return a.Name == b.Name }) {
		n.Attrs = append(n.Attrs, a)
	}
}

func parse(t *testing.T, data []byte) *xmltree.Node {
	t.Helper()
	root, diags := xmltree.Parse("doc", data)
	if root == nil {
		t.Fatal(diags.Err())
	}
	return root
}

func TestAgreesWithXmllint(t *testing.T) {
	for seed, schema := range map[string]string{"full.pkg": "DistributionPackage.xsd", "full.xml": "framework/FarManifest.xsd"} {
		t.Run(seed, func(t *testing.T) {
			data, err := os.ReadFile(filepath.Join("testdata", seed))
			if err != nil {
				t.Fatal(err)
			}
			const batch = 500
			valid := 0
			for first := 0; first < *mutants; first += batch {
				valid += compare(t, parse(t, data), schema, first, batch)
			}
			t.Logf("%d of %d mutants are valid", valid, *mutants)
			if valid < *mutants/10 || valid > *mutants*9/10 {
				t.Error("the mutants do not try both verdicts")
			}
		})
	}
}

// compare judges mutants of a document both ways, and returns how many are valid.
func compare(t *testing.T, seed *xmltree.Node, schema string, first, count int) (valid int) {
	dir := t.TempDir()
	defer os.RemoveAll(dir)
	cmd := exec.CommandContext(t.Context(), testenv.Tool(t, "xmllint"), "--nonet", "--noout", "--schema", testenv.Shared(t, "schemas/"+schema))
	cmd.Dir = dir
	changes, verdicts := map[string]string{}, map[string]error{}
	for i := first; i < first+count; i++ {
		m, root, name := mutator{Rand: rand.New(rand.NewPCG(1, uint64(i)))}, clone(seed), fmt.Sprintf("m%d.xml", i)
		for range 1 + i%5/4 {
			changes[name] += "\n" + m.mutate(root)
		}
		data := []byte(root.Outer(""))
		testenv.WriteFile(t, filepath.Join(dir, name), data)
		cmd.Args, verdicts[name] = append(cmd.Args, name), Check(parse(t, data)).Err()
	}
	out, _ := cmd.CombinedOutput() // It fails whenever a mutant is invalid.
	for name, ours := range verdicts {
		accepted := strings.Contains(string(out), name+" validates")
		if !accepted && !strings.Contains(string(out), name+" fails to validate") {
			t.Fatalf("xmllint gave no verdict on %s:\n%.2000s", name, out)
		}
		if accepted != (ours == nil) {
			t.Errorf("%s: xmllint accepts it: %v; we say: %v; changed:%s", name, accepted, ours, changes[name])
		}
		if accepted {
			valid++
		}
	}
	return valid
}
