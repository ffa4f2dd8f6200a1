// Package xmlext writes and reads edkpack's extension: the difference between a
// model and what a format's standard elements say of it.
//
// A writer renders the standard elements, works out what its own reader makes
// of them, and gives that and the full model to [Diff]. A reader reads the
// standard elements, then calls [Apply]. Whatever was edited in between wins,
// because each statement of the extension names the state that it amends.
//
// Names that start in lower case are the model's fields, as its JSON form spells
// them. Capitalised attributes say when a statement holds; docs/dist-mapping.md
// describes them. Positions are never carried, nor are the lists of packages and
// modules, each of which has an extension of its own.
package xmlext

import (
	"reflect"
	"strconv"

	"github.com/edkpack/edkpack/internal/xmltree"
	"github.com/edkpack/edkpack/model"
)

// Namespace holds the extension's elements, in every version.
const Namespace = "urn:edkpack:extension"

// format is the version that Diff writes, and the newest that Apply reads.
const format = 1

const rootName = "edkpack"

// The attributes that are not fields.
const (
	attrFormat = "Format" // the version
	attrWas    = "Was"    // the standard value that this one replaces
	attrKey    = "Key"    // the name of the standard item that this amends
	attrFor    = "For"    // that item's scope, which tells namesakes apart
	attrNth    = "Nth"    // its place among its namesakes
	attrOf     = "Of"     // how many standard items have the name
	attrAt     = "At"     // the place of an item that has no standard element
	attrOrder  = "Order"  // the order of the standard items in the model
	attrDrop   = "Drop"   // the model lacks what the standard elements imply
	attrQuoted = "Quoted" // the text is a C string, as XML cannot hold it
)

// Diff returns the element that turns standard into full. T is a struct of the
// model. With a zero standard, the element carries all of full. Each line after
// the first starts with indent.
func Diff[T any](standard, full *T, indent string) string {
	w := writer{indent: indent}
	w.open(rootName)
	w.attr("xmlns", Namespace)
	w.attr(attrFormat, strconv.Itoa(format))
	w.record(rootName, shapeOf(reflect.TypeFor[T]()), reflect.ValueOf(standard).Elem(), reflect.ValueOf(full).Elem())
	return w.String()
}

// Find returns the child of parent that [Diff] wrote, or nil.
func Find(parent *xmltree.Node) *xmltree.Node {
	if parent != nil {
		for _, c := range parent.Children {
			if c.Space == Namespace && c.Name == rootName {
				return c
			}
		}
	}
	return nil
}

// Apply amends what the standard elements said. A nil extension changes nothing.
// The extension can set any field, so check paths afterwards.
func Apply[T any](extension *xmltree.Node, standard *T) model.Diagnostics {
	if extension == nil {
		return nil
	}
	var r reader
	switch version, err := strconv.Atoi(extension.Attr(attrFormat)); {
	case err != nil || version < 1:
		r.diags.Errorf(extension.Pos, model.RuleSchema, "the edkpack extension has no valid %s", attrFormat).Remedy = remedy
	case version > format:
		r.diags.Errorf(extension.Pos, model.RuleSchema,
			"the edkpack extension has format %d, and this edkpack reads up to %d", version, format).
			Remedy = "Use a newer edkpack."
	default:
		r.record(extension, shapeOf(reflect.TypeFor[T]()), reflect.ValueOf(standard).Elem())
	}
	return r.diags
}

const remedy = "Mend the extension, or delete it to read the standard elements alone."
