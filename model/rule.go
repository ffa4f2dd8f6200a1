package model

// The rules that more than one reader or writer reports.
const (
	// RuleSyntax is text that its format's grammar does not allow.
	RuleSyntax Rule = "syntax"
	// RuleEncoding is bytes that are not text in the encoding that they claim.
	RuleEncoding Rule = "encoding"
	// RuleLimit is input past a documented limit.
	RuleLimit Rule = "limit"
	// RuleIO is a file that could not be read or written.
	RuleIO Rule = "io"
	// RuleBadGUID is a malformed GUID.
	RuleBadGUID Rule = "bad-guid"
	// RuleBadExpression is a malformed value or condition.
	RuleBadExpression Rule = "bad-expression"
	// RuleSchema is XML that its schema does not allow.
	RuleSchema Rule = "schema"
	// RuleUnsafePath is a path that would lead out of its root.
	RuleUnsafePath Rule = "unsafe-path"
	// RuleNoInput is an input that holds nothing that can be read.
	RuleNoInput Rule = "no-input"
	// RuleNotManifest is a file that has a manifest's extension and no more.
	RuleNotManifest Rule = "not-a-manifest"
	// RuleMissingDefine is a manifest without a name, a GUID or a type.
	RuleMissingDefine Rule = "missing-define"
	// RuleMissingFile is a listed source or binary that is absent.
	RuleMissingFile Rule = "missing-file"
	// RuleMissingHeader is a library class's header, an include folder or a UNI file that is absent.
	RuleMissingHeader Rule = "missing-header"
	// RuleFileCase is a listed file that exists in another letter case.
	RuleFileCase Rule = "file-case"
	// RuleUnresolvedPackage is a dependency that names no known package.
	RuleUnresolvedPackage Rule = "unresolved-package"
	// RuleNotCarried is a fact that the target format has no place for.
	RuleNotCarried Rule = "not-carried"
)
