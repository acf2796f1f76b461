// Package goroutine tells goroutines apart, and whether they are blocked.
//
// A context may be shared between goroutines, but a worker's deques have one
// owner. The scheduler compares identities to keep both promises.
package goroutine

// ID is never 0, and differs between goroutines that are alive at the same
// time. That of a goroutine that has ended may be given out again.
type ID uint64

// fromStackTrace works everywhere, and is slow.
func fromStackTrace() ID { return ID(CurrentSerial()) }
