package framework

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

var accessMethods = map[string]model.Access{
	"FEATURE_FLAG":        model.FeatureFlag,
	"FIXED_AT_BUILD":      model.Fixed,
	"PATCHABLE_IN_MODULE": model.Patchable,
	"DYNAMIC":             model.Dynamic,
	"DYNAMIC_EX":          model.DynamicEx,
}

func (r *reader) access(pos model.Position, name string) model.Access {
	a, ok := accessMethods[strings.ToUpper(name)]
	if !ok {
		r.diags.Errorf(pos, model.RuleSchema, "%q is not a kind of PCD", name).
			Remedy = "Write FEATURE_FLAG, FIXED_AT_BUILD, PATCHABLE_IN_MODULE, DYNAMIC or DYNAMIC_EX."
	}
	return a
}

func (r *reader) pcdName(n *xmltree.Node) model.PCDName {
	return model.PCDName{TokenSpace: r.cName(n, "TokenSpaceGuidCName"), Name: r.cName(n, "C_Name")}
}

// pcdDeclarations reads one entry of an SPD. A feature flag that may also be
// something else becomes two declarations, as no DEC section holds both.
func (r *reader) pcdDeclarations(n *xmltree.Node) []model.PCD {
	pcd := model.PCD{Entry: r.entry(n), PCDName: r.pcdName(n), Help: help(n)}
	if c := r.required(n, "DatumType"); c != nil {
		if pcd.Type = model.DatumType(strings.ReplaceAll(c.Value(), " ", "")); !pcd.Type.Builtin() {
			r.diags.Errorf(c.Pos, model.RuleSchema, "%q is not a datum type", c.Value()).
				Remedy = "Write UINT8, UINT16, UINT32, UINT64, BOOLEAN or VOID*."
		}
	}
	if c := r.required(n, "Token"); c != nil {
		pcd.Token = model.Number(c.Value())
		if _, ok := pcd.Token.Uint(); !ok {
			r.diags.Errorf(c.Pos, model.RuleSchema, "the token %q is not a number", c.Value())
		}
	}
	for _, name := range words[string](r, n.Pos, r.required(n, "ValidUsage").Value()) {
		pcd.Access = append(pcd.Access, r.access(n.Pos, name))
	}
	if pcd.Default = restate(pcdValue(n), pcd.Type); pcd.Default == "" {
		pcd.Default = zeroValue(pcd.Type)
		r.diags.Warnf(n.Pos, RuleMigration, "%s has no default value, and a DEC file needs one", pcd.FullName()).
			Remedy = "It is given " + string(pcd.Default) + ". Write the value that suits most platforms."
	}
	if i := slices.Index(pcd.Access, model.FeatureFlag); i >= 0 && len(pcd.Access) > 1 {
		flag := pcd
		flag.Access, pcd.Access = []model.Access{model.FeatureFlag}, slices.Delete(pcd.Access, i, i+1)
		return []model.PCD{flag, pcd}
	}
	return []model.PCD{pcd}
}

func (r *moduleReader) pcdUses(nodes []*xmltree.Node) {
	r.pcds = map[string]string{}
	for _, n := range nodes {
		use := model.PCDUse{
			PCDName: r.pcdName(n), Access: r.access(n.Pos, n.Attr("PcdItemType")),
			Default: restate(pcdValue(n), ""), Usages: stated(r.usage(n)),
		}
		r.m.PCDs, r.pcds[use.Name] = append(r.m.PCDs, use), use.FullName()
	}
	for i, n := range nodes {
		r.m.PCDs[i].Entry = r.entry(n) // Its feature flag may name a later one.
	}
}

var lineBreaks = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ")

// pcdValue returns an entry's default as the schema normalises it: spaces inside a string count.
func pcdValue(n *xmltree.Node) model.Expression {
	return model.Expression(lineBreaks.Replace(n.Child("DefaultValue").Value()))
}

var (
	byteList = regexp.MustCompile(`^(0[xX][[:xdigit:]]{1,2}[\s,]*)+$`)
	bareHex  = regexp.MustCompile(`^[[:xdigit:]]{1,16}$`)
	anyByte  = regexp.MustCompile(`[xX][[:xdigit:]]{1,2}`)
	// sized matches what EDK II accepts as it is for VOID*: strings and arrays.
	sized = regexp.MustCompile(`^(L?["']|\{)`)
)

// restate writes in the EDK II expression language the spellings that only the
// Framework took: L:"text", bytes without braces, braces without bytes,
// hexadecimal without 0x and text without quotes. An empty type is unknown.
func restate(value model.Expression, t model.DatumType) model.Expression {
	s := string(value)
	switch {
	case strings.ReplaceAll(s, " ", "") == "{}":
		s = string(zeroValue(model.Pointer))
	case s == "" || sized.MatchString(s):
	case strings.HasPrefix(s, `L:"`):
		s = "L" + s[2:]
	case byteList.MatchString(s) && (t == model.Pointer || len(anyByte.FindAllString(s, 2)) > 1):
		s = "{0" + strings.Join(anyByte.FindAllString(s, -1), ", 0") + "}"
	case t == model.Pointer:
		s = pointerValue(value)
	case t != "" && bareHex.MatchString(s) && strings.Trim(s, "0123456789") != "":
		s = "0x" + s
	}
	return model.Expression(s)
}

func pointerValue(value model.Expression) string {
	if n, ok := model.Number(value).Uint(); value == "NULL" || ok && n == 0 {
		return string(zeroValue(model.Pointer))
	} else if ok {
		return "{UINT64(" + string(value) + ")}"
	}
	return strconv.Quote(string(value))
}

func zeroValue(t model.DatumType) model.Expression {
	switch t {
	case model.Boolean:
		return "FALSE"
	case model.Pointer:
		return "{0x0}"
	default:
		return "0"
	}
}
