package check

import (
	"archive/zip"
	"bytes"
	"crypto/md5"
	"fmt"
	"hash/crc32"
	"strings"
	"testing/fstest"

	"github.com/edkpack/edkpack/convert"
	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/check/schema"
	"github.com/edkpack/edkpack/model"
	"github.com/edkpack/edkpack/xml/pdsc"
)

const pkgFile = "Demo.pkg"

// member is a file of a zip, whose sum is that of data plus the damage.
type member struct{ name, data, damage string }

func (f *fixture) zip(members ...member) []byte {
	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	for _, m := range members {
		size := uint64(len(m.data))
		out, err := w.CreateRaw(&zip.FileHeader{Name: m.name, CRC32: crc32.ChecksumIEEE([]byte(m.data + m.damage)), CompressedSize64: size, UncompressedSize64: size})
		if err != nil {
			f.Fatal(err)
		}
		fmt.Fprint(out, m.data)
	}
	if err := w.Close(); err != nil {
		f.Fatal(err)
	}
	return buf.Bytes()
}

// zipped makes a .dist of the description and the members. sign returns the
// element that stands for the content's true signature.
func zipped(sign func(signature string) string, members ...member) change {
	return func(f *fixture) {
		content := f.zip(members...)
		swap(pkgFile, "<XmlSpecification>", sign(fmt.Sprintf("<Signature>%x</Signature>", md5.Sum(content)))+"<XmlSpecification>")(f)
		f.input = "Demo.dist"
		f.files[f.input] = &fstest.MapFile{Data: f.zip(member{name: "dist.content", data: string(content)}, member{name: "dist.pkg", data: f.text(pkgFile)})}
	}
}

func archiveCases() []ruleCase {
	described := rendered(convert.PKG, pkgFile)
	edited := func(old, replacement string) change { return all(described, swap(pkgFile, old, replacement)) }
	signed := strings.Clone
	source, header, notes := member{name: "DemoPkg/Demo/Demo.c"}, member{name: "DemoPkg/Include/DemoLib.h"}, member{name: "Notes.txt", data: "words"}
	sound := all(described, zipped(signed, source, header))
	withNotes := edited("</PackageSurfaceArea>", "</PackageSurfaceArea><MiscellaneousFiles><Filename>Notes.txt</Filename></MiscellaneousFiles>")
	const dependency = "<GUID>11111111-0000-0000-0000-000000000001<"
	return []ruleCase{
		{model.RuleSchema, edited("<Vendor>", "<Seller/><Vendor Lang='en'>"), described},
		{model.RuleSchema, edited("000000000002<", "2<"), edited("000000000002<", "000000000002 <")},
		// The schema lets an extension hold anything.
		{model.RuleSyntax, edited(`Format="1"`, `Format="one"`), described},
		{schema.RuleDialect, edited("2012/1.0", "2011/1.1"), described},
		{model.RuleNotCarried, edited("</edkpack>", "<later/></edkpack>"), described},
		{model.RuleUnsafePath, edited(">Demo.c<", ">../../../Demo.c<"), edited(">Demo.c<", ">../Demo.c<")},
		{rulePackageVersion, edited(dependency, `<GUID Version="2.0"`+dependency[5:]), edited(dependency, `<GUID Version="1.00"`+dependency[5:])},
		{archive.RuleArchive, all(described, zipped(func(string) string { return "<Signature>" + strings.Repeat("1", 32) + "</Signature>" }, source, header)), sound},
		{archive.RuleArchive, all(described, zipped(signed, member{source.name, "int", "!"}, header)), sound},
		{ruleUnsigned, all(described, zipped(func(string) string { return "" }, source, header)), sound},
		{ruleUnlistedFile, all(described, zipped(signed, source, header, notes)), all(withNotes, zipped(signed, source, header, notes))},
		{model.RuleMissingFile, all(withNotes, zipped(signed, header)), sound},
		{model.RuleFileCase, all(withNotes, zipped(signed, source, header, member{name: "NOTES.TXT"})), sound},
		{"unlisted-module", framework(""), framework("<MsaFiles><Filename>Old.msa</Filename></MsaFiles>")},
	}
}

