package model

// Document is one file that a writer made.
type Document struct {
	// Path is where the file belongs, from the root of the output.
	Path string
	Data []byte
	// Companion marks a file that another document names. It is written only
	// where the output is a folder.
	Companion bool
}
