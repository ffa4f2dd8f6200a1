// Package model is the neutral description of firmware packages and modules
// that every reader fills and every writer renders.
//
// It holds meaning, position and comments, and knows no file format. Lists keep
// file order, because a build's link, include and constructor order come from
// it. Paths use forward slashes. A manifest's own path is relative to the root
// that holds it, and the paths that it lists are relative to its folder, unless
// a field says otherwise.
package model
