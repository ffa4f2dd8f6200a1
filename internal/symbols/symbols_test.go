package symbols_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/symbols"
	"github.com/edkpack/edkpack/model"
)

func guid(n byte) model.GUID { return model.GUID{15: n} }

func declare(name string, n byte, scope model.Scope) model.Declaration {
	return model.Declaration{Entry: model.Entry{Scope: scope}, Name: name, Value: guid(n)}
}

func packages() (core, board *model.Package) {
	common, x64 := model.Scope{}, model.Scope{Archs: []model.Arch{model.X64}}
	core = &model.Package{
		Manifest:       model.Manifest{Path: "Silicon/Core/Core.dec", ID: model.ID{GUID: guid(100), Version: "1.0"}},
		GUIDs:          []model.Declaration{declare("gArch", 1, x64), declare("gArch", 2, common), declare("gBoth", 3, common)},
		Protocols:      []model.Declaration{declare("gHidden", 4, model.Scope{Private: true}), declare("gOnlyX64", 5, x64)},
		PPIs:           []model.Declaration{declare("gAlias", 3, common)},
		LibraryClasses: []model.LibraryClass{{Name: "CoreLib"}},
		PCDs:           []model.PCD{{PCDName: model.PCDName{TokenSpace: "gTs", Name: "Size"}, Type: model.Uint8, Default: "4"}},
	}
	board = &model.Package{
		Manifest: model.Manifest{Path: "Board/Board.dec", ID: core.ID},
		GUIDs:    []model.Declaration{declare("gBoth", 6, common), declare("gBoard", 7, common)},
	}
	return core, board
}

func user(of ...*model.Package) *model.Module {
	m := &model.Module{}
	for _, p := range of {
		m.Dependencies = append(m.Dependencies, model.Dependency{Path: p.Path})
	}
	return m
}

func TestFind(t *testing.T) {
	core, board := packages()
	x := symbols.New([]*model.Package{core, board})
	for _, c := range []struct {
		why, name string
		view      symbols.View
		want      byte
	}{
		{"its architecture overrides common", "gArch", x.All(model.X64), 1},
		{"another architecture", "gArch", x.All(model.ARM), 2},
		{"no architecture prefers common", "gArch", x.All(""), 2},
		{"no architecture sees all", "gOnlyX64", x.All(""), 5},
		{"not for this architecture", "gOnlyX64", x.All(model.ARM), 0},
		{"first of the index", "gBoth", x.All(""), 3},
		{"preferred package", "gBoth", x.All("", board), 6},
		{"first listed", "gBoth", x.Module(user(board, core), nil, ""), 6},
		{"first listed, in index order", "gBoth", x.Module(user(core, board), nil, ""), 3},
		{"not listed", "gBoard", x.Module(user(core), board, ""), 0},
		{"private, from outside", "gHidden", x.Module(user(core), board, ""), 0},
		{"private, from inside", "gHidden", x.Module(user(core), core, ""), 4},
	} {
		if s, ok := c.view.Find(c.name); s.Value != guid(c.want) || ok != (c.want != 0) {
			t.Errorf("%s: got %v, %v; want %v", c.why, s.Value, ok, guid(c.want))
		}
	}
}

func TestIndex(t *testing.T) {
	core, board := packages()
	x := symbols.New([]*model.Package{core, board}, []*model.Package{core})
	if got := x.Names(symbols.GUID); !slices.Equal(got, []string{"gArch", "gBoard", "gBoth"}) {
		t.Errorf("Names = %v", got)
	}
	if got := x.Named("CoreLib"); len(got) != 1 || got[0].Entry != &core.LibraryClasses[0].Entry || got[0].Package != core {
		t.Errorf("Named = %v", got)
	}
	if got := x.Named("gBoth", symbols.PPI); len(got) != 0 {
		t.Errorf("a GUID is found as a PPI: %v", got)
	}
	for prefer, want := range map[symbols.Kind]string{symbols.PPI: "gAlias", symbols.Protocol: "gBoth"} {
		if got, _ := x.All("").Valued(guid(3), prefer); got.Name != want {
			t.Errorf("Valued preferring a %s = %q, want %q", prefer, got.Name, want)
		}
	}
}

func TestPackage(t *testing.T) {
	core, board := packages()
	x := symbols.New([]*model.Package{board, core})
	for _, c := range []struct {
		dependency model.Dependency
		want       *model.Package
	}{
		{model.Dependency{Path: "silicon/core/CORE.dec"}, core},
		{model.Dependency{Path: "Core/Core.dec", ID: core.ID}, core},
		{model.Dependency{ID: model.ID{GUID: core.GUID}}, board},
		{model.Dependency{ID: model.ID{GUID: core.GUID, Version: "2.0"}}, nil},
		{model.Dependency{Path: "Absent/Absent.dec"}, nil},
	} {
		if got := x.Package(c.dependency); got != c.want {
			t.Errorf("%+v: got %v", c.dependency, got)
		}
	}
}

func TestEnv(t *testing.T) {
	core, board := packages()
	x := symbols.New([]*model.Package{core, board})
	m := user(core)
	m.PCDs = []model.PCDUse{{PCDName: core.PCDs[0].PCDName, Default: "9"}}
	for want, view := range map[string]symbols.View{"0x5": x.All(""), "0xa": x.Module(m, nil, model.X64)} {
		if got, err := expr.Eval("gTs.Size + 1", expr.Uint8, view.Env()); err != nil || got.String() != want {
			t.Errorf("got %v, %v; want %s", got, err, want)
		}
	}
	if _, err := expr.Eval("{GUID(gBoard)}", expr.Pointer, x.Module(m, nil, "").Env()); !errors.Is(err, expr.ErrUndefined) {
		t.Errorf("a GUID of an unlisted package gives %v", err)
	}
}
