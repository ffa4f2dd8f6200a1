package dist

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// reader reads the standard elements of one surface area, or of the distribution.
type reader struct {
	diags model.Diagnostics
	// own marks a surface area that has our extension. Its texts are exact.
	own bool
	// upt marks UPT's dialect, which repeats what a manifest said once.
	upt bool
	// tagged marks a surface area whose comment texts have a language of their own.
	tagged bool
	// translated is set once a text is found that belongs in a UNI file.
	translated bool
}

func newReader(n *xmltree.Node, own bool) *reader {
	return &reader{own: own, upt: n.Space == uptNamespace, tagged: !own && hasCommentLang(n)}
}

func each[T, R any](items []T, f func(T) R) []R {
	if len(items) == 0 {
		return nil
	}
	results := make([]R, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// need returns a child that must be there. A missing parent was reported already.
func (r *reader) need(n *xmltree.Node, name string) *xmltree.Node {
	child := n.Child(name)
	if child == nil && n != nil {
		r.diags.Errorf(n.Pos, model.RuleSchema, "<%s> has no <%s>", n.Name, name).Remedy = "Add it: the schema requires it."
	}
	return child
}

// filled returns the text of an element that may not be empty.
func (r *reader) filled(n *xmltree.Node) string {
	value := n.Value()
	if value == "" && n != nil {
		r.diags.Errorf(n.Pos, model.RuleSchema, "<%s> is empty", n.Name).Remedy = "Give it a value, or delete the entry."
	}
	return value
}

// word returns the text of a child that must be there.
func (r *reader) word(n *xmltree.Node, name string) string { return r.filled(r.need(n, name)) }

// stated returns "" for the words that stand for no value.
func stated(s string) string {
	if s == noAssertion {
		return ""
	}
	return s
}

func defined(s string) string {
	if s == undefined {
		return ""
	}
	return s
}

func (r *reader) optionalFlag(n *xmltree.Node, name string) *bool {
	switch value := n.Attr(name); strings.ToLower(value) {
	case "true", "1":
		return new(true)
	case "false", "0":
		return new(false)
	case "":
	default:
		r.diags.Errorf(n.Pos, model.RuleSchema, "%s is %q, and must be true or false", name, value)
	}
	return nil
}

func (r *reader) flag(n *xmltree.Node, name string) bool {
	value := r.optionalFlag(n, name)
	return value != nil && *value
}

// id reads a GUID and its Version. A nil element gives the zero ID.
func (r *reader) id(n *xmltree.Node) model.ID {
	if n == nil {
		return model.ID{}
	}
	id, err := model.ParseID(n.Value(), model.Version(n.Attr("Version")))
	if err != nil {
		r.diags.Errorf(n.Pos, model.RuleBadGUID, "%v", err)
	}
	return id
}

// number reads an optional number. UPT writes UNDEFINED for an unknown size.
func (r *reader) number(n *xmltree.Node) model.Number {
	number := model.Number(defined(n.Value()))
	if _, ok := number.Uint(); !ok && number != "" {
		r.diags.Errorf(n.Pos, model.RuleSchema, "<%s> is %q, which is not a number such as 0x10", n.Name, number)
	}
	return number
}

func (r *reader) token(n *xmltree.Node) model.Number {
	token := r.need(n, "Token")
	r.filled(token)
	return r.number(token)
}

// entry reads an element's position, scope and feature flag.
func entry(n *xmltree.Node) model.Entry {
	if n == nil {
		return model.Entry{}
	}
	return model.Entry{Pos: n.Pos, Scope: scope(n), FeatureFlag: model.Expression(n.Attr("FeatureFlag"))}
}

func scope(n *xmltree.Node) model.Scope {
	return model.Scope{
		Archs:       restriction[model.Arch](n.Attr("SupArchList")),
		ModuleTypes: restriction[model.ModuleType](n.Attr("SupModList")),
	}
}

// restriction reads a list of architectures or module types. COMMON lifts it.
func restriction[T ~string](list string) []T {
	if list == "" {
		return nil
	}
	items := words[T](strings.ToUpper(list))
	if slices.Contains(items, "COMMON") {
		return nil
	}
	return items
}

func words[T ~string](list string) []T {
	return each(strings.Fields(list), func(word string) T { return T(word) })
}

// sameEntry reports whether two elements apply to the same builds.
func sameEntry(a, b model.Entry) bool { return a.FeatureFlag == b.FeatureFlag && a.Same(b.Scope) }
