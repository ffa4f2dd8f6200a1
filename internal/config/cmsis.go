package config

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/edkpack/edkpack/model"
)

// CMSIS holds the settings of every CMSIS pack, and in Packs those of single ones.
type CMSIS struct {
	Publisher
	Packs []Pack
}

// Pack holds the settings of one pack, whether it is written or only required.
type Pack struct {
	Name Word `config:"required"`
	Publisher
}

// Publisher is what a pack says that no manifest does. The writer of packs
// judges the values, since it knows the schema.
type Publisher struct {
	Pos            model.Position
	Vendor         Word
	Description    Line
	Overview       rootPath
	URL            Line
	SupportContact Line
	Repository     Repository
	Keywords       []Line
	License        rootPath
	LicenseSets    []LicenseSet
	ECCN           struct{ EU, US Line }
	Changelogs     []Changelog
	Dominate       Line
	Releases       []Release
}

// Repository is a table, or just the URL of a Git repository.
type Repository struct {
	URL  Line `config:"required"`
	Type Word
}

// UnmarshalText reads the URL.
func (r *Repository) UnmarshalText(text []byte) error { return r.URL.UnmarshalText(text) }

// LicenseSet is a group of licence files.
type LicenseSet struct {
	ID              Line `config:"required"`
	Default, Gating *bool
	Licenses        []License `config:"required"`
}

// License is one file of a [LicenseSet].
type License struct {
	Path             rootPath `config:"required"`
	Title, SPDX, URL Line
}

// Changelog is a file that records changes.
type Changelog struct {
	ID      Line     `config:"required"`
	Path    rootPath `config:"required"`
	Type    Word
	Default *bool
}

// Release is one entry of the history.
type Release struct {
	Pos                   model.Position
	Version               Line `config:"required"`
	Notes                 string
	Date, Deprecated      day
	Tag, URL, Replacement Line
}

// day is a date as YYYY-MM-DD.
type day string

func (d *day) UnmarshalText(text []byte) error {
	// A date that TOML or YAML read as such may come with midnight.
	date, _, _ := strings.Cut(string(text), "T")
	if _, err := time.Parse(time.DateOnly, date); err != nil {
		return fmt.Errorf("%q is not a date such as 2026-01-31", text)
	}
	*d = day(date)
	return nil
}

// Catalogs returns the settings of every pack, without a name, and then those of each single one.
func (c CMSIS) Catalogs() []model.Catalog {
	catalogs := []model.Catalog{c.catalog("")}
	for _, p := range c.Packs {
		catalogs = append(catalogs, p.catalog(string(p.Name)))
	}
	return catalogs
}

func (p Publisher) catalog(name string) model.Catalog {
	c := model.Catalog{
		Pos: p.Pos, Name: name, Vendor: string(p.Vendor), Description: string(p.Description), Overview: string(p.Overview),
		URL: string(p.URL), SupportContact: string(p.SupportContact), License: string(p.License), Dominate: string(p.Dominate),
		ExportControl: model.ExportControl{EU: string(p.ECCN.EU), US: string(p.ECCN.US)},
	}
	// The URL names a folder: the tools append the pack's file name to it.
	if c.URL != "" && !strings.HasSuffix(c.URL, "/") {
		c.URL += "/"
	}
	if p.Repository.URL != "" {
		c.Repository = model.Repository{URL: string(p.Repository.URL), Type: cmp.Or(string(p.Repository.Type), "git")}
	}
	for _, keyword := range p.Keywords {
		c.Keywords = append(c.Keywords, string(keyword))
	}
	for _, s := range p.LicenseSets {
		c.LicenseSets = append(c.LicenseSets, s.licenseSet(len(p.LicenseSets) == 1))
	}
	for _, l := range p.Changelogs {
		c.Changelogs = append(c.Changelogs, model.Changelog{
			ID: string(l.ID), Path: string(l.Path), Type: string(l.Type), Default: defaultFlag(l.Default, len(p.Changelogs) == 1),
		})
	}
	for _, r := range p.Releases {
		c.Releases = append(c.Releases, model.Release{
			Pos: r.Pos, Version: model.Version(r.Version), Notes: strings.TrimSpace(r.Notes), Date: string(r.Date), Tag: string(r.Tag),
			URL: string(r.URL), Deprecated: string(r.Deprecated), Replacement: string(r.Replacement),
		})
	}
	return c
}

func (s LicenseSet) licenseSet(alone bool) model.LicenseSet {
	set := model.LicenseSet{ID: string(s.ID), Default: defaultFlag(s.Default, alone), Gating: defaultFlag(s.Gating, false)}
	for _, l := range s.Licenses {
		set.Licenses = append(set.Licenses, model.LicenseFile{
			Path: string(l.Path), Title: cmp.Or(string(l.Title), string(l.SPDX), string(l.Path)), SPDX: string(l.SPDX), URL: string(l.URL),
		})
	}
	return set
}

// defaultFlag returns what was stated, or else true where that is implied.
func defaultFlag(stated *bool, implied bool) model.Flag {
	switch {
	case stated != nil:
		return model.Flag(strconv.FormatBool(*stated))
	case implied:
		return "true"
	}
	return ""
}
