package workspace

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/edkpack/edkpack/internal/archive"
	"github.com/edkpack/edkpack/internal/tree"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
)

// maxComponent is the longest name, in bytes, that common file systems take.
const maxComponent = 255

// fold returns one spelling for all the names that Windows or macOS take for
// the same file.
func fold(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
		return strings.ToLower(name)
	}
	return strings.Map(func(r rune) rune {
		// HFS+ skips the invisible formatting characters.
		if r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToLower(unicode.ToUpper(r))
	}, norm.NFC.String(name))
}

var (
	device = regexp.MustCompile(`^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³])$`)
	// shortName is the alias that Windows gives to a long name, such as GIT~1.
	shortName = regexp.MustCompile(`^[^.~]{1,6}~[0-9]+(\.[^.]{1,3})?$`)
)

// checkPath tells why a distribution cannot own a path, if it cannot. The
// answer is the same on every system, since workspaces travel between them.
func checkPath(name string) error {
	if err := archive.CheckName(name); err != nil {
		return err
	}
	folded := fold(name)
	if i := strings.IndexAny(name, `<>:"|?*`); i >= 0 {
		return fmt.Errorf("holds %q, which Windows reserves", name[i])
	}
	for part := range strings.SplitSeq(folded, "/") {
		if err := checkComponent(part); err != nil {
			return err
		}
	}
	own := []string{ledgerFile, recordsFolder, uptFolder, uptDatabase, toolsDefFile}
	if strings.HasPrefix(folded, "conf/") && slices.ContainsFunc(own, func(s string) bool { return tree.Within(fold(s), folded) }) {
		return errors.New("belongs to the workspace's own records and settings")
	}
	return nil
}

// CheckNames warns of each of an archive's files that installing it would refuse
// for its name alone.
func CheckNames(names []string) (diags model.Diagnostics) {
	s := newSite("", emptyView(), &diags)
	for _, name := range names {
		if err := checkPath(name); err != nil {
			s.refuse(name, "it "+err.Error())
		} else {
			s.claimFile(document(name, nil))
		}
	}
	for i := range diags {
		diags[i].Severity, diags[i].Rule = model.Warning, model.RuleUnsafePath
	}
	return diags
}

func checkComponent(part string) error {
	stem, _, _ := strings.Cut(part, ".")
	stem = strings.TrimRight(stem, " ")
	switch {
	case len(part) > maxComponent:
		return fmt.Errorf("has a part longer than %d bytes", maxComponent)
	case part == "" || strings.HasSuffix(part, ".") || strings.HasSuffix(part, " "):
		return errors.New("has a part that ends in a dot or a space, which Windows drops")
	case len(stem) <= len("conout$") && device.MatchString(stem):
		return fmt.Errorf("has the name %s, which Windows reserves for a device", strings.ToUpper(stem))
	case strings.Contains(stem, "~") && len(stem) <= len("progra~1") && shortName.MatchString(part):
		return errors.New("has the form of a short name, which Windows reserves as an alias of another file")
	case part == ".git" || part == ".hg" || part == ".svn":
		return errors.New("lies in version-control data, where it could be run as a hook")
	case strings.HasPrefix(part, journal.Prefix):
		return errors.New("has a name that edkpack keeps for its journal")
	}
	return nil
}
