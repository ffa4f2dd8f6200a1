package dist

import (
	"slices"
	"strings"

	"github.com/edkpack/edkpack/expr"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// pcds reads a package's declarations. UPT needs one element for each access
// method, so those that agree in all else are joined again.
func (r *reader) pcds(nodes []*xmltree.Node) ([]model.PCD, []model.ErrorMessage) {
	var pcds []model.PCD
	var messages errorMessages
	last := map[model.PCDName][]int{}
	for _, n := range nodes {
		pcd := r.pcd(n, &messages)
		earlier := last[pcd.PCDName]
		// We write the elements of one declaration together, and UPT by section.
		i := slices.IndexFunc(earlier, func(i int) bool { return (!r.own || i == len(pcds)-1) && continues(&pcds[i], &pcd) })
		if i >= 0 {
			pcds[earlier[i]].Access = append(pcds[earlier[i]].Access, pcd.Access...)
			continue
		}
		last[pcd.PCDName] = append(earlier[max(len(earlier)-mostScopes, 0):], len(pcds))
		pcds = append(pcds, pcd)
	}
	return pcds, messages.list
}

// mostScopes bounds the search among the declarations of one PCD.
const mostScopes = 32

// continues reports whether next only gives pcd more access methods.
func continues(pcd, next *model.PCD) bool {
	repeats := func(a, b model.Texts) bool { return len(b) == 0 || slices.Equal(a, b) }
	return sameEntry(pcd.Entry, next.Entry) && pcd.Default == next.Default && pcd.Type == next.Type &&
		pcd.Token == next.Token && pcd.MaxSize == next.MaxSize &&
		repeats(pcd.Prompt, next.Prompt) && repeats(pcd.Help, next.Help) &&
		slices.EqualFunc(pcd.Checks, next.Checks, func(a, b model.Check) bool { a.Pos = b.Pos; return a == b }) &&
		!slices.ContainsFunc(next.Access, func(a model.Access) bool { return slices.Contains(pcd.Access, a) })
}

func (r *reader) pcd(n *xmltree.Node, messages *errorMessages) model.PCD {
	pcd := model.PCD{
		Entry:   entry(n),
		PCDName: model.PCDName{TokenSpace: r.word(n, "TokenSpaceGuidCname"), Name: r.word(n, "CName")},
		Type:    model.DatumType(r.word(n, "DatumType")),
		Token:   r.token(n),
		MaxSize: r.number(n.Child("MaxDatumSize")),
		Prompt:  r.texts(n, "Prompt"),
		Help:    r.help(n),
	}
	if value := r.need(n, "DefaultValue"); value != nil {
		pcd.Default, pcd.DefaultPos = model.Expression(value.Value()), textPos(value)
	}
	for word := range strings.FieldsSeq(r.word(n, "ValidUsage")) {
		pcd.Access = append(pcd.Access, r.access(n.Child("ValidUsage"), word))
	}
	pcd.Checks = r.checks(n, pcd.PCDName, messages)
	return pcd
}

// textPos is where the text of an element without attributes starts.
func textPos(n *xmltree.Node) model.Position {
	pos := n.Pos
	pos.Column += len(n.Name) + len("<>")
	return pos
}

func (r *reader) access(n *xmltree.Node, word string) model.Access {
	if !accessMethods.has(word) {
		r.diags.Errorf(n.Pos, model.RuleSchema, "the access method %q is not one of %s", word, accessMethods)
	}
	return model.Access(word)
}

func (r *reader) checks(n *xmltree.Node, pcd model.PCDName, messages *errorMessages) (checks []model.Check) {
	for _, e := range n.All("PcdError") {
		number := r.number(e.Child("ErrorNumber"))
		if number == noError {
			number = ""
		}
		for _, c := range e.Children {
			if kind, rule := checkRule(c, pcd); rule != "" {
				checks = append(checks, model.Check{Pos: textPos(c), Kind: kind, Rule: model.Expression(rule), Error: number})
			}
		}
		message := model.ErrorMessage{Pos: e.Pos, TokenSpace: pcd.TokenSpace, Number: number, Message: r.texts(e, "ErrorMessage")}
		if len(message.Message) > 0 {
			message.Number = hexNumber(number)
			r.diags.Add(messages.add(message)...)
		}
	}
	return checks
}

// checkRule turns a rule into the form that a DEC file gives it.
func checkRule(n *xmltree.Node, pcd model.PCDName) (model.CheckKind, string) {
	switch rule := n.Value(); n.Name {
	case "ValidValueList":
		return model.ValidList, strings.Join(listValues(rule), ", ")
	case "ValidValueRange":
		// UPT names the PCD in full, and the schema by its C name alone.
		for _, name := range []string{pcd.FullName(), pcd.Name} {
			if valid, err := expr.ParseRangeCondition(rule, name); err == nil {
				return model.ValidRange, valid.String()
			}
		}
		return model.ValidRange, rule
	case "Expression":
		return model.ValidExpression, rule
	}
	return "", ""
}

func listValues(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }

// errorMessages gathers the messages that the XML repeats for each check.
type errorMessages struct {
	list  []model.ErrorMessage
	index map[errorKey]int
}

type errorKey struct {
	tokenSpace string
	number     uint64
}

func keyOf(tokenSpace string, number model.Number) errorKey {
	n, _ := number.Uint()
	return errorKey{tokenSpace, n}
}

func (e *errorMessages) add(m model.ErrorMessage) (diags model.Diagnostics) {
	key := keyOf(m.TokenSpace, m.Number)
	i, known := e.index[key]
	if !known {
		if e.index == nil {
			e.index = map[errorKey]int{}
		}
		e.index[key], e.list = len(e.list), append(e.list, m)
	} else if !slices.Equal(e.list[i].Message, m.Message) {
		diags.Warnf(m.Pos, model.RuleNotCarried, "error %s has another message on line %d, which is the one kept", m.Number, e.list[i].Pos.Line).
			Remedy = "A token space has one message for each number. Make them equal, or use another number."
	}
	return diags
}
