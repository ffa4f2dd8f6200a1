package main

import (
	"encoding/xml"
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// This file reads both sides of a migration without any of edkpack's code.

type oldEntry struct {
	Name       string `xml:"C_Name"`
	Value      string `xml:"GuidValue"`
	TokenSpace string `xml:"TokenSpaceGuidCName"`
	Default    string `xml:"DefaultValue"`
	Type       string `xml:"DatumType"`
	Token      string
}

type oldClass struct {
	Name    string `xml:",attr"`
	Usage   string `xml:",attr"`
	Header  string `xml:"IncludeHeader"`
	Keyword string
}

type oldManifest struct {
	PackageGUID  string     `xml:"SpdHeader>GuidValue"`
	Classes      []oldClass `xml:"LibraryClassDeclarations>LibraryClass"`
	GUIDs        []oldEntry `xml:"GuidDeclarations>Entry"`
	Protocols    []oldEntry `xml:"ProtocolDeclarations>Entry"`
	PPIs         []oldEntry `xml:"PpiDeclarations>Entry"`
	PCDs         []oldEntry `xml:"PcdDeclarations>PcdEntry"`
	ModuleGUID   string     `xml:"MsaHeader>GuidValue"`
	Sources      []string   `xml:"SourceFiles>Filename"`
	UsedClasses  []oldClass `xml:"LibraryClassDefinitions>LibraryClass"`
	UsedPCDs     []oldEntry `xml:"PcdCoded>PcdEntry"`
	UsedGUIDs    []string   `xml:"Guids>GuidCNames>GuidCName"`
	Used         []string   `xml:"Protocols>Protocol>ProtocolCName"`
	Notified     []string   `xml:"Protocols>ProtocolNotify>ProtocolNotifyCName"`
	UsedPPIs     []string   `xml:"PPIs>Ppi>PpiCName"`
	NotifiedPPIs []string   `xml:"PPIs>PpiNotify>PpiNotifyCName"`
	EntryPoints  []string   `xml:"Externs>Extern>ModuleEntryPoint"`
	Constructors []string   `xml:"Externs>Extern>Constructor"`
	Bindings     []string   `xml:"Externs>Extern>DriverBinding"`
	Variables    []string   `xml:"Variables>Variable>GuidC_Name"`
	Records      []string   `xml:"DataHubs>DataHubRecord>DataHubCName"`
}

// expectation is a statement that must be in a section whose name holds one of some words, given between bars.
type expectation struct{ section, statement string }

func (m *oldManifest) expectations() (all []expectation) {
	add := func(section string, parts ...string) {
		all = append(all, expectation{section, strings.Join(parts, "")})
	}
	if m.PackageGUID != "" {
		add("defines", "PACKAGE_GUID=", m.PackageGUID)
	} else {
		add("defines", "FILE_GUID=", m.ModuleGUID)
	}
	for _, c := range m.Classes {
		add("libraryclasses", c.Name, "|", c.Header)
	}
	for section, entries := range map[string][]oldEntry{"guids": m.GUIDs, "protocols": m.Protocols, "ppis": m.PPIs} {
		for _, e := range entries {
			add(section, e.Name, "=", strings.ReplaceAll(e.Value, "-", ""))
		}
	}
	for _, e := range m.PCDs {
		add("pcds", e.TokenSpace, ".", e.Name, "|", e.Default, "|", e.Type, "|", e.Token)
	}
	for _, name := range m.Sources {
		add("sources|binaries", name)
	}
	for _, c := range m.UsedClasses {
		if strings.HasSuffix(c.Usage, "PRODUCED") {
			add("defines", "LIBRARY_CLASS=", c.Keyword)
		} else {
			add("libraryclasses", c.Keyword)
		}
	}
	for _, e := range m.UsedPCDs {
		add("pcd", e.TokenSpace, ".", e.Name)
	}
	// The section is the one that declares the name, as check confirms.
	for _, name := range slices.Concat(m.UsedGUIDs, m.Used, m.Notified, m.UsedPPIs, m.NotifiedPPIs) {
		add("guids|protocols|ppis", name)
	}
	for key, names := range map[string][]string{"ENTRY_POINT=": m.EntryPoints, "CONSTRUCTOR=": m.Constructors} {
		for _, name := range names {
			add("defines", key, name)
		}
	}
	return all
}

var guidPunctuation = strings.NewReplacer("0x", "", "{", "", "}", "", ",", "")

// squeeze drops spaces and letter case, and brings a GUID in C form to its digits.
func squeeze(s string) string {
	s = strings.ToLower(strings.Join(strings.Fields(s), ""))
	if strings.Contains(s, "={") {
		return guidPunctuation.Replace(s)
	}
	return s
}

// statementsOf returns the statements of a DEC or INF file, by section and between bars.
func statementsOf(text string) map[string]string {
	statements, section := map[string]string{}, ""
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(squeeze(line), "#")
		if strings.HasPrefix(line, "[") {
			section = line
		} else {
			statements[section] += "|" + line + "|"
		}
	}
	return statements
}

// compareWithXML looks in each DEC and INF file for what its SPD or MSA file names.
func compareWithXML(t *testing.T, dir string) {
	root, files, names := os.DirFS(dir), map[string]int{}, 0
	successors := map[string]string{".spd": ".dec", ".msa": ".inf"}
	err := fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		ext := path.Ext(name)
		if err != nil || successors[ext] == "" {
			return err
		}
		before, errBefore := fs.ReadFile(root, name)
		after, errAfter := fs.ReadFile(root, strings.TrimSuffix(name, ext)+successors[ext])
		var m oldManifest
		if err := errors.Join(errBefore, errAfter, xml.Unmarshal(before, &m)); err != nil {
			return err
		}
		files[ext]++
		statements := statementsOf(string(after))
		for _, want := range m.expectations() {
			if names++; !want.metBy(statements) {
				t.Errorf("%s: no section like %s has %s", name, want.section, want.statement)
			}
		}
		mentions(t, string(after), slices.Concat(m.Bindings, m.Variables, m.Records)...)
		return nil
	})
	if t.Log(names, "statements were looked for"); err != nil || files[".spd"] != 6 || files[".msa"] != 202 || names < 4000 {
		t.Error(files, names, err)
	}
}

func (e expectation) metBy(statements map[string]string) bool {
	for section, text := range statements {
		named := slices.ContainsFunc(strings.Split(e.section, "|"), func(s string) bool { return strings.Contains(section, s) })
		if named && strings.Contains(text, "|"+squeeze(e.statement)+"|") {
			return true
		}
	}
	return false
}
