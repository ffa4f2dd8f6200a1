// Package golden holds small inputs, what each format makes of them, and the
// tests that compare the two. To accept a change, read its diff after running
//
//	go test ./golden -update
package golden
