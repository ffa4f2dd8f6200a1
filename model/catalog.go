package model

// Catalog is what a package's publisher says of it beyond its manifest.
type Catalog struct {
	Vendor string `json:"vendor,omitempty"`
	URL    string `json:"url,omitempty"`
}

// Component is a module's place in a catalogue of software components.
type Component struct {
	Class string `json:"class,omitempty"`
	Group string `json:"group,omitempty"`
}
