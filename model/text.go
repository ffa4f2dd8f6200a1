package model

import (
	"slices"
	"strings"
)

// Lang is an RFC 4646 language tag. The empty Lang marks the text of a
// manifest's own comments, as opposed to a translation from its UNI file.
type Lang string

// Text is prose in one language. Its lines end in a line feed alone.
type Text struct {
	Lang Lang   `json:"lang,omitempty"`
	Text string `json:"text"`
}

// Texts is one piece of prose in each of its languages.
type Texts []Text

// Plain returns s as comment text, or nil when s is empty.
func Plain(s string) Texts {
	if s == "" {
		return nil
	}
	return Texts{{Text: s}}
}

// Comment returns the text that has no language.
func (ts Texts) Comment() string {
	var parts []string
	for _, t := range ts {
		if t.Lang == "" {
			parts = append(parts, t.Text)
		}
	}
	return strings.Join(parts, "\n")
}

// Translations returns the texts that have a language.
func (ts Texts) Translations() Texts {
	var found Texts
	for _, t := range ts {
		if t.Lang != "" {
			found = append(found, t)
		}
	}
	return found
}

// String returns the best text to show: the comment, else English, else the first.
func (ts Texts) String() string {
	if s := ts.Comment(); s != "" || len(ts) == 0 {
		return s
	}
	english := slices.IndexFunc(ts, func(t Text) bool { return strings.HasPrefix(strings.ToLower(string(t.Lang)), "en") })
	return ts[max(english, 0)].Text
}

// About is what a file's header says of its subject.
type About struct {
	Abstract    Texts `json:"abstract,omitempty"`
	Description Texts `json:"description,omitempty"`
	Copyright   Texts `json:"copyright,omitempty"`
	License     Texts `json:"license,omitempty"`
}

// IsZero reports whether a says nothing.
func (a About) IsZero() bool {
	return len(a.Abstract)+len(a.Description)+len(a.Copyright)+len(a.License) == 0
}

// Strings is a manifest's UNI file. The strings that describe something in the
// manifest are that thing's [Texts]; only the rest are here.
type Strings struct {
	// Path is the file, as MODULE_UNI_FILE or PACKAGE_UNI_FILE names it.
	Path string `json:"path,omitempty"`
	// Languages holds the printable name of each language that the file defines.
	Languages Texts         `json:"languages,omitempty"`
	Others    []NamedString `json:"others,omitempty"`
}

// NamedString is one string of a UNI file.
type NamedString struct {
	Name  string `json:"name"`
	Texts Texts  `json:"texts,omitempty"`
}
