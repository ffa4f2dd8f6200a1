package diff

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/model"
)

// fields reports the changes to the fields of one item.
type fields struct {
	item Change
	add  func(Change)
}

// whole is for the fields of the unit itself.
func (u *Unit) whole() fields { return fields{add: u.add} }

func (f fields) report(impact Impact, field, old, now string) {
	c := f.item
	c.Impact, c.Action, c.Field, c.Old, c.New = impact, Changed, field, old, now
	f.add(c)
}

// note reports a change whose values are too long to show.
func (f fields) note(impact Impact, field string) { f.report(impact, field, "", "") }

func (f fields) changed(impact Impact, field, old, now string) {
	if old != now {
		f.report(impact, field, old, now)
	}
}

func (f fields) number(impact Impact, field string, old, now model.Number) {
	if !old.Equal(now) {
		f.report(impact, field, string(old), string(now))
	}
}

// data notes any difference between two parts of the model but their positions.
func (f fields) data(impact Impact, field string, old, now any) {
	encode := func(v any) string {
		data, _ := json.Marshal(v)
		return strings.ReplaceAll(string(data), "null", "[]")
	}
	if encode(old) != encode(now) {
		f.note(impact, field)
	}
}

func (f fields) texts(field string, old, now model.Texts) {
	if !slices.Equal(old, now) && prose(old) != prose(now) {
		f.note(Cosmetic, field)
	}
}

func (f fields) about(old, now model.About) {
	f.texts("abstract", old.Abstract, now.Abstract)
	f.texts("description", old.Description, now.Description)
	f.texts("copyright", old.Copyright, now.Copyright)
	f.texts("license", old.License, now.License)
}

func (f fields) terms(old, now model.Terms) {
	is := func(stated *bool, otherwise bool) string {
		return fmt.Sprint(stated == nil && otherwise || stated != nil && *stated)
	}
	f.changed(Cosmetic, "ReadOnly", is(old.ReadOnly, false), is(now.ReadOnly, false))
	f.changed(Cosmetic, "RePackage", is(old.RePackage, true), is(now.RePackage, true))
}

// prose is texts without their order and their line breaks.
func prose(texts model.Texts) string {
	return setOf(each(texts, func(t model.Text) string {
		if textenc.OneLine(t.Text) == "" {
			return ""
		}
		return strings.ToLower(string(t.Lang)) + ":" + textenc.OneLine(t.Text)
	}))
}

// setOf lists values in order, each once, so that equal sets give equal text.
func setOf[T ~string](values []T) string {
	texts := slices.DeleteFunc(each(values, func(v T) string { return string(v) }), func(s string) bool { return s == "" })
	slices.Sort(texts)
	return strings.Join(slices.Compact(texts), ", ")
}

// gather joins one list field of several entries.
func gather[T any, S ~[]E, E any](entries []*T, field func(*T) S) S {
	return slices.Concat(each(entries, field)...)
}

// countComments takes the words of each line, so that moving or indenting a comment is no change.
func (u *Unit) countComments(side int, c model.Comments) {
	for _, line := range append(slices.Clip(c.Above), c.Beside) {
		if line = textenc.OneLine(strings.Trim(line, "# \t")); line != "" {
			if u.comments == nil {
				u.comments = map[string]int{}
			}
			u.comments[line] += side
		}
	}
}
