package main

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/syntax"
	"github.com/edkpack/edkpack/internal/textenc"
	"github.com/edkpack/edkpack/internal/xmltree"
)

// refusedByAll holds that each command names the cause, and writes nothing.
func refusedByAll(t *testing.T, dir, input, cause string) {
	t.Helper()
	entries := func() (names []string) {
		_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
			names = append(names, name)
			return err
		})
		return names
	}
	before := entries()
	lines := []string{"convert % --to edk2 -o out", "check %", "diff % %", "pack % -o out.dist"}
	if slices.Contains([]string{".dist", ".far", ".pack"}, path.Ext(input)) {
		// A bill of materials is the conversion that reads every member.
		lines = append(lines[1:], "convert % -o out.cdx.json", "install -w site %")
	}
	for _, line := range lines {
		o := runIn(t, dir, strings.ReplaceAll(line, "%", input))
		if o.status != exitRefused || !regexp.MustCompile(cause).MatchString(o.stderr) || len(o.stderr) > 8<<10 {
			t.Errorf("%s exits with %d, and should be refused with %q:\n%.1000s", line, o.status, cause, o.stderr)
		}
	}
	if diff := cmp.Diff(before, entries()); diff != "" {
		t.Errorf("something was written:\n%s", diff)
	}
}

func TestBadArchivesAreRefusedByEveryCommand(t *testing.T) {
	t.Parallel()
	files := everyFormat(t)
	link := zip.FileHeader{Name: "DemoPkg/link"}
	link.SetMode(fs.ModeSymlink | 0o777)
	for _, name := range []string{"demo.dist", "demo.far", "demo.pack"} {
		whole := files[name]
		members, wrap := unzipped(t, whole), func(s string) string { return s }
		if name == "demo.dist" {
			members, wrap = unzipped(t, members["dist.content"]), func(s string) string { return withContent(t, whole, s) }
		}
		adding := func(extra ...zip.FileHeader) string { return wrap(members.zipped(t, extra...)) }
		// The sum of a source is damaged, which only reading the source can show.
		damaged := []byte(members.zipped(t))
		entry := strings.LastIndex(string(damaged[:strings.LastIndex(string(damaged), "FanDxe/Fan.c")]), "PK\x01\x02")
		damaged[entry+16] ^= 1
		cases := map[string]string{
			"truncated":            whole[:len(whole)*2/3],
			"checksum is wrong":    wrap(string(damaged)),
			"occurs twice":         adding(zip.FileHeader{Name: "a/b"}, zip.FileHeader{Name: `a\b`}),
			"a file and a folder":  adding(zip.FileHeader{Name: "a"}, zip.FileHeader{Name: "a/b"}),
			"leads upwards":        adding(zip.FileHeader{Name: `DemoPkg\..\..\outside`}),
			"is an absolute path":  adding(zip.FileHeader{Name: "/outside"}),
			"C:.*an absolute path": adding(zip.FileHeader{Name: `C:\outside`}),
			"symbolic link":        adding(link),
			"control character":    adding(zip.FileHeader{Name: "a\x1b[2J"}),
			"longer than":          adding(zip.FileHeader{Name: strings.Repeat("a/", archive.MaxName) + "a"}),
			"folders deep":         adding(zip.FileHeader{Name: strings.Repeat("a/", 100) + "a"}),
			"would expand":         adding(zip.FileHeader{Name: "bomb", Method: zip.Deflate, UncompressedSize64: 1 << 40}),
			"encrypted":            adding(zip.FileHeader{Name: "secret", Flags: 1}),
		}
		switch name {
		case "demo.dist":
			cases["signature is wrong"] = unzipped(t, whole).with("dist.content", members.zipped(t)).zipped(t)
		case "demo.far":
			cases["Md5sum .* is wrong"] = members.with("DemoPkg/FanDxe/Fan.c", "changed").zipped(t)
		}
		for cause, data := range cases {
			t.Run(name+" "+cause, func(t *testing.T) {
				t.Parallel()
				refusedByAll(t, folder{name: data}.write(t), name, cause)
			})
		}
	}
}

