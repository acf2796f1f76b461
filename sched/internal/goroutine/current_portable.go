//go:build !(386 || amd64 || arm64) || !gc || purego

package goroutine

// Current identifies the calling goroutine.
func Current() ID { return fromStackTrace() }
