//go:build !cgo

package memlimit

// threadBytes is nothing, since Go's own threads have their stacks on its heap.
const threadBytes = 0
