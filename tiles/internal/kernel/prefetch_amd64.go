//go:build !purego

package kernel

// Prefetch asks for bytes of a row that will soon be read.
func Prefetch(row *byte, bytes int) { prefetch(row, bytes) }
