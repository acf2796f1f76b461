// Package sharing has only benchmarks and tests: what a caller of the default pool
// waits for while others decompose matrices on it.
//
//	go test -C benchmarks ./sharing -run '^$' -bench . -benchtime 1x
package sharing
