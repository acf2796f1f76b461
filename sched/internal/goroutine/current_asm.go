//go:build (386 || amd64 || arm64) && gc && !purego

package goroutine

// Current identifies the calling goroutine by the address of the runtime's
// record of it, which never moves. Nothing is read through that address.
func Current() ID
