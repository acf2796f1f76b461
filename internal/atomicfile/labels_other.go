//go:build !linux

package atomicfile

func copyLabel(_, _, _ string) error { return nil }
