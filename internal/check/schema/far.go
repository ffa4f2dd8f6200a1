package schema

import x "github.com/edkpack/edkpack/internal/xmlrule"

// farGrammar is the manifest of a Framework archive.
func farGrammar() x.Grammar {
	// XML Schema counts all but punctuation, separators and controls as part of a word.
	sentence := x.Pattern("at least two words", `(?s)\s*[^\pP\pZ\pC].*\s.*`)
	id := x.Seq(x.E("GuidValue", registryGUID()), x.E("Version", x.Pattern("numbers with dots between them", `\d+(\.\d+)*`).Trimmed()))
	file := x.E("FarFilename", x.Text, x.Attr("FarGuid", registryGUID()), x.Attr("Md5sum", x.Pattern("the 32 digits of an MD5 sum", `[[:xdigit:]]{32}`).Trimmed()))
	contents := x.E("Contents", file.Some())
	extensions := x.E("UserExtensions", x.Any().Many(), x.Need("UserID", x.NCName), x.Need("Identifier", x.Text)).Many()
	platforms := listOf("FarPlatformList", "FarPlatform", file, id, extensions)
	header := x.E("FarHeader", x.E("FarName", x.Pattern("one line that does not start with a space", `[^ ][^\r\n]*`)), id,
		x.E("Abstract", sentence), x.E("Description", x.Text), x.E("Copyright", x.Text),
		x.E("License", x.Text, x.Attr("URL", x.URI)), x.E("Specification", sentence, x.Defaulted))
	packages := listOf("FarPackageList", "FarPackage", file, id, x.E("DefaultPath", x.Text), platforms, contents, extensions)
	root := x.E("FrameworkArchiveManifest", header, packages, platforms, contents.Opt(), extensions)
	return x.Grammar{Space: farSpace, Globals: []x.Term{root, header, packages, platforms, contents, file, extensions}}
}
