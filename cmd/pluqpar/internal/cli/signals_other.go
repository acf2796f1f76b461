//go:build !unix

package cli

// dieIfInForeground has no meaning where a process cannot die by a signal.
func dieIfInForeground() {}
