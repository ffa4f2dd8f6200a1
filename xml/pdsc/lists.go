package pdsc

import (
	"fmt"
	"slices"
	"strings"
)

// unique drops the repetitions from a list, in place.
func unique[T comparable](list []T) []T { return uniqueBy(list, func(item T) T { return item }) }

// uniqueBy keeps the first item that has each key, in place.
func uniqueBy[T any, K comparable](list []T, key func(T) K) []T {
	seen := map[K]bool{}
	return slices.DeleteFunc(list, func(item T) bool {
		k := key(item)
		repeated := seen[k]
		seen[k] = true
		return repeated
	})
}

// some joins the first few items of a list.
func some(items []string, separator string) string {
	const most = 3
	if len(items) > most {
		return fmt.Sprintf("%s%sand %d more", strings.Join(items[:most], separator), separator, len(items)-most)
	}
	return strings.Join(items, separator)
}
