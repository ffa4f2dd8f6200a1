package complete

import (
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// cursor is how far some arguments lead into a grammar. Unlike kong's parser,
// it passes over whatever is wrong or missing.
type cursor struct {
	node    *kong.Node
	command string
	// pending is a flag that still needs its value.
	pending     *kong.Flag
	positionals int
	// literal is set by "--".
	literal bool
}

func (c *cursor) advance(arg string, delegates map[string]*kong.Node) {
	switch {
	case c.pending != nil:
		c.pending = nil
	case c.literal || arg == "-" || !strings.HasPrefix(arg, "-"):
		i := slices.IndexFunc(c.node.Children, func(n *kong.Node) bool { return n.Name == arg })
		if i < 0 {
			c.positionals++
			return
		}
		*c = cursor{node: c.node.Children[i], command: arg}
		if delegate, ok := delegates[arg]; ok {
			c.node = delegate
		}
	case arg == "--":
		c.literal = true
	default:
		c.pending = c.wantsValue(arg)
	}
}

// wantsValue returns the flag, if any, whose value is the next argument. Short
// flags may be run together, and the last may hold its value, as in -fo and -oFILE.
func (c *cursor) wantsValue(arg string) *kong.Flag {
	names := []string{arg}
	if !strings.HasPrefix(arg, "--") {
		names = nil
		for _, letter := range arg[1:] {
			names = append(names, "-"+string(letter))
		}
	}
	for i, name := range names {
		if f := c.flag(name); f != nil && !f.IsBool() {
			if i < len(names)-1 {
				return nil
			}
			return f
		}
	}
	return nil
}

func (c *cursor) flag(name string) *kong.Flag {
	for _, f := range slices.Concat(c.node.AllFlags(false)...) {
		if name == "--"+f.Name || name == "-"+string(f.Short) {
			return f
		}
	}
	return nil
}

// positional returns the argument that comes next, or nil after the last.
func (c *cursor) positional() *kong.Value {
	all := c.node.Positional
	switch {
	case c.positionals < len(all):
		return all[c.positionals]
	case len(all) > 0 && all[len(all)-1].IsCumulative():
		return all[len(all)-1]
	}
	return nil
}

func (c *cursor) flags() []Candidate {
	if c.literal {
		return nil
	}
	var all []Candidate
	for _, f := range slices.Concat(c.node.AllFlags(true)...) {
		all = append(all, Candidate{"--" + f.Name, f.Help})
	}
	return all
}

func (c *cursor) commands() []Candidate {
	var all []Candidate
	for _, n := range c.node.Children {
		if !n.Hidden {
			all = append(all, Candidate{n.Name, n.Help})
		}
	}
	return all
}