func TestBadFilesAreRefusedByEveryCommand(t *testing.T) {
	t.Parallel()
	files := everyFormat(t)
	doubling := "[Defines]\nDEFINE M0 = xxxxxxxx\n"
	for i := range 40 {
		doubling += fmt.Sprintf("DEFINE M%d = $(M%d)$(M%d)\n", i+1, i, i)
	}
	const inf, dec = "DemoPkg/FanDxe/FanDxe.inf", "DemoPkg/DemoPkg.dec"
	type bad struct{ name, cause, text string }
	cases := []bad{
		{inf, "larger than the limit", files[inf] + strings.Repeat("#", textenc.MaxManifest)},
		{inf, "line is longer", files[inf] + strings.Repeat("x", syntax.MaxLine+1)},
		{inf, "path .* is longer", files[inf] + "[Sources]\n" + strings.Repeat("a/", 100_000)},
		{inf, "NUL byte", files[inf] + "\x00"},
		{dec, "more than .* lines", files[dec] + strings.Repeat("\n", syntax.MaxLines)},
		{dec, "more than .* sections", files[dec] + strings.Repeat("[Guids]\n", syntax.MaxSections)},
		{dec, "macros expand", files[dec] + doubling},
		{"demo.pkg", "more than .* elements", "<DistributionPackage>" + strings.Repeat("<a/>", 3_000_000)},
		{"demo.pkg", "packages and modules", "<DistributionPackage>" + strings.Repeat("<ModuleSurfaceArea/>", 200_000) + "</DistributionPackage>"},
		{"demo.json", "nest more than", `{"x": ` + strings.Repeat("[", 100) + strings.Repeat("]", 100) + "}"},
		{"demo.json", "not JSON", files["demo.json"][:1000]},
		{"demo.json", "inside the root", strings.Replace(files["demo.json"], `"DemoPkg/DemoPkg.dec"`, `"../DemoPkg.dec"`, 1)},
		{"demo.yaml", "aliases", "formatVersion: 1\nmodules:\n- &m {name: A, path: A.inf, sources: [" + strings.Repeat("{path: a},", 999) + "]}\n" + strings.Repeat("- *m\n", 999)},
		{"demo.pkg", "outside|leaves|leads", strings.Replace(files["demo.pkg"], "<PackagePath>", "<PackagePath>../", 1)},
		{"demo.pkg", "outside|leaves|absolute", strings.Replace(files["demo.pkg"], "<PackagePath>", "<PackagePath>/", 1)},
	}
	for _, name := range []string{"demo.pkg", "demo.pdsc", "old/CorePkg/CorePkg.spd", "old/CorePkg/LampDxe/Lamp.msa"} {
		body := xmlDeclaration.ReplaceAllString(files[name], "")
		cases = append(cases,
			bad{name, "entity declarations", `<!DOCTYPE a [<!ENTITY x SYSTEM "secret.txt">]>` + body},
			bad{name, "nested more than", strings.Replace(body, "</", strings.Repeat("<a>", xmltree.MaxDepth)+"</", 1)},
			bad{name, "the document ends", body[:strings.LastIndex(body, "</")]})
	}
	for _, c := range cases {
		t.Run(path.Base(c.name)+" "+c.cause, func(t *testing.T) {
			t.Parallel()
			refusedByAll(t, folder{c.name: c.text}.write(t), c.name, c.cause)
		})
	}
}

func TestMemoryIsBoundedAcrossFiles(t *testing.T) {
	t.Setenv(memoryVariable, "20")
	files := demoTree(t)
	for i := range 40 {
		files[fmt.Sprintf("DemoPkg/M%d.inf", i)] = files["DemoPkg/FanDxe/FanDxe.inf"] + "[Guids]\n" + strings.Repeat("g\n", 20_000)
	}
	dir := files.write(t)
	mustRunIn(t, dir, "convert DemoPkg/FanDxe/FanDxe.inf")
	refusedByAll(t, dir, "DemoPkg", "more than 20 MiB of memory")
}

var controls = regexp.MustCompile("[\x00-\x08\x0B\x0C\x0E-\x1F\u0080-\u009F]")

// TestNoCommandPrintsAnEscape puts a sequence into one kind of place at a time,
// since an error in one would hide the output of the rest.
func TestNoCommandPrintsAnEscape(t *testing.T) {
	t.Parallel()
	files := demoTree(t)
	// XML can hold only the second, which is the same sequence in one character.
	for _, escape := range []string{"\x1b[2J", "\u009b2J"} {
		for _, before := range []string{
			"= DemoPkg", "= FanDxe", "= 1.2", "gDemoFanControl", "PcdFanMay", "SensorLib", "Fan control", "[Sources.X64", "  TRUE", "|85", "-Wshadow", "Fan.c",
		} {
			t.Run(fmt.Sprintf("%q", before+escape), func(t *testing.T) {
				t.Parallel()
				both := files.renamed(func(name string) string { return "clean/" + name })
				for name, text := range files {
					both[name] = strings.ReplaceAll(text, before, before+escape)
				}
				dir := both.write(t)
				for _, line := range []string{
					"check DemoPkg", "check DemoPkg --json", "diff --all clean/DemoPkg DemoPkg", "depex DemoPkg/FanDxe/FanDxe.inf",
					"pack DemoPkg --allow-missing -o a.dist", "install -w site a.dist", "list -w site", "verify -w site", "remove -w site DemoPkg",
				} {
					if o := runIn(t, dir, line); controls.MatchString(o.stdout + o.stderr) {
						t.Errorf("%s prints %q", line, o.stdout+o.stderr)
					}
				}
			})
		}
	}
}

func TestALinkLoopIsSkipped(t *testing.T) {
	t.Parallel()
	dir := demoTree(t).write(t)
	for name, target := range map[string]string{"a": "b", "b": "a", "up": "."} {
		if err := os.Symlink(target, filepath.Join(dir, "DemoPkg", name)); err != nil {
			t.Skip("this system makes no links:", err)
		}
	}
	mentions(t, mustRunIn(t, dir, "pack DemoPkg -o a.dist").stderr, "a: warning: skipped", "up: warning: skipped")
	refusedByAll(t, dir, "DemoPkg/a", "cannot read")
}
