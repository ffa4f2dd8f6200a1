// Package templates holds the templates through which edkpack writes its
// formats, and the functions that they and users' own templates call.
package templates

import (
	"embed"
	"io"
	"sync"
	"text/template"
)

//go:embed */*.tmpl
var files embed.FS

// Set is the templates of one format. Their names and their data belong to that
// format's writer, and may change with it.
type Set struct {
	parsed func() (*template.Template, error)
}

// NewSet returns the embedded templates of one folder. They are parsed at first
// use, so that a command pays only for the formats that it writes.
func NewSet(folder string) Set {
	return Set{sync.OnceValues(func() (*template.Template, error) {
		return template.New(folder).Funcs(Funcs()).ParseFS(files, folder+"/*.tmpl")
	})}
}

// Execute renders the named template. It is safe for concurrent use.
func (s Set) Execute(w io.Writer, name string, data any) error {
	t, err := s.parsed()
	if err != nil {
		return err
	}
	return t.ExecuteTemplate(w, name, data)
}
