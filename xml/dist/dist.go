// Package dist reads and writes the XML of a UEFI/PI distribution package.
//
// What the schema can say is said in its own elements, and the reader believes
// those. The rest goes into one edkpack extension on the distribution and on
// each package and module, so that writing and reading gives the model back.
// The reader also takes the dialect of TianoCore's packaging tool, UPT, and the
// writer keeps to what UPT can install.
package dist

// We write the schema's namespace. UPT writes an older one, which is read too.
const (
	namespace    = "http://www.uefi.org/2012/1.0"
	uptNamespace = "http://www.uefi.org/2011/1.1"
)

// noAssertion stands where the schema or UPT demands a text that the model
// lacks. It is SPDX's word for that, and is read back as absent.
const noAssertion = "NOASSERTION"

// undefined is the schema's own word for a value that was not stated.
const undefined = "UNDEFINED"

// indent starts a comment that heads an entry of a DEC or INF file.
const indent = "  "

// noError is the number of a check that names no error message.
const noError = "0x0"

// The UserExtensions element that holds our extension.
const (
	ownUserID     = "edkpack"
	ownIdentifier = "Manifest"
)
