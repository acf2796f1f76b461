// Package goroutine tells goroutines apart, and whether they are blocked.
//
// A context may be shared between goroutines, but a worker's deques have one
// owner. The scheduler compares identities to keep both promises.
package goroutine

import (
	"bytes"
	"runtime"
)

// ID is never 0, and differs between goroutines that are alive at the same
// time. That of a goroutine that has ended may be given out again.
type ID uint64

// fromStackTrace reads N in the "goroutine N [running]:" that opens a stack
// trace. It works everywhere, and takes microseconds.
func fromStackTrace() ID {
	var buffer [32]byte
	header := buffer[:runtime.Stack(buffer[:], false)]
	var id ID
	for _, digit := range bytes.TrimPrefix(header, []byte("goroutine ")) {
		if digit < '0' || digit > '9' {
			break
		}
		id = 10*id + ID(digit-'0')
	}
	return id
}