func framework(modules string) change {
	const id = "<GuidValue>11111111-0000-0000-0000-00000000000%d</GuidValue><Version>1.0</Version>"
	return all(input("OldPkg"),
		add("OldPkg/OldPkg.spd", fmt.Sprintf("<PackageSurfaceArea><SpdHeader><PackageName>OldPkg</PackageName>"+id+"</SpdHeader>%s</PackageSurfaceArea>", 8, modules)),
		add("OldPkg/Old.msa", fmt.Sprintf("<ModuleSurfaceArea><MsaHeader><ModuleName>Old</ModuleName><ModuleType>UEFI_DRIVER</ModuleType>"+id+"</MsaHeader></ModuleSurfaceArea>", 9)))
}

func packCases() []ruleCase {
	const name = "V.N.pdsc"
	plain := all(input(name), add(name, `<package schemaVersion="1.7.60">`, "<vendor>V</vendor>", "<name>N</name>", "<description>d</description>", "<url/>",
		"<releases>", `<release version="1.0.0">r</release>`, "</releases>", "</package>"))
	edited := func(old, replacement string) change { return all(plain, swap(name, old, replacement)) }
	holding := func(markup string) change { return edited("</package>", markup+"\n</package>") }
	// conditions has an API use the condition a.
	conditions := func(markup ...string) change {
		return holding("<conditions>\n" + strings.Join(markup, "\n") + "\n</conditions>\n" +
			`<apis><api Cclass="Demo" Cgroup="Api" condition="a"><description>d</description><files><file category="doc" name="V.N.pdsc"/></files></api></apis>`)
	}
	const a, b = `<condition id="a"><require Dcore="X64"/></condition>`, `<condition id="b"><require Dcore="X64"/></condition>`
	requires := func(version string) change {
		return holding(`<requirements><packages><package vendor="V" name="N" version="` + version + `"/></packages></requirements>`)
	}
	const own = "DemoPkg/Example.DemoPkg.pdsc"
	ours := all(inINF("[Sources.X64]", "  Wide.c"), add("DemoPkg/Demo/Wide.c"), rendered(convert.PDSC, own))
	return []ruleCase{
		{pdsc.RuleRequired, edited("<url/>", ""), plain},
		{pdsc.RuleRepeated, edited("<url/>", "<url/><url/>"), plain},
		{pdsc.RuleName, edited(">V<", ">V V<"), plain},
		{pdsc.RuleVersion, edited("1.0.0", "1.0"), edited("1.0.0", "1.0.0-rc1")},
		{pdsc.RuleLength, edited(">d<", ">"+strings.Repeat("d", 257)+"<"), edited(">d<", ">"+strings.Repeat("d", 128)+"<")},
		{pdsc.RuleFileName, edited(">N<", ">n<"), plain},
		{pdsc.RuleReleaseOrder, edited("</releases>", `<release version="2.0.0">r</release></releases>`), edited("</releases>", `<release version="0.9.0">r</release></releases>`)},
		{pdsc.RuleUndefined, conditions(`<condition id="a"><require condition="b"/></condition>`), conditions(`<condition id="a"><require condition="b"/></condition>`, b)},
		{pdsc.RuleDuplicate, conditions(a, a), conditions(a)},
		{pdsc.RuleCycle, conditions(`<condition id="a"><require condition="a"/></condition>`), conditions(a)},
		{pdsc.RuleUnused, conditions(a, b), conditions(a)},
		{pdsc.RuleUnmet, requires("2.0.0"), requires("0.9.0")},
		{pdsc.RuleStyle, edited("<url/>", "<url>https://example.com/x</url>"), edited("<url/>", "<url>https://example.com/x/</url>")},
		{pdsc.RuleCondition, all(ours, swap(own, `Dcore="X64"`, `Dfpu="FPU"`)), ours},
	}
}
