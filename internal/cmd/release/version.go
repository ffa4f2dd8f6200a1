package main

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"time"
)

// version is a semantic version with its leading v, as Go's tags are.
type version string

var versionForm = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[0-9A-Za-z.]+)?(\+[0-9A-Za-z.]+)?$`)

func parseVersion(text string) (version, error) {
	v := "v" + strings.TrimPrefix(text, "v")
	if !versionForm.MatchString(v) {
		return "", fmt.Errorf("%q is not a version such as v1.2.3 or v1.2.3-rc.1", text)
	}
	return version(v), nil
}

func (v version) number() string { return string(v[1:]) }

// debian has a tilde for the hyphen, so that dpkg puts a pre-release first.
func (v version) debian() string { return strings.Replace(v.number(), "-", "~", 1) }

// describe returns the tag of a clean, tagged commit, and for anything else a
// version that dpkg puts after the last tag and after earlier commits.
func describe(ctx context.Context, root string) (string, error) {
	changes, err := output(ctx, root, nil, "git", "status", "--porcelain")
	if err != nil {
		return "", err
	}
	describeTag := func(flag string) (string, error) {
		return output(ctx, root, nil, "git", "describe", "--tags", "--match=v[0-9]*", flag)
	}
	if tag, err := describeTag("--exact-match"); err == nil && changes == "" {
		return tag, nil
	}
	tag, err := describeTag("--abbrev=0")
	if err != nil {
		tag = "v0.0.0"
	}
	commit, err := output(ctx, root, []string{"TZ=UTC"}, "git", "log", "-1", "--no-show-signature",
		"--abbrev=12", "--date=format-local:%Y%m%d%H%M%S", "--format=%cd.%h")
	if changes != "" {
		commit += ".dirty"
	}
	return tag + "+git" + commit, err
}

func commitDate(ctx context.Context, root string) (time.Time, error) {
	text, err := output(ctx, root, nil, "git", "log", "-1", "--no-show-signature", "--format=%cI")
	if err != nil {
		return time.Time{}, err
	}
	date, err := time.Parse(time.RFC3339, text)
	return date.UTC(), err
}
