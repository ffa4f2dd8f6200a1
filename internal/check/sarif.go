package check

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// SARIFLog is a SARIF 2.1.0 document, to be written as JSON.
type SARIFLog struct {
	Schema  string     `json:"$schema"`
	Version string     `json:"version"`
	Runs    []sarifRun `json:"runs"`
}

type sarifRun struct {
	Tool struct {
		Driver sarifDriver `json:"driver"`
	} `json:"tool"`
	ColumnKind string        `json:"columnKind"`
	Results    []sarifResult `json:"results"`
}

type sarifDriver struct {
	Name    string      `json:"name"`
	Version string      `json:"version"`
	Rules   []sarifRule `json:"rules"`
}

type sarifRule struct {
	ID               model.Rule `json:"id"`
	ShortDescription sarifText  `json:"shortDescription"`
	Help             sarifText  `json:"help"`
	Default          struct {
		Level model.Severity `json:"level"`
	} `json:"defaultConfiguration"`
}

type sarifText struct {
	Text string `json:"text"`
}

type sarifResult struct {
	RuleID    model.Rule      `json:"ruleId"`
	RuleIndex int             `json:"ruleIndex"`
	Level     model.Severity  `json:"level"`
	Message   sarifText       `json:"message"`
	Locations []sarifLocation `json:"locations,omitempty"`
}

type sarifLocation struct {
	Physical struct {
		Artifact struct {
			URI string `json:"uri"`
		} `json:"artifactLocation"`
		Region sarifRegion `json:"region,omitzero"`
	} `json:"physicalLocation"`
}

type sarifRegion struct {
	Line   int `json:"startLine"`
	Column int `json:"startColumn,omitempty"`
}

// SARIF returns the log of findings whose files are paths of the operating system.
func SARIF(findings model.Diagnostics, version string) SARIFLog {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "edkpack", Version: version}
	rules := Rules()
	for _, r := range rules {
		rule := sarifRule{ID: r.Name, ShortDescription: message(r.Summary), Help: message(r.Remedy)}
		rule.Default.Level = r.Severity
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, rule)
	}
	for _, f := range findings {
		result := sarifResult{
			RuleID: f.Rule, RuleIndex: slices.IndexFunc(rules, func(r Rule) bool { return r.Name == f.Rule }),
			Level: f.Severity, Message: message(strings.TrimSpace(f.Summary + "\n" + f.Remedy)),
		}
		if f.File != "" {
			var at sarifLocation
			at.Physical.Artifact.URI = fileURI(f.File)
			if f.Line > 0 {
				at.Physical.Region = sarifRegion{f.Line, f.Column}
			}
			result.Locations = []sarifLocation{at}
		}
		run.Results = append(run.Results, result)
	}
	return SARIFLog{"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json", "2.1.0", []sarifRun{run}}
}

// message doubles braces, which SARIF would take for placeholders.
func message(text string) sarifText {
	return sarifText{strings.ReplaceAll(strings.ReplaceAll(text, "{", "{{"), "}", "}}")}
}

func fileURI(file string) string {
	u := url.URL{Path: filepath.ToSlash(file)}
	if filepath.IsAbs(file) {
		// A drive letter needs a slash before it.
		u.Scheme, u.Path = "file", "/"+strings.TrimPrefix(u.Path, "/")
		if host, isShare := strings.CutPrefix(u.Path, "//"); isShare {
			u.Host, u.Path, _ = strings.Cut(host, "/")
		}
	}
	return u.String()
}
