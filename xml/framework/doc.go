// Package framework reads the XML of the Framework build, which preceded DEC and
// INF files: packages (SPD), modules (MSA) and platforms (FPD). It also reads and
// writes the manifest of a Framework archive (FAR).
//
// Packages and modules are read as a maintainer would restate them for EDK II.
// What the Framework build did unasked, such as searching a package's Include
// folder, is stated. What EDK II cannot say stays as a comment, and where that
// leaves work to do, a warning under [RuleMigration] says what to write.
package framework

import "github.com/edkpack/edkpack/model"

// RuleMigration marks something that the Framework build did and EDK II does
// not. It matters only to someone who converts the manifest.
const RuleMigration model.Rule = "migration"

// namespace is that of all Framework XML. Documents that omit it are read too.
const namespace = "http://www.TianoCore.org/2006/Edk2.0"
