package dist

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/edkpack/edkpack/internal/xmlext"
	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

type extensionsView struct {
	Users []itemView
	Own   itemView
}

// newExtensionsView shows users' extensions and makes room for ours. One whose
// markup would break the schema travels inside ours.
func newExtensionsView(extensions []model.Extension, inPackage bool) extensionsView {
	v := extensionsView{Own: itemView{Attrs: attr("UserId", ownUserID) + attr("Identifier", ownIdentifier), Value: extensionMark}}
	for _, e := range extensions {
		content, ok := escape(e.Text), true
		if e.Markup {
			content, ok = userMarkup(e.Text, inPackage)
		}
		if ok {
			attrs := attr("UserId", ncName(e.UserID)) + attr("Identifier", cmp.Or(e.Identifier, noAssertion)) +
				archAttr(e.Archs) + userAttrs(e.Attributes, extensionAttributes...)
			v.Users = append(v.Users, itemView{Attrs: attrs, Value: content})
		}
	}
	return v
}

// deepestExtension is the depth of a module's UserExtensions in a document.
const deepestExtension = 5

func userMarkup(text string, inPackage bool) (markup string, ok bool) {
	fragment, _ := xmltree.ParseFragment("", text, namespace)
	// The schema lets a package's extension hold only one element.
	if fragment == nil || inPackage && len(fragment.Children) > 1 || !isInert(fragment, deepestExtension) {
		return "", false
	}
	return fragment.Inner(), true
}

// isInert reports whether neither a validator nor our reader would act on markup.
func isInert(n *xmltree.Node, depth int) bool {
	for _, a := range n.Attrs {
		if isReserved(a.Name.Space) && a.Name.Local != "lang" {
			return false
		}
	}
	return depth <= xmltree.MaxDepth && n.Space != xmlext.Namespace && (n.Space != namespace || !globalElements.has(n.Name)) &&
		!slices.ContainsFunc(n.Children, func(c *xmltree.Node) bool { return !isInert(c, depth+1) })
}

// isReserved reports whether XML itself gives meaning to a namespace's attributes.
func isReserved(space string) bool {
	return slices.Contains([]string{
		"http://www.w3.org/XML/1998/namespace", "http://www.w3.org/2000/xmlns/", "http://www.w3.org/2001/XMLSchema-instance",
	}, space)
}

// userAttrs shows those of a user's attributes that XML can hold as they are.
func userAttrs(attributes []model.Attribute, taken ...string) string {
	var b strings.Builder
	seen := map[model.Attribute]bool{{Name: "xmlns"}: true}
	for _, name := range taken {
		seen[model.Attribute{Name: name}] = true
	}
	for i, a := range attributes {
		key, name := model.Attribute{Space: a.Space, Name: a.Name}, a.Name
		if seen[key] || ncName(name) != name || a.Value == "" || isReserved(a.Space) || !isNamespace(a.Space) {
			continue
		}
		if seen[key] = true; a.Space != "" {
			prefix := "a" + strconv.Itoa(i)
			b.WriteString(attr("xmlns:"+prefix, a.Space))
			name = prefix + ":" + name
		}
		b.WriteString(attr(name, a.Value))
	}
	return b.String()
}

// isNamespace admits the URIs that no parser objects to.
func isNamespace(space string) bool {
	return !strings.ContainsFunc(space, func(r rune) bool { return !isASCIILetter(r) && !isDigit(r) && !strings.ContainsRune(":/.-_~", r) })
}

// modifiersView is what UPT looks for in extensions of its own.
type modifiersView struct {
	Defines      []string
	BuildOptions []itemView
	Binaries     []binaryModifierView
	Header       *aboutView
}

type binaryModifierView struct{ Path, Type, FeatureFlag, Archs, Target, Family, Tag string }

// generatedDefines are the keys that UPT writes from standard elements. Among a
// module's Defines they are malformed or overridden, and are not for UPT to repeat.
const generatedDefines enum = "INF_VERSION BASE_NAME FILE_GUID MODULE_TYPE VERSION_STRING MODULE_UNI_FILE LIBRARY_CLASS PCD_IS_DRIVER " +
	"UEFI_SPECIFICATION_VERSION PI_SPECIFICATION_VERSION ENTRY_POINT UNLOAD_IMAGE CONSTRUCTOR DESTRUCTOR"

func newModifiersView(m *model.Module) modifiersView {
	v := modifiersView{BuildOptions: buildOptionViews(m.BuildOptions)}
	for _, d := range m.Defines {
		if !d.Macro && len(d.Archs) == 0 && !generatedDefines.has(d.Name) {
			v.Defines = append(v.Defines, assignmentText(d.Name, "=", d.Value))
		}
	}
	if slices.ContainsFunc(m.Binaries, func(b model.Binary) bool { return b.Target != "" || b.Family != "" || b.Tag != "" }) {
		v.Binaries = each(m.Binaries, func(b model.Binary) binaryModifierView {
			return binaryModifierView{uri(b.Path), fileType(b.Type), escape(b.FeatureFlag), archList(slices.Sorted(slices.Values(b.Archs))),
				escape(b.Target), escape(b.Family), escape(b.Tag)}
		})
	}
	if !m.BinaryAbout.IsZero() {
		v.Header = new(newAboutView(m.BinaryAbout, textViews))
	}
	return v
}

// buildOptionViews makes one statement of each list of architectures, since UPT
// keeps only the last.
func buildOptionViews(options []model.BuildOption) (views []itemView) {
	var order []string
	lines := map[string][]string{}
	for _, o := range options {
		archs, key, operator := archAttr(o.Archs), o.Key, "="
		if o.Family != "" {
			key = string(o.Family) + ":" + key
		}
		if o.Replace {
			operator = "=="
		}
		if lines[archs] == nil {
			order = append(order, archs)
		}
		lines[archs] = append(lines[archs], assignmentText(key, operator, o.Flags))
	}
	return each(order, func(archs string) itemView { return itemView{Attrs: archs, Value: strings.Join(lines[archs], "\n")} })
}

var (
	lineBreaks = strings.NewReplacer("\n", " ", "\r", " ")
	keyBreaks  = strings.NewReplacer("#", "_", "=", "_", "[", "_")
)

// assignmentText stays one statement, as UPT copies it into an INF file.
func assignmentText(key, operator, value string) string {
	return escape(strings.TrimSpace(lineBreaks.Replace(keyBreaks.Replace(key) + " " + operator + " " + value)))
}
