package xmlext_test

import (
	"strings"
	"testing"

	"github.com/edkpack/edkpack/internal/modeltest"
	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

func apply[T any](t *testing.T, markup string, standard *T) model.Diagnostics {
	t.Helper()
	parent, diags := xmltree.ParseFragment("extension", markup, "")
	if len(diags) > 0 {
		t.Fatalf("%v\n%s", diags, markup)
	}
	return xmlext.Apply(xmlext.Find(parent), standard)
}

func roundTrip[T any](t *testing.T, seed uint64, standard, full *T) {
	t.Helper()
	markup := xmlext.Diff(standard, full, "")
	if diags := apply(t, markup, standard); len(diags) > 0 {
		t.Fatalf("seed %d: %v", seed, diags)
	}
	if diff := modeltest.Diff(full, standard); diff != "" {
		t.Fatalf("seed %d:\n%s", seed, diff)
	}
}

// No projection is as far from its model as another model is.
func TestAnyModelBecomesAnyOther(t *testing.T) {
	for seed := range uint64(150) {
		standard, full := modeltest.Wild(2*seed), modeltest.Wild(2*seed+1)
		for i := range min(len(standard.Modules), len(full.Modules)) {
			roundTrip(t, seed, standard.Modules[i], full.Modules[i])
			roundTrip(t, seed, new(model.Module), full.Modules[i])
		}
		for i := range min(len(standard.Packages), len(full.Packages)) {
			standard.Packages[i].Modules = full.Packages[i].Modules
			roundTrip(t, seed, standard.Packages[i], full.Packages[i])
		}
		standard.Packages, standard.Modules = full.Packages, full.Modules
		roundTrip(t, seed, standard, full)
	}
}

// sources reads "path/ARCH=tag ...". The tag stands for what only the extension holds.
func sources(list string) *model.Module {
	m := new(model.Module)
	for word := range strings.FieldsSeq(list) {
		var s model.Source
		word, s.Tag, _ = strings.Cut(word, "=")
		path, arch, scoped := strings.Cut(word, "/")
		if s.Path = path; scoped {
			s.Archs = []model.Arch{model.Arch(arch)}
		}
		m.Sources = append(m.Sources, s)
	}
	return m
}

func TestEditsToAListWin(t *testing.T) {
	for _, c := range []struct{ name, full, standard, edited, want string }{
		{"add", "a=1 b=2", "a b", "n a b", "n a=1 b=2"},
		{"delete", "a=1 b=2", "a b", "b", "b=2"},
		{"rename", "a=1 b=2", "a b", "n b", "n b=2"},
		{"reorder", "a=1 b=2", "a b", "b a", "b=2 a=1"},
		{"change the scope", "a=1", "a", "a/X64", "a/X64=1"},
		{"state the value", "a=1", "a", "a=9", "a=9"},
		{"delete a namesake", "a/IA32=1 a/X64=2", "a/IA32 a/X64", "a/X64", "a/X64=2"},
		{"delete the amended namesake", "a/IA32=1 a/X64", "a/IA32 a/X64", "a/X64", "a/X64"},
		{"add a namesake", "a/X64=1", "a/X64", "a/IA32 a/X64", "a/IA32 a/X64=1"},
		{"swap namesakes", "a/IA32=1 a/X64=2", "a/IA32 a/X64", "a/X64 a/IA32", "a/X64=2 a/IA32=1"},
		{"keep an item that has no element", "a x=1 b", "a b", "a b n", "a x=1 b n"},
		{"give it an element", "a x=1", "a", "a x", "a x"},
		{"delete an item that stands for two", "a=1 a=2 b", "a b", "b", "b"},
		{"delete an item under another name", "a?=1 b", "a_ b", "b", "b"},
		{"rename it", "a?=1 b", "a_ b", "n b", "n b"},
		{"keep it", "a?=1 b", "a_ b", "b a_", "b a?=1"},
		{"keep the model's order", "b=2 a", "a b", "a b", "b=2 a"},
		{"override the model's order", "c b a", "a b c", "b a c", "b a c"},
		{"keep a placeholder out", "a", "a p", "n a p", "n a"},
	} {
		got := sources(c.edited)
		if diags := apply(t, xmlext.Diff(sources(c.standard), sources(c.full), ""), got); diags.HasErrors() {
			t.Errorf("%s: %v", c.name, diags)
		}
		if diff := modeltest.Diff(sources(c.want), got); diff != "" {
			t.Errorf("%s:\n%s", c.name, diff)
		}
	}
}

func TestWhatARenamedItemLosesIsNamed(t *testing.T) {
	for _, c := range []struct{ full, edited, want string }{
		{"a_=1 b", "n b", "is a_ any more, so what the edkpack extension adds to it is ignored: tag"},
		{"a_=1 b", "a_ n", ""},
		{"a? b", "n b", ""},
	} {
		diags := apply(t, xmlext.Diff(sources("a_ b"), sources(c.full), ""), sources(c.edited))
		if len(diags) != min(len(c.want), 1) || c.want != "" && !strings.HasSuffix(diags[0].Summary, c.want) {
			t.Errorf("%s edited to %s gives %v", c.full, c.edited, diags)
		}
	}
}

func TestAnOverrideLapses(t *testing.T) {
	long := model.Version(strings.Repeat("1", 200))
	version := func(v model.Version) *model.Package {
		return &model.Package{Manifest: model.Manifest{ID: model.ID{Version: v}}}
	}
	for _, c := range []struct{ standard, edited, want model.Version }{
		{"1.2", "1.2", "1.2.3"}, {"1.2", "1.3", "1.3"}, {"1.2", "", ""}, {long, long, "1.2.3"}, {long, long + "1", long + "1"},
	} {
		got := version(c.edited)
		if apply(t, xmlext.Diff(version(c.standard), version("1.2.3"), ""), got); got.Version != c.want {
			t.Errorf("%.9s edited to %.9s gives %.9s, want %.9s", c.standard, c.edited, got.Version, c.want)
		}
	}
}

func TestBadExtensions(t *testing.T) {
	for _, c := range []struct {
		rest, want string
	}{
		{`Format="2">`, "error: the edkpack extension has format 2"},
		{`>`, "error: the edkpack extension has no valid Format"},
		{`Format="1" syntax="x">`, "error: syntax in the edkpack extension is malformed"},
		{`Format="1"><sources At="x" path="n"/>`, "error: At in"},
		{`Format="1"><name Quoted="true">x</name>`, "error: name in"},
		{`Format="1" colour="red">`, `warning: "colour" has no meaning`},
		{`Format="1"><modules/>`, `warning: "modules" has no meaning`},
	} {
		diags := apply(t, `<edkpack xmlns="`+xmlext.Namespace+`" `+c.rest+`</edkpack>`, sources("a b"))
		if len(diags) != 1 || !strings.Contains(diags[0].Error(), c.want) || diags[0].Line != 1 {
			t.Errorf("%s: got %v, want %s", c.rest, diags, c.want)
		}
	}
}
