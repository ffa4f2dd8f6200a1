// Package archive reads and writes the zip files that every kind of archive is
// made of. It knows nothing of what they hold.
//
// A [Reader] is an fs.FS that has already refused whatever could harm its user,
// and has undone what Windows and macOS do to an archive that is zipped again.
// A [Writer] compresses on every core, in constant memory, and its bytes depend
// on nothing but its members and its date.
package archive

import "github.com/edkpack/edkpack/model"

// The limits on an archive.
const (
	// MaxMembers bounds the number of members.
	MaxMembers = 500_000
	// MaxName bounds the bytes of a member's name.
	MaxName = 4096
	// maxFolders bounds the folders in a member's name.
	maxFolders = 64
	// MaxDirectory bounds the bytes of all names, comments and extra fields together.
	MaxDirectory = 128 << 20
	// MaxRatio bounds what an archive expands to, as a multiple of its size, once
	// FreeExpansion is used up. A nested archive counts against the outermost file.
	MaxRatio = 200
	// FreeExpansion lets small archives hold flash images that are mostly padding.
	FreeExpansion = 512 << 20
)

// RuleArchive is an archive that is damaged, or that needs a zip feature we lack.
const RuleArchive model.Rule = "bad-archive"

// Our archives say so in their comment, with the version of their layout.
const (
	commentPrefix = "edkpack archive "
	layoutVersion = 1
)

// Bits of a member's flags.
const (
	flagEncrypted  = 0x1
	flagDescriptor = 0x8
	flagUTF8       = 0x800
)
