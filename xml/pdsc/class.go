package pdsc

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/edkpack/edkpack/model"
)

// apiOf returns the place of the API that a component would implement.
func apiOf(c model.Component) model.Component { return model.Component{Class: c.Class, Group: c.Group} }

// classPlace returns what the components of one library class share. Variants
// have one class, and so do all the implementations of an API.
func (d *derivation) classPlace(c model.Component) model.Component {
	if c.APIVersion != "" || d.apis[apiOf(c)] {
		return apiOf(c)
	}
	return model.Component{Class: c.Class, Bundle: c.Bundle, Group: c.Group, Sub: c.Sub}
}

func classStem(place model.Component) string {
	return joinNames(place.Class, place.Bundle, place.Group, place.Sub)
}

// findNamesakes notes the places that differ only in what a C name cannot hold.
func (d *derivation) findNamesakes() {
	d.apis, d.namesakes = map[model.Component]bool{}, map[string]bool{}
	first := map[string]string{}
	note := func(place model.Component) {
		stem := classStem(place)
		if other, seen := first[stem]; !seen {
			first[stem] = label(place)
		} else if other != label(place) {
			d.namesakes[stem] = true
		}
	}
	for _, api := range d.catalog.APIs {
		d.apis[apiOf(api.Component)] = true
		note(apiOf(api.Component))
	}
	for _, o := range d.offerings {
		note(d.classPlace(o.Component))
	}
}

// className returns the library class that a component implements.
func (d *derivation) className(c model.Component) string {
	if c.Class == classLibrary {
		return c.Group
	}
	place := d.classPlace(c)
	stem := classStem(place)
	if d.namesakes[stem] {
		stem += fmt.Sprintf("_%04X", crc32.ChecksumIEEE([]byte(label(place)))&0xFFFF)
	}
	return stem + "Lib"
}

// joinNames makes one C name of several, less those that repeat the one before.
func joinNames(names ...string) string {
	names = slices.DeleteFunc(names, func(name string) bool { return strings.TrimSpace(name) == "" })
	name := cName(strings.Join(slices.Compact(names), "_"))
	const longest = 160 // with room to spare in a file's name
	return name[:min(len(name), longest)]
}
